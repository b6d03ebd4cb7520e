// Balls in lanes against Arb at a far higher precision.
#include "tracking/lane_program.hpp"

#include <gtest/gtest.h>

#include "support/random.hpp"

namespace pushforward {
namespace {

/// Long runs of equal bits make the carries and the columns as large as they can be.
void draw_part(arb_struct* part, Random& random, long bits, long spread) {
  const std::array<ulong, 4> patterns{0, ~ulong{0}, 0x400000, 0x3fffff};
  const std::uint64_t kind = random.below(8);
  arb_set_ui(part, 1);
  for (long k = 0; k < bits; k += LaneBall::digit_bits) {
    arb_mul_2exp_si(part, part, LaneBall::digit_bits);
    arb_add_ui(part, part, (kind < 4 ? patterns[kind] : random.next()) & 0x7fffff, 2 * bits + 64);
  }
  arb_mul_si(part, part, random.below(2) == 0 ? 1 : -1, 2 * bits + 64);
  arb_mul_2exp_si(part, part,
                  static_cast<long>(random.below(spread)) -
                      arf_abs_bound_lt_2exp_si(arb_midref(part)));
}

/// A corner of the ball, where an enclosure is tightest.
Ball corner_of(const Ball& ball, Random& random) {
  Ball corner;
  Ball radius;
  acb_get_mid(corner.raw(), ball.raw());
  for (const auto& [from, to] : {std::pair(ball.re(), corner.re()), {ball.im(), corner.im()}}) {
    arb_get_rad_arb(radius.re(), from);
    arb_addmul_si(to, radius.re(), random.below(2) == 0 ? 1 : -1, WorkingPrecision::bits());
  }
  return corner;
}

std::vector<Box> random_boxes(Random& random, long bits, long spread) {
  const long accuracy = std::array{bits, bits, bits / 2, 6L}[random.below(4)];
  std::vector boxes(lane_count, Box(3));
  for (std::size_t i = 0; i < 3; ++i) {
    const bool is_real = random.below(2) == 0;
    const bool is_exact = random.below(3) == 0;
    const long own_bits = is_exact && random.below(2) == 0 ? 20 : bits;
    for (Box& box : boxes) {
      for (arb_struct* part : {box[i].re(), box[i].im()}) {
        draw_part(part, random, own_bits, spread);
        if (!is_exact) {
          arb_add_error_2exp_si(part, arf_abs_bound_lt_2exp_si(arb_midref(part)) - accuracy);
        }
      }
      if (is_real) {
        arb_zero(box[i].im());
      }
    }
  }
  return boxes;
}

TEST(LaneBall, EnclosesEachOperation) {
  Random random(5);
  std::size_t inverses = 0;
  const LaneBall one(Lanes(1.0));
  for (int round = 0; round < 600; ++round) {
    const long bits = std::array{30L, 104L, 400L, 1100L, 3600L}[round % 5];
    const WorkingPrecision precision(8 * bits + 2000);
    const std::vector<Box> boxes = random_boxes(random, bits, std::array{1L, 40L, 400L}[round % 3]);
    LaneArithmetic arithmetic;
    arithmetic.length = bits / LaneBall::digit_bits + 1 + static_cast<long>(random.below(3));
    LaneBox x;
    load(x, boxes, first_subset(lane_count), arithmetic.length);
    LaneBox found(6);
    arithmetic.set_sum(found[0], x[0], x[1], -1);
    arithmetic.add_product(found[1], x[2], x[0], x[1], -1);
    found[2] = x[0];
    arithmetic.set_product(found[2], found[2], found[2]);
    arithmetic.set_sum(found[3], found[0], x[1], 1);
    arithmetic.set_inverse(found[4], x[2]);
    // The guess is 0, far off, or right to a third of the digits.
    LaneBall guess;
    set_dot(guess, {{&one, std::array{&guess, x.data(), &found[4]}[round / 15 % 3]}},
            arithmetic.length / 3 + 1);
    guess.drop_radius();
    arithmetic.set_inverse(found[5], x[2], guess);
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const Ball a = corner_of(boxes[lane][0], random);
      const Ball b = corner_of(boxes[lane][1], random);
      const Ball c = corner_of(boxes[lane][2], random);
      const BallVector wanted{a - b, c - a * b, a * a, a, inverse(c), inverse(c)};
      for (std::size_t k = 0; k < (arithmetic.lost[lane] ? 4 : 6); ++k) {
        ASSERT_TRUE(found[k].in_lane(lane).contains(wanted[k])) << "round " << round << ", " << k;
      }
      inverses += !arithmetic.lost[lane] && found[5].in_lane(lane).is_finite() ? 1 : 0;
    }
  }
  EXPECT_GT(inverses, 300 * lane_count);
}

// A difference that is 0 has only a radius, and the products with it must keep that small.
TEST(LaneBall, CarriesNoiseThroughProducts) {
  Random random(7);
  const WorkingPrecision precision(8000);
  std::vector boxes(lane_count, Box(1));
  std::ranges::for_each(boxes, [&](Box& box) { draw_part(box[0].re(), random, 4000, 4); });
  LaneArithmetic arithmetic;
  arithmetic.length = digits_for(3000);
  LaneBox x;
  load(x, boxes, first_subset(lane_count), arithmetic.length);
  LaneBall noise;
  arithmetic.set_sum(noise, x[0], x[0], -1);
  for (int k = 0; k < 10; ++k) {
    arithmetic.set_product(noise, noise, x[0]);
  }
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    EXPECT_TRUE(noise.in_lane(lane).may_be_zero());
    EXPECT_LT(noise.in_lane(lane).log_radius(), -2900);
  }
}

TEST(LaneBall, KeepsItsBitsAndLosesALaneThatMayBeZero) {
  Random random(6);
  for (const long bits : {104L, 400L, 3000L}) {
    const WorkingPrecision precision(4 * bits);
    std::vector boxes(lane_count, Box(1));
    for (Box& box : boxes) {
      draw_part(box[0].re(), random, 2 * bits, 10);
      draw_part(box[0].im(), random, 2 * bits, 10);
      acb_mul_2exp_si(box[0].raw(), box[0].raw(), -static_cast<long>(random.below(5000)));
    }
    LaneArithmetic arithmetic;
    arithmetic.length = digits_for(bits);
    LaneBox x;
    load(x, boxes, first_subset(lane_count), arithmetic.length);
    arithmetic.set_inverse(x[0], x[0]);
    EXPECT_TRUE(arithmetic.lost.none());
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      EXPECT_GE(acb_rel_accuracy_bits(x[0].in_lane(lane).raw()), bits - 20);
    }
    acb_add_error_arf(boxes[3][0].raw(), BigFloat(4096.0).raw());
    load(x, boxes, first_subset(lane_count), arithmetic.length);
    arithmetic.set_inverse(x[0], x[0]);
    EXPECT_TRUE(arithmetic.lost[3]);
  }
}

} // namespace
} // namespace pushforward
