#include "tracking/lane_program.hpp"

#include "support/interrupt.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

namespace {

template <class BallOfLane> void load(LaneBall& target, const BallOfLane& ball_of, long length) {
  std::array<const Ball*, lane_count> balls{};
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    balls[lane] = &ball_of(lane);
  }
  target.set(balls, std::min(length, LaneBall::most_digits));
}

} // namespace

long digits_for(long bits) {
  return (bits + tuning::spare_bits_in_lanes) / LaneBall::digit_bits + 1;
}

LaneGroups::LaneGroups(std::span<const Box> boxes, std::span<const std::uint32_t> some, long bits) {
  std::array<Subset, 2> open;
  for (const std::uint32_t k : some) {
    if (boxes[k].empty()) {
      continue;
    }
    Subset& group = bits > tuning::most_bits_in_lanes
                        ? rest
                        : open[std::ranges::all_of(boxes[k], &Ball::is_real) ? 1 : 0];
    group.push_back(k);
    if (&group != &rest && group.size() == lane_count) {
      groups.push_back(std::exchange(group, {}));
    }
  }
  for (Subset& group : open) {
    if (some.size() < tuning::least_roots_in_lanes) {
      rest.insert(rest.end(), group.begin(), group.end());
    } else if (!group.empty()) {
      groups.push_back(std::move(group));
    }
  }
}

void load(LaneBox& target, std::span<const Box> boxes, const Subset& group, long length) {
  target.resize(boxes[group[0]].size());
  for (std::size_t i = 0; i < target.size(); ++i) {
    const auto ball_of = [&](std::size_t lane) -> const Ball& {
      return boxes[group[std::min(lane, group.size() - 1)]][i];
    };
    load(target[i], ball_of, length);
  }
}

LaneProgram::LaneProgram(const BallProgram& program, long most_length)
    : program_(program.program()), registers_(program_.size) {
  for (std::size_t k = 0; k < registers_.size(); ++k) {
    const Ball& ball = program.registers()[k];
    if (acb_is_zero(ball.raw()) == 0) {
      load(
          registers_[k], [&](std::size_t /*lane*/) -> const Ball& { return ball; }, most_length);
    }
  }
}

void LaneProgram::run(const LaneBox& moving, LaneArithmetic& arithmetic, LaneBox* guesses) {
  using enum Program::Operation;
  std::size_t inverses = 0;
  std::ranges::copy(moving, registers_.begin());
  for (const Program::Step& step : std::span(program_.steps).subspan(program_.prelude)) {
    LaneBall& target = registers_[step.target];
    const LaneBall& left = registers_[step.left];
    const LaneBall& right = registers_[step.right];
    switch (step.operation) {
    case add:
    case subtract:
      arithmetic.set_sum(target, left, right, step.operation == add ? 1 : -1);
      break;
    case multiply:
      arithmetic.set_product(target, left, right);
      break;
    case invert:
      if (guesses == nullptr) {
        arithmetic.set_inverse(target, left);
      } else {
        guesses->resize(std::max(guesses->size(), inverses + 1));
        arithmetic.set_inverse(target, left, (*guesses)[inverses++]);
      }
      break;
    case add_product:
    case subtract_product:
      arithmetic.add_product(target, registers_[step.third], left, right,
                             step.operation == add_product ? 1 : -1);
    }
  }
}

bool LaneProgram::is_finite(std::size_t lane) const {
  return std::ranges::all_of(program_.outputs,
                             [&](Register output) { return registers_[output].is_finite(lane); });
}

LaneSums::LaneSums(const BallProgram& program, long bits)
    : length_(digits_for(bits)), program_(program, length_), of_singles_(program.size()),
      of_pairs_(program.size()) {}

bool LaneSums::add(const LaneBox& box, std::size_t count, bool are_pairs) {
  poll_interrupt();
  arithmetic_.length = length_;
  arithmetic_.lost.reset();
  program_.run(box, arithmetic_);
  Lanes weights;
  for (std::size_t lane = 0; lane < count; ++lane) {
    if (arithmetic_.lost[lane] || !program_.is_finite(lane)) {
      return false;
    }
    weights.values[lane] = 1;
  }
  const LaneBall weight(weights);
  for (std::size_t k = 0; LaneBall & sum : are_pairs ? of_pairs_ : of_singles_) {
    arithmetic_.add_product(sum, sum, weight, program_[k++], 1);
  }
  return true;
}

void LaneSums::pass_to(BallVector& sums) {
  for (std::size_t k = 0; k < sums.size(); ++k) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      sums[k].set_sum(sums[k], of_singles_[k].in_lane(lane), WorkingPrecision::bits());
      arb_addmul_ui(sums[k].re(), of_pairs_[k].in_lane(lane).re(), 2, WorkingPrecision::bits());
    }
    set_dot(of_singles_[k], {}, length_);
    set_dot(of_pairs_[k], {}, length_);
  }
}

} // namespace pushforward
