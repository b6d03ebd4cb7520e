// Whether a trace pays is known only once it is made. So each try may take a fixed multiple of what
// the kernel has taken so far, and the next comes only after the kernel has taken twice that. All
// failures together then cost a fixed multiple of the kernel's time.
#include "sources/by_groebner/basis_policy.hpp"

#include <algorithm>
#include <utility>

#include "support/tuning.hpp"

namespace pushforward {

double BasisPolicy::seconds_of(const std::function<void()>& work) const {
  const double start = clock_();
  work();
  return clock_() - start;
}

void BasisPolicy::start_on(const CompiledJob& compiled) {
  has_formulations_ = compiled.is_saturated() && only_ == Formulation::automatic;
  if (compiled.generators().is_small() && only_ == Formulation::automatic) {
    if (is_worth_leading_forms(compiled.generators())) {
      add_strategy({Formulation::product, Algorithm::buchberger, false, true});
    }
    add_strategy(Strategy());
  }
}

std::vector<Entrant> BasisPolicy::entrants_for(const CompiledJob& compiled) const {
  std::vector<Entrant> entered = entrants(compiled.is_saturated(), only_, kernel_only_);
  std::erase_if(entered, [&](const Entrant& entrant) {
    if (entrant.strategy.algorithm == Algorithm::f4_over_extension) {
      return !compiled.generators().algebraic_variable();
    }
    return entrant.strategy.leading_forms &&
           !(may_be_regular_ &&
             (compiled.is_saturated() || is_worth_leading_forms(compiled.generators())));
  });
  return entered;
}

std::size_t BasisPolicy::evaluations_for_a_race(std::size_t evaluations, double seconds) {
  batch_evaluations_ += evaluations;
  batch_seconds_ += seconds;
  const std::size_t count = tuning::growth_of_a_race * raced_evaluations_;
  const double each = batch_seconds_ / static_cast<double>(batch_evaluations_ + 1);
  const double expected = race_seconds_ + tuning::noticeable_seconds +
                          tuning::runners_on_a_core * static_cast<double>(count) * each;
  if (!has_formulations_ || expected > tuning::share_for_races * batch_seconds_) {
    return 0;
  }
  batch_evaluations_ = 0;
  batch_seconds_ = 0;
  return raced_evaluations_ = count;
}

void BasisPolicy::prefer(const Strategy& strategy) {
  strategies_.insert(strategies_.begin(), strategy);
  next_try_ = kernel_only_ ? HUGE_VAL : 0;
}

bool BasisPolicy::is_worth_leading_forms(const Generators& generators) {
  // An axis runs into a root at infinity, unless a power of its variable has the top degree.
  std::vector<bool> has_power(generators.variables);
  for (const Monomials& support : generators.supports) {
    const long degree = total_degree(leading_monomial(support));
    for (const Exponents& monomial : support) {
      if (const auto power = std::ranges::find(monomial, degree); power != monomial.end()) {
        has_power[power - monomial.begin()] = true;
      }
    }
  }
  return generators.supports.size() == generators.variables &&
         generators.product_of_degrees() >= tuning::many_roots &&
         std::ranges::all_of(has_power, std::identity());
}

void BasisPolicy::note_leading_forms(bool gave_staircase) {
  may_be_regular_ = std::exchange(was_regular_, gave_staircase) || gave_staircase;
}

void BasisPolicy::time_kernel(bool is_new_point, const std::function<void()>& work) {
  const double seconds = seconds_of(work);
  kernel_seconds_ += seconds;
  kernel_seconds_at_point_ = seconds + (is_new_point ? 0 : kernel_seconds_at_point_);
}

std::optional<double> BasisPolicy::budget_for_learning() const {
  return kernel_seconds_ >= next_try_
             ? std::optional(2 * kernel_seconds_ + tuning::noticeable_seconds)
             : std::nullopt;
}

void BasisPolicy::note_failed_learning() {
  next_try_ = 2 * budget_for_learning().value_or(HUGE_VAL);
}

bool BasisPolicy::insist_on_learning() {
  if (may_learn()) {
    kernel_seconds_ = tuning::patience_for_a_proof * (kernel_seconds_ + tuning::noticeable_seconds);
    next_try_ = 0;
  }
  return may_learn();
}

bool BasisPolicy::keeps_trace(const std::function<void()>& replay) {
  const bool is_quick =
      seconds_of(replay) <= 2 * kernel_seconds_at_point_ + tuning::noticeable_seconds;
  next_try_ = is_quick ? next_try_ : HUGE_VAL;
  return is_quick;
}

void BasisPolicy::note_replay(bool held) const {
  if (!held) {
    ++misses_;
  } else if (misses_ > 0) { // A write for every replay would make the threads contend.
    misses_ = 0;
  }
}

bool BasisPolicy::drops_trace() {
  return misses_ > tuning::tolerated_misses && misses_.exchange(0) > 0;
}

} // namespace pushforward
