// The part of the dispatcher that chooses between Gröbner bases and path tracking.
#include <ctime>

#include "checkpoint/job_text.hpp"
#include "engines/dispatch/dispatcher.hpp"
#include "engines/dispatch/numbers_as_symbols.hpp"
#include "engines/sampled/degree_bound.hpp"
#include "sources/by_tracking/numerical_roots.hpp"
#include "support/luck.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

namespace {

/// An option that names a part of the work on Gröbner bases asks for those.
bool may_scout(const Job& job, const Options& options) {
  return options.engine == Engine::automatic && options.bases == Bases::automatic &&
         options.formulation == Formulation::automatic && job.method == Method::automatic &&
         !obstacle_to_tracking(job) && most_roots(job.system) >= tuning::roots_for_scouting;
}

bool has_only_functions(const Job& job) {
  return std::ranges::none_of(job.forms, [](const Expression& form) { return form.degree() > 0; });
}

/// Ends a scout's job once it has learned enough.
struct Timed {};

} // namespace

/// Nothing unless only digits are wanted, of numbers. The imaginary unit then stays a parameter.
std::optional<Result> Dispatcher::approximation(Job job, const Venue& venue) {
  const std::optional<Symbol> unit = imaginary_unit_of(job.system);
  if (options_.bits == 0 || job.quantity == Quantity::root_count || free_parameters(job) > 0 ||
      (!unit && !job.system.algebraic.empty()) || venue.ranks != nullptr ||
      !has_only_functions(job)) {
    return std::nullopt;
  }
  job.system.algebraic.clear();
  announce(Engine::homotopy, job);
  const CompiledJob compiled(std::move(job));
  const SpareThreads spare = threads_.as_spare();
  if (venue.before_batch) { // A scout says so when it has the roots.
    tracking_->source_for(compiled, progress_);
    venue.before_batch(0);
  }
  Result result = tracking_->approximate(compiled, unit, options_.bits, progress_);
  progress_.report(concat("roots ", result.roots, ", bits ", options_.bits));
  return result;
}

/// All ranks must know the same roots, so they take those of the first rank that has any.
void Dispatcher::start_tracking(const Venue& venue, std::function<void(std::size_t)> on_roots) {
  if (venue.ranks != nullptr) {
    const std::vector<Words> have = venue.ranks->exchange({findings_.empty() ? 0U : 1U});
    const auto first = static_cast<std::size_t>(std::ranges::find(have, Words{1}) - have.begin());
    if (first < have.size()) {
      findings_ = venue.ranks->exchange(first == venue.ranks->rank() ? findings_ : Words())[first];
    }
  }
  const auto save = [this] {
    if (root_file_) {
      root_file_->save(tracking_->findings());
    }
  };
  tracking_ = tracking_sources(options_.seed, {std::move(on_roots), save});
  tracking_->adopt(std::exchange(findings_, {}));
}

Result Dispatcher::by_tracking(Job job, const Venue& venue) {
  job.is_tracked = true;
  job.method = Method::companion; // All methods are one at simple roots.
  if (!tracking_) {
    start_tracking(venue);
  }
  try {
    std::optional<Result> digits = unless_degenerate([&] { return approximation(job, venue); });
    return digits ? std::move(*digits) : by_rewrites(job, venue);
  } catch (const LostRoot& failure) {
    throw CannotTrack("path tracking loses a root at random points: ", failure.what());
  } catch (const CannotSample& failure) {
    throw CannotTrack(failure.what());
  }
}

/// A job at a point runs to its end, which takes hardly more than one evaluation. On a cluster a
/// scout gives way once it has seen many roots, since the ranks find the others sooner together.
///
/// That does not hold for forms, and their scout has no news that would win it time. Each of their
/// many coefficients is a sum over all roots in balls, but only one trace for Gröbner bases.
ScoutReport Dispatcher::explore(const Job& job, const Venue& outer,
                                const Scout::Announce& announce) const {
  const bool to_the_end = outer.ranks == nullptr && free_parameters(job) == 0;
  const bool has_news = has_only_functions(job);
  const auto on_roots = [&](std::size_t roots) {
    if (has_news && roots >= tuning::roots_past_groebner_bases) {
      announce(Scout::News::many_roots);
      if (outer.ranks != nullptr) {
        throw Timed();
      }
    }
  };
  Progress silent;
  Dispatcher own(kernel_, silent, options_);
  own.findings_ = findings_;
  own.root_file_ = root_file_;
  own.start_tracking({}, on_roots);
  std::clock_t start = 0;
  ScoutReport report;
  Venue venue;
  venue.before_batch = [&](std::size_t /*evaluations*/) {
    if (has_news) {
      announce(Scout::News::all_roots);
    }
    start = std::clock();
  };
  venue.after_batch = [&](const BatchTime& /*batch*/) {
    if (!to_the_end) { // The time on the cores leaves out the pauses.
      report.seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC /
                       static_cast<double>(threads_.size());
      throw Timed();
    }
  };
  try {
    report.result = result_text(own.by_tracking(job, venue), 0);
  } catch (const Timed&) {
    report.findings = own.tracking_->findings();
  } catch (const CannotTrack&) {
    throw;
  } catch (const Error&) { // It is the job's own failure, which the parent will meet again.
    report.findings = own.tracking_->findings();
  }
  report.is_proved = own.tracking_->are_proved();
  return report;
}

