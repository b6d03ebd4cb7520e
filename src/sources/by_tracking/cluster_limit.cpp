// Integer points often lie on a wall where some roots leave, though the result is regular there. An
// exact limit would take a line of evaluations for each prime. But only those few roots need one:
// on a line through the point, the sum over them is a power series, whose value is extrapolated.
//
// The error of that is estimated and not bounded. The evidence for the value is that it adds up
// with the other roots to a rational number.
#include "sources/by_tracking/cluster_limit.hpp"

#include "support/luck.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/extrapolation.hpp"

namespace pushforward {

namespace {

/// The lowest power of s among some functions, from their values at the first two nodes.
double lowest_order(const BallVector& first, const BallVector& second) {
  double order = 1e3;
  for (std::size_t k = 0; k < first.size(); ++k) {
    if (!first[k].may_be_zero() && !second[k].may_be_zero()) {
      order = std::clamp(Extrapolation::order(first[k], second[k]), -1e3, order);
    }
  }
  return order;
}

/// Extrapolates several functions, each times s^order.
class Limits {
public:
  Limits(std::size_t count, long order) : values(count), extrapolations_(count), order_(order) {}

  /// Returns the logarithm of the largest change.
  double add(const BallVector& at_node) {
    const Ball weight(Extrapolation::node(nodes_++).power(order_));
    double change = -HUGE_VAL;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const Ball& next = extrapolations_[k].add(weight * at_node[k]);
      change = std::max(change, (next - std::exchange(values[k], next)).log_size());
    }
    return change;
  }

  BallVector values;

private:
  std::vector<Extrapolation> extrapolations_;
  long order_;
  long nodes_ = 0;
};

} // namespace

ClusterLimit::ClusterLimit(const SolvedSystem& system, Restriction restriction, Parameters point)
    : system_(system), restriction_(std::move(restriction)), point_(std::move(point)),
      direction_(random_parameters(point_.size(), random_)) {}

long ClusterLimit::depth() const { return tuning::approaches_to_a_limit[approach_].depth; }

Parameters ClusterLimit::on_line(const Parameters& offset, const Rational& s) const {
  const Rational unit = Rational(2).power(-depth());
  Parameters place = point_;
  for (std::size_t k = 0; k < place.size(); ++k) {
    place[k] =
        place[k] + unit * (s * direction_[k] + (offset.empty() ? Complex<Rational>() : offset[k]));
  }
  return place;
}

CertifiedRoots ClusterLimit::regular_roots(Neighbour& last) {
  auto [roots, cluster] = system_.roots_near(restriction_(point_), &last);
  cluster_ = std::move(cluster);
  return std::move(roots);
}

BallVector ClusterLimit::limits(const Sums& sums, long bits) {
  for (;; ++approach_) {
    try {
      if (!std::exchange(is_near_, true)) {
        system_.approach(cluster_, restriction_(on_line({}, 1)),
                         tuning::approaches_to_a_limit[approach_].bits);
      }
      return along(sums, {}, bits);
    } catch (const LostRoot&) {
      is_near_ = false;
      if (approach_ + 1 == tuning::approaches_to_a_limit.size()) {
        throw;
      }
    }
  }
}

BallVector ClusterLimit::along(const Sums& sums, const Parameters& offset, long bits) const {
  // Each node costs some bits, and the summands may be far larger than their sum.
  const long precision = bits + 4 * bits / depth() + 4 * depth() + 2 * tuning::guard_bits;
  const WorkingPrecision working(precision);
  Cluster cluster = cluster_;
  const auto at_node = [&](long node) {
    const Parameters place = on_line(offset, Extrapolation::node(node));
    CertifiedRoots roots = system_.hop(cluster, restriction_(place), 4 * DoubleDouble::bits());
    std::optional<BallVector> values = sums(roots, place, precision);
    if (!values) {
      throw LostRoot("the roots that leave at this point are too badly conditioned for a limit");
    }
    return std::move(*values);
  };
  const std::array first{at_node(0), at_node(1)};
  const double lowest = lowest_order(first[0], first[1]);
  const long order = offset.empty() ? std::max(-std::lround(lowest), 0L) : 0;
  Limits limits(first[0].size(), order);
  std::vector changes{limits.add(first[0]), limits.add(first[1])};
  while (std::max(changes.back(), changes.end()[-2]) > static_cast<double>(-bits)) {
    changes.push_back(limits.add(at_node(std::ssize(changes))));
    if (!is_converging(changes, lowest)) {
      throw LostRoot("the sum over the roots that leave at this point has no limit");
    }
  }
  for (Ball& value : limits.values) {
    arb_add_error_2exp_si(value.re(), -bits);
    arb_add_error_2exp_si(value.im(), -bits);
  }
  if (order > 0) {
    std::ranges::all_of(limits.values, &Ball::may_be_zero)
        ? throw LostRoot("the sum over the roots that leave at this point has no limit")
        : throw PoleAtPoint("the sum over the roots that leave at this point grows without bound");
  }
  return std::move(limits.values);
}

/// A line that passes beside the point meets those walls at ordinary places. A pole there lies as
/// near as the nodes, and stops the extrapolation.
void ClusterLimit::rule_out_hidden_pole(const Sums& sums, long order) const {
  Random random = random_;
  Parameters offset = random_parameters(point_.size(), random);
  for (Complex<Rational>& entry : offset) {
    entry = Rational(1) / 16 * entry;
  }
  along(sums, offset, tuning::guard_bits + (depth() + 4) * order);
}

} // namespace pushforward
