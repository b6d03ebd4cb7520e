// All roots of a generic member of a family, and the evidence that none is missing.
#pragma once

#include "support/progress.hpp"
#include "tracking/monodromy.hpp"

namespace pushforward {

struct GenericRoots {
  std::vector<PathEnd> roots;
  /// Whether their count is a proved bound. Otherwise they have passed the test of rationality.
  bool is_proved = false;
};

/// The member is random. Throws CannotTrack unless the set is complete. That the roots are distinct
/// is proved where they are used.
GenericRoots all_roots(const Family& family, const Parameters& member, Progress& progress,
                       Random random, const RootMeter& meter = nullptr);

/// The test of rationality, for some roots of a generic member. Their sums are taken in more and
/// more bits until they show as rational, or until `goes_on` says no to the bits that have failed.
bool have_rational_sums(const Family& family, const Parameters& generic,
                        std::span<const PathEnd> roots, Random random,
                        const std::function<bool(long)>& goes_on);

} // namespace pushforward
