#include "tracking/arrival.hpp"
#include "tracking/lane_newton.hpp"
#include "tracking/written.hpp"

namespace pushforward {

namespace {

/// Follows the root x = 1 at a = 1 to another value of a, with a small detour.
PathEnd path_to(const std::string& equation, const std::string& value, long most_bits) {
  const Homotopy homotopy = homotopy_of({equation});
  const Parameters bulge{{0, Rational(1) / 8}};
  const PathEnd start{RoughPoint(homotopy.variables(), 1)};
  return track(homotopy, {{Rational(1)}, {rational_of(value)}, bulge, bulge}, {&start, 1},
               {most_bits})[0];
}

std::optional<Box> box_near(const Homotopy& homotopy, const Rational& a, double x) {
  PathEnd end{{x}, Lanes::bits(), {Complex(BigFloat(x))}};
  return IntervalNewton(homotopy, {a}, 500).certified(end);
}

} // namespace

TEST(Tracker, NamesTheEndOfEachPath) {
  EXPECT_EQ(path_to("x^2-a", "4", 208).status, PathStatus::arrived);
  EXPECT_NEAR(std::abs(path_to("x^2-a", "4", 208).point[0] - 2.0), 0, 1e-12);
  EXPECT_EQ(path_to("a*x-1", "0", 208).status, PathStatus::escapes);
  EXPECT_EQ(path_to("a/x-1", "0", 208).status, PathStatus::meets_a_divisor);
  EXPECT_EQ(path_to("(x-2)^40-a", "0", 208).status, PathStatus::ends_singular);
  EXPECT_EQ(path_to("x^2+a", "4", 208).status, PathStatus::stalls); // It starts at no root.
}

// The roots 1/2 ± √a/2 start at 1 and 0. To tell them apart takes the digits of a.
TEST(Tracker, TakesAsMuchPrecisionAsAPathNeeds) {
  const Homotopy homotopy = homotopy_of({"4*x^2-4*x+1-a"});
  const Parameters bulge{{0, Rational(1) / 8}};
  const std::array starts{PathEnd{RoughPoint(1, 1)}, PathEnd{RoughPoint(1, 0)}};
  for (const auto& [digits, least, most] :
       {std::tuple{4, 53, 53}, {20, 104, 208}, {100, 416, 832}}) {
    const Arc arc{{Rational(1)}, {Rational(10).power(-digits)}, bulge, bulge};
    const Arrival arrival = Arrival::of_all(homotopy, arc, starts, 1000);
    EXPECT_GE(most_bits_among(arrival.ends), least);
    EXPECT_LE(most_bits_among(arrival.ends), most);
    const Ball gap = arrival.boxes[0][0] - arrival.boxes[1][0];
    EXPECT_NEAR(gap.log_size(), -digits * std::log2(10) / 2, 0.1);
  }
}

TEST(Certification, RefusesWhatIsNoSimpleRootAndFindsTwins) {
  const Homotopy homotopy = homotopy_of({"x^2-a"});
  EXPECT_FALSE(box_near(homotopy, 0, 1e-9));
  EXPECT_FALSE(box_near(homotopy, -1, 0.5)); // Newton's method stays on the real line.
  const std::array boxes{box_near(homotopy, 4, 2.0000001).value(),
                         box_near(homotopy, 4, -2).value(),
                         box_near(homotopy, 4, 1.9999999).value()};
  EXPECT_TRUE(boxes[0][0].contains(Ball(Rational(2))));
  EXPECT_EQ(overlapping(boxes), (std::vector<std::size_t>{0, 2}));
}

TEST(Certification, RefinesABoxAroundItsRoot) {
  const Homotopy homotopy = homotopy_of({"x^2-a"});
  Box box = box_near(homotopy, 2, 1.41421356).value();
  IntervalNewton(homotopy, {Rational(2)}, 5000).refine(box, 5000);
  Ball root(Rational(2));
  acb_sqrt(root.raw(), root.raw(), 9000);
  EXPECT_TRUE(box[0].contains(root));
  EXPECT_LT(box[0].log_radius(), -4999);
}

// The roots are the seventh roots x of 2, with y = 1/(x + 1). The last lane is near none of them.
TEST(Certification, ServesEightRootsInLanesWithoutArb) {
  const Homotopy homotopy = homotopy_of({"1/y-x-1", "x^7-a"});
  const WorkingPrecision precision(4000);
  const IntervalNewton model(homotopy, {Rational(2)}, 2000);
  std::vector<Box> roots;
  std::vector<Box> boxes;
  for (long k = 0; k < 8; ++k) {
    Ball x(Rational(2 * k) / 7);
    Ball length(Rational(k < 7 ? 2 : 3));
    acb_exp_pi_i(x.raw(), x.raw(), 4000);
    acb_root_ui(length.raw(), length.raw(), 7, 4000);
    roots.push_back({x * length, inverse(x * length + Ball(Rational(1)))});
    boxes.push_back(model.first_box({{}, 104, {roots[k][0].centre(), roots[k][1].centre()}}));
  }
  LaneNewton newton(model, 2000);
  const Subset complex{1, 2, 3, 4, 5, 6, 7};
  newton.certify(boxes, {0});
  newton.certify(boxes, complex);
  EXPECT_TRUE(boxes[7].empty());
  for (const Subset& group : LaneGroups(boxes, first_subset(8), 2000).groups) {
    EXPECT_TRUE(newton.refine(boxes, group, 2000));
    for (std::size_t lane = 0; lane < group.size(); ++lane) {
      newton.improve(boxes[group[lane]], lane);
    }
  }
  for (std::size_t k = 0; k < 7; ++k) {
    EXPECT_TRUE(holds(boxes[k], roots[k]));
    EXPECT_GE(accuracy_of(boxes[k]), 2000);
  }
  EXPECT_TRUE(std::ranges::all_of(boxes[0], &Ball::is_real));
}

} // namespace pushforward
