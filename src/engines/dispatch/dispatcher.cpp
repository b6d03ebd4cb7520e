// Polynomials over equations that are their own Gröbner basis take a normal form (own_basis.hpp).
// Any other job gets its roots from Gröbner bases or from path tracking (source_choice.cpp). Either
// way it goes through a list of rewrites, each of which keeps its result:
//
// 1. Algebraic numbers count as parameters where that is right and cheaper, as in
//    numbers_as_symbols.hpp. Otherwise each becomes a variable (adjunction.hpp).
// 2. For Gröbner bases, rational equations become polynomial ones (cleared_job.hpp).
// 3. Only after a failure: poles that cancel within a form are taken out (cancellation.hpp).
//
// Tracked roots then go to the sampled engine. For Gröbner bases one choice (engine_choice.hpp)
// says which engine runs the job, or whether the two compete.
#include "engines/dispatch/dispatcher.hpp"

#include "checkpoint/job_text.hpp"
#include "engines/dispatch/adjunction.hpp"
#include "engines/dispatch/cancellation.hpp"
#include "engines/dispatch/checked_sampling.hpp"
#include "engines/dispatch/cleared_job.hpp"
#include "engines/dispatch/numbers_as_symbols.hpp"
#include "engines/exact/own_basis.hpp"
#include "engines/sampled/degree_bound.hpp"
#include "sources/by_groebner/groebner_source.hpp"
#include "support/budget.hpp"
#include "support/luck.hpp"
#include "support/platform.hpp"
#include "support/rival.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

using Plan = EngineChoice::Plan;

/// The kernel has no field with both parameters and algebraic numbers. It has one with a `minpoly`
/// alone, which suits small systems.
bool needs_adjunction(const Job& job, const Options& options) {
  const System& system = job.system;
  if (!system.constants.is_extension()) {
    return !system.algebraic.empty();
  }
  return job.is_tracked || options.only_samples || options.engine == Engine::sampled ||
         (options.engine == Engine::automatic && most_roots(system) > tuning::roots_for_minpoly);
}

/// Only sampling saves its work in a checkpoint.
bool may_take_normal_forms(const Options& options) {
  return options.engine == Engine::exact ||
         (options.engine == Engine::automatic && !options.only_samples && !options.checkpoint);
}

Job with_expanded_equations(Job job) {
  const std::vector<RationalFunction> equations = expanded_equations(job.system);
  job.system.equations.assign(equations.begin(), equations.end());
  return job;
}

/// In exact arithmetic the Bezoutian costs less than the inverse of the Jacobian.
bool may_take_bezoutian(const Job& job) {
  return job.quantity == Quantity::global_residue && job.method == Method::automatic;
}

/// At a multiple root the other two methods need as many equations as variables, and a field that
/// is not tiny. The derivatives of the companion matrices need neither.
std::optional<CompiledJob> by_derivatives_instead(Job job) {
  if (job.quantity != Quantity::pushforward || job.method == Method::derivative) {
    return std::nullopt;
  }
  job.method = Method::derivative;
  return CompiledJob(std::move(job));
}

CompiledJob with_default_method(Method method, Job job) {
  job.method = job.method == Method::automatic ? method : job.method;
  return CompiledJob(std::move(job));
}

/// A rough count of the operations in one evaluation of a plain system.
double work_of_an_evaluation(const CompiledJob& compiled) {
  double work = tuning::operations_per_evaluation;
  for (const Polynomial& coefficient : compiled.coefficients()) {
    work += tuning::operations_per_input_term * static_cast<double>(coefficient.size());
  }
  return work;
}

} // namespace

void refuse_as_number(const std::string& cause) {
  throw Error("the result is too large for one fraction (", cause,
              R"(); the option "result", "fractions" returns it as a sum of fractions, )"
              R"(and "result", "short" keeps its factors)");
}

Dispatcher::Dispatcher(const Kernel& kernel, Progress& progress, const Options& options)
    : kernel_(kernel), progress_(progress), options_(options),
      threads_(options.threads ? *options.threads : platform().cores()), exact_(kernel, progress) {}

SamplingContext Dispatcher::context(const Venue& venue) {
  SamplingContext context{
      groebner_sources(kernel_, options_.bases == Bases::kernel, options_.formulation),
      progress_,
      threads_,
      venue.journal,
      venue.ranks,
      options_.shape,
      options_.likely_poles};
  context.claimed = venue.claimed;
  context.before_batch = venue.before_batch;
  context.after_batch = venue.after_batch;
  if (options_.needs_number) {
    context.inspect_poles = [](const std::vector<Factor>& poles) {
      try {
        check_expansion(poles);
      } catch (const TooLarge& failure) {
        refuse_as_number(concat("in its denominator ", failure.what()));
      }
    };
    context.inspect_size = [](double terms, std::size_t symbols) {
      // A term takes two bytes for each exponent, and two words besides.
      if (terms * static_cast<double>(2 * (symbols + sizeof(ulong))) > limits::polynomial_bytes) {
        refuse_as_number(concat("its numerator would have some ", std::llround(terms), " terms"));
      }
    };
  }
  return context;
}

