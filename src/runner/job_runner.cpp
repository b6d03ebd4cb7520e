#include "runner/job_runner.hpp"

#include <fcntl.h>

#include "checkpoint/job_folder.hpp"
#include "engines/dispatch/adjunction.hpp"
#include "engines/sampled/confidence.hpp"
#include "forms/expansion.hpp"
#include "runner/launcher.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace fs = std::filesystem;

namespace {

std::string quoted_output(const fs::path& log) {
  constexpr std::size_t room = 2000;
  const std::string text = read_file(log);
  return text.empty() ? ""
                      : ". It printed:\n" + text.substr(text.size() - std::min(text.size(), room));
}

} // namespace

JobRunner::JobRunner(const Kernel& kernel, Progress& progress, const Options& options,
                     MonomialOrder order)
    : kernel_(kernel), progress_(progress), options_(options), order_(std::move(order)),
      dispatcher_(kernel, progress, options) {}

Structure JobRunner::structure(const Job& job, bool with_basis) {
  Structure found = dispatcher_.structure(job, with_basis ? order_ : nullptr);
  progress_.report(concat("roots ", found.roots));
  return found;
}

void JobRunner::check_numbers(const System& system) const {
  Progress silent;
  Options exact;
  exact.engine = Engine::exact;
  for (long weight = 1; !system.algebraic.empty(); ++weight) {
    const Result result =
        Dispatcher(kernel_, silent, exact).run(primitive_element_job(system, weight));
    const RationalFunction t = RationalFunction::symbol(Ring(system.constants, {}), Symbol("t"));
    RationalFunction polynomial = t.power(0);
    for (std::size_t k = result.roots; k-- > 0;) {
      polynomial = polynomial * t + expanded_function(result.items[k], "a coefficient");
    }
    if (const std::vector<Factor> factors = polynomial.expanded().irreducible_factors();
        factors.size() == 1 && factors[0].exponent == 1) {
      return;
    }
    if (weight == tuning::weights_for_a_primitive_element) {
      throw Error("each polynomial of the option \"algebraic\" must be irreducible, also over the "
                  "field of the other numbers");
    }
  }
}

/// Once twice the power leaves the same count, the ideal of the powers is its own square, and so is
/// 0 on the roots that are kept (Nakayama). The first power is 2, since the method "derivative"
/// moves the roots off the polynomials to first order.
void JobRunner::complete(Job& job, const std::vector<RationalFunction>& vanishing) {
  check_numbers(job.system);
  if (vanishing.empty()) {
    return;
  }
  const auto with_power = [&](long exponent) {
    Job raised = job;
    for (const RationalFunction& function : vanishing) {
      raised.system.selectors.push_back(function.numerator().power(exponent));
    }
    return raised;
  };
  long exponent = 2;
  for (std::size_t count = dispatcher_.structure(with_power(exponent), nullptr).roots;;
       exponent *= 2) {
    const std::size_t next = dispatcher_.structure(with_power(2 * exponent), nullptr).roots;
    if (std::exchange(count, next) == next) {
      break;
    }
    if (static_cast<double>(next) > most_roots(job.system)) {
      throw Error("a root that the option \"only\" keeps is not isolated");
    }
  }
  job = with_power(exponent);
}

void JobRunner::add_basis(Job& job) {
  if (options_.engine == Engine::homotopy) {
    if (const std::optional<std::string> obstacle = obstacle_to_tracking(job)) {
      throw Error(*obstacle, other_engines);
    }
    job.method = Method::automatic; // All methods are one at simple roots, and need no basis.
  }
  if (job.needs_basis()) {
    const CompiledJob checked(job); // What does not apply is refused before any basis is computed.
    if (bezout_number(checked).value_or(0) > tuning::roots_to_count_first) {
      checked.items(dispatcher_.structure(job, nullptr).roots);
    }
    job.basis = dispatcher_.structure(job, order_).basis;
  }
}

