// Sums of fractions over any arrangement of linear poles, with any numerators.
#pragma once

#include "forms/expression.hpp"
#include "fractions/crossings.hpp"
#include "reconstruct/primes.hpp"

namespace pushforward {

/// The outputs of the box. Nothing if a pole is left that was not foreseen.
std::optional<std::vector<Expression>> peel(BlackBox& box, const Poles& poles,
                                            const Crossings& crossings, const PrimeField& field,
                                            Primes& primes, Random& random);

} // namespace pushforward