/// The primes and points depend on every digit of the job, so that no input can be made to suit
/// them.
Random Dispatcher::random_for(const Job& job) const {
  const std::uint64_t digest = digest_ ? *digest_ : Digest().add(job_text(job)).value();
  return Random(Digest().add(digest).add(options_.seed).value());
}

/// A user who names a formulation wants it to meet the equations as they are.
Job Dispatcher::with_polynomial_equations(const Job& job) {
  return options_.formulation == Formulation::automatic ? cleared(job, context({})) : job;
}

Structure Dispatcher::structure(const Job& job, const MonomialOrder& order) {
  if (std::optional<Structure> found = may_take_normal_forms(options_)
                                           ? structure_of_own_basis(job.system, order)
                                           : std::nullopt) {
    return std::move(*found);
  }
  Job count;
  count.system = job.system;
  // Path tracking refuses the quantities that need the standard basis, such as this one.
  count.quantity = order ? Quantity::normal_form : Quantity::root_count;
  Structure found;
  found.roots = by_some_source(count, {}, [&](const Venue& /*venue*/) {
                  found = structure_by_bases(with_expanded_equations(job), order);
                  return Result{found.roots, {}};
                }).roots;
  return found;
}

Structure Dispatcher::structure_by_bases(const Job& job, const MonomialOrder& order) {
  Job count;
  count.system = job.system;
  if (needs_adjunction(job, options_)) {
    count.at = job.at;
    const Adjunction adjunction(count);
    return adjunction.structure(structure_by_bases(adjunction.job(), Adjunction::order(order)));
  }
  const CompiledJob compiled(with_polynomial_equations(count));
  const EngineChoice choice(compiled, options_, !job.at.empty());
  // With "at" even the exact engine does without a symbolic basis, where the field allows.
  if (choice.plan > Plan::exact_ahead || (!job.at.empty() && !choice.obstacle)) {
    return sampled_structure(kernel_, context({}), compiled, order, random_for(compiled.job()));
  }
  if (choice.obstacle && !job.system.constants.is_extension()) {
    announce_turn(choice, *choice.obstacle);
  }
  return exact_.structure(compiled, {}, order);
}

Result Dispatcher::run(const Job& given, Journal* journal, Communicator* ranks) {
  if (may_take_normal_forms(options_) && given.method == Method::automatic) {
    if (std::optional<Result> result = by_normal_forms(kernel_, progress_, given)) {
      progress_.report(concat("engine exact, by normal forms, roots ", result->roots));
      return std::move(*result);
    }
  }
  Venue whole{journal, ranks};
  // With algebraic numbers the engine sees other items, so the result is found and then compared.
  if (given.system.algebraic.empty() && !given.system.constants.is_extension()) {
    whole.claimed = options_.claimed;
  }
  return by_some_source(given, whole, [&](const Venue& venue) {
    return by_rewrites(with_expanded_equations(given), venue);
  });
}

/// Nothing unless the generic result is shown to hold at the numbers.
std::optional<Result> Dispatcher::by_numbers_as_symbols(const Job& job, const Venue& venue) {
  const Job generic = with_numbers_as_symbols(job);
  if (!is_ordinary_at_numbers(job, structure_by_bases(generic, nullptr).roots, context({}),
                              random_for(job))) {
    return std::nullopt;
  }
  Result result = by_rewrites(generic, venue);
  progress_.stage("algebraic numbers");
  for (Expression& item : result.items) {
    item = at_numbers(item, job.system.algebraic);
  }
  return result;
}

Result Dispatcher::by_rewrites(const Job& given, const Venue& venue) {
  if (options_.engine != Engine::exact && suits_numbers_as_symbols(given)) {
    // The generic job may fail where this one does not. A true failure comes again below.
    if (auto result = unless<Error>([&] { return by_numbers_as_symbols(given, venue); })) {
      return std::move(*result);
    }
  }
  if (needs_adjunction(given, options_)) {
    const Adjunction adjunction(given);
    return adjunction.result(by_rewrites(adjunction.job(), venue));
  }
  const Job job = given.is_tracked ? given : with_polynomial_equations(given);
  try {
    return job.is_tracked ? by_tracked_roots(job, context(venue))
                          : by_chosen_engine(job, context(venue));
  } catch (const InfinitelyManyRoots&) {
    throw;
  } catch (const Degenerate& failure) {
    const std::optional<Job> rewritten = with_cancellations(job, failure);
    if (!rewritten) {
      throw;
    }
    if (digest_) { // The checkpoint holds the failures at the old points.
      digest_ = Digest().add(*digest_).value();
    }
    return by_rewrites(*rewritten, venue);
  }
}

