// What the sampled engine has to work with.
#pragma once

#include "checkpoint/journal.hpp"
#include "engines/sampled/thread_pool.hpp"
#include "fractions/shape.hpp"
#include "sources/source.hpp"
#include "support/progress.hpp"
#include "support/ranks.hpp"

namespace pushforward {

/// The time that a batch of evaluations has taken.
struct BatchTime {
  std::size_t roots;
  std::size_t evaluations;
  double seconds;
};

/// Ends a job whose claimed result is wrong. It is no Error, since the job has done what was asked.
struct Refuted {
  /// The true result over the claimed one, where that is a constant.
  std::optional<Rational> factor;
};

struct SamplingContext {
  SourceFactory source_for;
  Progress& progress;
  ThreadPool& threads;
  /// Of several ranks, only rank 0 has a journal.
  Journal* journal = nullptr;
  Communicator* ranks = nullptr;
  Shape shape = Shape::automatic;
  /// Functions whose factors may be poles of the result. They change no value.
  std::span<const RationalFunction> likely_poles = {};
  /// Items that take the place of the guess. If they are wrong, the engine throws Refuted.
  std::span<const Expression> claimed = {};
  /// Whether the values of "at" are as good as generic, so that no root belongs to them alone.
  bool at_is_generic = false;
  /// Is shown the common denominator as soon as that is known, and may refuse it.
  std::function<void(const std::vector<Factor>&)> inspect_poles = nullptr;
  /// Is shown an estimate of the terms of the result as one fraction, and its count of symbols.
  std::function<void(double, std::size_t)> inspect_size = nullptr;
  /// Is told the count of evaluations before each batch. It may throw to end the work.
  std::function<void(std::size_t)> before_batch = nullptr;
  /// It may throw too.
  std::function<void(const BatchTime&)> after_batch = nullptr;
};

} // namespace pushforward
