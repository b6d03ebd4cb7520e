// The value at s = 0 of a power series in s, from its values near a small s.
//
// The nodes lie close together, so that paths go from one to the next in a step or two. That costs
// some precision but no accuracy: the error falls with the product of the nodes, wherever they lie.
#pragma once

#include "support/tracking_tuning.hpp"
#include "tracking/ball.hpp"

namespace pushforward {

class Extrapolation {
public:
  /// The place of a node, in units of the first.
  static Rational node(long number) { return Rational(spacing + number) / spacing; }
  /// About the power of s that a function goes with, from its values at the first two nodes.
  static double order(const Ball& first, const Ball& second) {
    return (second.log_size() - first.log_size()) / std::log2(1 + 1.0 / spacing);
  }

  /// Takes the value at the next node, and returns that at 0 of the polynomial through all values,
  /// by Neville's scheme.
  const Ball& add(Ball value) {
    const long last = spacing + std::ssize(column_);
    column_.push_back(std::move(value));
    for (long first = last; first-- > spacing;) {
      Ball& entry = column_[first - spacing];
      entry = Ball(Rational(last)) * entry - Ball(Rational(first)) * column_[first - spacing + 1];
      acb_div_si(entry.raw(), entry.raw(), last - first, WorkingPrecision::bits());
    }
    return column_[0];
  }

private:
  static constexpr long spacing = 64;

  BallVector column_;
};

/// Whether an extrapolation is worth more nodes, from the logarithms of its errors so far. Where a
/// series starts with s^order, or lacks its next few terms, so many nodes gain nothing.
inline bool is_converging(const std::vector<double>& errors, double order) {
  const std::size_t window = tuning::idle_nodes + std::lround(std::clamp(order, 0.0, 1e3));
  return errors.size() <= window ||
         errors.back() < errors[errors.size() - 1 - window] - tuning::least_gain_of_nodes;
}

} // namespace pushforward