/// It draws other points than Gröbner bases do, since a checkpoint may hold their evaluations.
Result Dispatcher::by_tracked_roots(const Job& job, SamplingContext context) {
  announce(Engine::homotopy, job);
  context.source_for = [this, ranks = context.ranks](const CompiledJob& compiled,
                                                     Progress& progress) {
    const SpareThreads spare = threads_.as_spare();
    const JointWork together(ranks);
    return tracking_->source_for(compiled, progress);
  };
  return sampled_result(kernel_, context, CompiledJob(job), random_for(job).fork());
}

Result Dispatcher::by_chosen_engine(const Job& job, SamplingContext context) {
  const CompiledJob compiled = with_default_method(Method::companion, job);
  const EngineChoice choice(compiled, options_, !job.at.empty());
  if (choice.plan == Plan::exact) {
    // An extension gets here only if its system is small, or by the user's choice.
    if (choice.obstacle && !job.system.constants.is_extension()) {
      announce_turn(choice, *choice.obstacle);
    }
    return by_exact_engine(job, compiled);
  }
  const auto exact_within = [&](double budget) {
    auto result = within_budget(budget, [&] { return by_exact_engine(job, compiled); });
    if (!result && progress_.evaluations() > 0) {
      announce(Engine::sampled, compiled.job());
    }
    return result;
  };
  const bool is_ahead = choice.plan == Plan::exact_ahead;
  Rival<Result> exact(exact_within, tuning::first_exact_budget / (is_ahead ? 1 : 4),
                      tuning::share_for_exact_attempts);
  if (choice.plan >= Plan::sampled_first) {
    exact.retire();
  } else if (std::optional<Result> result = is_ahead ? exact.attempt() : std::nullopt) {
    return std::move(*result);
  }
  try {
    return exact.against([&](const WorkMeter& meter) {
      context.before_batch = [&, each = work_of_an_evaluation(compiled),
                              tell = context.before_batch](std::size_t evaluations) {
        if (tell) {
          tell(evaluations);
        }
        meter(each * static_cast<double>(evaluations));
      };
      return by_sampled_engine(job, compiled, context);
    });
  } catch (const CannotSample& failure) {
    if (choice.plan == Plan::sampled) {
      throw Error(failure.what(), other_engines);
    }
    announce_turn(choice, failure.what());
  }
  return by_exact_engine(job, compiled);
}

Result Dispatcher::by_sampled_engine(const Job& job, const CompiledJob& compiled,
                                     const SamplingContext& context) {
  const auto sample = [&](const CompiledJob& chosen) {
    announce(Engine::sampled, chosen.job());
    return sampled_result(kernel_, context, chosen, random_for(job));
  };
  try {
    return sample(compiled);
  } catch (const MultipleRoot&) {
    if (job.quantity == Quantity::global_residue) {
      throw;
    }
  }
  if (const std::optional<CompiledJob> other = by_derivatives_instead(job)) {
    if (std::optional<Result> result = unless<MultipleRoot>([&] { return sample(*other); })) {
      return std::move(*result);
    }
  }
  throw CannotSample("the system has a multiple root that may be inseparable");
}

Result Dispatcher::by_exact_engine(const Job& job, const CompiledJob& compiled) {
  if (may_take_bezoutian(job)) {
    const CompiledJob with_bezoutian = with_default_method(Method::residue, job);
    return by_exact_engine(with_bezoutian.job(), with_bezoutian);
  }
  announce(Engine::exact, compiled.job());
  Result result;
  try {
    result = exact_.run_at_values(compiled, [&] { return structure_by_bases(job, nullptr).roots; });
  } catch (const MultipleRoot&) {
    const std::optional<CompiledJob> other = by_derivatives_instead(job);
    if (!other) {
      throw;
    }
    return by_exact_engine(other->job(), *other);
  }
  progress_.report(concat("roots ", result.roots / job.system.conjugates()));
  return result;
}

void Dispatcher::announce(Engine engine, const Job& job) {
  const bool has_method = !job.is_tracked && (job.quantity == Quantity::pushforward ||
                                              job.quantity == Quantity::global_residue);
  progress_.stage("preparation");
  progress_.report(concat("engine ", engine_names[static_cast<std::size_t>(engine)],
                          has_method ? ", method " : "",
                          has_method ? method_names[static_cast<std::size_t>(job.method)] : ""));
}

/// Says why "auto" turns to the exact engine.
void Dispatcher::announce_turn(const EngineChoice& choice, const std::string& cause) {
  if (options_.engine == Engine::automatic && choice.exact_may_be_slow) {
    progress_.warn("turning to the exact engine, which may take far longer: " + cause);
  } else if (options_.engine == Engine::automatic) {
    progress_.report(cause);
  }
}

} // namespace pushforward
