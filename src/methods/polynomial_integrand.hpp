// Functions that are polynomials in some parameters which no equation holds, such as the products
// of polarisations. One fibre gives the sum for the coefficient of each monomial in those.
#pragma once

#include "methods/fibre.hpp"

namespace pushforward {

/// The compiled job's parameters that enter no equation, no denominator and no value of `at`. There
/// are none unless the job asks for sums or residues of functions, by the default method.
Symbols polynomial_parameters(const CompiledJob& compiled, const Substitution& at);

struct TooManyMonomials : TooLarge {
  using TooLarge::TooLarge;
};

/// A straight-line program whose registers hold elements of the quotient.
class PolynomialIntegrand {
public:
  /// Expands the job's functions in the `symbols`. Throws TooManyMonomials past the limit, and
  /// TooLarge if it takes long for another reason.
  PolynomialIntegrand(const CompiledJob& compiled, const Symbols& symbols);
  /// Whether a fibre costs less than one evaluation of the integrand for each monomial.
  bool is_worth_it(const CompiledJob& compiled) const;

  /// The outputs are the monomials of the first function, then those of the second, and so on.
  std::size_t size() const { return outputs_.size(); }
  std::size_t function_of(std::size_t output) const { return outputs_[output].function; }
  /// The exponent of each of the symbols.
  Exponents monomial_of(std::size_t output) const;
  /// The factors of a function that hold only the symbols. They are left out of its expansion.
  const RationalFunction& outer_factor(std::size_t function) const { return outer_[function]; }
  /// The program for some outputs, without the steps that only the others need.
  PolynomialIntegrand restricted(const Subset& outputs) const;
  std::uint64_t digest() const { return digest_; }

  /// The polynomials in the job's parameters whose values `sums` needs.
  const std::vector<Polynomial>& coefficients() const { return coefficients_; }
  const Symbols& parameters() const { return parameters_; }
  /// The functional on the coefficient of each monomial. Threads may call this.
  Words sums(Fibre<PrimeField>& fibre, const Words& functional, const Words& coefficients) const;

private:
  friend class IntegrandExpansion;
  using Register = std::uint32_t;

  /// target += left·right. Steps with one left register follow each other.
  struct Step {
    Register left;
    Register right;
    Register target;
  };
  /// target += (the coefficient with this place)·monomial
  struct Load {
    MonomialChain::Index monomial;
    Register target;
  };
  /// A monomial is the product of two earlier ones, or else is listed by its exponents.
  struct Monomial {
    std::uint32_t first;
    std::optional<std::uint32_t> second;
  };
  struct Output {
    std::uint32_t function;
    std::uint32_t monomial;
    Register value;
  };

  /// These two registers hold 1 and −1.
  static constexpr Register one = 0;
  static constexpr Register minus_one = 1;

  Matrix<PrimeField> loaded(Fibre<PrimeField>& fibre, const Words& coefficients) const;

  Symbols parameters_;
  Register registers_ = 2;
  /// The parts that are free of the symbols, with their registers.
  std::vector<FunctionId> functions_;
  std::vector<Register> of_functions_;
  std::vector<PowerProduct> products_;
  std::vector<Register> of_products_;
  std::vector<Polynomial> coefficients_;
  std::vector<Load> loads_;
  std::vector<Step> steps_;
  /// For each function, the factor that all its coefficients share.
  std::vector<Register> scales_;
  std::vector<RationalFunction> outer_;
  std::vector<Output> outputs_;
  std::vector<Monomial> monomials_;
  Monomials listed_;
  std::uint64_t digest_ = 0;
};

} // namespace pushforward
