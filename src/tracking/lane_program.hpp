// Programs that run on the boxes of eight roots at once.
#pragma once

#include "linear/subsets.hpp"
#include "tracking/certification.hpp"
#include "tracking/lane_ball.hpp"

namespace pushforward {

using LaneBox = std::vector<LaneComplex>;

/// The digits that keep so many bits where the lanes are of similar sizes.
long digits_for(long bits);

/// Roots that share the lanes, and those that are left to Arb.
struct LaneGroups {
  /// The boxes of a group are all real or all not, so that a real box stays real. Empty boxes are
  /// passed over.
  LaneGroups(std::span<const Box> boxes, std::span<const std::uint32_t> some, long bits);

  std::vector<Subset> groups;
  Subset rest;
};

/// The lanes after the group's last root repeat it.
void load(LaneBox& target, std::span<const Box> boxes, const Subset& group, long length);
Ball ball_in(const LaneComplex& x, std::size_t lane);

class LaneProgram {
public:
  /// It takes the fixed inputs from that program, for runs of up to so many digits.
  LaneProgram(const BallProgram& program, long most_length);

  /// Returns about how many bits a lane has lost against the largest, at the worst step.
  long run(const LaneBox& moving, LaneArithmetic& arithmetic);
  const LaneComplex& operator[](std::size_t output) const {
    return registers_[program_.outputs[output]];
  }
  bool is_finite(std::size_t lane) const;

private:
  const Program& program_;
  LaneBox registers_;
};

/// Adds up a program's outputs over groups of roots.
class LaneSums {
public:
  LaneSums(const BallProgram& program, long bits);

  /// The first `count` lanes hold roots. With `are_pairs`, each root also stands for its conjugate.
  /// Adds nothing and returns false if an output may be infinite, or the lanes are too different in
  /// size.
  bool add(const LaneBox& box, std::size_t count, bool are_pairs);
  /// It then starts from 0 again.
  void pass_to(BallVector& sums);

private:
  long length_;
  LaneProgram program_;
  LaneArithmetic arithmetic_;
  LaneBox sums_;
};

} // namespace pushforward
