// The one place that decides which engine gets a job.
#pragma once

#include "engines/dispatch/options.hpp"
#include "job/compiled_job.hpp"

namespace pushforward {

/// Ends the message of a failure that only the engine of the user's choice has.
inline constexpr const char* other_engines = R"(; use the engine "exact" or "auto")";

struct EngineChoice {
  /// `has_values` says whether the option "at" is given. Throws if the user's engine cannot do the
  /// job.
  EngineChoice(const CompiledJob& compiled, const Options& options, bool has_values);

  enum class Plan {
    exact,
    /// The engines are rivals (rival.hpp), and the exact one has the first attempt.
    exact_ahead,
    /// The engines are rivals, and the sampled one starts.
    sampled_ahead,
    /// The exact engine takes over only if the sampled one gives up.
    sampled_first,
    sampled
  };

  Plan plan = Plan::exact;
  /// Why the job's field cannot be sampled, if it cannot.
  std::optional<std::string> obstacle;
  /// Whether the user would want to know of a turn to the exact engine.
  bool exact_may_be_slow;
};

} // namespace pushforward
