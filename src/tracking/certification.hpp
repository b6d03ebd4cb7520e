// Proofs about the ends of paths, which owe nothing to the tracker: that a box holds exactly one
// root, that this root is simple, and that no two boxes hold the same one.
#pragma once

#include "tracking/ball.hpp"
#include "tracking/tracker.hpp"

namespace pushforward {

/// A ball for each variable. Around a root that is proved to be real, all are real.
using Box = BallVector;

/// The bits to which all coordinates are known, against their sizes or against 1.
long accuracy_of(const Box& box);
bool holds(const Box& outer, const Box& inner);

/// The interval Newton method for one system. Only the main thread makes one, and each other thread
/// works on a copy.
class IntervalNewton {
public:
  /// The homotopy outlives it. It serves ends and boxes of up to so many bits.
  IntervalNewton(const Homotopy& homotopy, const Parameters& parameters, long bits);

  std::size_t variables() const { return size_; }
  const BallProgram& values() const { return values_; }
  const BallProgram& jacobian() const { return jacobian_; }

  /// The box that `certified` tries first. It is empty if the end is not finite.
  Box first_box(const PathEnd& end) const;
  /// A box that holds exactly one root, which is simple and near the end of the path. Where
  /// the end was too rough for the first box, it is moved to the root.
  std::optional<Box> certified(PathEnd& end);
  /// Shrinks such a box to 2^−bits of its coordinates' sizes, or of 1. Where the system is too
  /// badly conditioned for that, the box still holds its root.
  void refine(Box& box, long bits);

private:
  static Box box_around(const PathEnd& end, bool tries_real);
  std::optional<Box> certified_near(Box box, PathEnd& end);
  void move_to_image(PathEnd& end, long bits) const;
  bool factor(const Box& box, long bits);
  void eliminate(std::size_t column, long bits);
  void newton(const Box& box, long residual_bits, long bits);
  Ball& entry(std::size_t i, std::size_t j) { return factors_[rows_[i] * size_ + j]; }

  std::size_t size_;
  bool is_real_;
  BallProgram values_;
  BallProgram jacobian_;
  /// The LU factors of the Jacobian on all of `domain_`, with the inverses of the pivots.
  BallVector factors_;
  std::vector<std::size_t> rows_;
  Box domain_;
  /// What `newton` leaves: the centre of its box, its correction, and their difference.
  Box centre_;
  Box correction_;
  Box image_;
  Ball product_;
};

/// The boxes that overlap another, ascending. Empty boxes are passed over.
std::vector<std::size_t> overlapping(std::span<const Box> boxes);

struct Interval {
  double low;
  double high;
};
inline Interval hull(const Interval& x, const Interval& y) {
  return {std::min(x.low, y.low), std::max(x.high, y.high)};
}

/// Encloses Σ c_i·(slant·Re z_i + Im z_i) on the box, for fixed positive c_i that tell most roots
/// apart. The slant lies between 0 and 2.
Interval shadow_of(const Box& box, double slant);

} // namespace pushforward
