// A sum or a residue with all its derivatives, for about twice the cost of the value.
#pragma once

#include "methods/fibre.hpp"

namespace pushforward {

struct Gradient {
  Word value;
  /// The derivative by each coefficient of the compiled job.
  Words by_coefficient;
};

/// For a compiled job that `has_gradient`, on the tangent vectors in the columns. Throws Degenerate
/// where a root is multiple, or where any factor or matrix of the integrand vanishes on a root.
Gradient gradient(Fibre<PrimeField>& fibre, const Subset& columns);

} // namespace pushforward
