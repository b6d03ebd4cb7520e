// The roots at the point that was last asked for, which serve all primes and all outputs there.
#pragma once

#include "sources/by_tracking/cluster_limit.hpp"

namespace pushforward {

/// How hard to try for the roots at a point.
struct Persistence {
  /// Whether no other point will do, so that a path gets all the precision that it may need.
  bool is_thorough = false;
  /// Whether a limit may stand in for roots that do not arrive.
  bool takes_limit = false;
};

class PointRoots {
public:
  /// Both outlive it. A point has values for these parameters, among which are the system's.
  PointRoots(const SolvedSystem& system, const Symbols& parameters)
      : system_(system), parameters_(parameters) {}

  /// Throws Degenerate.
  void move_to(const Parameters& point, Persistence persistence);

  CertifiedRoots& roots() { return roots_.value(); }
  /// Stands in for the roots that are not among those, or is null.
  ClusterLimit* limit() { return limit_ ? &*limit_ : nullptr; }

private:
  Parameters of_system(const Parameters& point) const;
  void find_roots(Persistence persistence);

  const SolvedSystem& system_;
  const Symbols& parameters_;
  Parameters point_;
  std::optional<CertifiedRoots> roots_;
  std::optional<ClusterLimit> limit_;
  /// The cause, if a thorough attempt has not brought the roots there.
  std::optional<std::string> failure_;
  /// The highest precision that a path has taken so far.
  long path_bits_ = 0;
  Neighbour last_;
};

} // namespace pushforward
