// What the layers ask of Singular's kernel. Only the main thread may call it.
#pragma once

#include <memory>

#include "linear/matrix.hpp"
#include "linear/subsets.hpp"
#include "quotient/staircase.hpp"
#include "support/tuning.hpp"
#include "symbolic/function_field.hpp"

namespace pushforward {

/// The monomials of the generators of an ideal. Their coefficients come apart, in one list.
struct Generators {
  /// If so, they are their own Gröbner basis.
  bool have_coprime_leads() const {
    std::vector<int> uses(variables);
    for (const Monomials& support : supports) {
      const Exponents& lead = leading_monomial(support);
      for (std::size_t i = 0; i < variables; ++i) {
        if (lead[i] > 0 && ++uses[i] > 1) {
          return false;
        }
      }
    }
    return true;
  }

  /// How many monomials lie within Macaulay's bound on the degrees in a basis.
  double macaulay_columns() const {
    std::size_t degree = 1;
    for (const Monomials& support : supports) {
      degree += std::max(total_degree(leading_monomial(support)) - 1, 0L);
    }
    return binomial(variables + degree, variables);
  }
  /// Whether a basis modulo a prime is sure to take a moment only.
  bool is_small() const { return macaulay_columns() <= tuning::few_modular_columns; }

  /// The variable of the first generator that holds no other and is not linear. An algebraic number
  /// is such a one.
  std::optional<std::size_t> algebraic_variable() const {
    for (const Monomials& support : supports) {
      const Exponents& lead = leading_monomial(support);
      const auto place = static_cast<std::size_t>(std::ranges::max_element(lead) - lead.begin());
      const auto is_power = [&](const Exponents& m) { return m[place] == total_degree(m); };
      if (lead[place] > 1 && std::ranges::all_of(support, is_power)) {
        return place;
      }
    }
    return std::nullopt;
  }

  std::size_t terms() const {
    std::size_t count = 0;
    for (const Monomials& support : supports) {
      count += support.size();
    }
    return count;
  }
  void reverse_variables() {
    for (Monomials& support : supports) {
      std::ranges::for_each(support, std::ranges::reverse);
    }
  }

  std::size_t variables = 0;
  std::vector<Monomials> supports;
};

/// In the ordering `degrevlex_less`.
template <class Field> class GroebnerBasis {
public:
  virtual ~GroebnerBasis() = default;

  /// Of the set of roots, and −1 if that is empty.
  virtual int dimension() const = 0;
  virtual Monomials leading_monomials() const = 0;
  /// One row for each monomial of the border, in the coordinates of its staircase.
  virtual Matrix<Field> normal_forms(const Border& border) const = 0;

  /// Throws InfinitelyManyRoots.
  Staircase staircase(std::size_t variables) const {
    if (const int found = dimension(); found > 0) {
      throw InfinitelyManyRoots("the equations have infinitely many roots, a set of dimension ",
                                found,
                                "; add equations, or drop components with the option \"avoid\"");
    }
    return {variables, leading_monomials()};
  }
};

class Kernel {
public:
  virtual ~Kernel() = default;

  /// For polynomials over algebraic extensions.
  virtual Constants::Gcd polynomial_gcd() const = 0;

  virtual std::unique_ptr<GroebnerBasis<PrimeField>> basis(const PrimeField& field,
                                                           const Generators& generators,
                                                           View<PrimeField> coefficients) const = 0;

  virtual std::unique_ptr<GroebnerBasis<FunctionField>>
  basis(const FunctionField& field, const Generators& generators,
        View<FunctionField> coefficients) const = 0;

  /// By `slimgb`, where the others are by `std`.
  virtual std::unique_ptr<GroebnerBasis<PrimeField>>
  slim_basis(const PrimeField& field, const Generators& generators,
             View<PrimeField> coefficients) const = 0;

  /// Of the ideal without its components on which a factor vanishes. The factors' coefficients
  /// follow those of the generators.
  virtual std::unique_ptr<GroebnerBasis<PrimeField>>
  saturation(const PrimeField& field, const Generators& generators, const Generators& factors,
             View<PrimeField> coefficients) const = 0;

  /// For n forms in n variables, driven by the Hilbert series of a regular sequence. If they are
  /// none, the result is no basis, but its elements lie in the ideal.
  virtual std::unique_ptr<GroebnerBasis<PrimeField>>
  regular_basis(const PrimeField& field, const Generators& forms,
                View<PrimeField> coefficients) const = 0;
};

} // namespace pushforward
