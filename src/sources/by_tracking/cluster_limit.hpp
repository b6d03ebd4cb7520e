// What roots contribute to a sum at a point where they leave or collide.
#pragma once

#include "support/tracking_tuning.hpp"
#include "tracking/solved_system.hpp"

namespace pushforward {

class ClusterLimit {
public:
  /// The sums over some roots at a point, or nothing if so many bits are too few.
  using Sums = std::function<std::optional<BallVector>(CertifiedRoots&, const Parameters&, long)>;
  /// Picks the system's parameters from a point.
  using Restriction = std::function<Parameters(const Parameters&)>;

  /// The system outlives it.
  ClusterLimit(const SolvedSystem& system, Restriction restriction, Parameters point);

  /// The roots that reach the point. The others become the cluster. Throws LostRoot.
  CertifiedRoots regular_roots(Neighbour& last);
  bool is_empty() const { return cluster_.starts.empty(); }

  /// The limits of the sums over the cluster, with errors of about 2^−bits. Throws LostRoot if they
  /// do not settle, and PoleAtPoint if they grow.
  BallVector limits(const Sums& sums, long bits);
  /// Throws LostRoot if the sums have a pole along a wall through the point, which a zero of up to
  /// this order may hide there.
  void rule_out_hidden_pole(const Sums& sums, long order) const;

private:
  long depth() const;
  Parameters on_line(const Parameters& offset, const Rational& s) const;
  BallVector along(const Sums& sums, const Parameters& offset, long bits) const;

  const SolvedSystem& system_;
  Restriction restriction_;
  Parameters point_;
  Random random_{1};
  Parameters direction_;
  /// Which of tuning::approaches_to_a_limit is being tried, and whether the cluster has got there.
  std::size_t approach_ = 0;
  bool is_near_ = false;
  Cluster cluster_;
};

struct PoleAtPoint : Degenerate {
  using Degenerate::Degenerate;
};

} // namespace pushforward
