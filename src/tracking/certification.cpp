// Let J enclose the Jacobian of H on a box B, and let c lie in B. If all matrices in J are regular,
// then B holds at most one root, and that lies in the image c − J⁻¹·H(c). If the image lies within
// B, there is a root (Moore, "A test for existence of solutions to nonlinear systems", 1977).
//
// The same formula refines a box. A Jacobian that is right to k bits gains k bits with each step,
// so only H is evaluated at the full precision, and the Jacobian serves for several steps.
#include "tracking/certification.hpp"

#include <numeric>

#include "support/interrupt.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

namespace {

/// The precision that the constants get, for the worst condition that is served.
long bits_of_constants(long bits) { return 4 * bits + 1024; }

void shrink_to_centre(Box& box) {
  for (Ball& ball : box) {
    acb_get_mid(ball.raw(), ball.raw());
  }
}

/// Adds 2^exponent times the sizes to the radii. A real box stays real.
void widen(Box& box, const Box& sizes, long exponent) {
  const bool is_real = std::ranges::all_of(box, &Ball::is_real);
  Ball room;
  mag_struct* error = arb_radref(room.re());
  for (std::size_t i = 0; i < box.size(); ++i) {
    acb_get_mag(error, sizes[i].raw());
    mag_mul_2exp_si(error, error, exponent);
    is_real ? arb_add_error_mag(box[i].re(), error) : acb_add_error_mag(box[i].raw(), error);
  }
}

} // namespace

long accuracy_of(const Box& box) {
  double bits = 1e9;
  for (const Ball& ball : box) {
    bits = std::min(bits, std::max(ball.log_size(), 0.0) - ball.log_radius());
  }
  return static_cast<long>(std::max(-1e9, bits));
}

bool holds(const Box& outer, const Box& inner) {
  return std::ranges::equal(outer, inner, std::mem_fn(&Ball::contains));
}

IntervalNewton::IntervalNewton(const Homotopy& homotopy, const Parameters& parameters, long bits)
    : size_(homotopy.variables()), is_real_(are_real(parameters)),
      values_(homotopy.values(), parameters, bits_of_constants(bits)),
      jacobian_(homotopy.jacobian(), parameters, bits_of_constants(bits)), factors_(size_ * size_),
      rows_(size_), centre_(size_), correction_(size_), image_(size_) {}

/// False if the Jacobian may be singular or infinite somewhere in the box.
bool IntervalNewton::factor(const Box& box, long bits) {
  domain_ = box;
  jacobian_.run(box, bits);
  for (std::size_t k = 0; k < factors_.size(); ++k) {
    factors_[k] = jacobian_[k];
  }
  std::iota(rows_.begin(), rows_.end(), 0);
  for (std::size_t k = 0; k < size_; ++k) {
    const auto weight = [&](std::size_t row) {
      const Ball& candidate = factors_[row * size_ + k];
      return candidate.may_be_zero() ? -HUGE_VAL : candidate.log_size();
    };
    std::iter_swap(&rows_[k], std::ranges::max_element(std::span(rows_).subspan(k), {}, weight));
    if (entry(k, k).may_be_zero()) {
      return false;
    }
    eliminate(k, bits);
  }
  return jacobian_.is_finite();
}

void IntervalNewton::eliminate(std::size_t column, long bits) {
  entry(column, column).set_inverse(entry(column, column), bits);
  for (std::size_t i = column + 1; i < size_; ++i) {
    entry(i, column).set_product(entry(i, column), entry(column, column), bits);
    for (std::size_t j = column + 1; j < size_; ++j) {
      product_.set_product(entry(i, column), entry(column, j), bits);
      entry(i, j).set_difference(entry(i, j), product_, bits);
    }
  }
}

void IntervalNewton::newton(const Box& box, long residual_bits, long bits) {
  centre_ = box;
  shrink_to_centre(centre_);
  values_.run(centre_, residual_bits);
  const auto subtract = [&](std::size_t i, std::size_t j) {
    product_.set_product(entry(i, j), correction_[j], bits);
    correction_[i].set_difference(correction_[i], product_, bits);
  };
  for (std::size_t i = 0; i < size_; ++i) {
    acb_set_round(correction_[i].raw(), values_[rows_[i]].raw(), bits);
    for (std::size_t j = 0; j < i; ++j) {
      subtract(i, j);
    }
  }
  for (std::size_t i = size_; i-- > 0;) {
    for (std::size_t j = i + 1; j < size_; ++j) {
      subtract(i, j);
    }
    correction_[i].set_product(correction_[i], entry(i, i), bits);
    image_[i].set_difference(centre_[i], correction_[i], residual_bits);
  }
}

void IntervalNewton::move_to_image(PathEnd& end, long bits) const {
  end.bits = bits > DoubleDouble::bits() ? bits : end.bits;
  end.precise.clear();
  for (std::size_t i = 0; i < end.point.size(); ++i) {
    const auto& [re, im] = end.precise.emplace_back(image_[i].centre());
    end.point[i] = {re.rounded(), im.rounded()};
  }
}

