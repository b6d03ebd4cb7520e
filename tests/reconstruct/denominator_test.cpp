// Each way to the denominator is a guess with a fallback, so it can break while every value stays
// right. These tests assert which ways ran, and allow a tenth more evaluations than they take.
#include "reconstruct/function_box.hpp"
#include "reconstruct/reconstruct.hpp"

namespace pushforward {

namespace {

struct KnownDenominator {
  explicit KnownDenominator(const std::string& text)
      : function(function_of(text)), box(function.symbols(), {function}, 0) {}

  void expect(const std::string& stages, std::size_t most_evaluations) {
    Primes primes(0, Random(1));
    Random random(2);
    const Reconstruction found(box, function.symbols(), primes, random);
    EXPECT_TRUE((found.common_factor().denominator() / function.denominator()).is_constant());
    EXPECT_EQ(box.stages(), stages);
    EXPECT_LE(box.evaluations(), most_evaluations);
  }

  RationalFunction function;
  FunctionBox box;
};

const char* const six_linear_poles =
    "(a*b+c*k+1)/((a+b-1)*(b-2*c+e)*(c+e+f)*(f+g-h+2)*(g+h+k)*(a-k+3*f))";

} // namespace

TEST(Denominator, SymbolsShowOnTheFirstLine) {
  KnownDenominator("(a+b+c+1)^3/(a^2*b*c)").expect("", 13);
}

TEST(Denominator, GradientsHalveTheFirstLine) {
  KnownDenominator known("(a+b+c+1)^3/(a^2*b*c)");
  known.box.offer_gradients();
  known.expect("", 9);
}

TEST(Denominator, LinearPolesComeFromOneLineOfGradients) {
  KnownDenominator known(six_linear_poles);
  known.box.offer_gradients();
  known.expect("poles from gradients", 14);
}

TEST(Denominator, LinearPolesInManyVariablesComeFromAPencil) {
  KnownDenominator(six_linear_poles).expect("poles from a pencil", 36);
}

TEST(Denominator, LinearPolesInFewVariablesComeFromTheAxes) {
  KnownDenominator("(a*b+c*e+1)^3/((a+b-1)^2*(b-2*c+e)*(c+e+5))")
      .expect("poles along the axes", 48);
}

TEST(Denominator, CurvedPolesComeFromHints) {
  KnownDenominator known("(a*b+c*e+1)^6/((a*b+c^2+e)*(a^2+b*e+c+1)*(a*c*e+b^2+c^3+2))");
  known.box.offer_hint(function_of("(a*b+c^2+e)/a"));
  known.box.offer_hint(function_of("(a^2+b*e+c+1)*(a*c*e+b^2+c^3+2)"));
  known.expect("poles along the axes, poles from hints", 81);
}

TEST(Denominator, ASparseOneCostsTwoLinesForEachTerm) {
  KnownDenominator("(a*b*c+e*f+1)^3/(a^5*b^3+c^4*e^4+f^7*a+1)")
      .expect("poles along the axes, remaining poles", 312);
}

TEST(Denominator, ADenseOneCostsAboutOneEvaluationForEachTerm) {
  KnownDenominator("((1+a+b+c)^8+a)/((1-a+b-c)^7+b)")
      .expect("poles along the axes, remaining poles", 466);
}

} // namespace pushforward
