#include "tracking/certified_roots.hpp"

#include "support/interrupt.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/parts.hpp"
#include "tracking/root_summer.hpp"

namespace pushforward {

namespace {

template <class Item> std::vector<Item> joined(std::vector<std::vector<Item>> parts) {
  std::vector<Item> all;
  for (std::vector<Item>& part : parts) {
    std::ranges::move(part, std::back_inserter(all));
  }
  return all;
}

/// For a loop whose parts each fill their own entry of these lists.
template <class... Lists> Parts::Results each_has(Lists&... lists) {
  return [&](const Part& part, Courier& courier) { (courier.carry(lists[part.number]), ...); };
}

/// Runs the program in Arb on some boxes. `take` gets the outputs, the root, and the list of its
/// part.
template <class Item, class Take>
std::vector<std::vector<Item>> gathered(std::span<const Box> boxes, const BallProgram& program,
                                        const Subset& some, long bits, const Take& take) {
  const WorkingPrecision precision(bits);
  const Parts parts(some.size());
  std::vector<std::vector<Item>> found(parts.size());
  const auto work = [&](const Part& part) {
    BallProgram outputs = program;
    for (const std::uint32_t root : part.of(some)) {
      poll_interrupt();
      outputs.run(boxes[root], bits);
      take(outputs, root, found[part.number]);
    }
  };
  parts.run(work, each_has(found));
  return found;
}

} // namespace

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
    if (is_real || shadow_of(boxes_[k], 0).low > 0) {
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
  Subset coarse = some;
  std::erase_if(coarse, [&](std::uint32_t k) { return accuracy_of(boxes_[k]) >= bits; });
  bits_ = some.size() == boxes_.size() ? std::max(bits, bits_) : bits_;
  if (coarse.empty()) {
    return;
  }
  const IntervalNewton model(*homotopy_, parameters_, bits);
  const WorkingPrecision precision(bits);
  ToolBox<RootRefiner> refiners;
  const auto work = [&](const Part& part) {
    refiners.lend([&](RootRefiner& refiner) { refiner.refine(boxes_, part.of(coarse)); }, model,
                  bits);
  };
  Parts(coarse.size()).run(work, [&](const Part& part, Courier& courier) {
    std::ranges::for_each(part.of(coarse), [&](std::uint32_t k) { courier.carry(boxes_[k]); });
  });
}

std::vector<BallVector> CertifiedRoots::values(const BallProgram& program, const Subset& some,
                                               long bits) const {
  const auto take = [&](const BallProgram& outputs, std::uint32_t root,
                        std::vector<BallVector>& rows) {
    for (int copy = 0; copy <= (stands_for_two_[root] ? 1 : 0); ++copy) {
      BallVector& row = rows.emplace_back();
      for (std::size_t k = 0; k < outputs.size(); ++k) {
        row.push_back(copy == 0 ? outputs[k] : outputs[k].conjugate());
      }
    }
  };
  return joined(gathered<BallVector>(boxes_, program, some, bits, take));
}

Subset CertifiedRoots::where(const BallProgram& program, const Subset& some, long bits,
                             const std::function<bool(const BallProgram&)>& test) const {
  const auto take = [&](const BallProgram& outputs, std::uint32_t root, Subset& passed) {
    if (test(outputs)) {
      passed.push_back(root);
    }
  };
  return joined(gathered<std::uint32_t>(boxes_, program, some, bits, take));
}

std::vector<Interval> CertifiedRoots::sizes(const BallProgram& program, long bits) const {
  const std::vector none(program.size(), Interval{HUGE_VAL, -HUGE_VAL});
  const auto take = [&](const BallProgram& outputs, std::uint32_t /*root*/,
                        std::vector<Interval>& ranges) {
    if (ranges.empty()) {
      ranges = none;
    }
    for (std::size_t k = 0; k < ranges.size(); ++k) {
      const double size = outputs[k].log_size();
      ranges[k] = hull(ranges[k], {size, size});
    }
  };
  std::vector<Interval> ranges = none;
  for (const std::vector<Interval>& own : gathered<Interval>(boxes_, program, all(), bits, take)) {
    std::ranges::transform(ranges, own, ranges.begin(), hull);
  }
  return ranges;
}

/// A refined box takes several times the memory, so most are dropped again as soon as they have
/// served.
Subset CertifiedRoots::add_up(const BallProgram& program, Subset some, long bits,
                              BallVector& sums) {
  const double bytes = static_cast<double>(boxes_.size() * homotopy_->variables() * bits) / 4;
  if (std::exchange(was_summed_, true) && bytes < tuning::bytes_of_kept_boxes) {
    refine(some, bits);
  }
  bits_ = some.size() == boxes_.size() ? std::max(bits, bits_) : bits_;
  std::ranges::stable_sort(some, {}, [&](std::uint32_t k) { return boxes_[k][0].is_real(); });
  const IntervalNewton model(*homotopy_, parameters_, bits);
  const WorkingPrecision precision(bits);
  const Parts parts(some.size());
  std::vector partial(parts.size(), BallVector(program.size()));
  std::vector<Subset> left_out(parts.size());
  ToolBox<RootSummer> summers;
  parts.run(
      [&](const Part& part) {
        const auto add = [&](RootSummer& summer) {
          left_out[part.number] =
              summer.add(boxes_, stands_for_two_, part.of(some), partial[part.number]);
        };
        summers.lend(add, model, program, bits);
      },
      each_has(partial, left_out));
  sums.resize(program.size());
  for (const BallVector& own : partial) {
    std::ranges::transform(sums, own, sums.begin(), std::plus());
  }
  Subset rest = joined(std::move(left_out));
  std::ranges::sort(rest);
  return rest;
}

} // namespace pushforward