/// The job's result, or else the report of a scout that has overtaken it. The ranks of a cluster
/// agree before their first batch, and all take path tracking if it has won on any of them.
std::variant<Result, ScoutReport> Dispatcher::beside_a_scout(const Job& job, Venue venue,
                                                             const ByBases& by_bases) {
  const std::size_t free = free_parameters(job);
  const bool is_alone = venue.ranks == nullptr;
  Scout scout(progress_, free, std::bind_front(&Dispatcher::explore, this, job, venue));
  bool have_agreed = is_alone;
  const auto has_won_on_a_rank = [&](Word has_won_here) {
    if (std::exchange(have_agreed, true)) {
      return false;
    }
    scout.retire();
    return std::ranges::count(venue.ranks->exchange({has_won_here}), Words{1}) > 0;
  };
  venue.before_batch = [&](std::size_t /*evaluations*/) {
    if (has_won_on_a_rank(0)) {
      throw Scout::Overtaken();
    }
  };
  venue.after_batch = std::bind_front(&Scout::note, &scout);
  try {
    Result result = by_bases(venue);
    venue.before_batch(0);
    return result;
  } catch (const Scout::Overtaken&) {
    ScoutReport report = scout.report().value_or(ScoutReport());
    has_won_on_a_rank(1);
    return report;
  } catch (const TooLarge&) { // Sums of fractions that are too long to expand can still be tracked.
    if (progress_.evaluations() > 0 ||
        std::ranges::all_of(job.system.equations, &Expression::is_term)) {
      throw;
    }
    has_won_on_a_rank(1);
    return ScoutReport();
  }
}

Result Dispatcher::by_cheaper_source(const Job& job, const Venue& venue, const ByBases& by_bases) {
  std::variant<Result, ScoutReport> outcome = beside_a_scout(job, venue, by_bases);
  if (Result* result = std::get_if<Result>(&outcome)) {
    return std::move(*result);
  }
  try {
    return after_scouting(job, venue, std::get<ScoutReport>(outcome));
  } catch (const CannotTrack& failure) {
    progress_.report(failure.what());
  }
  return by_bases(venue);
}

Result Dispatcher::after_scouting(const Job& job, const Venue& venue, const ScoutReport& report) {
  progress_.report("path tracking is cheaper than Groebner bases");
  Result result;
  bool is_proved = report.is_proved;
  if (!report.result.empty() && venue.ranks == nullptr) {
    result = parse_result(report.result, 0, job.system.constants);
    progress_.report(concat("engine homotopy, roots ", result.roots));
  } else {
    findings_ = report.findings.empty() ? findings_ : report.findings;
    start_tracking(venue);
    result = by_tracking(job, venue);
    is_proved = tracking_->are_proved();
  }
  if (!is_proved) {
    progress_.warn(tested_completeness);
  }
  return result;
}

Result Dispatcher::by_some_source(const Job& job, const Venue& venue, const ByBases& by_bases) {
  if (options_.engine != Engine::homotopy) {
    return may_scout(job, options_) ? by_cheaper_source(job, venue, by_bases) : by_bases(venue);
  }
  if (const std::optional<std::string> obstacle = obstacle_to_tracking(job)) {
    throw Error(*obstacle, other_engines);
  }
  try {
    Result result = by_tracking(job, venue);
    progress_.report(tracking_->are_proved() ? "the roots are complete by a proved bound"
                                             : "the roots have passed the test of completeness");
    return result;
  } catch (const CannotTrack& failure) {
    throw Error(failure.what(), other_engines);
  }
}

} // namespace pushforward
