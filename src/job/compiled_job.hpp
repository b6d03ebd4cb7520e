// A job compiled for evaluation: every polynomial that the methods will need, split into
// monomials in the variables and coefficients in the parameters. An engine supplies the values of
// the coefficients in its field, and all that follows is the same for every field.
//
// Of a job that is tracked only the forms are compiled. It has no generators and no derivatives.
#pragma once

#include <string>
#include <vector>

#include "forms/height.hpp"
#include "job/job.hpp"
#include "linear/subsets.hpp"
#include "quotient/generators.hpp"
#include "symbolic/monomial_chain.hpp"

namespace pushforward {

using PolynomialId = std::uint32_t;

/// Σ coefficients[first + k]·monomials[k]
struct SplitPolynomial {
  std::size_t first = 0;
  std::vector<MonomialChain::Index> monomials;
  Height height;
};

struct Power {
  PolynomialId base;
  long exponent;
};

/// A rational function, to be evaluated factor by factor.
using PowerProduct = std::vector<Power>;

using FunctionId = std::uint32_t;

/// A node of a 0-form. Its operands come before it among the compiled job's functions.
struct Function {
  Expression::Kind kind;
  /// Only a product has factors.
  PowerProduct factors;
  std::vector<FunctionId> operands;
  long exponent;
  /// The operand of a negative power, as it was written.
  std::optional<Expression> divisor;
};

/// coefficient·⋀ dx, where the rows number the variables and then the varying parameters.
struct FormTerm {
  FunctionId coefficient;
  Subset rows;
  FractionHeight height;
};

class CompiledJob {
public:
  /// Throws if the quantity is not defined for such a system. The values of "at" are not put in.
  explicit CompiledJob(Job job);

  const Job& job() const { return job_; }
  std::size_t variables() const { return job_.system.variables.size(); }
  std::size_t equations() const { return equations_; }
  /// The parameters that the coefficients hold.
  const Symbols& parameters() const { return parameters_; }
  /// The job's varying parameters that can occur in the result's differentials.
  const Symbols& varying() const { return varying_; }

  /// Whether the roots at a special point, if they are as many as in general, are the limits of
  /// the generic ones.
  bool is_square() const { return equations_ == variables() && job_.system.selectors.empty(); }

  /// The equations that are not 0, without their factors that hold no variable.
  const std::vector<RationalFunction>& rational_equations() const { return rational_equations_; }
  /// Their denominators and the avoided polynomials, factor by factor.
  const std::vector<Polynomial>& dropped_factors() const { return dropped_factors_; }

  /// The numerators p_i, the selectors and, where roots are dropped, w·q − 1 with one more variable
  /// w. A product q that would be long is spread over several such variables.
  const Generators& generators() const { return generators_; }
  bool is_saturated() const { return generators_.variables > variables(); }
  /// The coefficients of the generators come first.
  const std::vector<Polynomial>& coefficients() const { return coefficients_; }
  std::size_t generator_coefficients() const { return generator_coefficients_; }

  const MonomialChain& monomials() const { return monomials_; }
  /// The numerators of the equations come first.
  const SplitPolynomial& polynomial(PolynomialId id) const { return polynomials_[id]; }
  const std::vector<Function>& functions() const { return functions_; }
  /// The height of the product q whose roots are dropped, times the selectors.
  const Height& dropped() const { return dropped_; }
  /// The polynomials that occur in a denominator, with their text for messages.
  const std::map<PolynomialId, std::string>& denominators() const { return denominators_; }
  /// One of those denominators as a 0-form.
  const Expression& divisor(PolynomialId id) const { return divisors_.at(id); }

  /// ∂p_i/∂z_j, and ∂p_i/∂a_k at the column `variables() + k`.
  PolynomialId derivative(std::size_t equation, std::size_t column) const {
    return derivatives_[equation][column];
  }
  /// Whether an evaluation can give the gradient too: of the one function, or of the one top form
  /// on some vectors. Only on many roots is an evaluation dear enough for that to pay.
  bool has_gradient() const { return has_gradient_; }
  /// Whether a job on this system with a single form may have one.
  bool suits_gradients() const;
  /// Whether an evaluation asks the kernel for bases over K[ε]/ε², so that no thread can do it.
  bool needs_second_basis() const;
  /// For such a compiled job: where the ε-parts of the generators' coefficients along a_k start.
  std::size_t first_order(std::size_t k) const {
    return first_order_ + k * generator_coefficients_;
  }
  /// ∏ p_i/f_i, with which a residue of the equations becomes one of their numerators.
  const FormTerm& residue_factor() const { return residue_factor_; }
  const std::vector<std::vector<FormTerm>>& forms() const { return forms_; }

  /// The count of items in the result for so many roots, and the degree of each as a form.
  std::size_t items(std::size_t roots) const;
  std::size_t degree(std::size_t item) const;

private:
  std::vector<Polynomial> add_generators();
  Symbols note_written_system();
  void add_saturation();
  void add_inverse(const Polynomial& product);
  void choose_varying(const std::vector<Polynomial>& numerators, Symbols moving);
  void add_derivatives(const std::vector<Polynomial>& numerators);
  void add_first_order();
  void add_forms();
  bool has_variables(const Polynomial& polynomial) const;
  PolynomialId add(const Polynomial& polynomial, Monomials* support = nullptr);
  PowerProduct add_product(const RationalFunction& function);
  FormTerm add_term(const Expression& coefficient, Subset rows);

  Job job_;
  Ring ring_;
  std::vector<std::size_t> variable_slots_;
  std::size_t equations_ = 0;
  bool has_gradient_ = false;
  Symbols parameters_;
  Symbols varying_;
  std::vector<RationalFunction> rational_equations_;
  std::vector<Polynomial> dropped_factors_;
  Generators generators_;
  std::vector<Polynomial> coefficients_;
  std::size_t generator_coefficients_ = 0;
  MonomialChain monomials_;
  std::size_t first_order_ = 0;
  Height dropped_;
  std::vector<SplitPolynomial> polynomials_;
  std::map<PolynomialId, std::string> denominators_;
  std::map<PolynomialId, Expression> divisors_;
  std::unordered_multimap<std::uint64_t, std::pair<Polynomial, PolynomialId>> factors_;
  std::vector<std::vector<PolynomialId>> derivatives_;
  std::vector<Function> functions_;
  std::unordered_map<const void*, std::pair<Expression, FunctionId>> nodes_;
  FormTerm residue_factor_{};
  std::vector<std::vector<FormTerm>> forms_;
};

} // namespace pushforward