void JobRunner::prepare_for_worker(Job& job) {
  add_basis(job);
  Job unexpanded = job;
  unexpanded.is_tracked = !obstacle_to_tracking(job) && job.method == Method::automatic;
  if (const std::optional<std::string> obstacle = obstacle_to_sampling(CompiledJob(unexpanded));
      obstacle && !job.system.constants.is_extension()) { // Its generator becomes a variable.
    throw Error("a worker only samples, and ", *obstacle);
  }
  if (options_.engine == Engine::exact) {
    throw Error("a worker only samples, so it does not go with the engine \"exact\"");
  }
}

Result JobRunner::launch(const Job& job, const fs::path& folder) const {
  const auto saved = [&] {
    return JobFolder(folder, job, kernel_.polynomial_gcd(), progress_).result();
  };
  if (std::optional<Result> result = saved()) {
    return std::move(*result);
  }
  if (!fs::exists(options_.worker)) {
    throw Error("a launcher needs the worker program ", options_.worker.string(),
                "; load or install MPI (Debian: openmpi-bin libopenmpi-dev) and build again");
  }
  JobFolder(folder, job, kernel_.polynomial_gcd(), progress_).save_poles(options_.likely_poles);
  const fs::path error_file = JobFolder::error_file(folder);
  fs::remove(error_file);
  std::vector<std::string> words = options_.launcher;
  words.insert(words.end(),
               {options_.worker.string(), "--seed", std::to_string(options_.seed), "--threads",
                std::to_string(options_.threads.value_or(1)), "--bases",
                std::string(bases_names[static_cast<std::size_t>(options_.bases)]), "--formulation",
                std::string(formulation_names[static_cast<std::size_t>(options_.formulation)]),
                "--result", std::string(shape_names[static_cast<std::size_t>(options_.shape)]),
                "--engine", std::string(engine_names[static_cast<std::size_t>(options_.engine)]),
                "--quiet", fs::absolute(folder).string()});
  progress_.stage("workers");
  const fs::path log = folder / "launcher.log";
  const std::string ending = run_program(std::move(words), File(log, O_WRONLY | O_CREAT | O_TRUNC));
  if (fs::exists(error_file)) {
    throw Error(read_file(error_file));
  }
  if (fs::exists(folder / "result")) {
    if (read_file(log).find(tested_completeness) != std::string::npos) {
      progress_.warn(tested_completeness);
    }
    return saved().value();
  }
  throw Error("the launcher ", ending, " and left no result, so it failed or a rank died; ",
              options_.checkpoint ? "the same call resumes from the checkpoint"
                                  : "with the option \"checkpoint\" such a run can resume",
              quoted_output(log));
}

Result JobRunner::run(Job& job) {
  if (!options_.launcher.empty()) {
    prepare_for_worker(job);
    return options_.checkpoint ? launch(job, *options_.checkpoint)
                               : launch(job, ScratchFolder(fs::temp_directory_path()).path());
  }
  add_basis(job);
  if (!options_.checkpoint) {
    return dispatcher_.run(job);
  }
  JobFolder folder(*options_.checkpoint, job, kernel_.polynomial_gcd(), progress_);
  if (std::optional<Result> result = folder.result()) {
    progress_.report("the checkpoint holds the result");
    return std::move(*result);
  }
  progress_.report(concat("the checkpoint holds ", folder.journal().size(), " evaluations"));
  dispatcher_.seed_from(JobFolder::digest(*options_.checkpoint));
  dispatcher_.keep_roots_in(folder.roots());
  Result result = dispatcher_.run(job, &folder.journal());
  folder.save(result);
  return result;
}

void JobRunner::write(Job& job) {
  prepare_for_worker(job);
  JobFolder(options_.checkpoint.value(), job, kernel_.polynomial_gcd(), progress_)
      .save_poles(options_.likely_poles);
}

} // namespace pushforward
