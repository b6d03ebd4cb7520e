#include <hwy/targets.h>

#include "arith/convolution.hpp"
#include "arith/matrix.hpp"
#include "arith/univariate.hpp"
#include "helpers.hpp"

namespace pushforward {

namespace {

const Words edge_primes{2, 3, 32003, 536870923, 1073741789, 2147483647};

/// Half of the entries are p − 1, which is where sums overflow first.
Words extreme_words(const PrimeField& field, Random& random, std::size_t count) {
  Words words(count);
  for (Word& word : words) {
    word =
        random.below(2) == 0 ? field.prime() - 1 : static_cast<Word>(random.below(field.prime()));
  }
  return words;
}

void expect_plain_sums(const PrimeField& field, Random& random, std::size_t length) {
  const std::size_t count = 1 + random.below(70);
  const Matrix<PrimeField> rows(count, length, extreme_words(field, random, count * length));
  const Words weights = extreme_words(field, random, count);
  Words expected(length);
  std::uint64_t dot = 0;
  for (std::size_t j = 0; j < length; ++j) {
    for (std::size_t i = 0; i < count; ++i) {
      expected[j] =
          static_cast<Word>((expected[j] + std::uint64_t{weights[i]} * rows(i, j)) % field.prime());
    }
    dot = (dot + std::uint64_t{rows(0, j)} * rows(count - 1, j)) % field.prime();
  }
  EXPECT_EQ(row_times(field, weights, rows), expected) << field.prime() << " " << length;
  EXPECT_EQ(field.dot(rows.row(0), rows.row(count - 1)), dot) << field.prime() << " " << length;
}

} // namespace

TEST(Simd, EveryInstructionSetAgreesWithPlainArithmetic) {
  Random random(1);
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (const Word prime : edge_primes) {
      for (std::size_t length = 1; length < 300; length += 1 + length / 20) {
        expect_plain_sums(PrimeField(prime), random, length);
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Convolution, AgreesWithFlint) {
  Random random(2);
  for (const Word prime : edge_primes) {
    const PrimeField field(prime);
    for (int round = 0; round < 40; ++round) {
      const Words x = extreme_words(field, random, 1 + random.below(200));
      const Words y = extreme_words(field, random, 1 + random.below(200));
      const std::size_t count = random.below(420);
      EXPECT_EQ(convolve(field, x, y, count),
                (Univariate(field, x) * Univariate(field, y)).coefficients(count));
    }
  }
}

TEST(Matrix, InverseAndDeterminant) {
  const PrimeField field(32003);
  EXPECT_EQ(determinant(field, Matrix<PrimeField>(3, 3, {0, 2, 0, 0, 1, 3, 5, 1, 1})), 30U);
  EXPECT_EQ(determinant(field, Matrix<PrimeField>(2, 2, {0, 1, 1, 0})), 32002U);
  EXPECT_FALSE(inverse(field, Matrix<PrimeField>(2, 2, {1, 2, 2, 4})));
  Random random(3);
  const Matrix<PrimeField> matrix(20, 20, field.random_units(random, 400));
  EXPECT_EQ(product(field, matrix, inverse(field, matrix).value()).entries(),
            identity(field, 20).entries());
}

TEST(Recurrence, FindsThatOfFibonacci) {
  const PrimeField field(101);
  EXPECT_EQ(Univariate::recurrence(field, Words{1, 1, 2, 3, 5, 8}).coefficients(3),
            (Words{100, 100, 1}));
}

} // namespace pushforward
