// A result as a constant combination of known terms, from a linear system.
#pragma once

#include "fractions/crossings.hpp"
#include "reconstruct/lifting.hpp"
#include "reconstruct/sampled_system.hpp"

namespace pushforward {

/// The terms of an ansatz are made of from `least` to `most` poles that all meet.
struct Ansatz {
  std::size_t least;
  std::size_t most;
  std::size_t outputs;
  /// About `count` equations at new random points: the values of the terms, then of the outputs.
  std::function<std::vector<Words>(const PrimeField&, const std::vector<Subset>& terms,
                                   std::size_t count)>
      equations;
  /// The equations modulo the first prime that take no new evaluation, if there are any.
  std::function<std::vector<Words>(const std::vector<Subset>& terms)> known = nullptr;
};

/// The most terms that an ansatz for this box may have.
double most_terms_of_an_ansatz(BlackBox& box);

/// For each output, the terms that occur and their coefficients.
using Combinations = std::vector<std::vector<std::pair<Subset, Rational>>>;
/// Where the terms are dependent, the earlier ones are taken. Returns nothing if an output is no
/// such combination.
std::optional<Combinations> solve_ansatz(const Ansatz& ansatz, const Search& search,
                                         const Crossings& crossings);
/// The same for terms that are given.
std::optional<Combinations> solve_ansatz(const Ansatz& ansatz, const Search& search,
                                         const std::vector<Subset>& terms);

} // namespace pushforward
