// A path that seems to leave may yet turn and end at a root that is far out, or very near a pole.
// To follow it to the full precision would take thousands of steps. Its limit is extrapolated
// instead.
//
// Along a path that leaves, some x among the 1/z_i and the avoided polynomials tends to 0, as a
// fractional power of the distance s to the end. A loop around s = 0 permutes such paths among
// themselves. So over all paths with one x, the product P(s) = ∏ (1 + λx) is a power series in s,
// and for a generic λ it has P(0) = 1 only if x tends to 0 on each. A few dozen values near a small
// s give P(0) to hundreds of bits. This is the power series endgame of Morgan, Sommese and Wampler
// (1992), on a symmetric function, which needs no winding numbers.
//
// Where the test fails, some path ends at a root after all, or s is not small enough. The paths are
// then followed further, until s itself is below the full precision.
#include "tracking/endgame.hpp"

#include "support/tracking_tuning.hpp"
#include "tracking/extrapolation.hpp"

namespace pushforward {

namespace {

class Endgame {
public:
  Endgame(const Homotopy& homotopy, const Arc& arc, const Boundary& boundary)
      : homotopy_(homotopy), arc_(arc), boundary_(boundary) {}

  Landing run(std::span<const PathEnd> starts) {
    open_.assign(starts.begin(), starts.end());
    try_to_finish(DoubleDouble::bits(), 2 * tuning::first_depth_of_an_endgame);
    landing_.was_plain = open_.empty();
    while (!open_.empty()) {
      const long full = boundary_.precision.bits_to_drop(open_.size());
      // To give up is always safe, so it need not wait for Bézout's measure.
      if (depth_ >= std::min(full, boundary_.precision.bits({1, 0}, open_.size(), 0))) {
        const std::string cause = concat(
            "of the ", starts.size(), " paths from a generic system, one ", description(status_));
        status_ == PathStatus::ends_singular ? throw SingularEnd(cause) : throw CannotTrack(cause);
      }
      const long further = std::clamp(depth_, tuning::first_depth_of_an_endgame, 512L);
      depth_ += further;
      most_bits_ = tuning::most_bits_of_a_path + 4 * depth_;
      const Rational nearer = Rational(2).power(-depth_);
      leg_.end = at(nearer);
      open_ = Arrival::of_all(homotopy_, leg_, open_, most_bits_).ends;
      s_ = nearer;
      if (all_leave(full)) {
        break;
      }
      try_to_finish(std::max(4 * depth_, 2 * most_bits_among(open_)),
                    further + tuning::first_depth_of_an_endgame);
    }
    landing_.departures = open_.size();
    return std::move(landing_);
  }

private:
  Parameters at(const Rational& s) const {
    Parameters member = arc_.end;
    for (std::size_t k = 0; k < member.size(); ++k) {
      member[k] = member[k] + s * (arc_.start[k] - member[k]);
    }
    return member;
  }

  /// The paths that arrive at new roots are no longer open.
  void try_to_finish(long bits, long depth) {
    leg_ = {at(s_), arc_.end};
    Arrival arrival(homotopy_, leg_, open_, {bits, 0, depth});
    if (depth_ == 0) {
      arrival.take_detours(homotopy_, leg_, open_, {bits, 0, depth});
    }
    const std::size_t known = landing_.boxes.size();
    std::vector<Box>& boxes = landing_.boxes;
    std::ranges::move(arrival.boxes, std::back_inserter(boxes));
    for (const std::size_t k : known > 0 ? overlapping(boxes) : std::vector<std::size_t>()) {
      boxes[k].resize(k < known ? boxes[k].size() : 0);
    }
    std::vector<PathEnd> still_open;
    for (std::size_t k = 0; k < open_.size(); ++k) {
      PathEnd& end = arrival.ends[k];
      if (!boxes[known + k].empty()) {
        landing_.ends.push_back(std::move(end));
        continue;
      }
      still_open.push_back(std::move(open_[k]));
    }
    std::erase_if(boxes, std::mem_fn(&Box::empty));
    open_ = std::move(still_open);
  }

