// The guess for sums whose integrands are polynomials in some parameters that no equation holds.
#pragma once

#include "engines/sampled/result_box.hpp"

namespace pushforward {

/// `otherwise` samples all parameters alike. It is called where the job has no such parameters, or
/// too few or too many monomials in them. The box gives the mixture and the hints.
Result by_monomials_or_else(Specialisation& specialisation, ResultBox& box, Primes& primes,
                            Random& random, const std::function<Result()>& otherwise);

} // namespace pushforward
