#include "tracking/root_summer.hpp"

#include "support/interrupt.hpp"

namespace pushforward {

void RootRefiner::refine(std::span<Box> boxes, std::span<const std::uint32_t> some) {
  for (const Subset& group : LaneGroups(boxes, some, bits_).groups) {
    lanes().refine(boxes, group, bits_);
    for (std::size_t lane = 0; lane < group.size(); ++lane) {
      lanes().improve(boxes[group[lane]], lane);
    }
  }
  for (const std::uint32_t k : some) {
    boxes[k] = refined(std::move(boxes[k]));
  }
}

const LaneBox& RootRefiner::refined(std::span<const Box> boxes, const Subset& group) {
  if (lanes().refine(boxes, group, bits_)) {
    return lanes().box();
  }
  std::vector<Box> own;
  for (const std::uint32_t k : group) {
    Box box = boxes[k];
    lanes().improve(box, own.size());
    own.push_back(refined(std::move(box)));
  }
  load(mended_, own, first_subset(own.size()), digits_for(bits_));
  return mended_;
}

Box RootRefiner::refined(Box box) {
  if (accuracy_of(box) < bits_) {
    (arb_ ? *arb_ : arb_.emplace(model_)).refine(box, bits_);
  }
  return box;
}

Subset RootSummer::add(std::span<const Box> boxes, const std::vector<bool>& stands_for_two,
                       std::span<const std::uint32_t> some, BallVector& sums) {
  Subset left_out;
  const auto add_alone = [&](std::uint32_t k, Box box) {
    if (!add_in_arb(refiner_.refined(std::move(box)), stands_for_two[k], sums)) {
      left_out.push_back(k);
    }
  };
  const LaneGroups split(boxes, some, bits_);
  for (const Subset& group : split.groups) {
    const LaneBox& refined = refiner_.refined(boxes, group);
    LaneSums& lanes = lanes_ ? *lanes_ : lanes_.emplace(program_, bits_);
    if (!lanes.add(refined, group.size(), stands_for_two[group[0]])) {
      for (std::size_t lane = 0; lane < group.size(); ++lane) {
        Box box;
        std::ranges::transform(refined, std::back_inserter(box),
                               [&](const LaneBall& x) { return x.in_lane(lane); });
        add_alone(group[lane],
                  accuracy_of(box) > accuracy_of(boxes[group[lane]]) ? box : boxes[group[lane]]);
      }
    }
  }
  if (lanes_) {
    lanes_->pass_to(sums);
  }
  for (const std::uint32_t k : split.rest) {
    add_alone(k, boxes[k]);
  }
  return left_out;
}

bool RootSummer::add_in_arb(const Box& box, bool is_pair, BallVector& sums) {
  poll_interrupt();
  BallProgram& outputs = arb_ ? *arb_ : arb_.emplace(program_);
  outputs.run(box, bits_);
  if (!outputs.is_finite()) {
    return false;
  }
  for (std::size_t k = 0; k < sums.size(); ++k) {
    if (is_pair) {
      arb_addmul_ui(sums[k].re(), outputs[k].re(), 2, bits_);
    } else {
      sums[k].set_sum(sums[k], outputs[k], bits_);
    }
  }
  return true;
}

} // namespace pushforward
