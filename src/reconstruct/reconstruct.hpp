// From a black box modulo primes to rational functions over Q or F_p.
#pragma once

#include "reconstruct/denominator.hpp"

namespace pushforward {

/// One attempt in two steps, the constructor and `outputs`. Both throw Unlucky or Degenerate after
/// bad luck.
class Reconstruction {
public:
  /// Finds the common denominator, from the mixture alone. `symbols` name the coordinates of a
  /// point.
  Reconstruction(BlackBox& box, const Symbols& symbols, Primes& primes, Random& random,
                 const Prospects& prospects = {});

  const PrimeField& field() const { return field_; }
  bool is_homogeneous() const { return chart_.is_homogeneous(); }
  /// Each output is this function times a polynomial within the bounds.
  RationalFunction common_factor() const;
  const DegreeBounds& numerator_bounds() const { return denominator_.numerator; }
  /// The denominator of each output, up to a power of a symbol. It takes one line of evaluations.
  std::vector<RationalFunction> denominators(Random random) const;

  /// The outputs as single fractions, which agree with the box at a fresh prime and point. `box` is
  /// that of the constructor, or stands in for it.
  std::vector<RationalFunction> outputs(BlackBox& box, Random& random) const;

private:
  Primes& primes_;
  PrimeField field_;
  Chart chart_;
  Denominator denominator_;
};

/// Both steps of a Reconstruction. Throws Unlucky after a few failed attempts.
std::vector<RationalFunction> reconstruct(BlackBox& box, const Symbols& symbols, Primes& primes,
                                          Random& random, const Prospects& prospects = {});

} // namespace pushforward
