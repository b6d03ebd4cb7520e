#include "tracking/lane_program.hpp"

#include "support/interrupt.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

namespace {

template <class BallOfLane> void load(LaneComplex& target, const BallOfLane& ball_of, long length) {
  std::array<const arb_struct*, lane_count> re{};
  std::array<const arb_struct*, lane_count> im{};
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    re[lane] = ball_of(lane).re();
    im[lane] = ball_of(lane).im();
  }
  target.re.set(re, std::min(length, LaneBall::most_digits));
  target.im.set(im, std::min(length, LaneBall::most_digits));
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

Ball ball_in(const LaneComplex& x, std::size_t lane) {
  Ball ball;
  x.re.get(ball.re(), lane);
  x.im.get(ball.im(), lane);
  return ball;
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

long LaneProgram::run(const LaneBox& moving, LaneArithmetic& arithmetic) {
  using enum Program::Operation;
  std::ranges::copy(moving, registers_.begin());
  double smallest = 1;
  for (const Program::Step& step : std::span(program_.steps).subspan(program_.prelude)) {
    LaneComplex& target = registers_[step.target];
    const LaneComplex& left = registers_[step.left];
    const LaneComplex& right = registers_[step.right];
    switch (step.operation) {
    case add:
    case subtract:
      arithmetic.set_sum(target, left, right, step.operation == add ? 1 : -1);
      break;
    case multiply:
      arithmetic.set_product(target, left, right);
      break;
    case invert:
      arithmetic.set_inverse(target, left);
      break;
    case add_product:
    case subtract_product:
      arithmetic.add_product(target, registers_[step.third], left, right,
                             step.operation == add_product ? 1 : -1);
    }
    if (2 * target.re.length > arithmetic.length) { // What has cancelled to noise has no size.
      smallest = std::min(smallest, std::max(target.re.smallest, target.im.smallest));
    }
  }
  return -std::ilogb(std::max(smallest, power_of_base(-LaneBall::window)));
}

bool LaneProgram::is_finite(std::size_t lane) const {
  return std::ranges::all_of(program_.outputs, [&](Register output) {
    return registers_[output].re.is_finite(lane) && registers_[output].im.is_finite(lane);
  });
}

LaneSums::LaneSums(const BallProgram& program, long bits)
    : length_(digits_for(bits)), program_(program, length_ + LaneBall::window),
      sums_(program.size()) {}

bool LaneSums::add(const LaneBox& box, std::size_t count, bool are_pairs) {
  poll_interrupt();
  const auto run = [&](long length) {
    arithmetic_.length = length;
    arithmetic_.lost.reset();
    return program_.run(box, arithmetic_);
  };
  if (const long excess = run(length_) - tuning::spare_bits_in_lanes - tuning::guard_bits / 2;
      excess > 0) {
    const long lost_bits = run(length_ + excess / LaneBall::digit_bits + 2);
    if (lost_bits >= LaneBall::window * LaneBall::digit_bits) {
      return false;
    }
  }
  Lanes weights;
  for (std::size_t lane = 0; lane < count; ++lane) {
    if (arithmetic_.lost[lane] || !program_.is_finite(lane)) {
      return false;
    }
    weights.values[lane] = are_pairs ? 2 : 1;
  }
  const LaneBall weight(weights, 0, 1);
  const LaneBall one(Lanes(1.0), 0, 1);
  const LaneBall zero;
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    auto& [re, im] = sums_[k];
    set_dot(re, {{&one, &re}, {&weight, &program_[k].re}}, length_);
    set_dot(im, {{&one, &im}, {are_pairs ? &zero : &weight, &program_[k].im}}, length_);
  }
  return true;
}

void LaneSums::pass_to(BallVector& sums) {
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      sums[k] = sums[k] + ball_in(sums_[k], lane);
    }
    set_dot(sums_[k].re, {}, length_);
    set_dot(sums_[k].im, {}, length_);
  }
}

} // namespace pushforward
