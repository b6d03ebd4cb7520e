#include "helpers.hpp"
#include "linear/matrix.hpp"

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

} // namespace pushforward