/// A first guess at a radius mostly does. Otherwise the box takes a few times the last correction,
/// and the precision rises.
std::optional<Box> IntervalNewton::certified_near(Box box, PathEnd& end) {
  const long bits = std::max(end.bits, DoubleDouble::bits());
  for (int attempt = 0; attempt < tuning::boxes_for_a_root; ++attempt) {
    const long precision = (bits + 24) << (attempt + 1) / 3;
    if (!factor(box, precision)) {
      shrink_to_centre(box);
      if (!factor(box, precision)) {
        continue;
      }
    }
    newton(box, precision + tuning::guard_bits, precision);
    if (!std::ranges::all_of(image_, &Ball::is_finite)) {
      break;
    }
    if (holds(box, image_)) {
      if (attempt > 0) {
        move_to_image(end, bits << (attempt + 1) / 3);
      }
      return image_;
    }
    box = image_;
    widen(box, correction_, 2);
    widen(box, Box(box), 8 - precision);
  }
  return std::nullopt;
}

/// A path in more than doubles may end at a root that is barely not real. The tests of a real and
/// of a complex box then find none, or the same root for two paths, and the next precision decides.
Box IntervalNewton::box_around(const PathEnd& end, bool tries_real) {
  const long bits = std::max(end.bits, DoubleDouble::bits());
  Box box(end.precise.begin(), end.precise.end());
  if (!std::ranges::all_of(box, &Ball::is_finite)) {
    return {};
  }
  const auto seems_real = [&](const Ball& ball) {
    const double scale = std::max(ball.log_size(), 0.0) - static_cast<double>(bits) / 2;
    return arf_cmpabs_2exp_si(arb_midref(ball.im()), std::lround(scale)) < 0;
  };
  if (tries_real && std::ranges::all_of(box, seems_real)) {
    std::ranges::for_each(box, [](Ball& ball) { arb_zero(ball.im()); });
  }
  widen(box, box, -2 * bits / 3);
  return box;
}

Box IntervalNewton::first_box(const PathEnd& end) const { return box_around(end, is_real_); }

std::optional<Box> IntervalNewton::certified(PathEnd& end) {
  poll_interrupt();
  Box box = first_box(end);
  if (box.empty()) {
    return std::nullopt;
  }
  const bool is_real = is_real_ && std::ranges::all_of(box, &Ball::is_real);
  std::optional<Box> found = certified_near(std::move(box), end);
  return found || !is_real ? found : certified_near(box_around(end, false), end);
}

void IntervalNewton::refine(Box& box, long bits) {
  long guard = tuning::guard_bits;
  long gain = 0;
  for (long accuracy = accuracy_of(box); accuracy < bits && guard < bits_of_constants(bits);) {
    poll_interrupt();
    centre_ = box;
    shrink_to_centre(centre_);
    const long missing = bits - accuracy;
    if (gain == 0 || (2 * accuracy > 5 * gain && 2 * missing > 3 * gain) ||
        !holds(domain_, centre_)) {
      gain = std::max(std::min(accuracy, missing + guard), 1L);
      gain = factor(box, gain + guard / 2) ? gain : 0;
    }
    if (gain > 0) {
      newton(box, std::min(accuracy + gain, bits) + guard, gain + guard / 2);
    }
    const long reached = gain > 0 ? accuracy_of(image_) : accuracy;
    if (reached > accuracy) {
      std::swap(box, image_);
    }
    if (reached < std::min(accuracy + gain / 4 + 1, bits)) { // Rounding has eaten the gain.
      guard *= 2;
      gain = 0;
    }
    accuracy = std::max(accuracy, reached);
  }
}

/// Each conversion and operation errs by at most 2^−52 of the sizes, or by a tiny amount where it
/// underflows.
Interval shadow_of(const Box& box, double slant) {
  Random random(1);
  double centre = 0;
  double radius = 0;
  double size = 0;
  const auto add = [&](double weight, const arb_struct* x) {
    const double term = weight * arf_get_d(arb_midref(x), ARF_RND_DOWN);
    centre += term;
    size += std::abs(term);
    radius += weight * mag_get_d(arb_radref(x));
  };
  for (const Ball& variable : box) {
    const double weight = 1 + std::ldexp(static_cast<double>(random.next()), -62);
    add(weight, variable.im());
    if (slant > 0) {
      add(weight * slant, variable.re());
    }
  }
  const double rounding = static_cast<double>(2 * box.size() + 4) * 0x1p-51;
  radius += (size + radius) * rounding + 0x1p-1000;
  return size + radius < 0x1p1000 ? Interval{centre - radius, centre + radius}
                                  : Interval{-HUGE_VAL, HUGE_VAL};
}

/// The boxes are projected on a line, and only those whose shadows overlap are compared.
std::vector<std::size_t> overlapping(std::span<const Box> boxes) {
  struct Shadow : Interval {
    std::size_t box;
  };
  std::vector<Shadow> shadows;
  for (std::size_t k = 0; k < boxes.size(); ++k) {
    if (!boxes[k].empty()) {
      shadows.push_back({shadow_of(boxes[k], 1.679), k});
    }
  }
  std::ranges::sort(shadows, {}, &Shadow::low);
  std::vector<std::size_t> found;
  for (auto first = shadows.begin(); first != shadows.end(); ++first) {
    for (auto second = first + 1; second != shadows.end() && second->low <= first->high; ++second) {
      if (std::ranges::equal(boxes[first->box], boxes[second->box], std::mem_fn(&Ball::overlaps))) {
        found.insert(found.end(), {first->box, second->box});
      }
    }
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

} // namespace pushforward
