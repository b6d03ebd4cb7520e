#include "support/luck.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/beta_invariant.hpp"
#include "tracking/completeness.hpp"
#include "tracking/intersection_numbers.hpp"
#include "tracking/recognition.hpp"
#include "tracking/written.hpp"

namespace pushforward {

namespace {

std::optional<FamilyDesign> likelihood_design(const std::vector<std::string>& equations) {
  return as_likelihood_equations(written_of(equations), Random(1));
}

/// All roots of a generic member of the family of a system, and the test on some of them.
struct TestedFamily {
  explicit TestedFamily(const std::vector<std::string>& equations)
      : system(written_of(equations)),
        family(as_likelihood_equations(system, Random(1)).value_or(with_free_summands(system)),
               system),
        member(random_parameters(family.homotopy().parameters(), random)),
        generic(all_roots(family, member, silent, random)) {}

  bool passes(std::span<const PathEnd> roots) const {
    return have_rational_sums(family, member, roots, Random(3),
                              [](long bits) { return bits < 12000; });
  }

  Random random{2};
  Progress silent;
  WrittenSystem system;
  Family family;
  Parameters member;
  GenericRoots generic;
};

} // namespace

// Lines in general position bound C(m − 1, 2) regions. The second are those of five particles.
TEST(BetaInvariant, CountsTheBoundedRegions) {
  std::vector<AffineForm> generic;
  for (long k = 1; k <= 7; ++k) {
    generic.push_back({k * k, k, 1});
  }
  EXPECT_EQ(beta_invariant(generic), 15);
  EXPECT_EQ(beta_invariant({{1, 0, 0}, {0, 1, 0}, {1, 0, -1}, {0, 1, -1}, {1, -1, 0}}), 2);
}

TEST(Likelihood, IsRecognisedHoweverItIsWritten) {
  const std::string first = "a/x+b/(x-1)+c/(x-y)";
  EXPECT_EQ(likelihood_design({first, "e/y+f/(y-1)-c/(x-y)"}).value().most_roots, 2);
  EXPECT_EQ(likelihood_design({"3*a*(c/(x-y)-e/y-f/(y-1))", first}).value().weights.size(), 5U);
  EXPECT_TRUE(likelihood_design({first, "(e*(x-y)-c*y)/(y*(x-y))"}));
  EXPECT_FALSE(likelihood_design({first, "e/y+f/(y-1)-c/(x-y)+1"}));
  EXPECT_FALSE(likelihood_design({first, "e/y+f/(y-1)-c/(x-y)^2"}));
}

TEST(Family, IsFilledOnlyByFreeWeightsWithoutDroppedRoots) {
  const auto fills = [](const std::vector<std::string>& equations,
                        const std::string& avoided = "1") {
    WrittenSystem system = written_of(equations);
    system.avoided.push_back(function_of(avoided).expanded());
    return fills_its_family(
        system, likelihood_design(equations).value_or(with_free_summands(system)), Random(1));
  };
  EXPECT_TRUE(fills({"x^3+a*x+b"}));
  EXPECT_TRUE(fills({"(a+b)/x+(a-b)/(x-1)+1/(x-c)"}, "x-1"));
  EXPECT_FALSE(fills({"(a+b)/x+(a-b)/(x-1)+1/(x-c)"}, "x-2"));
  EXPECT_FALSE(fills({"x^3+(a+b)*x+(a+b)^2"}));
  EXPECT_FALSE(fills({"a/x+b/(x-1)-(a+b)/(x-2)"}));
  EXPECT_FALSE(fills({"c/x+a/(x-1)+1/(x-c)"})); // Its c also moves a pole.
}

// The root x = 0 is there for all exponents, and no loop leads to it.
TEST(Likelihood, IsNoFamilyWhereItMayHaveASecondComponent) {
  EXPECT_FALSE(likelihood_design({"2*a*x/(x^2-3)+2*b*x/(x^2-2)"}));
  EXPECT_TRUE(likelihood_design({"2*a*x/(x^2-3)+2*b*x/(x^2-2)+c/(x-3)"}));
}

// The complement of two axes, a line and a generic conic has the Euler characteristic
// 3 − 2·5 + 6 + 8 = 7, by its curves and their crossings in the projective plane.
TEST(Completeness, FailsWithoutAnyOneRoot) {
  const TestedFamily tested({"a/x+c/(x+y-1)+e*(2*x+y+5)/(x^2+x*y+3*y^2+5*x+7*y+11)",
                             "b/y+c/(x+y-1)+e*(x+6*y+7)/(x^2+x*y+3*y^2+5*x+7*y+11)"});
  EXPECT_EQ(tested.generic.roots.size(), 7U);
  EXPECT_FALSE(tested.generic.is_proved);
  EXPECT_TRUE(tested.passes(tested.generic.roots));
  for (std::size_t k = 0; k < tested.generic.roots.size(); ++k) {
    std::vector<PathEnd> some = tested.generic.roots;
    some.erase(some.begin() + static_cast<std::ptrdiff_t>(k));
    EXPECT_FALSE(tested.passes(some));
  }
}

TEST(Completeness, FailsWithoutARootByIntersectionNumbersToo) {
  const std::string conic = "/(x^2+x*y+3*y^2+5*x+7*y+11)";
  const TestedFamily tested({"a/x+f/(x-1)+g/(x-3)+k/(x+2)+c/(x+y-2)+m/(x-y-9)+e*(2*x+y+5)" + conic,
                             "b/y+h/(y-7)+j/(y+5)+c/(x+y-2)-m/(x-y-9)+e*(x+6*y+7)" + conic});
  const std::vector<PathEnd>& roots = tested.generic.roots;
  ASSERT_GT(roots.size(), tuning::roots_for_the_widest_test + 1);
  EXPECT_TRUE(tested.passes(roots));
  EXPECT_FALSE(tested.passes(std::span(roots).subspan(1)));
}

// The sum of 1/(x·(x − 1)·J) is 1/(a + b + 2c), by the residue at infinity.
TEST(IntersectionNumbers, AreShortAndNeedHyperplanesWithoutASymmetry) {
  Random random(4);
  EXPECT_FALSE(intersection_summands(TestedFamily({"a/x+2*b*x/(x^2-2)"}).family, random));
  const TestedFamily tested({"a/x+b/(x-1)+2*c*x/(x^2-2)"});
  const Program summands = intersection_summands(tested.family, random).value();
  const Parameters member = tested.family.member_at({Rational(3), Rational(5), Rational(11)});
  const Homotopy& homotopy = tested.family.homotopy();
  BallVector sums;
  Arrival::of_all(homotopy, tested.family.arc_to(tested.member, member), tested.generic.roots, 104)
      .take_roots(homotopy, member)
      .add_up({summands, member, 300}, first_subset(3), 300, sums);
  EXPECT_EQ(Recogniser()(sums[1]), Rational(1) / (3 + 5 + 2 * 11));
}

// Every second root of x^72 = b gives the same sums of low powers as all of them.
TEST(Completeness, IsNotFooledByASymmetry) {
  const TestedFamily tested({"x^72-a"});
  std::vector<PathEnd> half = tested.generic.roots;
  const std::complex<double> first = half[0].point[0];
  std::erase_if(
      half, [&](const PathEnd& root) { return std::pow(root.point[0] / first, 36).real() < 0; });
  EXPECT_EQ(half.size(), 36U);
  EXPECT_TRUE(tested.generic.is_proved);
  EXPECT_FALSE(tested.passes(half));
}

} // namespace pushforward
