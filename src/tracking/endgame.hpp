// The ends of all paths to a system that may have fewer roots than its family.
#pragma once

#include "tracking/arrival.hpp"
#include "tracking/full_precision.hpp"

namespace pushforward {

/// What a path may run into without ending at a root, besides infinity.
struct Boundary {
  /// Its outputs are the avoided polynomials, and `point` has its fixed inputs.
  const Program& program;
  const Parameters& point;
  const FullPrecision& precision;
};

struct Landing {
  /// The simple roots that were reached, each with a box of its own.
  std::vector<PathEnd> ends;
  std::vector<Box> boxes;
  /// So many other paths leave for infinity or the boundary.
  std::size_t departures = 0;
  /// Whether all paths have arrived at the first attempt.
  bool was_plain = true;
};

/// Some paths stay finite and off the boundary, and yet reach no simple root.
class SingularEnd : public CannotTrack {
public:
  using CannotTrack::CannotTrack;
};

/// The arc is straight, and starts at a generic member. Throws CannotTrack unless each path either
/// reaches a simple root or is shown to leave.
Landing land(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
             const Boundary& boundary);

} // namespace pushforward
