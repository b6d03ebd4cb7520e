// Products come back from a black box factor by factor, in far fewer evaluations than they have
// terms.
#include "reconstruct/reconstruct.hpp"

#include "helpers.hpp"
#include "symbolic/factor_table.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

namespace {

/// Returns the count of evaluations. The box never expands the product either.
std::size_t expect_factors(const RationalFunction& product, std::uint64_t seed,
                           std::vector<Polynomial> likely = {}) {
  const Symbols symbols = product.symbols();
  std::size_t evaluations = 0;
  std::vector<Polynomial> bases;
  std::vector<long> exponents;
  for (const Factor& factor : product.factors()) {
    bases.push_back(factor.base);
    exponents.push_back(factor.exponent);
  }
  DerivedBox box(1, 1, [&](auto /*which*/, const PrimeField& field, std::span<const Point> points) {
    evaluations += points.size();
    const Word unit = product.unit().term(0).coefficient.modulo(field).value();
    const ModularBox constant{field, symbols.size(), 1,
                              [unit](auto own) { return Samples(own.size(), Words{unit}); }};
    return multiplied(constant, symbols, bases, {exponents}).evaluate(points);
  });
  Primes primes(product.ring().constants().characteristic(), Random(seed));
  Random random(seed + 1);
  const RationalFunction found =
      reconstruct(box, symbols, primes, random, {std::move(likely), Zeros::always})[0];
  EXPECT_EQ(found, product);
  EXPECT_EQ(found.factors().size(), FactorTable().factors_of(product).size()) << product;
  return evaluations;
}

const char* const seven_quadrics = "(a*b-c*e)^3*(b*f+g*h+1)*(a*h-e*k+b)^2/((c*k-f*g)*(a*g+c*h+2)^2"
                                   "*(e*h+b*k+a*f)*(a*c+b*e+f*k+g))";

} // namespace

TEST(Factors, OfRandomProductsComeBack) {
  const Symbols symbols = symbols_named({"a", "b", "c", "e", "f", "g"});
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Ring ring(Constants(std::array<Word, 3>{0, 536870909, 32003}[seed % 3]), symbols);
    RationalFunction product(ring, 3);
    for (int k = 0; k < 7; ++k) {
      const long exponent = std::array{1, 1, -1, -1, 2, -3}[random.below(6)];
      const Polynomial factor = random_polynomial(ring, random, 5, 3, seed % 2 == 0 ? 1 : 12);
      product = product * RationalFunction(factor).power(exponent);
    }
    EXPECT_LT(expect_factors(product, seed), 40'000U) << seed;
  }
}

TEST(Factors, WithTheSameMonomialsAndLongCoefficientsStayApart) {
  std::string text = "1";
  for (int k = 1; k <= 6; ++k) {
    text += concat("*(1234567", k, "*a*b+765432", k * k, "*c*e+", k, "999999*f*g+a*g+1)");
  }
  EXPECT_LT(expect_factors(function_of(text), 1), 3'000U);
}

TEST(Factors, ThatSplitModuloThePrimeAreJoined) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) { // One of −1, 2 and −2 is a square.
    expect_factors(function_of("((a*b+f)^2+(c+e)^2)^2*((a+c*g)^2-2*(b*e+1)^2)^2"
                               "/((a*e+g)^2+2*(b+c*f)^2)^3"),
                   seed);
  }
}

TEST(Factors, ThatAreGivenCostOneLine) {
  const RationalFunction product = function_of(seven_quadrics);
  std::vector<Polynomial> likely{function_of("a*b+c*e").expanded(),
                                 function_of("a^40000+b").expanded()};
  for (const Factor& factor : product.factors()) {
    likely.push_back(factor.base);
  }
  EXPECT_LT(expect_factors(product, 1, likely), 45U);
  EXPECT_LT(expect_factors(product, 1), 1'500U);
}

TEST(Factors, LeaveALargeOneToBeInterpolated) {
  const std::size_t monomials = 1287; // Of degree up to 8 in five symbols.
  EXPECT_LT(expect_factors(function_of("((a+b+c+e+f+1)^8+a)*(a*b+c)^4"), 1), 3 * monomials / 2);
}

} // namespace pushforward
