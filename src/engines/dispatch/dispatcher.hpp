// Picks the engine and the method for a job, and runs it in this process.
#pragma once

#include "engines/dispatch/options.hpp"
#include "engines/exact/exact_engine.hpp"
#include "engines/sampled/context.hpp"

namespace pushforward {

/// The error for a result that must be one fraction, and is too large for that.
[[noreturn]] void refuse_as_number(const std::string& cause);

class Dispatcher {
public:
  Dispatcher(const Kernel& kernel, Progress& progress, const Options& options);

  /// Draws the points from the digest of a checkpoint's job file, which all runs and ranks share,
  /// and not from the job as this process happens to hold it.
  void seed_from(std::uint64_t digest) { digest_ = digest; }

  /// The generic one. The basis is left out without an ordering.
  Structure structure(const Job& job, const MonomialOrder& order);
  /// The job has its basis if it needs one.
  Result run(const Job& given, Journal* journal = nullptr, Communicator* ranks = nullptr);

private:
  // Where these take a job beside its compiled form, only the latter has a method chosen.
  Result run_as_written(const Job& job, SamplingContext context);
  Result by_cost(const Job& job, const CompiledJob& compiled, SamplingContext context);
  bool adjoins(const System& system) const;
  bool samples(const CompiledJob& compiled, const Job& job) const;
  void warn_of_exact_engine(const CompiledJob& compiled, const std::string& cause);
  void warn_of_obstacle(const CompiledJob& compiled);
  void announce(Engine engine, const Job& job);
  Result sampled(const CompiledJob& compiled, const Job& job, const SamplingContext& context);
  bool confirmed_on_a_line(const Job& job, const Result& result, Random random);
  Result exact(const CompiledJob& compiled, const Job& job);
  Structure sampled_structure(const Job& job, const CompiledJob& compiled,
                              const MonomialOrder& order);
  SamplingContext context(Journal* journal = nullptr, Communicator* ranks = nullptr);
  Random random_for(const Job& job) const;

  const Kernel& kernel_;
  Progress& progress_;
  const Options& options_;
  ThreadPool threads_;
  ExactEngine exact_;
  std::optional<std::uint64_t> digest_;
};

} // namespace pushforward
