// Who retries what, when a random choice goes wrong. Each level handles what it can, and else hands
// one failure to the next.
//
// 1. One point: Degenerate. A pole lies on a root, a root escapes, a pivot is 0.
//    - In a batch that is a missing sample (`unless_degenerate`), and whoever asked takes others.
//    - Where the job may fail everywhere, as at the first evaluations, new points are drawn
//      (`Redraws`). If those fail too, the failure is the job's own and goes to the user.
// 2. One guess: Unlucky. A line, a prime or a support was special, or the verification refutes the
//    guess. The job has been evaluated by then, so a Degenerate is bad luck too (`as_bad_luck`).
//    - `lift` passes over a few such primes.
//    - A shortcut, such as a hint or a sum of fractions, is dropped (`unless_unlucky`).
//    - Otherwise the guess starts again (`with_attempts`), in one loop of the sampled engine.
// 3. The sampled engine: CannotSample. The dispatcher turns to the exact engine, if it may.
//
// None of this can make a result wrong, since each is verified afterwards. Code that catches
// Degenerate by itself is dealing with a true pole or a true multiple root, and not with luck.
#pragma once

#include <optional>
#include <type_traits>

#include "support/error.hpp"

namespace pushforward {

/// A wrong answer passes all its checks with a chance below 2^−error_bits. Unlike tuning.hpp, these
/// two are a promise: docs/methods.md derives it.
inline constexpr double error_bits = 40;
/// Each guess that is verified is a chance to err, so a job has only so many.
inline constexpr int most_verifications = 8;

/// What the body returns, or nothing after such a failure. For a body that returns nothing, whether
/// it came to its end. One that returns an optional is not wrapped in a second.
template <class Failure, class Body> auto unless(const Body& body) {
  const auto succeed = [&] {
    if constexpr (std::is_void_v<decltype(body())>) {
      body();
      return true;
    } else {
      return std::optional(body());
    }
  };
  try {
    return succeed();
  } catch (const Failure&) {
    return decltype(succeed())();
  }
}

/// For the work at one point.
template <class Body> auto unless_degenerate(const Body& body) { return unless<Degenerate>(body); }

/// An allowance of degenerate points.
class Redraws {
public:
  explicit Redraws(std::size_t tries) : left_(tries) {}

  /// Repeats a body that draws its own point. The failure that ends the allowance is thrown.
  template <class Body> auto operator()(const Body& draw_and_evaluate) {
    while (true) {
      try {
        return draw_and_evaluate();
      } catch (const Degenerate&) {
        if (--left_ == 0) {
          throw;
        }
      }
    }
  }

  void allow_one_more() { ++left_; }

private:
  std::size_t left_;
};

/// For work in which a Degenerate can only mean that a random value was 0.
template <class Body> auto as_bad_luck(const Body& body) {
  try {
    return body();
  } catch (const Degenerate& failure) {
    throw Unlucky(failure.what());
  }
}

/// For a shortcut, which the work can do without.
template <class Body> auto unless_unlucky(const Body& body) {
  return unless<Unlucky>([&] { return as_bad_luck(body); });
}

/// Repeats a body that makes its own random choices, at most so often in all. `note` is told each
/// failure and whether it is the last, and may throw another. Otherwise the last one is thrown.
template <class Body, class Note> auto with_attempts(int most, const Body& body, const Note& note) {
  for (int attempt = 1;; ++attempt) {
    try {
      return body();
    } catch (const Unlucky& failure) {
      note(failure, attempt == most);
      if (attempt == most) {
        throw;
      }
    }
  }
}

template <class Body> auto with_attempts(int most, const Body& body) {
  return with_attempts(most, body, [](const Unlucky& /*failure*/, bool /*is_last*/) {});
}

} // namespace pushforward
