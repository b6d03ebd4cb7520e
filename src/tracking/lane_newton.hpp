// The interval Newton method of certification.hpp on eight roots at once. It serves nearly all
// roots, and leaves those that are badly scaled or conditioned to Arb.
#pragma once

#include "tracking/lane_program.hpp"

namespace pushforward {

class LaneNewton {
public:
  /// For the same system as the model, and boxes of up to so many bits.
  LaneNewton(const IntervalNewton& model, long bits);

  /// Replaces each box of the group by a smaller one if it is proved to hold exactly one root,
  /// which is simple. Any other box becomes empty.
  void certify(std::span<Box> boxes, const Subset& group);
  /// Shrinks a copy of the group's boxes, each of which holds a root, and leaves it in `box`.
  /// Returns whether all have reached so many bits, or nearly.
  bool refine(std::span<const Box> boxes, const Subset& group, long bits);
  const LaneBox& box() const { return box_; }
  /// Replaces a box that went into this lane, if the lane's is smaller.
  void improve(Box& box, std::size_t lane) const;

private:
  void start(std::span<const Box> boxes, const Subset& group, long bits);
  void factor();
  void step(long residual_bits);
  long accuracy() const;
  /// It is empty in a lane that was lost.
  Box box_in(std::size_t lane) const;
  LaneBall& entry(std::size_t i, std::size_t j) { return factors_[rows_[i] * size_ + j]; }

  std::size_t size_;
  LaneProgram values_;
  LaneProgram jacobian_;
  LaneArithmetic arithmetic_;
  LaneBox box_;
  /// The LU factors of the Jacobian on the box, with the inverses of the pivots.
  LaneBox factors_;
  std::vector<std::size_t> rows_;
  LaneBox correction_;
  /// The last inverses of the divisors. Both programs take them in the same order, and each needs
  /// twice the bits at most that the run before it had.
  LaneBox inverses_;
};

} // namespace pushforward
