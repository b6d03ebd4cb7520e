// What one thread does to its share of the roots: in lanes where those serve, and else in Arb.
#pragma once

#include "tracking/lane_newton.hpp"

namespace pushforward {

class RootRefiner {
public:
  /// The model outlives it.
  RootRefiner(const IntervalNewton& model, long bits) : model_(model), bits_(bits) {}

  /// Shrinks some boxes, each of which holds a root.
  void refine(std::span<Box> boxes, std::span<const std::uint32_t> some);
  /// These two leave the boxes as they are. The lanes last until the next call.
  const LaneBox& refined(std::span<const Box> boxes, const Subset& group);
  Box refined(Box box);

private:
  LaneNewton& lanes() { return lanes_ ? *lanes_ : lanes_.emplace(model_, bits_); }

  const IntervalNewton& model_;
  long bits_;
  std::optional<LaneNewton> lanes_;
  std::optional<IntervalNewton> arb_;
  LaneBox mended_;
};

class RootSummer {
public:
  /// The model and the program outlive it.
  RootSummer(const IntervalNewton& model, const BallProgram& program, long bits)
      : refiner_(model, bits), program_(program), bits_(bits) {}

  /// Adds the program's outputs at some roots to the sums. Returns the roots that were left out,
  /// since an output is not finite there.
  Subset add(std::span<const Box> boxes, const std::vector<bool>& stands_for_two,
             std::span<const std::uint32_t> some, BallVector& sums);

private:
  bool add_in_arb(const Box& box, bool is_pair, BallVector& sums);

  RootRefiner refiner_;
  const BallProgram& program_;
  long bits_;
  std::optional<LaneSums> lanes_;
  std::optional<BallProgram> arb_;
};

} // namespace pushforward