  /// For each path, the avoided polynomials and then the 1/z_i.
  std::vector<BallVector> candidates(const Parameters& member, std::vector<Box> boxes,
                                     long bits) const {
    CertifiedRoots roots(homotopy_, member, std::move(boxes));
    roots.refine(bits);
    std::vector<BallVector> rows =
        roots.values(BallProgram(boundary_.program, boundary_.point, bits), roots.all(), bits);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      for (const Ball& variable : roots.boxes()[k]) {
        rows[k].push_back(inverse(variable));
      }
    }
    return rows;
  }

  /// The first candidate whose order in s is near the highest. All paths of a loop have the same
  /// orders, and an irrational share keeps rounding from telling them apart.
  static std::optional<std::size_t> vanishing(const BallVector& first, const BallVector& second,
                                              std::size_t paths) {
    std::vector<double> orders;
    for (std::size_t j = 0; j < first.size(); ++j) {
      const double order = Extrapolation::order(first[j], second[j]);
      orders.push_back(first[j].may_be_zero() && first[j].is_finite() ? 1e9
                       : std::isfinite(order)                         ? order
                                                                      : 0);
    }
    const double highest = std::ranges::max(orders);
    if (highest * static_cast<double>(paths) < 0.5) {
      return std::nullopt;
    }
    return std::ranges::find_if(orders, [&](double order) { return order > 0.618 * highest; }) -
           orders.begin();
  }

  /// The logarithm of the largest |P(0) − 1|, with the products at one more node.
  static double defect(const std::vector<BallVector>& rows, const std::vector<std::size_t>& chosen,
                       std::map<std::size_t, Extrapolation>& extrapolations) {
    const Ball one(Rational(1));
    const Ball lambda(Complex<Rational>(Rational(389) / 1024, Rational(241) / 1024));
    std::map<std::size_t, Ball> products;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      Ball& product = products.try_emplace(chosen[k], one).first->second;
      product = product * (one + lambda * rows[k][chosen[k]]);
    }
    double largest = -HUGE_VAL;
    for (const auto& [candidate, product] : products) {
      largest = std::max(largest, extrapolations[candidate].add(product - one).log_size());
    }
    return largest;
  }

  bool all_leave(long full) {
    const long bits = 2 * full + 2 * tuning::guard_bits;
    const WorkingPrecision precision(bits);
    std::vector<PathEnd> paths = open_;
    Parameters member = at(s_);
    long node = 0;
    const auto next_rows = [&] {
      const Parameters before = std::exchange(member, at(s_ * Extrapolation::node(node++)));
      Arrival arrival = Arrival::of_all(homotopy_, Arc::hop(before, member), paths, most_bits_);
      paths = std::move(arrival.ends);
      return candidates(member, std::move(arrival.boxes), bits);
    };
    const std::array rows{next_rows(), next_rows()};
    std::vector<std::size_t> chosen;
    for (std::size_t k = 0; k < paths.size(); ++k) {
      const std::optional<std::size_t> candidate = vanishing(rows[0][k], rows[1][k], paths.size());
      status_ = !candidate                                      ? PathStatus::ends_singular
                : *candidate < boundary_.program.outputs.size() ? PathStatus::meets_a_divisor
                                                                : PathStatus::escapes;
      if (!candidate) {
        return false;
      }
      chosen.push_back(*candidate);
    }
    std::map<std::size_t, Extrapolation> extrapolations;
    std::vector defects{defect(rows[0], chosen, extrapolations),
                        defect(rows[1], chosen, extrapolations)};
    while (defects.back() > static_cast<double>(-full)) {
      defects.push_back(defect(next_rows(), chosen, extrapolations));
      if (!is_converging(defects, -defects[0] / static_cast<double>(depth_))) {
        return false;
      }
    }
    return true;
  }

  const Homotopy& homotopy_;
  const Arc& arc_;
  const Boundary& boundary_;
  Landing landing_;
  /// The paths without an end, at the distance `s_` = 2^−depth_ from it.
  std::vector<PathEnd> open_;
  Rational s_ = 1;
  long depth_ = 0;
  /// The arc on which they have failed from there.
  Arc leg_;
  long most_bits_ = 0;
  /// What the last test took an open path for.
  PathStatus status_ = PathStatus::ends_singular;
};

} // namespace

Landing land(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
             const Boundary& boundary) {
  return Endgame(homotopy, arc, boundary).run(starts);
}

} // namespace pushforward
