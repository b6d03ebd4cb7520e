// The one step of the sampled engine that is relied on.
#pragma once

#include "engines/sampled/degree_bound.hpp"
#include "engines/sampled/specialisation.hpp"

namespace pushforward {

/// A value at a point proves that a result is not the true one.
class Disagreement : public Unlucky {
public:
  using Unlucky::Unlucky;
};

/// Compares a guess with new evaluations, and throws Unlucky unless all agree. Returns the bound on
/// its difference from the true result, which set how many there were.
Bound verify(Specialisation& specialisation, const Result& result, Primes& primes, Random& random);

/// The constant by which the result must be multiplied to become the true one, if some points show
/// that there is one.
std::optional<Rational> constant_quotient(Specialisation& specialisation, const Result& result,
                                          Primes& primes, Random& random);

} // namespace pushforward
