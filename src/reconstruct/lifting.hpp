// From residues modulo primes to rational numbers.
#pragma once

#include <functional>

#include "reconstruct/black_box.hpp"
#include "reconstruct/primes.hpp"
#include "symbolic/rational.hpp"

namespace pushforward {

struct Lifting {
  /// The residues modulo a further prime. May throw Unlucky.
  std::function<Words(const PrimeField&)> residues;
  /// Whether a guess, given modulo a fresh prime, agrees with the black box. May throw Unlucky.
  std::function<bool(const PrimeField&, const Words&)> agrees;
};

/// Takes more primes until a guess agrees. An unlucky prime is passed over; several in a row mean
/// that the first was the unlucky one, and Unlucky is thrown. In characteristic p the residues are
/// the only guess.
std::vector<Rational> lift(const PrimeField& first, const Words& residues, Primes& primes,
                           const Lifting& lifting);

} // namespace pushforward
