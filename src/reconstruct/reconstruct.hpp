// From a black box modulo primes to rational functions over Q or F_p.
#pragma once

#include "arith/rational_function.hpp"
#include "reconstruct/black_box.hpp"
#include "reconstruct/primes.hpp"

namespace pushforward {

/// The outputs as functions of `symbols`, which name the coordinates of a point. They agree with
/// the box at a fresh prime and point. Bad luck leads to a new attempt, and after several of them
/// Unlucky is thrown.
std::vector<RationalFunction> reconstruct(BlackBox& box, const Symbols& symbols, Primes& primes,
                                          Random& random,
                                          std::span<const Polynomial> likely_factors = {});

} // namespace pushforward
