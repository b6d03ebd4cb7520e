// From a black box modulo primes to the shorter of two shapes: one fraction for each output, or a
// sum of fractions. The work follows the size of the shape that is found.
#pragma once

#include "fractions/route.hpp"
#include "fractions/shape.hpp"

namespace pushforward {

/// `forms` are those whose coefficients are the outputs of the box, if any. `single` holds the
/// common denominator. Where no sum is found, the attempts at one add less than a fifth to the
/// evaluations of the single fractions, or else take the `allowance` that is given.
Sums shortest_shape(BlackBox& box, std::span<const FormBox> forms, const Reconstruction& single,
                    Shape shape, Primes& primes, Random random, double allowance = 0);

} // namespace pushforward
