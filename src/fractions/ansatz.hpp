// A result as a constant combination of known terms, from a linear system modulo primes.
#pragma once

#include "linear/subsets.hpp"
#include "reconstruct/black_box.hpp"
#include "reconstruct/primes.hpp"
#include "symbolic/rational.hpp"

namespace pushforward {

struct Ansatz {
  /// About `count` equations at new random points: the values of the terms, then of the outputs.
  using Equations = std::function<std::vector<Words>(
      const PrimeField&, const std::vector<Subset>& terms, std::size_t count)>;

  std::vector<Subset> terms;
  std::size_t outputs;
  Equations equations;
  /// Those that are there already, modulo the first prime.
  std::vector<Words> known;
};

/// For each output, the coefficients of the terms that occur. Where the terms are dependent, the
/// earlier ones are taken. Nothing if an output is no such combination.
using Combinations = std::vector<std::vector<std::pair<Subset, Rational>>>;
std::optional<Combinations> solve_ansatz(const Ansatz& ansatz, const PrimeField& field,
                                         Primes& primes);

} // namespace pushforward
