// Linear forms with small coefficients, from where they cross the axes through one point.
#pragma once

#include "reconstruct/chart.hpp"

namespace pushforward {

/// `roots[i]` holds the t at which some polynomial vanishes on base + t·e_i. A factor L of it
/// crosses there at t = −L(base)/L_i, so two crossings of L have a small ratio. The forms that are
/// returned are guesses.
std::vector<Polynomial> guess_linear_factors(const Chart& chart, const PrimeField& field,
                                             const Point& base, const std::vector<Words>& roots);

} // namespace pushforward
