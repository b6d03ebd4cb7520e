// Programs that run on the boxes of eight roots at once.
#pragma once

#include "linear/subsets.hpp"
#include "tracking/certification.hpp"
#include "tracking/lane_ball.hpp"

namespace pushforward {

using LaneBox = std::vector<LaneBall>;

/// The digits that keep so many bits.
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

class LaneProgram {
public:
  /// It takes the fixed inputs from that program, for runs of up to so many digits.
  LaneProgram(const BallProgram& program, long most_length);

  /// With `guesses`, its k-th inverse starts from the k-th guess, and then replaces that.
  void run(const LaneBox& moving, LaneArithmetic& arithmetic, LaneBox* guesses = nullptr);
  const LaneBall& operator[](std::size_t output) const {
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
  /// Adds nothing and returns false if an output may be infinite.
  bool add(const LaneBox& box, std::size_t count, bool are_pairs);
  /// It then starts from 0 again.
  void pass_to(BallVector& sums);

private:
  long length_;
  LaneProgram program_;
  LaneArithmetic arithmetic_;
  LaneBox of_singles_;
  /// Their real parts count twice.
  LaneBox of_pairs_;
};

} // namespace pushforward
