// What the layers ask of Singular's kernel. Only the main thread may call it.
#pragma once

#include <memory>

#include "linear/matrix.hpp"
#include "quotient/generators.hpp"
#include "symbolic/function_field.hpp"

namespace pushforward {

/// A Gröbner basis in the ordering `degrevlex_less`.
template <Field K> class GroebnerBasis {
public:
  virtual ~GroebnerBasis() = default;

  /// The dimension of the set of roots, and −1 if that is empty.
  virtual int dimension() const = 0;
  virtual Monomials leading_monomials() const = 0;
  /// One row for each monomial of the border, in the coordinates of its staircase.
  virtual Matrix<K> normal_forms(const Border& border) const = 0;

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

  /// The gcd for polynomials over algebraic extensions.
  virtual Constants::Gcd polynomial_gcd() const = 0;

  virtual std::unique_ptr<GroebnerBasis<PrimeField>> basis(const PrimeField& field,
                                                           const Generators& generators,
                                                           View<PrimeField> coefficients) const = 0;

  virtual std::unique_ptr<GroebnerBasis<FunctionField>>
  basis(const FunctionField& field, const Generators& generators,
        View<FunctionField> coefficients) const = 0;

  /// The q_i for which dividend − Σ q_i·divisors[i] is the normal form modulo the divisors. All
  /// polynomials lie in one ring.
  virtual std::vector<Polynomial> cofactors(const Polynomial& dividend,
                                            std::span<const Polynomial> divisors) const = 0;

  /// The normal form by a Gröbner basis for `dp` or `lp` on the variables, whose leading monomials
  /// hold no other symbol. All polynomials lie in one ring.
  virtual Polynomial normal_form(const Polynomial& polynomial, std::span<const Polynomial> basis,
                                 const Symbols& variables, bool is_lexicographic) const = 0;

  /// A basis of n forms in n variables, driven by the Hilbert series of a regular sequence. If they
  /// are none, the result is no basis, but its elements lie in the ideal.
  virtual std::unique_ptr<GroebnerBasis<PrimeField>>
  regular_basis(const PrimeField& field, const Generators& forms,
                View<PrimeField> coefficients) const = 0;
};

} // namespace pushforward
