#include "forms/calculus.hpp"
#include "job/clearing.hpp"
#include "systems.hpp"

namespace pushforward {

TEST(Clearing, GivesTheDegreesOfDolanAndGoddard) {
  const Job job = job_of({"a/x+b/(x-1)+c/(x-y)", "e/y+f/(y-1)+c/(y-x)"});
  const Clearing clearing = cleared_at_lowest_degree(job.system).value();
  EXPECT_TRUE((clearing.poles / function_of("x*y*(x-1)*(y-1)*(x-y)")).is_constant());
  Job cleared = job;
  cleared.system.equations.assign(clearing.polynomials.begin(), clearing.polynomials.end());
  EXPECT_EQ(CompiledJob(cleared).generators().product_of_degrees(), 2);

  // x = 2, y = 3 is a root here, and there the Jacobians differ by det Θ.
  Substitution root;
  for (const auto& [name, value] : std::map<std::string, std::string>{
           {"x", "2"}, {"y", "3"}, {"a", "4"}, {"b", "3"}, {"c", "5"}, {"e", "-21"}, {"f", "4"}}) {
    root.emplace(Symbol(name), function_of(value));
  }
  const auto jacobian_at_root = [&](const std::vector<RationalFunction>& equations) {
    const auto entry = [&](std::size_t i, const char* name) {
      EXPECT_TRUE(equations[i].substituted(root).is_zero());
      return equations[i].derivative(Symbol(name)).substituted(root);
    };
    return entry(0, "x") * entry(1, "y") - entry(0, "y") * entry(1, "x");
  };
  EXPECT_EQ(jacobian_at_root(clearing.polynomials),
            jacobian_at_root(expanded_equations(job.system)) * clearing.poles.substituted(root));
}

TEST(Clearing, LeavesOtherPolesAlone) {
  EXPECT_FALSE(cleared_at_lowest_degree(job_of({"a/x^2+1/(x-y)", "b/y+1/(y-x)"}).system));
  EXPECT_FALSE(cleared_at_lowest_degree(job_of({"a/x+y/(x*y-1)", "b/y+x/(x*y-1)"}).system));
  EXPECT_FALSE(cleared_at_lowest_degree(job_of({"a/(x*y)+1/(x-y)", "b/y+1/(y-x)"}).system));
}

} // namespace pushforward
