// The Bezoutian of n equations in n variables, and the residue that it defines (§5).
#pragma once

#include "quotient/algebra.hpp"
#include "quotient/kernel.hpp"

namespace pushforward {

/// The matrix C with det B ≡ Σ C_αβ b_α(z) b_β(y), for the first n generators, which hold only the
/// first n variables. Row α is the element Δ_α of the dual basis.
template <class Field>
Matrix<Field> bezoutian(const Algebra<Field>& algebra, const Generators& generators,
                        View<Field> coefficients, std::size_t n);

/// The μ with Σ μ_α Δ_α = 1, which is the functional Res.
template <class Field>
Vector<Field> residue_weights(const Algebra<Field>& algebra, const Matrix<Field>& bezoutian);

} // namespace pushforward
