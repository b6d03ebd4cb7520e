// From residues modulo primes to rational numbers.
#pragma once

#include <functional>

#include "reconstruct/black_box.hpp"
#include "reconstruct/primes.hpp"
#include "symbolic/rational.hpp"

namespace pushforward {

/// Modulo one prime: the coefficients of several polynomials or sums, with a row for each.
using Residues = std::vector<Words>;
using Lifted = std::vector<std::vector<Rational>>;

struct Lifting {
  /// The residues modulo a further prime. May throw Unlucky.
  std::function<Residues(const PrimeField&)> residues;
  /// Whether a guess, given modulo a fresh prime, agrees with the black box. May throw Unlucky.
  std::function<bool(const PrimeField&, const Residues&)> agrees;
};

/// Throws Unlucky if the prime divides a denominator.
Residues reduced(const PrimeField& field, const Lifted& numbers);
/// The numbers with these residues, if one prime is enough to make them likely.
std::optional<Lifted> guess_from(const PrimeField& field, const Residues& residues);

/// Takes more primes until a guess agrees. An unlucky prime is passed over; several in a row mean
/// that the first prime was unlucky, and Unlucky is thrown. In characteristic p the residues are
/// the only guess.
Lifted lift(const PrimeField& first, const Residues& residues, Primes& primes,
            const Lifting& lifting);

} // namespace pushforward
