#include "job/formulation.hpp"
#include "systems.hpp"

namespace pushforward {

TEST(CompiledJob, SplitsEquationsIntoMonomialsAndCoefficients) {
  const CompiledJob compiled(job_of({"(b+1)*(a*x^2+x*y-a^2)", "0", "(y^3-c)/(x-1)"}, {"x*d(y)"}));
  EXPECT_EQ(compiled.equations(), 2U);
  EXPECT_EQ(compiled.parameters(), symbols_named({"a", "c"})); // b + 1 moves no root.
  const Generators& generators = compiled.generators();
  ASSERT_EQ(generators.variables, 3U); // The last is the inverse of x − 1.
  EXPECT_EQ(generators.product_of_degrees(2), 6);
  const std::array expected{"a*x^2+x*y-a^2", "y^3-c", "w*(x-1)-1"};
  auto coefficient = compiled.coefficients().begin();
  for (std::size_t i = 0; i < expected.size(); ++i) {
    RationalFunction sum = function_of("0");
    for (const Exponents& m : generators.supports[i]) {
      sum = sum + function_of(concat("x^", m[0], "*y^", m[1], "*w^", m[2])) * *coefficient++;
    }
    EXPECT_TRUE((sum / function_of(expected[i])).is_constant()) << sum;
  }
}

TEST(CompiledJob, RefusesAResidueOfTooManyEquations) {
  Job job = job_of({"x^2-1", "x^3-x"}, {"1"});
  EXPECT_FALSE(CompiledJob(job).is_square());
  job.quantity = Quantity::global_residue;
  EXPECT_TRUE(mentions(error_of([&] { CompiledJob{job}; }), "2 equations in 1 variables"));
}

TEST(Formulation, GivesOnlyASharedPoleAVariable) {
  const CompiledJob compiled(job_of({"a/x+c/(x+y+1)", "b/y+c/(x+y+1)"}));
  const FormulatedSystem by_factors(compiled, Formulation::factors, true);
  EXPECT_EQ(by_factors.generators.variables, 3U);
  EXPECT_EQ(by_factors.places, (std::vector<std::size_t>{2, 1}));
  // With a = 0 or b = 0 nothing would keep x or y from vanishing.
  EXPECT_TRUE((function_of("a*b") / by_factors.coefficients.back()).is_constant());
  const FormulatedSystem afterwards(compiled, Formulation::afterwards, false);
  EXPECT_EQ(afterwards.generators.variables, 2U);
  EXPECT_EQ(afterwards.dropped.supports.size(), 3U);
}

TEST(Height, CountsASharedPoleOnce) {
  const FractionHeight height =
      FractionHeight::of(kept_form_of("a^3/(x-a)^2+y/((x-a)*(x*y-1))"), symbols_named({"x", "y"}));
  EXPECT_EQ(height.denominator().in_variables, 4);
  EXPECT_EQ(height.denominator().in_parameters, 2);
  EXPECT_EQ(height.numerator().in_variables, 2);
  EXPECT_EQ(height.numerator().in_parameters, 3);
}

} // namespace pushforward
