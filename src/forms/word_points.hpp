// Random points modulo primes that fit a word, and how many of them show that a form is 0.
#pragma once

#include "forms/height.hpp"
#include "forms/point_values.hpp"
#include "support/luck.hpp"

namespace pushforward {

/// Whether forms over this field can be evaluated at enough points modulo a prime.
bool can_be_sampled(const Constants& constants);

/// The characteristic, or for Q a random prime from `least_word_prime` up to half as much again.
Word word_prime(Word characteristic, Random& random);
inline constexpr Word least_word_prime = 1U << 30;

/// A bound on the chance that a polynomial of this height is 0 at a random point modulo such a
/// prime.
double chance_of_a_zero(const Constants& constants, const Height& polynomial);

/// At how many random points so many coefficients of a form must vanish, so that all are 0 but for
/// a chance below 2^−40. There is no such count if the form is too large for its field.
std::optional<std::size_t> word_points_needed(const Expression& form, double coefficients);

/// The points depend on the form alone, so that a command gives the same answer each time.
class WordPoints {
public:
  explicit WordPoints(const Expression& form) : form_(form), random_(form.digest()) {}

  /// What `look` sees at the next point that lies on no pole, if a few tries find one.
  template <class Look> std::optional<bool> at_the_next(const Look& look) {
    std::optional<bool> seen;
    const Constants& constants = form_.constants();
    for (int k = 0; !seen && k < tuning::tries_for_a_point && !constants.is_extension(); ++k) {
      const PrimeField field(word_prime(constants.characteristic(), random_));
      seen = unless_degenerate([&] {
        PointValues<PrimeField> point = random_point(field, random_.fork());
        return look(point);
      });
    }
    return seen;
  }

  /// Whether `look` says yes at all points that are needed for so many coefficients, if there are
  /// enough points to tell.
  template <class Look>
  std::optional<bool> holds_everywhere(double coefficients, const Look& look) {
    const std::optional<std::size_t> needed = word_points_needed(form_, coefficients);
    std::optional<bool> holds = needed ? std::optional(true) : std::nullopt;
    for (std::size_t k = 0; holds.value_or(false) && k < needed; ++k) {
      holds = at_the_next(look);
    }
    return holds;
  }

private:
  const Expression& form_;
  Random random_;
};

} // namespace pushforward
