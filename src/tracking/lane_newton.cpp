#include "tracking/lane_newton.hpp"

#include <numeric>

#include "support/interrupt.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

namespace {

/// About the binary logarithm of the size in the smallest lane.
double least_size(const LaneBall& x) {
  double least = HUGE_VAL;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    least = std::min(least, x.log_size(lane));
  }
  return least;
}

} // namespace

LaneNewton::LaneNewton(const IntervalNewton& model, long bits)
    : size_(model.variables()), values_(model.values(), digits_for(bits + tuning::guard_bits)),
      jacobian_(model.jacobian(), digits_for(bits)), factors_(size_ * size_), rows_(size_),
      correction_(size_) {}

void LaneNewton::start(std::span<const Box> boxes, const Subset& group, long bits) {
  arithmetic_.lost.reset();
  load(box_, boxes, group, digits_for(bits));
  std::ranges::for_each(inverses_, [](LaneBall& guess) { set_dot(guess, {}, 0); });
}

/// All lanes take the same pivots.
void LaneNewton::factor() {
  jacobian_.run(box_, arithmetic_, &inverses_);
  for (std::size_t k = 0; k < factors_.size(); ++k) {
    factors_[k] = jacobian_[k];
  }
  std::iota(rows_.begin(), rows_.end(), 0);
  for (std::size_t k = 0; k < size_; ++k) {
    const auto weight = [&](std::size_t row) { return least_size(factors_[row * size_ + k]); };
    std::iter_swap(&rows_[k], std::ranges::max_element(std::span(rows_).subspan(k), {}, weight));
    arithmetic_.set_inverse(entry(k, k), entry(k, k));
    for (std::size_t i = k + 1; i < size_; ++i) {
      arithmetic_.set_product(entry(i, k), entry(i, k), entry(k, k));
      for (std::size_t j = k + 1; j < size_; ++j) {
        arithmetic_.add_product(entry(i, j), entry(i, j), entry(i, k), entry(k, j), -1);
      }
    }
  }
}

/// Replaces the box by its image. The Jacobian and the correction need only half the bits.
void LaneNewton::step(long residual_bits) {
  const long bits = residual_bits / 2;
  poll_interrupt();
  arithmetic_.length = digits_for(bits);
  factor();
  std::ranges::for_each(box_, &LaneBall::drop_radius);
  arithmetic_.length = digits_for(residual_bits);
  values_.run(box_, arithmetic_, &inverses_);
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    arithmetic_.lost[lane] =
        arithmetic_.lost[lane] || !jacobian_.is_finite(lane) || !values_.is_finite(lane);
  }
  arithmetic_.length = digits_for(bits);
  const auto subtract = [&](std::size_t i, std::size_t j) {
    arithmetic_.add_product(correction_[i], correction_[i], entry(i, j), correction_[j], -1);
  };
  for (std::size_t i = 0; i < size_; ++i) {
    correction_[i] = values_[rows_[i]];
    for (std::size_t j = 0; j < i; ++j) {
      subtract(i, j);
    }
  }
  for (std::size_t i = size_; i-- > 0;) {
    for (std::size_t j = i + 1; j < size_; ++j) {
      subtract(i, j);
    }
    arithmetic_.set_product(correction_[i], correction_[i], entry(i, i));
  }
  arithmetic_.length = digits_for(residual_bits);
  for (std::size_t i = 0; i < size_; ++i) {
    arithmetic_.set_sum(box_[i], box_[i], correction_[i], -1);
  }
}

/// That of the worst lane which is not lost, as `accuracy_of` has it for a box.
long LaneNewton::accuracy() const {
  double bits = 1e9;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    for (std::size_t i = 0; i < size_ && !arithmetic_.lost[lane]; ++i) {
      bits = std::min(bits, std::max(box_[i].log_size(lane), 0.0) - box_[i].log_radius(lane));
    }
  }
  return static_cast<long>(std::max(-1e9, bits));
}

Box LaneNewton::box_in(std::size_t lane) const {
  Box box;
  box.reserve(size_);
  for (std::size_t i = 0; i < size_ && !arithmetic_.lost[lane]; ++i) {
    box.push_back(box_[i].in_lane(lane));
  }
  return std::ranges::all_of(box, &Ball::is_finite) ? std::move(box) : Box();
}

/// The box in the lanes holds the given one. So an image within the given box passes Moore's test.
void LaneNewton::certify(std::span<Box> boxes, const Subset& group) {
  constexpr long bits = DoubleDouble::bits();
  start(boxes, group, bits);
  step(bits + tuning::bits_lost_in_a_newton_step);
  for (std::size_t lane = 0; lane < group.size(); ++lane) {
    Box image = box_in(lane);
    for (Ball& ball : image) { // Up to two words, Arb allocates nothing.
      acb_set_round(ball.raw(), ball.raw(), 2L * FLINT_BITS);
    }
    Box& box = boxes[group[lane]];
    box = holds(box, image) ? std::move(image) : Box();
  }
}

/// A step doubles the accuracy, less what the condition takes. The steps are planned from the last
/// one backwards, so that only that one has the whole precision.
bool LaneNewton::refine(std::span<const Box> boxes, const Subset& group, long bits) {
  constexpr long loss = tuning::bits_lost_in_a_newton_step;
  const long enough = bits - loss / 2;
  long reached = bits;
  for (const std::uint32_t k : group) {
    reached = std::min(reached, accuracy_of(boxes[k]));
  }
  start(boxes, group, std::max(reached, loss));
  for (long before = loss; reached < enough && reached > before + tuning::guard_bits / 4;) {
    long goal = bits;
    while (goal >
           2 * reached - (goal == bits ? loss : loss / 2)) { // Later steps make up for a little.
      goal = (goal + loss + 1) / 2;
    }
    step(goal + loss);
    const long now = accuracy();
    before = now >= goal ? loss : reached; // A short step gains little, and has not stalled.
    reached = now;
  }
  return reached >= enough && arithmetic_.lost.none();
}

void LaneNewton::improve(Box& box, std::size_t lane) const {
  if (Box image = box_in(lane); !image.empty() && accuracy_of(image) > accuracy_of(box)) {
    box = std::move(image);
  }
}

} // namespace pushforward
