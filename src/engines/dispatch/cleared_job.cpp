#include "engines/dispatch/cleared_job.hpp"

#include "engines/sampled/confidence.hpp"
#include "engines/sampled/degree_bound.hpp"
#include "engines/sampled/evaluator.hpp"
#include "job/clearing.hpp"
#include "reconstruct/primes.hpp"
#include "support/budget.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// One point modulo a prime can prove this. If the count of roots there is Bézout's, none is at
/// infinity, so every generic root goes over into one of them. Where the poles vanish at none of
/// those, they vanish at no generic root either.
bool has_no_root_on_a_pole(const System& system, const RationalFunction& poles,
                           const SamplingContext& context) {
  Job job;
  job.quantity = Quantity::pushforward;
  job.system = system;
  job.forms = {poles.inverse()};
  const CompiledJob compiled(std::move(job));
  const double most = bezout_number(compiled).value_or(0);
  if (most == 0 || obstacle_to_sampling(compiled)) {
    return false;
  }
  Random random(system.equations[0].digest());
  Primes primes(system.constants.characteristic(), random.fork());
  Evaluator evaluator(context, compiled);
  for (std::size_t k = 0; k < tuning::tries_for_a_job; ++k) {
    const PrimeField field = primes.for_check();
    const Point point = field.random_units(random, compiled.parameters().size());
    const auto proves_it = [&] {
      const std::size_t roots = evaluator.structure(field, point).roots;
      if (static_cast<double>(roots) != most) {
        return false;
      }
      evaluator.expect_roots(roots);
      evaluator.evaluate_afresh(Outputs::mixture(compiled, roots, random.next()), field, point);
      return true;
    };
    if (unless_degenerate(proves_it).value_or(false)) {
      return true;
    }
  }
  return false;
}

} // namespace

Job cleared(const Job& job, const SamplingContext& context) {
  const System& given = job.system;
  if (job.quantity == Quantity::bezoutian || job.quantity == Quantity::residue_weights ||
      given.constants.is_extension()) {
    return job;
  }
  const std::optional<Clearing> clearing = within_budget(tuning::work_for_clearing, [&] {
                                             return cleared_at_lowest_degree(given);
                                           }).value_or(std::nullopt);
  if (!clearing) {
    return job;
  }
  context.progress.stage("polynomial equations");
  const std::vector<Expression> equations(clearing->polynomials.begin(),
                                          clearing->polynomials.end());
  const System system{given.constants, given.variables, given.parameters, equations, {}, {}, {}};
  if (!has_no_root_on_a_pole(system, clearing->poles, context)) {
    return job;
  }
  Job result = job;
  result.system.equations = equations;
  for (Expression& form : result.forms) {
    form = job.quantity == Quantity::global_residue ? form * clearing->poles : form;
  }
  return result;
}

} // namespace pushforward
