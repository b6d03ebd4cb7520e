#include "tracking/solved_system.hpp"
#include "tracking/written.hpp"

namespace pushforward {

namespace {

std::size_t tracked_count(const std::vector<std::string>& equations) {
  Progress silent;
  return SolvedSystem(written_of(equations), silent, Random(1)).count();
}

/// The sum of x over the roots at a = 2, if that is rational.
std::optional<Rational> sum_of_x(const SolvedSystem& system) {
  CertifiedRoots roots = system.roots_at({Rational(2)}, 1000);
  ProgramBuilder builder;
  const Values variables = builder.inputs(system.square().variables.size());
  const Program program = builder.program(variables, {}, {variables[0]});
  BallVector sums;
  roots.add_up(BallProgram(program, {}, 2000), roots.all(), 2000, sums);
  return Recogniser()(sums[0]);
}

} // namespace

TEST(SolvedSystem, AccountsForPathsThatLeave) {
  EXPECT_EQ(tracked_count({"x^2*y-1", "x^2*y+y-3"}), 2U);
  EXPECT_EQ(tracked_count({"1/x+1/(x-1)"}), 1U);
  EXPECT_EQ(tracked_count({"(x^5-y^5)/(x-y)+x-1", "x-y-a"}), 4U);
  EXPECT_EQ(tracked_count({"x^3*y^2+x-1", "x^3*y^2+x-2"}), 0U);
}

// Each path looks like one that escapes, until the parameters are within 10^−50 of their end.
TEST(SolvedSystem, KeepsARootThatTurnsLate) {
  EXPECT_EQ(tracked_count({"x^2*y-1", "x^2*y+y-1-1/10^50"}), 2U);
  EXPECT_EQ(tracked_count({"1/x-(1+1/10^50)/(x-1)"}), 1U);
}

TEST(SolvedSystem, SaysWhichPathItCannotAccountFor) {
  EXPECT_TRUE(mentions(error_of([] { tracked_count({"(x-1)^2*(x+1)"}); }), "multiple root"));
  EXPECT_TRUE(mentions(error_of([] { tracked_count({"x-y", "2*x-2*y"}); }), "curve"));
}

// The roots of x² = 100·x + a are real for a = −2499 and not for a = −2501. A root that is
// taken from the neighbour shows where the paths start.
TEST(SolvedSystem, StartsFromANeighbourAcrossAWall) {
  Progress silent;
  const SolvedSystem system(written_of({"x^2-100*x-a"}), silent, Random(1));
  Neighbour last;
  EXPECT_TRUE(system.roots_at({Rational(-2499)}, 1000, &last).boxes()[0][0].is_real());
  const std::vector<Box> across = system.roots_at({Rational(-2501)}, 1000, &last).boxes();
  ASSERT_EQ(across.size(), 2U);
  EXPECT_TRUE((across[0][0] * across[1][0]).contains(Ball(Rational(2501))));
  last.ends.pop_back();
  EXPECT_EQ(system.roots_at({Rational(-2502)}, 1000, &last).boxes().size(), 1U);
  EXPECT_EQ(system.roots_at({Rational(1)}, 1000, &last).boxes().size(), 2U);
}

TEST(SolvedSystem, GivesNoValueIfARootIsWithheld) {
  Progress silent;
  const WrittenSystem written = written_of({"x^5-3*x^4+a*x-7"});
  Words words;
  SolvedSystem(written, silent, Random(1)).findings().append_to(words);
  std::vector<Findings> fewer = Findings::all_in(words);
  EXPECT_EQ(sum_of_x(SolvedSystem(written, silent, Random(1), fewer)), Rational(3));
  fewer[0].generic.roots.pop_back();
  EXPECT_EQ(SolvedSystem(written, silent, Random(2), fewer).count(), 5U); // Another key.
  const SolvedSystem cheated(written, silent, Random(1), fewer);
  EXPECT_EQ(cheated.count(), 4U);
  EXPECT_FALSE(sum_of_x(cheated));
}

} // namespace pushforward
