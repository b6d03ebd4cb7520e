#include "reconstruct/reconstruct.hpp"

#include "reconstruct/function_box.hpp"
#include "reconstruct/scripted_primes.hpp"

namespace pushforward {

namespace {

using Functions = std::vector<RationalFunction>;

Ring ring_of_size(std::size_t count, Word characteristic = 0) {
  Symbols symbols;
  while (symbols.size() < count) {
    symbols.emplace_back(concat("a", symbols.size()));
  }
  return {Constants(characteristic), symbols};
}

/// Returns the count of evaluations.
std::size_t expect_found(const Ring& ring, const Functions& functions, Words first_primes = {},
                         std::uint64_t failing_one_in = 0) {
  FunctionBox box(ring.symbols(), functions, failing_one_in);
  ScriptedPrimes primes(ring.constants().characteristic(), std::move(first_primes));
  Random random(8);
  EXPECT_EQ(reconstruct(box, ring.symbols(), primes, random), functions);
  return box.evaluations();
}

} // namespace

TEST(Reconstruct, RandomFunctions) {
  Random random(9);
  for (const Word characteristic : {0U, 32003U, 2147483647U}) {
    for (int round = 0; round < 40; ++round) {
      const Ring ring = ring_of_size(1 + round % 6, characteristic);
      const RationalFunction shared = random_polynomial(ring, random, 4, 3);
      Functions functions;
      for (int k = 0; k <= round % 3; ++k) {
        functions.push_back(random_polynomial(ring, random, 12, 6) /
                            (shared * random_polynomial(ring, random, 3, 2)));
      }
      expect_found(ring, functions);
    }
  }
}

TEST(Reconstruct, ConstantsZerosAndHomogeneousFunctions) {
  expect_found(ring_of_size(0), {function_of("-22/7"), function_of("0")});
  expect_found(ring_of_size(1), {function_of("3/a0^700")});
  expect_found(ring_of_size(3), {function_of("0"), function_of("5"), function_of("a2")});
  expect_found(ring_of_size(3), {function_of("(a0^3+a1*a2^2)/(a2^2*(a0*a1-7*a2^2+a1^2))")});
}

TEST(Reconstruct, DenseOverDenseTakesAboutOneEvaluationForEachTerm) {
  const Ring ring = ring_of_size(3);
  const RationalFunction function = function_of("((1+a0+a1+a2)^8+a0)/((1-a0+a1-a2)^7+a1)");
  const std::size_t terms = 165 + 120;
  EXPECT_LT(expect_found(ring, {function}), 3 * terms);
}

TEST(Reconstruct, CoefficientsOfHundredsOfDigits) {
  Random random(10);
  const Ring ring = ring_of_size(3);
  const auto draw = [&] { return RationalFunction(random_polynomial(ring, random, 5, 3, 300)); };
  expect_found(ring, {draw() / draw()});
}

TEST(Reconstruct, CoefficientsThatTheFirstPrimesDivide) {
  const Words primes{1073741789, 1073741783, 1073741741};
  const std::string all = "(1073741789*1073741783*1073741741)";
  for (const std::string& text :
       {all + "*a0^2+a1", "a0/(" + all + "*a1^2+a0*a1+1)", "1/(a0+(1+" + all + ")*a1)",
        "(a0+a1+" + all + ")/(a0+a1)", "a0/" + all,
        std::string("1073741783*a0^5+a1/(1073741741*a0+1)")}) {
    expect_found(ring_of_size(2), {function_of(text)}, primes);
  }
}

TEST(Reconstruct, HomogeneousModuloTheFirstPrimeOnly) {
  expect_found(ring_of_size(1), {function_of("1073741789*a0+1")}, {1073741789});
  expect_found(ring_of_size(2), {function_of("1073741789*a0*a1+a0")}, {1073741789});
}

TEST(Reconstruct, ExponentsThatOverflowAWord) {
  Random random(11);
  for (const Word characteristic : {0U, 32003U}) {
    const Ring ring = ring_of_size(20, characteristic);
    expect_found(ring, {random_polynomial(ring, random, 400, 25) /
                        function_of("a3*(a1-a2)", characteristic)});
  }
}

TEST(Reconstruct, DenseInASmallField) {
  expect_found(ring_of_size(6, 16411), {function_of("(1+a0+2*a1+a2+a3+a4+a5)^6+1", 16411)});
}

TEST(Reconstruct, SurvivesFailingEvaluations) {
  Random random(12);
  const Ring ring = ring_of_size(4);
  const auto draw = [&](int terms) {
    return RationalFunction(random_polynomial(ring, random, terms, 5));
  };
  expect_found(ring, {draw(40) / draw(6)}, {}, 15);
}

TEST(Reconstruct, LinearFactorsCostFewEvaluations) {
  const RationalFunction function =
      function_of("(a0+a1+a2+a3+a4+a5+1)^9/((a0-a1)^2*(2*a2+3*a3-a4)*(a5-7)*a0)");
  EXPECT_LT(expect_found(ring_of_size(6), {function}), 150U);
}

TEST(Reconstruct, GivesUpOnABoxThatAlwaysFails) {
  EXPECT_TRUE(mentions(error_of([] { expect_found(ring_of_size(2), {function_of("a0")}, {}, 1); }),
                       "fails"));
}

} // namespace pushforward
