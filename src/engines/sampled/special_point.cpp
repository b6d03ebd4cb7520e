// Each value of the result is then a limit, which takes a line of evaluations, and has neither
// gradients nor hints. So it is often cheaper to find the symbolic result and to put the values
// into it. That is the favourite, and the limits are its rival. They are remembered, so each
// attempt of the rival goes on where the last has stopped.
#include "engines/sampled/special_point.hpp"

#include "forms/kept_calculus.hpp"
#include "support/luck.hpp"
#include "support/rival.hpp"
#include "support/tuning.hpp"

namespace pushforward {

Result symbolic_or_by_limits(Guess& symbolic, Specialisation& generic, SpecialisationByLimit& limit,
                             Random random, const Verification& verified) {
  Evaluator& evaluator = generic.evaluator();
  const Job& job = evaluator.compiled().job();
  const auto by_limits = [&] {
    Random same = random;
    Primes primes(job.system.constants.characteristic(), same.fork());
    return as_bad_luck(
        [&] { return Guess(limit, primes, same, tuning::tries_for_a_job).reconstructed(); });
  };
  Specialisation* winner = &generic;
  Rival<Result> limits(
      [&](double budget) {
        std::optional<Result> found = evaluator.within(budget, by_limits);
        winner = found ? &limit : winner;
        return found;
      },
      tuning::first_budget_for_limits, tuning::share_for_limits);
  // The symbolic result may pass limits on sizes that this one does not.
  std::optional<Result> result = unless<Error>([&] {
    return limits.against([&](const WorkMeter& meter) {
      const Evaluator::Watch watch(evaluator, meter);
      return symbolic.reconstructed();
    });
  });
  if (result && winner == &generic) {
    Result whole = verified(generic, std::move(*result));
    const auto put_in_values = [&] {
      for (Expression& item : whole.items) {
        item = evaluated(item, job.at);
      }
    };
    if (unless<Error>(put_in_values)) {
      return whole;
    }
    result.reset();
  }
  return verified(limit, result ? std::move(*result) : by_limits());
}

} // namespace pushforward
