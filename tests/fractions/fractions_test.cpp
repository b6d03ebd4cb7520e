// Each route to a sum of fractions gets a black box that holds a known sum.
#include "fractions/crossings.hpp"
#include "fractions/dlog_forms.hpp"
#include "fractions/partial_fractions.hpp"
#include "fractions/shape_search.hpp"
#include "reconstruct/function_box.hpp"
#include "singular/singular_kernel.hpp"

namespace pushforward {

namespace {

/// It takes several primes.
const char* const long_number = "123456789012345678901234567890";

struct KnownSum {
  explicit KnownSum(const std::string& text)
      : function(function_of(text)), box(function.symbols(), {function}, 0),
        poles(function.symbols(), poles_of(function),
              function.numerator().expanded().total_degree()) {}

  RationalFunction function;
  FunctionBox box;
  Poles poles;
  Primes primes{0, Random(1)};
  Arrangement arrangement{primes.next(), poles};
  Random random{2};
  Search search{box, {}, poles, arrangement, primes, random};
};

} // namespace

TEST(Peeling, FindsAnyNumeratorsOverDependentPolesAtSeveralPrimes) {
  KnownSum sum(concat(long_number, "*c/(a*b)+(a^2-7)/((a+b)^2*c)+1/(b*(a+b)*(c-1))+a*b/3"));
  const std::vector<Expression> found = peeling.follow(sum.search).value().items;
  EXPECT_EQ(found[0], sum.function);
  EXPECT_LE(found[0].summands().size(), 8U);
  EXPECT_GT(sum.primes.count(), 3U);
}

TEST(PoleCoordinates, FindASumOverIndependentPolesBesideACurvedOne) {
  KnownSum sum("(2/(a+b)+5/((a-b)*(a+b)^2)+1/(a+c-1))/(a*b+1)");
  const Expression found = poles_as_coordinates.follow(sum.search).value().items[0];
  EXPECT_EQ(found, sum.function);
  EXPECT_EQ(found.summands().size(), 3U);
}

TEST(Crossings, ShowWhichPolesShareAFraction) {
  KnownSum sum("1/(a*b)+2/(b*c)+3/(c*(a+b+c+e))");
  const Crossings crossings = scan_a_plane(sum.search, &BlackBox::values).crossings;
  const std::vector<Subset> pairs = crossings.cliques(sum.poles.linear, 2, 3, 100).value();
  RationalFunction product = function_of("1");
  for (const Subset& pair : pairs) {
    product = product * sum.poles.linear[pair[0]].base * sum.poles.linear[pair[1]].base;
  }
  EXPECT_EQ(product, function_of("a*b^2*c^2*(a+b+c+e)"));
  EXPECT_FALSE(crossings.cliques(sum.poles.linear, 2, 3, 2));
}

TEST(ShapeSearch, FindsAShortSumWithLongCoefficientsInFewEvaluations) {
  std::string text = "0";
  for (int k = 0; k < 8; ++k) {
    text += concat("+", long_number, k, "/((a", k, "+a", (k + 1) % 8, "+", k, ")*(a", (k + 2) % 8,
                   "+a", (k + 3) % 8, "+", (k + 2) % 8, "))");
  }
  KnownSum sum(text);
  const Reconstruction expanded(sum.box, sum.poles.symbols, sum.primes, sum.random);
  const Expression found =
      shortest_shape(sum.box, {}, expanded, Shape::fractions, sum.primes, Random(2)).items[0];
  EXPECT_EQ(found, sum.function);
  EXPECT_EQ(found.summands().size(), 8U);
  EXPECT_LT(sum.box.evaluations(), sum.function.numerator().expanded().size());
}

TEST(PartialFractions, FollowTheTextbook) {
  const auto text_of = [](const char* form) {
    std::set<std::string> summands;
    for (const Expression& summand :
         partial_fractions(singular_kernel(), kept_form_of(form)).summands()) {
      summands.insert(canonical_text(summand));
    }
    return summands;
  };
  EXPECT_EQ(text_of("x^3/((x-1)*(x-2))"), (std::set<std::string>{"x+3", "-1/(x-1)", "8/(x-2)"}));
  EXPECT_EQ(text_of("1/(x^2*(x+1))"), (std::set<std::string>{"1/x^2", "-1/x", "1/(x+1)"}));
}

TEST(PartialFractions, FindFewDlogsAmongThePairsOfManyPoles) {
  Expression form(Constants{});
  for (int k = 0; k < 13; ++k) { // 26 poles in a plane of four symbols have 325 pairs.
    const Expression first = kept_form_of(concat("a+", k, "*b+", k * k, "*c+", k * k * k, "*e+1"));
    const Expression second = kept_form_of(concat(k * k, "*a+b-", k * k * k, "*c+", k, "*e+2"));
    form = form + Expression(expanded(Expression::dlog(first.function()) *
                                      Expression::dlog(second.function())));
  }
  const Expression found = partial_fractions(singular_kernel(), form);
  EXPECT_EQ(found.summands().size(), 13U);
  EXPECT_EQ(found, form);
}

TEST(PartialFractions, FindDlogsOverAFieldTooSmallToSample) {
  const Expression form = form_of("dlog(a)*dlog(b)+2*dlog(a+b+1)*dlog(a*b+1)", 7);
  const Expression found = dlog_combination(form, poles_of(form)).value();
  EXPECT_EQ(found, form);
  EXPECT_EQ(found.summands().size(), 2U);
  const Expression other = form * kept_form_of("a+2", 7);
  EXPECT_FALSE(dlog_combination(other, poles_of(other)));
}

TEST(PartialFractions, UndoTheSumOfFractionsWithCurvedPoles) {
  for (const Word prime : {0U, 7U, 32003U}) {
    for (const char* text :
         {"1/(a*b-c*e+1)+1/(a*c+b*e+2)+1/(a*e+b*c+3)", "1/(x^2+y^3+1)-1/(x^2+y^3+2)",
          "1/(x*y+1)^2-1/(x*y+1)+1/(x*y+2)", "1/(x^2+y^2+1)+2/(x^2+y^2+3)+1/(x*y+5)"}) {
      const Expression planted = kept_form_of(text, prime);
      const Expression found = partial_fractions(singular_kernel(), expanded(planted));
      EXPECT_TRUE((found - planted).is_visibly_zero()) << text << " gave " << found;
    }
  }
}

TEST(PartialFractions, LeaveNoSummandsThatCancel) {
  // The poles of each set share a curve, so they have relations besides Koszul's.
  const std::vector<std::vector<const char*>> sets{
      {"x*z-y^2", "y*w-z^2", "x*w-y*z"},
      {"x*y+z^2", "x*y-z*w", "z^2+2*z*w-x*y", "x*w+z"},
      {"x^5*y+z^6+w", "x^5*z+y^4*w", "x*y*z*w^3+z+y^2"}};
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    Random random(seed);
    const Word prime = seed % 6 < 3 ? 0 : 32003;
    const Ring ring(Constants(prime), symbols_named({"w", "x", "y", "z"}));
    Expression sum(ring.constants());
    for (int k = 0; k < 3; ++k) {
      const auto pole = [&] {
        return function_of(sets[seed % 3][random.below(sets[seed % 3].size())], prime);
      };
      sum = sum + RationalFunction(random_polynomial(ring, random, 2, 2, 1)) / (pole() * pole());
    }
    const Expression found = partial_fractions(singular_kernel(), expanded(sum));
    EXPECT_EQ(found, sum);
    const PrimeField field(32003);
    Echelon<PrimeField> values(field);
    std::vector<Words> points(found.summands().size() + 5);
    std::ranges::generate(points, [&] { return field.random_units(random, 4); });
    for (const Expression& summand : found.summands()) {
      Words row;
      for (const Words& point : points) {
        row.push_back(value_at(field, summand.function(), ring.symbols(), point).value_or(0));
      }
      EXPECT_TRUE(values.offer(row)) << seed << ": " << found;
    }
  }
}

TEST(PartialFractions, KeepNoPoleThatCancelsBesideCurvedOnes) {
  const Expression form = kept_form_of("y/(x*(x+y^2+1))-y/(x*(x*y+y^2+1))");
  const Expression found = partial_fractions(singular_kernel(), form);
  EXPECT_EQ(found, form);
  EXPECT_EQ(apparent_poles(found).size(), 2U);
}

} // namespace pushforward
