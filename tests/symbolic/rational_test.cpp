#include "helpers.hpp"

namespace pushforward {

TEST(Rational, ChineseRemaindersOfSunzi) {
  const Rational eight = Rational::chinese_remainder(2, 3, 3, PrimeField(5));
  EXPECT_EQ(Rational::chinese_remainder(eight, 15, 2, PrimeField(7)).text(), "23");
  EXPECT_THROW(Rational::chinese_remainder(eight, 15, 3, PrimeField(5)), Degenerate);
}

TEST(Rational, IsReconstructedOnlyIfItIsSmallEnough) {
  const PrimeField field(32003);
  const Rational fraction = Rational(-22) / 7;
  const Rational residue = fraction.modulo(field).value();
  EXPECT_EQ(Rational::reconstruct(residue, 32003, 4).value().text(), "-22/7");
  EXPECT_FALSE(Rational::reconstruct(residue, 32003, 6)); // 22² is above 32003/2^7.
  EXPECT_EQ(fraction.power(-2).text(), "49/484");
}

} // namespace pushforward
