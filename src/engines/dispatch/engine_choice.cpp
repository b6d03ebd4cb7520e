// Sampling is the quicker wherever the field allows it, with one exception. If the equations are
// their own Gröbner basis, exact arithmetic is cheap, while so plain a system does not limit the
// size of the result. Then neither engine's cost can be told beforehand, and they compete.
#include "engines/dispatch/engine_choice.hpp"

#include "engines/sampled/confidence.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"

namespace pushforward {

EngineChoice::EngineChoice(const CompiledJob& compiled, const Options& options, bool has_values)
    : obstacle(obstacle_to_sampling(compiled)) {
  const System& system = compiled.job().system;
  const bool is_plain =
      system.constants.characteristic() <= limits::largest_prime_with_parameters &&
      compiled.generators().have_coprime_leads();
  const double plain_roots = is_plain ? bezout_number(compiled).value_or(HUGE_VAL) : HUGE_VAL;
  exact_may_be_slow = plain_roots == HUGE_VAL && most_roots(system) > tuning::roots_worth_a_warning;
  if (options.engine == Engine::sampled || options.only_samples) {
    if (obstacle) {
      throw Error(*obstacle, other_engines);
    }
    plan = Plan::sampled;
  } else if (options.engine == Engine::exact || obstacle) {
    plan = Plan::exact;
  } else if (options.checkpoint || has_values || plain_roots > tuning::roots_for_exact_tries) {
    plan = Plan::sampled_first; // Only that engine saves its work and takes limits.
  } else {
    plan = plain_roots > tuning::roots_for_exact_first ? Plan::sampled_ahead : Plan::exact_ahead;
  }
}

} // namespace pushforward
