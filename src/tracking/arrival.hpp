// Paths along one arc, and the certified boxes at their ends.
#pragma once

#include "support/error.hpp"
#include "tracking/certified_roots.hpp"

namespace pushforward {

struct Arrival {
  /// Tracks each path in higher and higher precision, until it has a box of its own or the ladder
  /// ends.
  Arrival(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
          const Ladder& ladder);

  /// Throws LostRoot unless all paths have a box. It stops at the first that has none.
  static Arrival of_all(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                        long most_bits);

  /// The same along the arc number 0, and along the arc number 1 if a path stalls on that.
  static Arrival of_all(const Homotopy& homotopy, const std::function<Arc(int)>& arcs,
                        std::span<const PathEnd> starts, long most_bits);

  /// Whether a path has failed far from its end, so that another arc may serve.
  bool has_stalled() const;
  /// The roots that were reached, at these parameters or at others with the same roots.
  CertifiedRoots as_roots(const Homotopy& homotopy, const Parameters& parameters) &&;

  std::vector<PathEnd> ends;
  /// They are disjoint, and empty for the `open` paths.
  std::vector<Box> boxes;
  Subset open;

private:
  void finish_all(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                  long most_bits);
  void track_again(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                   const Subset& some, const Ladder& ladder);
  void certify(const Homotopy& homotopy, const Parameters& parameters, const Subset& some);
  void find_open_paths();
};

/// The same roots as starts for another homotopy, which has other divisors.
std::vector<PathEnd> as_starts_for(const Homotopy& homotopy, const Parameters& parameters,
                                   std::span<const PathEnd> ends);

} // namespace pushforward
