// A parametrisation serves multiple roots too, but its size grows with the square of their count.
// Path tracking costs the same for each root. So a system with few roots is parametrised, and any
// other is tracked while a child process tries the parametrisation on a small share of the time.
#include "runner/root_finder.hpp"

#include "engines/dispatch/adjunction.hpp"
#include "engines/sampled/degree_bound.hpp"
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "support/platform.hpp"
#include "support/tracking_tuning.hpp"
#include "symbolic/function_wire.hpp"

namespace pushforward {

namespace {

std::string encoded_roots(const std::vector<NumericalRoot>& roots) {
  FunctionWriter writer;
  writer.put(roots.size());
  for (const NumericalRoot& root : roots) {
    writer.put(root.multiplicity);
    writer.put(root.is_real);
    writer.put(root.is_positive);
    writer.put(root.coordinates.size());
    for (const auto& [re, im] : root.coordinates) {
      writer.put_rational(re);
      writer.put_rational(im);
    }
  }
  return writer.finish();
}

std::vector<NumericalRoot> decoded_roots(std::string_view bytes) {
  FunctionReader reader(bytes);
  std::vector<NumericalRoot> roots(reader.take<std::size_t>());
  for (NumericalRoot& root : roots) {
    root = {{}, reader.take<std::size_t>(), reader.take<bool>(), reader.take<bool>()};
    root.coordinates.resize(reader.take<std::size_t>());
    for (Approximation& coordinate : root.coordinates) {
      coordinate = {reader.take_rational(), reader.take_rational()};
    }
  }
  return roots;
}

/// The system over Q, with each algebraic number as one more variable.
System over_the_rationals(const System& system) {
  Job job;
  job.system = system;
  return system.algebraic.empty() && !system.constants.is_extension()
             ? system
             : over_the_rationals(Adjunction(job).job().system);
}

} // namespace

RootFinder::RootFinder(const Kernel& kernel, Progress& progress, const Options& options,
                       const Job& job, const std::vector<RationalFunction>& vanishing)
    : kernel_(kernel), progress_(&progress), options_(options), at_(job.at) {
  Job special;
  special.system = job.system;
  std::vector<RationalFunction> selectors = vanishing;
  for (Expression& equation : special.system.equations) {
    equation = at_.empty() ? equation : evaluated(equation, at_);
  }
  for (auto* functions : {&special.system.avoided, &selectors}) {
    for (RationalFunction& function : *functions) {
      function = function.substituted(at_);
    }
  }
  if (std::ranges::any_of(special.system.avoided, &RationalFunction::is_zero)) {
    throw Error(R"(the option "avoid" is 0 at the values of "at", which would drop every root)");
  }
  std::erase_if(selectors, std::mem_fn(&RationalFunction::is_zero));
  JobRunner(kernel, progress, options, nullptr).complete(special, selectors);
  system_ = std::move(special.system);
}

std::vector<RationalFunction> RootFinder::run(const System& system, Quantity quantity,
                                              std::vector<Expression> forms) {
  Options options = options_;
  options.shape = Shape::expanded;
  options.bits = 0;
  if (options.checkpoint) {
    std::filesystem::create_directories(*options.checkpoint);
    *options.checkpoint /= std::to_string(++jobs_);
  }
  Job job;
  job.quantity = quantity;
  job.system = system;
  job.forms = std::move(forms);
  std::vector<RationalFunction> items;
  for (const Expression& item : JobRunner(kernel_, *progress_, options, nullptr).run(job).items) {
    items.push_back(expanded_function(item, "a sum"));
  }
  return items;
}

std::size_t RootFinder::count_without(System system, const RationalFunction& polynomial) const {
  Job job;
  job.system = std::move(system);
  job.system.avoided.push_back(polynomial);
  return JobRunner(kernel_, *progress_, options_, nullptr).structure(job, false).roots;
}

std::vector<NumericalRoot> RootFinder::by_parametrisation(RootQuestion question) {
  const System lowered = over_the_rationals(system_);
  // To the jobs the numbers are variables like any other.
  System plain = lowered;
  plain.adjoined.clear();
  for (RationalFunction& function : question.positive) {
    Symbols symbols = function.symbols();
    std::ranges::copy(lowered.variables, std::back_inserter(symbols));
    function = function.in(Ring(Constants(), sorted_set(std::move(symbols))));
  }
  question.count_without = std::bind_front(&RootFinder::count_without, this, plain);
  const Parametrisation found = parametrisation_of(plain);
  progress_->stage("digits");
  return roots_of_parametrisation(lowered, found, question);
}

std::vector<NumericalRoot> RootFinder::by_tracking(RootQuestion question) {
  const bool is_complex = imaginary_unit_of(system_).has_value();
  const System system = is_complex ? system_ : over_the_rationals(system_);
  System plain = system;
  plain.adjoined.clear();
  question.count_without = std::bind_front(&RootFinder::count_without, this, plain);
  ThreadPool threads(options_.threads ? *options_.threads : platform().cores());
  const SpareThreads spare = threads.as_spare();
  progress_->report("engine homotopy");
  bool is_proved = false;
  std::vector<NumericalRoot> found =
      tracked_roots(system, question, *progress_, options_.seed, is_proved);
  if (!is_proved && options_.engine == Engine::automatic) {
    progress_->warn(tested_completeness);
  }
  return found;
}

void RootFinder::refuse_symbols(const RootQuestion& question) const {
  if (system_.constants.characteristic() != 0) {
    throw Error("numerical roots need the characteristic 0, but the field is ",
                system_.constants.name());
  }
  std::vector<Expression> all = system_.equations;
  for (const auto* functions : {&system_.avoided, &system_.selectors, &question.positive}) {
    all.insert(all.end(), functions->begin(), functions->end());
  }
  for (const Expression& part : all) {
    for (const Symbol& symbol : part.symbols()) {
      if (!contains(system_.variables, symbol) && !system_.algebraic.contains(symbol)) {
        throw Error("the parameter ", symbol.name(),
                    R"( has no value; give it one with the option "at")");
      }
    }
  }
}

std::vector<NumericalRoot> RootFinder::roots(RootQuestion question) {
  for (RationalFunction& function : question.positive) {
    function = function.substituted(at_);
  }
  refuse_symbols(question);
  Job count;
  count.system = system_;
  const std::optional<std::string> obstacle = obstacle_to_tracking(count);
  if (options_.engine == Engine::homotopy) {
    if (obstacle) {
      throw Error(*obstacle, other_engines);
    }
    return by_tracking(question);
  }
  if (obstacle || options_.engine != Engine::automatic || options_.bases != Bases::automatic ||
      options_.formulation != Formulation::automatic ||
      most_roots(system_) <= tuning::roots_to_parametrise) {
    return by_parametrisation(question);
  }
  std::optional<Scout> scout;
  scout.emplace(*progress_, 0, [&](const Scout::Announce& /*announce*/) {
    Options own = options_;
    own.engine = Engine::sampled;
    own.checkpoint.reset();
    own.launcher.clear();
    Progress silent;
    Job job;
    job.system = system_;
    return ScoutReport{
        0, true, {}, encoded_roots(RootFinder(kernel_, silent, own, job, {}).roots(question))};
  });
  scout->explores("a parametrisation", tuning::share_for_a_parametrisation);
  try {
    return by_tracking(question);
  } catch (const Scout::Overtaken&) {
    return decoded_roots(scout->report().value().result);
  } catch (const CannotTrack& failure) {
    scout.reset();
    progress_->report(failure.what());
  }
  return by_parametrisation(question);
}

} // namespace pushforward
