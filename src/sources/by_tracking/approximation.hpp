// From balls to the digits that they certify.
#pragma once

#include "sources/by_tracking/numerical_roots.hpp"
#include "tracking/ball.hpp"

namespace pushforward {

/// Nothing unless each part of the ball is right to so many bits of its own size, or holds 0 and is
/// smaller than the other by so many. A ball that only may be 0 has no digits.
std::optional<Approximation> approximation_of(const Ball& ball, long bits);

/// All complex roots of a squarefree polynomial over Q in one symbol, to so many bits. The real
/// ones have the imaginary part 0.
BallVector isolated_roots(const Polynomial& polynomial, long bits);

} // namespace pushforward
