#include "tracking/certified_roots.hpp"

#include "support/interrupt.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/parts.hpp"
#include "tracking/root_summer.hpp"

namespace pushforward {

namespace {

Subset joined(const std::vector<Subset>& parts) {
  Subset all;
  for (const Subset& part : parts) {
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

/// For a loop whose parts each fill their own entry of these lists.
template <class... Lists> Parts::Results each_has(Lists&... lists) {
  return [&](const Part& part, Courier& courier) { (courier.carry(lists[part.number]), ...); };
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
  const WorkingPrecision precision(bits);
  const Parts parts(some.size());
  std::vector<std::vector<BallVector>> found(parts.size());
  parts.run(
      [&](const Part& part) {
        BallProgram outputs = program;
        for (const std::uint32_t root : part.of(some)) {
          poll_interrupt();
          outputs.run(boxes_[root], bits);
          for (int copy = 0; copy <= (stands_for_two_[root] ? 1 : 0); ++copy) {
            BallVector& row = found[part.number].emplace_back();
            for (std::size_t k = 0; k < outputs.size(); ++k) {
              row.push_back(copy == 0 ? outputs[k] : outputs[k].conjugate());
            }
          }
        }
      },
      each_has(found));
  std::vector<BallVector> rows;
  for (std::vector<BallVector>& own : found) {
    std::ranges::move(own, std::back_inserter(rows));
  }
  return rows;
}

Subset CertifiedRoots::where(const BallProgram& program, const Subset& some, long bits,
                             const std::function<bool(const BallProgram&)>& test) const {
  const WorkingPrecision precision(bits);
  const Parts parts(some.size());
  std::vector<Subset> found(parts.size());
  parts.run(
      [&](const Part& part) {
        BallProgram outputs = program;
        for (const std::uint32_t root : part.of(some)) {
          poll_interrupt();
          outputs.run(boxes_[root], bits);
          if (test(outputs)) {
            found[part.number].push_back(root);
          }
        }
      },
      each_has(found));
  return joined(found);
}

std::vector<Interval> CertifiedRoots::sizes(const BallProgram& program, long bits) const {
  const WorkingPrecision precision(bits);
  const Parts parts(boxes_.size());
  std::vector all(program.size(), Interval{HUGE_VAL, -HUGE_VAL});
  std::vector found(parts.size(), all);
  parts.run(
      [&](const Part& part) {
        BallProgram outputs = program;
        for (const Box& box : part.of(boxes_)) {
          poll_interrupt();
          outputs.run(box, bits);
          for (std::size_t k = 0; Interval & range : found[part.number]) {
            const double size = outputs[k++].log_size();
            range = hull(range, {size, size});
          }
        }
      },
      each_has(found));
  for (const std::vector<Interval>& own : found) {
    std::ranges::transform(all, own, all.begin(), hull);
  }
  return all;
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
  Subset rest = joined(left_out);
  std::ranges::sort(rest);
  return rest;
}

} // namespace pushforward
