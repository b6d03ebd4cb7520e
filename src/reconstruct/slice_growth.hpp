// From the factors of a function on one axis to those factors in all variables, modulo a prime.
#pragma once

#include "reconstruct/axis.hpp"

namespace pushforward {

struct Growth {
  /// The other variables that a factor may hold.
  std::vector<std::size_t> variables;
  /// Whether a slice is to be given up.
  std::function<bool(const Slice&)> is_given_up = [](const Slice& /*slice*/) { return false; };
  /// If another prime has shown them, the monomials of each factor. No slices then join.
  std::vector<std::vector<Exponents>> supports = {};
};

/// The slices are coprime polynomials on the axis. Those that belong to one irreducible factor
/// join. With `supports`, the factors come in the order of the slices. Throws Unlucky.
std::vector<Slice> grown(const Axis& axis, std::vector<Slice> slices, const Growth& growth,
                         Random& random);

} // namespace pushforward
