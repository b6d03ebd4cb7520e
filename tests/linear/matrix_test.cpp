#include "helpers.hpp"
#include "linear/characteristic_polynomial.hpp"
#include "linear/matrix.hpp"
#include "linear/pfaffian.hpp"
#include "modular/univariate.hpp"

namespace pushforward {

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

TEST(Matrix, SolvesOnlyWhatHasExactlyOneSolution) {
  const PrimeField field(101);
  const Matrix<PrimeField> tall(3, 2, {1, 1, 1, 2, 1, 3});
  EXPECT_EQ(solve(field, tall, Words{5, 8, 11}), (Words{2, 3}));
  EXPECT_FALSE(solve(field, tall, Words{5, 8, 12}));
  EXPECT_FALSE(solve(field, Matrix<PrimeField>(2, 2, {1, 2, 2, 4}), Words{1, 2}));
}

TEST(Matrix, CharacteristicPolynomialIsTheDeterminantAtEachValue) {
  const PrimeField field(13); // So that pivots often vanish.
  Random random(5);
  for (std::size_t size = 1; size < 9; ++size) {
    Matrix<PrimeField> matrix(field, size, size);
    std::ranges::generate(matrix.entries(), [&] { return static_cast<Word>(random.below(3)); });
    Words coefficients = characteristic_polynomial(field, matrix);
    coefficients.push_back(1);
    for (Word t = 0; t < 13; ++t) {
      Matrix<PrimeField> shifted(size, size, scaled(field, t, identity(field, size).entries()));
      subtract_from(field, shifted.entries(), matrix.entries());
      EXPECT_EQ(Univariate(field, coefficients)(t), determinant(field, shifted));
    }
  }
}

TEST(Pfaffian, AllThreeWaysAgreeAndSquareToTheDeterminant) {
  const AsRing<PrimeField> ring{PrimeField(7)};
  EXPECT_EQ(pfaffian_by_minors(ring, {{0, 1, 2, 3}, {0, 0, 4, 5}, {0, 0, 0, 6}, {0, 0, 0, 0}}),
            (1U * 6 + 3 * 4 - 2 * 5) % 7);
  Random random(6);
  for (int round = 0; round < 60; ++round) {
    const std::size_t size = 2 + 2 * (round % 6);
    Matrix<PrimeField> matrix(ring, size, size);
    for_each_subset(size, 2, [&](const Subset& place) {
      matrix(place[0], place[1]) = static_cast<Word>(random.below(2) * random.below(7));
      matrix(place[1], place[0]) = ring.negate(matrix(place[0], place[1]));
    });
    const Square<Word> rows = as_square(matrix.entries());
    const Word value = pfaffian_by_minors(ring, rows);
    EXPECT_EQ(ring.multiply(value, value), determinant<PrimeField>(ring, matrix));
    EXPECT_EQ(pfaffian_by_elimination(ring, rows), value);
    EXPECT_EQ(pfaffian_without_division(ring, rows), value);
  }
}

} // namespace pushforward
