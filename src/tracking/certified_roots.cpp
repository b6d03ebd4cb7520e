#include "tracking/certified_roots.hpp"

#include "support/interrupt.hpp"
#include "support/parallel.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/lane_newton.hpp"

namespace pushforward {

namespace {

/// The parts do not depend on the count of threads, so that no ball does.
std::size_t parts_for(std::size_t count) {
  const std::size_t least =
      std::clamp<std::size_t>(count / (2 * lane_count), std::min<std::size_t>(count, 2), 8);
  return std::clamp<std::size_t>(count / tuning::roots_in_a_part, least, 256);
}

} // namespace

void in_parts_of_roots(std::size_t count,
                       const std::function<void(std::size_t, std::size_t, std::size_t)>& work) {
  const std::size_t parts = parts_for(count);
  const long bits = WorkingPrecision::bits();
  // A root takes some hundred operations, and each about one on words for each bit.
  SpareThreads::spread(
      parts, 300 * static_cast<double>(count) * static_cast<double>(bits),
      [&](std::size_t part) {
        const WorkingPrecision precision(bits);
        work(part, count * part / parts, count * (part + 1) / parts);
      },
      SpareThreads::Numbers::balls);
}

/// The roots above a real hyperplane, their conjugates and the real roots are all distinct. So if
/// they are as many as the boxes, they may take their place.
void CertifiedRoots::pair_conjugates() {
  if (!are_real(parameters_)) {
    return;
  }
  Subset kept;
  std::vector<bool> is_pair;
  for (const std::uint32_t k : all()) {
    const bool is_real = std::ranges::all_of(boxes_[k], &Ball::is_real);
    if (is_real || arb_is_positive(shadow_of(boxes_[k]).im()) != 0) {
      kept.push_back(k);
      is_pair.push_back(!is_real);
    }
  }
  if (kept.size() + std::ranges::count(is_pair, true) == boxes_.size()) {
    for (std::size_t k = 0; k < kept.size(); ++k) {
      std::swap(boxes_[k], boxes_[kept[k]]);
    }
    boxes_.resize(kept.size());
    stands_for_two_ = std::move(is_pair);
  }
}

std::vector<Box> CertifiedRoots::all_boxes() const {
  std::vector<Box> found = boxes_;
  for (std::size_t k = 0; k < boxes_.size(); ++k) {
    if (stands_for_two_[k]) {
      std::ranges::transform(boxes_[k], std::back_inserter(found.emplace_back()), &Ball::conjugate);
    }
  }
  return found;
}

void CertifiedRoots::refine(const Subset& some, long bits) {
  if (bits <= bits_ || some.empty()) {
    return;
  }
  const IntervalNewton model(*homotopy_, parameters_, bits);
  const WorkingPrecision precision(bits);
  in_parts_of_roots(some.size(), [&](std::size_t /*part*/, std::size_t first, std::size_t end) {
    if (const LaneGroups lanes(boxes_, std::span(some).subspan(first, end - first), bits);
        !lanes.groups.empty()) {
      LaneNewton newton(model, bits);
      std::ranges::for_each(lanes.groups,
                            [&](const Subset& group) { newton.refine(boxes_, group, bits); });
    }
    IntervalNewton newton = model;
    for (std::size_t k = first; k < end; ++k) {
      newton.refine(boxes_[some[k]], bits);
    }
  });
  bits_ = some.size() == boxes_.size() ? bits : bits_;
}

std::vector<BallVector> CertifiedRoots::values(const BallProgram& program, const Subset& some,
                                               long bits) const {
  const WorkingPrecision precision(bits);
  std::vector<std::vector<BallVector>> parts(parts_for(some.size()));
  in_parts_of_roots(some.size(), [&](std::size_t part, std::size_t first, std::size_t end) {
    BallProgram outputs = program;
    for (const std::uint32_t root : std::span(some).subspan(first, end - first)) {
      poll_interrupt();
      outputs.run(boxes_[root], bits);
      for (int copy = 0; copy <= (stands_for_two_[root] ? 1 : 0); ++copy) {
        BallVector& row = parts[part].emplace_back();
        for (std::size_t k = 0; k < outputs.size(); ++k) {
          row.push_back(copy == 0 ? outputs[k] : outputs[k].conjugate());
        }
      }
    }
  });
  std::vector<BallVector> rows;
  for (std::vector<BallVector>& part : parts) {
    std::ranges::move(part, std::back_inserter(rows));
  }
  return rows;
}

Subset CertifiedRoots::add_up(const BallProgram& program, const Subset& some, long bits,
                              BallVector& sums) const {
  const WorkingPrecision precision(bits);
  std::vector partial(parts_for(some.size()), BallVector());
  std::vector left_out(partial.size(), Subset());
  in_parts_of_roots(some.size(), [&](std::size_t part, std::size_t first, std::size_t end) {
    BallVector& own = partial[part];
    own.resize(program.size());
    LaneGroups lanes(boxes_, std::span(some).subspan(first, end - first), bits);
    if (!lanes.groups.empty()) {
      LaneSums in_lanes(program, bits);
      for (const Subset& group : lanes.groups) {
        if (!in_lanes.add(boxes_, group, stands_for_two_[group[0]])) {
          lanes.rest.insert(lanes.rest.end(), group.begin(), group.end());
        }
      }
      in_lanes.add_to(own);
    }
    std::ranges::sort(lanes.rest);
    BallProgram outputs = program;
    for (const std::uint32_t root : lanes.rest) {
      poll_interrupt();
      outputs.run(boxes_[root], bits);
      if (!outputs.is_finite()) {
        left_out[part].push_back(root);
        continue;
      }
      for (std::size_t k = 0; k < own.size(); ++k) {
        if (stands_for_two_[root]) {
          arb_addmul_ui(own[k].re(), outputs[k].re(), 2, bits);
        } else {
          own[k].set_sum(own[k], outputs[k], bits);
        }
      }
    }
  });
  sums.resize(program.size());
  Subset rest;
  for (std::size_t part = 0; part < partial.size(); ++part) {
    std::ranges::transform(sums, partial[part], sums.begin(), std::plus());
    rest.insert(rest.end(), left_out[part].begin(), left_out[part].end());
  }
  return rest;
}

} // namespace pushforward
