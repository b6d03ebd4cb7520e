// The linear relations between the outputs of a black box.
#pragma once

#include "linear/subsets.hpp"
#include "reconstruct/lifting.hpp"

namespace pushforward {

/// Each output is Σ_j c_j·(output basis[j]). The nonzero c_j are `factors[j]`, and the outputs that
/// they belong to are `multiples[j]`.
struct Span {
  Subset basis;
  std::vector<Subset> multiples;
  Lifted factors;
};

/// Takes one evaluation for each output in the basis. Where the relations would save little, the
/// basis has all outputs that are not 0.
Span span_of(BlackBox& box, std::size_t symbols, Primes& primes, Random& random);

} // namespace pushforward
