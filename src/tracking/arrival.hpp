// Paths along one arc, and the certified boxes at their ends.
#pragma once

#include "support/error.hpp"
#include "tracking/certified_roots.hpp"
#include "tracking/parts.hpp"

namespace pushforward {

class LaneNewton;

struct Arrival {
  /// Tracks each path in higher and higher precision, until it has a box of its own or the ladder
  /// ends.
  Arrival(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
          const Ladder& ladder);

  /// Throws LostRoot unless all paths have a box. It stops at the first that has none.
  static Arrival of_all(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                        long most_bits);

  /// The same where the starts are all roots that count, so that the arc may take a detour.
  static Arrival of_all_roots(const Homotopy& homotopy, Arc arc, std::span<const PathEnd> starts,
                              long most_bits);

  /// For such starts: bends the arc a little while paths stall on it. The open paths have then
  /// failed on the arc that is left.
  void take_detours(const Homotopy& homotopy, Arc& arc, std::span<const PathEnd> starts,
                    const Ladder& ladder);
  /// The roots that were reached, at these parameters or at others with the same roots. They take
  /// the boxes with them.
  CertifiedRoots take_roots(const Homotopy& homotopy, const Parameters& parameters);

  std::vector<PathEnd> ends;
  /// They are disjoint, and empty for the `open` paths.
  std::vector<Box> boxes;
  Subset open;

private:
  void finish_all(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                  long most_bits);
  void track_again(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                   const Subset& some, const Ladder& ladder);
  void certify_in_lanes(const IntervalNewton& model, ToolBox<LaneNewton>& lanes,
                        std::span<const std::uint32_t> some);
  void certify(const Homotopy& homotopy, const Parameters& parameters, const Subset& some);
  void find_open_paths();
};

} // namespace pushforward
