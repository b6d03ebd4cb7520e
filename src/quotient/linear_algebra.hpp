// Determinants and linear systems whose entries lie in K[z]/I, which has zero divisors.
#pragma once

#include "quotient/algebra.hpp"

namespace pushforward {

/// A matrix of elements, row by row.
template <class Field> using ElementMatrix = std::vector<std::vector<Vector<Field>>>;

template <class Field>
Vector<Field> determinant(const Algebra<Field>& algebra, ElementMatrix<Field> matrix);

/// Of the antisymmetric matrix with these entries above its diagonal, whose size is even.
template <class Field>
Vector<Field> pfaffian(const Algebra<Field>& algebra, ElementMatrix<Field> matrix);

/// Each row is that of A, with `unknowns` entries, and then that of B. Returns the X with A·X = B,
/// if there is exactly one.
template <class Field>
std::optional<ElementMatrix<Field>> solve(const Algebra<Field>& algebra, ElementMatrix<Field> rows,
                                          std::size_t unknowns);

} // namespace pushforward
