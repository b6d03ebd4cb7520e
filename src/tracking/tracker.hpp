// Follows roots of a homotopy while its parameters move. Nothing here is certified: a path may jump
// to another, and certification.hpp says what is proved of its end.
#pragma once

#include <complex>

#include "tracking/arc.hpp"
#include "tracking/homotopy.hpp"

namespace pushforward {

/// The variables in doubles.
using RoughPoint = std::vector<std::complex<double>>;

/// Where ends of paths are compared, each coordinate is measured against itself. But a variable may
/// be 0, and so counts as at least this large.
inline constexpr double size_of_zero = 1e-4;

enum class PathStatus {
  /// Newton's method converges at the end of the arc.
  arrived,
  /// The path was given up close to the end, with a variable that had grown without bound.
  escapes,
  /// The same with a divisor that had fallen towards 0.
  meets_a_divisor,
  /// The same with neither, as at a multiple root or on a curve of roots.
  ends_singular,
  /// The steps became too short or too many in the middle of the arc.
  stalls
};

/// Completes "a path …", for a message.
std::string_view description(PathStatus status);

/// Where a path has ended, which is also where the next may start.
struct PathEnd {
  RoughPoint point;
  /// The precision of the last attempt. A path from here takes no less.
  long bits = Lanes::bits();
  /// The variables in more than doubles, where they are known.
  Coordinates<BigFloat> precise = {};
  PathStatus status = PathStatus::arrived;
  /// A fixed combination of the phases of all coordinates. It also tells apart roots that differ
  /// only in a tiny divisor. A change of each coordinate by a share ε moves it by about ε/10.
  double mark = 0;
};

inline long most_bits_among(std::span<const PathEnd> ends) {
  return ends.empty() ? 0 : std::ranges::max_element(ends, {}, &PathEnd::bits)->bits;
}

/// The precisions in which a path is tried, until it arrives in one: doubles, double-doubles, and
/// then Arb's floats, with twice the bits each time.
struct Ladder {
  long most_bits = DoubleDouble::bits();
  /// A path that skips the lower precisions has gone wrong before, and takes shorter steps too.
  long least_bits = 0;
  /// A path is given up once it is within 2^−depth of its end, and sooner in a low precision.
  long depth = 1000;
};

/// Runs on the spare threads.
std::vector<PathEnd> track(const Homotopy& homotopy, const Arc& arc,
                           std::span<const PathEnd> starts, const Ladder& ladder = {});

template <class Real> class Stepper;
/// Brings those of some ends that have arrived in doubles to double-doubles, at the end of the
/// stepper's arc. It stays on this thread.
void polish(Stepper<DoubleDouble> stepper, std::span<PathEnd> ends,
            std::span<const std::uint32_t> some);

} // namespace pushforward
