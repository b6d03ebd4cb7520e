// From a ball to the rational number in it.
#pragma once

#include "tracking/ball.hpp"

namespace pushforward {

/// A ball around a random real number passes for rational with a chance of about 2^−evidence_bits.
/// Unlike tuning.hpp, this is a promise.
inline constexpr long evidence_bits = 64;

/// Reads several balls, and notes how much more precise they were than was needed.
class Recogniser {
public:
  /// The simplest rational number in the ball, if it is too simple for chance. `hint` is an integer
  /// that may be most of its denominator, and then saves half the bits.
  std::optional<Rational> operator()(const Ball& ball, const Rational& hint = 1);

  double spare_bits() const { return spare_bits_; }

private:
  double spare_bits_ = HUGE_VAL;
};

} // namespace pushforward
