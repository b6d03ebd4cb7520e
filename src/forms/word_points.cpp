// A coefficient that is not 0 has a numerator of bounded degree and with numbers of bounded length.
// It vanishes at a point modulo p only if p divides all its numbers, or with a chance of its degree
// over p (Schwartz and Zippel).
#include "forms/word_points.hpp"

#include <cmath>

namespace pushforward {

bool can_be_sampled(const Constants& constants) {
  return !constants.is_extension() &&
         (constants.is_rationals() || constants.characteristic() >= limits::least_prime_to_sample);
}

Word word_prime(Word characteristic, Random& random) {
  Word prime = characteristic;
  while (n_is_prime(prime) == 0) {
    prime = least_word_prime + static_cast<Word>(random.below(least_word_prime / 2) | 1U);
  }
  return prime;
}

double chance_of_a_zero(const Constants& constants, const Height& polynomial) {
  constexpr double word_primes = 25e6; // So many primes `word_prime` can give.
  const double degree = polynomial.in_parameters + 1;
  return constants.characteristic() != 0
             ? degree / constants.characteristic()
             : degree / least_word_prime +
                   polynomial.bits / std::log2(least_word_prime) / word_primes;
}

std::optional<std::size_t> word_points_needed(const Expression& form, double coefficients) {
  if (form.constants().is_extension()) {
    return std::nullopt;
  }
  const Height of_vectors{0, static_cast<double>(form.degree()), 0};
  const Height numerator = max(FractionHeight::of(form, {}).numerator(), Height()) + of_vectors;
  // A point on a pole is drawn again, which gives a zero as many chances.
  const double chance = tuning::tries_for_a_point * chance_of_a_zero(form.constants(), numerator);
  if (chance >= 0.5) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(
      std::ceil((error_bits + std::log2(std::max(coefficients, 1.0))) / -std::log2(chance)));
}

} // namespace pushforward
