#include "engines/exact/exact_engine.hpp"
#include "systems.hpp"

namespace pushforward {

TEST(ExactEngine, GivesNewtonsSumsAndTheDlogOfTheResultant) {
  Progress progress;
  ExactEngine engine(singular_kernel(), progress);
  const CompiledJob compiled(job_of({"x^3+a*x+b"}, {"x^4", "1/x", "dlog(x-1)"}));
  const Result result = engine.run(compiled, {});
  EXPECT_EQ(result.roots, 3U);
  EXPECT_EQ(result.items[0], form_of("2*a^2"));
  EXPECT_EQ(result.items[1], form_of("-a/b"));
  EXPECT_EQ(result.items[2], form_of("dlog(1+a+b)"));
  EXPECT_EQ(engine.run(compiled, {{Symbol("a"), function_of("2")}}).items[2],
            form_of("(d(a)+d(b))/(3+b)"));
}

TEST(ExactEngine, KeepsNoBasisPastItsEquations) {
  Progress progress;
  ExactEngine engine(singular_kernel(), progress);
  const CompiledJob compiled(job_of({"a*x^2+x-y", "y^2-x"}));
  const MonomialOrder lexicographic = std::less<>();
  EXPECT_EQ(engine.structure(compiled, {}, lexicographic).basis,
            (Monomials{{0, 3}, {0, 2}, {0, 1}, {0, 0}}));
  EXPECT_EQ(engine.structure(compiled, {{Symbol("a"), function_of("0")}}, nullptr).roots, 2U);
  EXPECT_THROW(engine.run(CompiledJob(job_of({"x*y-a"})), {}), InfinitelyManyRoots);
}

} // namespace pushforward
