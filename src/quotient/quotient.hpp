// The algebra at a point modulo a prime, from normal forms, and without some of its roots.
#pragma once

#include <memory>

#include "quotient/algebra.hpp"
#include "quotient/kernel.hpp"

namespace pushforward {

/// An algebra, with the border that it may refer to. Both are null if there is no root.
struct Quotient {
  std::size_t roots() const { return algebra ? algebra->dimension() : 0; }

  std::shared_ptr<const Border> border;
  std::unique_ptr<Algebra<PrimeField>> algebra;
};

/// Univariate where a linear form separates the roots. Nothing if that fails on too small a border.
std::optional<Quotient> quotient_of(const PrimeField& field, std::shared_ptr<const Border> border,
                                    Matrix<PrimeField> normal_forms);

/// The quotient without the roots at which one of the polynomials vanishes. The others keep their
/// multiplicity.
Quotient without_roots(Quotient whole, const Generators& polynomials,
                       View<PrimeField> coefficients);

/// The functional Res of the first n generators, whose Jacobian is no unit. It is a trace on the
/// simple roots, and only the factor of the multiple ones needs a Bezoutian.
Words residue_functional(const Algebra<PrimeField>& algebra, const Words& jacobian,
                         const Generators& generators, View<PrimeField> coefficients,
                         std::size_t n);

} // namespace pushforward
