// Runs a job in this process: rewrites it, and hands it to the engine that is chosen for it.
#pragma once

#include <variant>

#include "checkpoint/root_file.hpp"
#include "engines/dispatch/engine_choice.hpp"
#include "engines/dispatch/scout.hpp"
#include "engines/exact/exact_engine.hpp"
#include "engines/sampled/context.hpp"
#include "sources/by_tracking/tracking_source.hpp"

namespace pushforward {

/// The error for a result that must be one fraction, and is too large for that.
[[noreturn]] void refuse_as_number(const std::string& cause);

/// What the engine "auto" says of such a result.
inline constexpr const char* tested_completeness =
    "this result is from path tracking: that no root is missing was tested, and not proved";

class Dispatcher {
public:
  Dispatcher(const Kernel& kernel, Progress& progress, const Options& options);

  /// Draws the points from the digest of a checkpoint's job file, which all runs and ranks share,
  /// and not from the job as this process happens to hold it.
  void seed_from(std::uint64_t digest) { digest_ = digest; }

  /// Path tracking starts from the roots in this file, and saves those that it finds.
  void keep_roots_in(const RootFile& file) { findings_ = root_file_.emplace(file).read(); }

  /// The count of roots at generic parameters, with the standard basis if an ordering is given.
  Structure structure(const Job& job, const MonomialOrder& order);
  /// The job has its basis if it needs one.
  Result run(const Job& given, Journal* journal = nullptr, Communicator* ranks = nullptr);

private:
  /// Where a job's batches run, and who is told of them.
  struct Venue {
    Journal* journal = nullptr;
    Communicator* ranks = nullptr;
    std::function<void(std::size_t)> before_batch = nullptr;
    std::function<void(const BatchTime&)> after_batch = nullptr;
    std::span<const Expression> claimed = {};
  };

  /// Does the job without path tracking.
  using ByBases = std::function<Result(const Venue&)>;

  // These choose the source of values (source_choice.cpp).
  Result by_some_source(const Job& job, const Venue& venue, const ByBases& by_bases);
  Result by_cheaper_source(const Job& job, const Venue& venue, const ByBases& by_bases);
  std::variant<Result, ScoutReport> beside_a_scout(const Job& job, Venue venue,
                                                   const ByBases& by_bases);
  ScoutReport explore(const Job& job, const Venue& outer, const Scout::Announce& announce) const;
  Result after_scouting(const Job& job, const Venue& venue, const ScoutReport& report);
  std::optional<Result> approximation(Job job, const Venue& venue);
  void start_tracking(const Venue& venue, std::function<void(std::size_t)> on_roots = nullptr);
  Result by_tracking(Job job, const Venue& venue);

  Structure structure_by_bases(const Job& job, const MonomialOrder& order);
  std::optional<Result> by_numbers_as_symbols(const Job& job, const Venue& venue);
  Result by_rewrites(const Job& given, const Venue& venue);
  Result by_tracked_roots(const Job& job, SamplingContext context);
  Job with_polynomial_equations(const Job& job);
  Result by_chosen_engine(const Job& job, SamplingContext context);
  // These two take the job beside its compiled form, in which a method has been chosen.
  Result by_sampled_engine(const Job& job, const CompiledJob& compiled,
                           const SamplingContext& context);
  Result by_exact_engine(const Job& job, const CompiledJob& compiled);
  void announce(Engine engine, const Job& job);
  void announce_turn(const EngineChoice& choice, const std::string& cause);
  SamplingContext context(const Venue& venue);
  Random random_for(const Job& job) const;

  const Kernel& kernel_;
  Progress& progress_;
  const Options& options_;
  ThreadPool threads_;
  ExactEngine exact_;
  std::unique_ptr<TrackingSources> tracking_;
  /// The roots that a checkpoint or a scout has brought, until path tracking starts.
  Words findings_;
  std::optional<RootFile> root_file_;
  std::optional<std::uint64_t> digest_;
};

} // namespace pushforward
