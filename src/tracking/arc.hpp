// The way on which the parameters of a homotopy move.
#pragma once

#include "support/random.hpp"
#include "tracking/reals.hpp"

namespace pushforward {

/// The parameters s·start + r·end + s·r·(s·early + r·late), where s falls from 1 to 0 and r = 1 −
/// s. With two bulges an arc can go around points that lie far from both its ends. A straight arc
/// has none.
struct Arc {
  Arc reversed() const { return {end, start, late, early, is_hop}; }
  static Arc hop(Parameters start, Parameters end) {
    return {std::move(start), std::move(end), {}, {}, true};
  }

  /// The arc with small further bulges.
  Arc bent(Random& random) const;

  Parameters start;
  Parameters end;
  Parameters early = {};
  Parameters late = {};
  /// Whether it is so short that two steps may do.
  bool is_hop = false;
};

/// Random complex numbers whose parts lie between −1 and 1.
Parameters random_parameters(std::size_t count, Random& random);

/// An arc with random bulges. For each parameter they have 2^reach times its size at the ends.
Arc random_arc(const Parameters& start, const Parameters& end, long reach, Random& random);

/// About the binary logarithm of the absolute value, which is not 0.
long magnitude(const Complex<Rational>& x);

} // namespace pushforward
