// The source that sums over numerically tracked roots, and recognises the exact values.
#pragma once

#include "sources/source.hpp"

namespace pushforward {

/// Why path tracking cannot serve the job, if that shows before any path is tracked.
std::optional<std::string> obstacle_to_tracking(const Job& job);

/// Makes the sources for jobs that are tracked. Those of one system share its roots.
class TrackingSources {
public:
  virtual ~TrackingSources() = default;

  /// Throws CannotTrack unless all roots of the job's system are accounted for.
  virtual std::unique_ptr<Source> source_for(const CompiledJob& compiled, Progress& progress) = 0;
  /// The items of a job of functions that has a value in Q(i) for each parameter, each right to so
  /// many bits. `unit` is the parameter that stands for i. Throws Degenerate at a special point.
  virtual Result approximate(const CompiledJob& compiled, const std::optional<Symbol>& unit,
                             long bits, Progress& progress) = 0;
  /// Whether all sets of roots so far are complete by a proof, and not by a test.
  virtual bool are_proved() const = 0;

  /// These two hand the roots that were found to another process or a later run, in the stored
  /// format of docs/formats.md. Roots of another seed are passed over.
  virtual Words findings() const = 0;
  virtual void adopt(std::span<const Word> findings) = 0;
};

/// Who is told of the search for the roots. Each may be null.
struct SearchListeners {
  /// A system has at least so many roots. It may throw to end the search.
  std::function<void(std::size_t)> on_roots;
  /// The roots of one more system are among the findings.
  std::function<void()> on_findings;
};

/// For jobs without an obstacle.
std::unique_ptr<TrackingSources> tracking_sources(std::uint64_t seed,
                                                  const SearchListeners& listeners);

} // namespace pushforward
