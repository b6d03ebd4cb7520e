// The one step of the sampled engine that is relied on.
#pragma once

#include "engines/sampled/degree_bound.hpp"
#include "engines/sampled/specialisation.hpp"

namespace pushforward {

/// Compares a guess with new evaluations, and throws Unlucky unless all agree. Returns the bound on
/// its difference from the true result, which set how many there were.
Bound verify(Specialisation& specialisation, const Result& result, Primes& primes, Random& random);

} // namespace pushforward
