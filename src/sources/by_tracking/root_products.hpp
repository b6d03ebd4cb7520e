// Products over the roots and characteristic polynomials, from the values at all roots.
#pragma once

#include "job/job.hpp"
#include "tracking/ball.hpp"

namespace pushforward {

/// The product of one column.
Ball product_of(const std::vector<BallVector>& rows, std::size_t column);

/// The items of a multiplicative job. Each row has the values of its functions at a root, and then
/// those of its algebraic numbers. Returns nothing if the balls are too wide to tell those apart.
std::optional<BallVector> multiplicative_items(const Job& job, std::vector<BallVector> rows);

} // namespace pushforward
