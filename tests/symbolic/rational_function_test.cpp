#include "helpers.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

TEST(Symbol, NaturalOrder) {
  EXPECT_EQ(sorted_set(symbols_named({"a10", "b", "a2", "X(1)(10)", "a", "X(1)(9)", "a2"})),
            symbols_named({"X(1)(9)", "X(1)(10)", "a", "a2", "a10", "b"}));
}

TEST(RationalFunction, CancelsAcrossDifferentFactors) {
  EXPECT_EQ(canonical_text(function_of("(x^2-y^2)/(x^3-y^3)")), "(x+y)/(x^2+x*y+y^2)");
  EXPECT_EQ(canonical_text(function_of("1/(x-1)-2/(x^2-1)")), "1/(x+1)");
  EXPECT_EQ(canonical_text(function_of("(x^2+1)/(x+2)", 5)), "x-2");
  EXPECT_EQ(canonical_text(function_of("(2*x+4)/(6-3*y)")), "(-2*x-4)/(3*y-6)");
}

TEST(RationalFunction, ArithmeticCommutesWithEvaluation) {
  Random random(4);
  for (const Word characteristic : {0U, 1000003U}) {
    const PrimeField field(1000003);
    const Ring ring(Constants(characteristic), symbols_named({"x", "y", "z"}));
    for (int round = 0; round < 60; ++round) {
      const RationalFunction shared = random_polynomial(ring, random, 3, 2);
      const auto draw = [&] { return random_polynomial(ring, random, 3, 3); };
      const RationalFunction f = draw() / (shared * draw());
      const RationalFunction g = draw() / RationalFunction(shared.expanded() * draw());
      const Words point = field.random_units(random, 3);
      const auto at = [&](const RationalFunction& h) {
        return value_at(field, h, ring.symbols(), point).value();
      };
      EXPECT_EQ(at(f + g), field.add(at(f), at(g)));
      EXPECT_EQ(at(f / g), field.divide(at(f), at(g)));
      EXPECT_EQ(canonical_text((f + g) - g), canonical_text(f));
      EXPECT_TRUE(gcd((f + g).numerator().expanded(), (f + g).denominator().expanded()).is_one());
      const Symbol x("x");
      EXPECT_EQ((f * g).derivative(x), f.derivative(x) * g + f * g.derivative(x));
    }
  }
}

TEST(RationalFunction, SubstitutesAllAtOnce) {
  const Substitution swap{{Symbol("x"), function_of("1/y")}, {Symbol("y"), function_of("x+1")}};
  EXPECT_EQ(function_of("(x^2+y)/(x-y)").substituted(swap),
            function_of("(1+(x+1)*y^2)/(y-(x+1)*y^2)"));
  EXPECT_TRUE(mentions(error_of([] {
                         function_of("x/(y-1)").substituted({{Symbol("y"), function_of("1")}});
                       }),
                       "pole"));
}

TEST(RationalFunction, KeepsItsFactors) {
  std::string product = "1";
  for (int i = 1; i <= 14; ++i) {
    for (int j = 1; j < i; ++j) {
      product += concat("*(z", i, "-z", j, ")");
    }
  }
  const RationalFunction vandermonde = function_of(product);
  EXPECT_EQ(vandermonde.factors().size(), 91U);
  EXPECT_EQ(vandermonde.power(2) / vandermonde, vandermonde);
  EXPECT_TRUE(mentions(error_of([&] { vandermonde.expanded(); }), "too large to expand"));
}

TEST(RationalFunction, GoesFromTheRationalsToAPrimeField) {
  const Ring modular(Constants(7), symbols_named({"x"}));
  EXPECT_EQ(function_of("(7*x+1)/(x+8)").in(modular), function_of("1/(x+1)", 7));
  EXPECT_TRUE(mentions(error_of([&] { function_of("x/14").in(modular); }), "characteristic 7"));
  EXPECT_TRUE(
      mentions(error_of([] { return function_of("x", 5) + function_of("x", 7); }), "F_5 and F_7"));
}

} // namespace pushforward
