// The algebra is a product of local algebras, one for each root. Dropping the roots of q keeps the
// factors in which q is a unit. For F_p[t]/χ that is a gcd. Otherwise a high power of q generates
// just those factors, and their staircase is found by linear algebra.
#include "quotient/quotient.hpp"

#include <bit>
#include <set>

#include "quotient/bezoutian.hpp"
#include "quotient/companion_algebra.hpp"
#include "quotient/root_check.hpp"
#include "quotient/standard_basis.hpp"
#include "quotient/univariate_algebra.hpp"

namespace pushforward {

namespace {

/// An algebra, with the multiples of e by its standard monomials as rows.
struct Summand {
  Quotient quotient;
  Matrix<PrimeField> multiples;
};

/// The ideal e·A, as the quotient of A by what e annihilates. Its standard monomials are the least
/// whose multiples of e are independent.
Summand spanned_by(const Algebra<PrimeField>& algebra, std::size_t variables, const Words& e) {
  const PrimeField& field = algebra.field();
  const Monomials basis = standard_basis(algebra, variables, degrevlex_less, e);
  if (basis.empty()) {
    return {};
  }
  const std::set<Exponents> standard(basis.begin(), basis.end());
  Monomials outside;
  for (const Exponents& monomial : basis) {
    for (std::size_t i = 0; i < variables; ++i) {
      Exponents raised = monomial;
      ++raised[i];
      if (!standard.contains(raised)) {
        outside.push_back(std::move(raised));
      }
    }
  }
  auto border = std::make_shared<const Border>(Staircase(variables, std::move(outside)),
                                               Border::Extent::all_variables);
  Matrix<PrimeField> inside(field, basis.size(), e.size());
  Matrix<PrimeField> beyond(field, border->monomials().size(), e.size());
  inside.set_row(basis.size() - 1, e);
  for (std::size_t alpha = basis.size(); alpha-- > 0;) {
    for (std::size_t i = 0; i < variables; ++i) {
      const Border::Place place = border->products(i)[alpha];
      (place.is_standard ? inside : beyond)
          .set_row(place.index, algebra.times_variable(inside.row_vector(alpha), i));
    }
  }
  const Matrix<PrimeField> coordinates =
      solve(field, transposed(field, inside), transposed(field, beyond)).value();
  return {quotient_of(field, std::move(border), transposed(field, coordinates)).value(),
          std::move(inside)};
}

/// The element that is 1 at the roots where x is 0, and 0 at the others. At each root x is a unit,
/// or else 0 to all orders.
Words idempotent_of(const Algebra<PrimeField>& algebra, const Words& x) {
  const PrimeField& field = algebra.field();
  if (const auto* univariate = dynamic_cast<const UnivariateAlgebra*>(&algebra)) {
    const Words other = univariate->annihilator(x);
    return algebra.multiply(other, algebra.inverse(algebra.add(x, other)).value());
  }
  const Words y =
      some_solution(field, transposed(field, algebra.matrix(algebra.multiply(x, x))), x).value();
  return algebra.subtract(algebra.one(), algebra.multiply(x, y));
}

/// The residue at the roots where the idempotent e is 1, from the Bezoutian of their algebra.
Words local_residue(const Algebra<PrimeField>& algebra, const Words& e, std::size_t n,
                    const std::function<Words(const Algebra<PrimeField>&)>& residue_in) {
  const PrimeField& field = algebra.field();
  if (const auto* univariate = dynamic_cast<const UnivariateAlgebra*>(&algebra)) {
    const std::unique_ptr<UnivariateAlgebra> factor = univariate->without_roots(e);
    return factor->on_powers(residue_in(*factor), algebra.dimension());
  }
  const Summand summand = spanned_by(algebra, n, e);
  const Words weights = residue_in(*summand.quotient.algebra);
  MonomialChain chain(n);
  MonomialValues<PrimeField> monomials(*summand.quotient.algebra, chain);
  Words residues;
  for (const Exponents& monomial : summand.quotient.border->staircase().monomials()) {
    residues.push_back(field.dot(weights, monomials[chain.insert(monomial)]));
  }
  return algebra.weighted(some_solution(field, summand.multiples, residues).value(), e);
}

} // namespace

std::optional<Quotient> quotient_of(const PrimeField& field, std::shared_ptr<const Border> border,
                                    Matrix<PrimeField> normal_forms) {
  Random random(Digest().add(normal_forms.row(0)).value());
  std::unique_ptr<Algebra<PrimeField>> algebra =
      UnivariateAlgebra::find(field, *border, normal_forms, random);
  if (!algebra && !border->is_complete()) {
    return std::nullopt;
  }
  if (!algebra) {
    algebra =
        std::make_unique<CompanionAlgebra<PrimeField>>(field, *border, std::move(normal_forms));
  }
  return Quotient{std::move(border), std::move(algebra)};
}

Quotient without_roots(Quotient whole, const Generators& polynomials,
                       View<PrimeField> coefficients) {
  const Algebra<PrimeField>& algebra = *whole.algebra;
  Words product = algebra.one();
  for (const Words& factor : values_in(algebra, polynomials, coefficients)) {
    product = algebra.multiply(product, factor);
  }
  if (const auto* univariate = dynamic_cast<const UnivariateAlgebra*>(&algebra)) {
    return {nullptr, univariate->without_roots(product)};
  }
  if (algebra.inverse(product)) {
    return whole;
  }
  // No multiplicity passes the dimension, so this power is 0 at the roots to drop, to all orders.
  return spanned_by(algebra, polynomials.variables,
                    algebra.power(product, std::bit_ceil(algebra.dimension())))
      .quotient;
}

/// At a multiple root the Jacobian lies in the socle, so its square is 0 there.
Words residue_functional(const Algebra<PrimeField>& algebra, const Words& jacobian,
                         const Generators& generators, View<PrimeField> coefficients,
                         std::size_t n) {
  const auto residue_in = [&](const Algebra<PrimeField>& factor) {
    return residue_weights(factor, bezoutian(factor, generators, coefficients, n));
  };
  const Words e = idempotent_of(algebra, algebra.multiply(jacobian, jacobian));
  if (e == algebra.one()) {
    return residue_in(algebra);
  }
  const Words at_simple_roots = algebra.multiply(algebra.subtract(algebra.one(), e),
                                                 algebra.inverse(algebra.add(jacobian, e)).value());
  return algebra.add(algebra.weighted(algebra.trace(), at_simple_roots),
                     local_residue(algebra, e, n, residue_in));
}

} // namespace pushforward
