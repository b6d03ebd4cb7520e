// Sums of fractions over independent linear poles. With those poles as coordinates such a sum is a
// sparse polynomial over a monomial, which the plain reconstruction finds at two points a term.
#pragma once

#include "forms/expression.hpp"
#include "fractions/poles.hpp"
#include "reconstruct/primes.hpp"

namespace pushforward {

std::vector<Expression> in_pole_coordinates(BlackBox& box, const Poles& poles, Primes& primes,
                                            Random& random);

} // namespace pushforward
