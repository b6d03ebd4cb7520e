#include "engine/solver.hpp"

#include "engine/extension_check.hpp"
#include "engine/job_text.hpp"
#include "forms/calculus.hpp"
#include "sampling/confidence.hpp"
#include "sampling/sampled_engine.hpp"

namespace pushforward {

namespace {

constexpr const char* other_engines = R"(; use the engine "exact" or "auto")";

/// Whether exact arithmetic is sure to be quick: the equations have coprime leading monomials, so
/// they are their own Gröbner basis, and there are very few roots. Sampling could be slow here,
/// since so small a system does not limit the size of the result.
bool is_tiny(const Program& program) {
  if (program.task().system.constants.characteristic() > Kernel::largest_prime_with_parameters) {
    return false;
  }
  constexpr double few_roots = 4;
  return bezout_number(program).value_or(HUGE_VAL) <= few_roots &&
         program.generators().have_coprime_leads();
}

Job roots_of(const Job& job) {
  Job count;
  count.task.system = job.task.system;
  return count;
}

} // namespace

Solver::Solver(const Kernel& kernel, Progress& progress, const Options& options)
    : kernel_(kernel), progress_(progress), options_(options),
      threads_(options.threads.value_or(available_cores())), exact_(kernel, progress) {
  if (!options.may_start_threads) {
    threads_.forbid_helpers();
  }
}

Context Solver::context(Journal* journal, Team* team) {
  return {kernel_, progress_, threads_, journal, team, options_.bases == Bases::kernel};
}

/// The primes and points depend on every digit of the job, so that no input can be made to suit
/// them.
Random Solver::random_for(const Job& job) const {
  const std::uint64_t digest = digest_ ? *digest_ : Digest().add(job_text(job)).value();
  return Random(Digest().add(digest).add(options_.seed).value());
}

bool Solver::samples(const Program& program, const Job& job) const {
  if (options_.engine == Engine::exact) {
    return false;
  }
  const std::optional<std::string> obstacle = obstacle_to_sampling(program);
  if (options_.engine == Engine::sampled && obstacle) {
    throw Error(*obstacle, other_engines);
  }
  return !obstacle && (options_.engine == Engine::sampled || options_.checkpoint ||
                       !job.at.empty() || !is_tiny(program));
}

Structure Solver::sampled_structure(const Job& job, const Program& program,
                                    const MonomialOrder& order) {
  const Word characteristic = job.task.system.constants.characteristic();
  Random random = random_for(job);
  if (const Bound bound = degree_bound_of_count(program); may_alias(characteristic, bound)) {
    return ExtensionPoint(context(), job, bound.degree, random).structure(order);
  }
  Primes primes(characteristic, random.fork());
  const Context alone = context();
  return SampledEngine(alone, program, primes, random).structure(order);
}

Structure Solver::structure(const Job& job, const MonomialOrder& order) {
  const Job count = roots_of(job);
  const Program program(count.task);
  // With "at" even the exact engine does without a symbolic basis, where the field allows.
  if (samples(program, job) || (!job.at.empty() && !obstacle_to_sampling(program))) {
    return sampled_structure(count, program, order);
  }
  return exact_.structure(program, {}, order);
}

Result Solver::sampled(const Program& program, const Job& job, const Context& context) {
  announce(Engine::sampled, program.task());
  const Word characteristic = job.task.system.constants.characteristic();
  Random random = random_for(job);
  Primes primes(characteristic, random.fork());
  const Bound bound = degree_bound(program, job.at);
  const Job asked{program.task(), job.at};
  const auto check = [&] {
    return ExtensionPoint(this->context(), asked, bound.degree, random.fork());
  };
  const std::string too_small = concat("the field ", job.task.system.constants.name(),
                                       " is too small to sample a result of so high a degree");
  SampledEngine engine(context, program, primes, random.fork());
  Result result;
  try {
    result = engine.run(job.at);
  } catch (const Degenerate&) {
    if (may_alias(characteristic, bound)) { // If the failure is a true one, it happens there too.
      check().try_generic();
      throw CannotSample(too_small);
    }
    throw;
  }
  if (engine.aliases() && !check().confirms(result)) {
    throw CannotSample(too_small);
  }
  progress_.end_stage();
  progress_.report(concat("roots ", result.roots, ", evaluations ", progress_.evaluations(),
                          ", primes ", primes.count(), ", threads ", threads_.size()));
  return result;
}

Result Solver::exact(const Program& program, const Job& job) {
  announce(Engine::exact, program.task());
  Result result;
  if (job.at.empty() || program.equations() != program.variables()) {
    // With more equations, a root of the special system need not belong to roots nearby.
    result = exact_.run(program, {});
    for (Form& item : result.items) {
      item = evaluated(item, job.at);
    }
  } else if (const std::size_t roots = structure(job, nullptr).roots; roots == 0) {
    result = {0, std::vector(program.items(0), Form(job.task.system.constants))};
  } else {
    const std::string start = "the point of \"at\" is degenerate: ";
    try {
      if (const std::size_t here = exact_.structure(program, job.at, nullptr).roots;
          here != roots) {
        throw Degenerate("the system has ", here, " roots there and ", roots,
                         " in general, so some escape to infinity or are dropped");
      }
      result = exact_.run(program, job.at);
    } catch (const Degenerate& failure) {
      throw Degenerate(start, failure.what());
    }
  }
  progress_.end_stage();
  progress_.report(concat("roots ", result.roots));
  return result;
}

void Solver::announce(Engine engine, const Task& task) {
  const bool has_method =
      task.quantity == Quantity::pushforward || task.quantity == Quantity::global_residue;
  progress_.end_stage();
  progress_.report(concat("engine ", engine_names[static_cast<std::size_t>(engine)],
                          has_method ? ", method " : "",
                          has_method ? method_names[static_cast<std::size_t>(task.method)] : ""));
}

Result Solver::solve(const Job& job, Journal* journal, Team* team) {
  const Context context = this->context(journal, team);
  const auto by = [&](Method choice) {
    Task task = job.task;
    task.method = task.method == Method::automatic ? choice : task.method;
    return Program(std::move(task));
  };
  // Traces are the quickest on words. A residue needs the Bezoutian at a multiple root, and in
  // exact arithmetic that also costs less than the inverse of the Jacobian.
  const bool may_take_bezoutian =
      job.task.quantity == Quantity::global_residue && job.task.method == Method::automatic;
  const Program program = by(Method::companion);
  if (samples(program, job)) {
    try {
      try {
        return sampled(program, job, context);
      } catch (const MultipleRoot&) {
        if (!may_take_bezoutian) {
          throw;
        }
        return sampled(by(Method::residue), job, context);
      }
    } catch (const CannotSample& failure) {
      if (options_.engine == Engine::sampled) {
        throw Error(failure.what(), other_engines);
      }
      progress_.report(failure.what());
    }
  }
  return may_take_bezoutian ? exact(by(Method::residue), job) : exact(program, job);
}

} // namespace pushforward
