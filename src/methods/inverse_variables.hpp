// Polynomial equations in which a few further variables are the inverses of denominators.
//
// An equation c/p + R, with a constant c and a pole p that no other equation has, becomes c + p·R.
// That makes p a unit without further ado. Each other pole q gets a variable w with w·q = 1. For
// s_i/x_i + s_0 ∂_iG/G, as Feynman integrals have them, the degrees are then those of G, and not
// those of the product of all poles.
#pragma once

#include "methods/job.hpp"

namespace pushforward {

struct WithInverses {
  /// It has the same roots, with further coordinates.
  System system;
  /// A residue of the given equations is one of the new ones, of the function times this.
  RationalFunction measure;
};

/// Nothing unless few variables take the place of many poles, also at the values of `at`.
std::optional<WithInverses> with_inverse_variables(const System& system, const Substitution& at);

} // namespace pushforward
