// Who solves the system at a point: which strategy, or a replay of the module's F4. No choice
// here changes a value or a point, so it may depend on time.
#pragma once

#include <atomic>
#include <cmath>
#include <functional>
#include <optional>

#include "sources/by_groebner/strategies.hpp"

namespace pushforward {

class BasisPolicy {
public:
  /// Gives seconds from any start.
  using Clock = std::function<double()>;

  /// With `kernel_only` the kernel computes every basis and normal form.
  BasisPolicy(bool kernel_only, Clock clock, Formulation only = Formulation::automatic)
      : clock_(std::move(clock)), kernel_only_(kernel_only), only_(only),
        may_be_regular_(!kernel_only), next_try_(kernel_only ? HUGE_VAL : 0) {}

  /// The strategies to try in turn at a point. Where none applies, a race adds one.
  const std::vector<Strategy>& strategies() const { return strategies_; }
  void add_strategy(const Strategy& strategy) { strategies_.push_back(strategy); }
  /// Spares a small system the race.
  void start_on(const CompiledJob& compiled);
  std::vector<Entrant> entrants_for(const CompiledJob& compiled) const;

  /// Notes a batch. Once the batches have taken long beside a race of whole evaluations, it returns
  /// how many those should be, and otherwise 0.
  std::size_t evaluations_for_a_race(std::size_t evaluations, double seconds);
  void note_race(double seconds) { race_seconds_ = seconds; }
  /// Puts this strategy before all others.
  void prefer(const Strategy& strategy);

  /// Whether the generators may have no root at infinity, and have so many roots that it pays to
  /// know.
  static bool is_worth_leading_forms(const Generators& generators);
  /// Whether to ask the leading forms for the staircase, and F4 for the normal forms.
  bool tries_leading_forms() const { return may_be_regular_; }
  /// The leading forms have one more try where they gave the staircase at the point before.
  void note_leading_forms(bool gave_staircase);
  /// Ends all learning, after a trace that does not fit into the memory.
  void give_up_learning() { next_try_ = HUGE_VAL; }
  bool may_learn() const { return next_try_ < HUGE_VAL; }

  /// Runs the kernel, at a new point or at the last one.
  void time_kernel(bool is_new_point, const std::function<void()>& work);

  /// The seconds that learning may take now, if any. They follow what the kernel has taken, so that
  /// a failure costs a small multiple of that.
  std::optional<double> budget_for_learning() const;
  void note_failed_learning();
  /// Grants a long try at once, for a trace that saves limits. False if there is to be no trace.
  bool insist_on_learning();
  /// Replays a new trace once, and says whether it is quick enough to keep.
  bool keeps_trace(const std::function<void()>& replay);

  /// Threads may call this.
  void note_replay(bool held) const;
  /// Whether the trace was learned at a point too special to hold elsewhere. The count starts again
  /// then.
  bool drops_trace();

private:
  double seconds_of(const std::function<void()>& work) const;

  Clock clock_;
  bool kernel_only_;
  Formulation only_;
  std::vector<Strategy> strategies_;
  bool has_formulations_ = false;
  /// The time of the first race, that of the batches since the last, and the evaluations in both.
  double race_seconds_ = 0;
  double batch_seconds_ = 0;
  std::size_t batch_evaluations_ = 0;
  std::size_t raced_evaluations_ = 1;
  bool may_be_regular_;
  bool was_regular_ = false;
  double kernel_seconds_ = 0;
  double kernel_seconds_at_point_ = 0;
  /// Learning is tried once the kernel has taken this long.
  double next_try_;
  /// How many times in a row the replay has not held.
  mutable std::atomic<int> misses_ = 0;
};

} // namespace pushforward
