#include <hwy/targets.h>

#include "helpers.hpp"
#include "linear/matrix.hpp"
#include "modular/convolution.hpp"
#include "modular/cyclic_products.hpp"
#include "modular/euclid.hpp"
#include "modular/simd.hpp"
#include "modular/univariate.hpp"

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

void expect_tile_of_dots(const PrimeField& field, Random& random, std::size_t length) {
  const Matrix<PrimeField> all(2 * simd::tile, length,
                               extreme_words(field, random, 2 * simd::tile * length));
  std::vector<const Word*> rows;
  rows.reserve(all.rows());
  for (std::size_t i = 0; i < all.rows(); ++i) {
    rows.push_back(all.row(i).data());
  }
  for (const std::size_t vectors : {std::size_t{1}, simd::tile}) {
    Words found(vectors * simd::tile);
    simd::dots(simd::Modulus::of(field), found.data(), rows.data(), {&rows[simd::tile], vectors},
               length);
    for (std::size_t k = 0; k < found.size(); ++k) {
      EXPECT_EQ(found[k], field.dot(all.row(k % simd::tile), all.row(simd::tile + k / simd::tile)));
    }
  }
}

void expect_cyclic_product(const PrimeField& field, Random& random, std::size_t length) {
  const CyclicProducts products(field, length);
  const Words x = extreme_words(field, random, products.size() + 1);
  const Words y = extreme_words(field, random, length);
  Words modulus(products.size() + 1);
  modulus.front() = field.negate(1);
  modulus.back() = 1;
  const Univariate whole = Univariate(field, x) * Univariate(field, y);
  EXPECT_EQ(products.product(products.spectrum(x), products.spectrum(y), length),
            whole.divided(Univariate(field, modulus)).second.coefficients(length))
      << field.prime();
}

} // namespace

TEST(Simd, EveryInstructionSetAgreesWithPlainArithmetic) {
  Random random(1);
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (const Word prime : edge_primes) {
      for (std::size_t length = 1; length < 300; length += 1 + length / 20) {
        expect_plain_sums(PrimeField(prime), random, length);
        expect_tile_of_dots(PrimeField(prime), random, length);
      }
      expect_cyclic_product(PrimeField(prime), random, 100);
      expect_cyclic_product(PrimeField(prime), random, 1000);
    }
    for (const Word prime : {12289, 1073707009}) { // These have roots of unity of their own.
      ASSERT_TRUE(CyclicProducts::suits(PrimeField(prime), 2000));
      expect_cyclic_product(PrimeField(prime), random, 2000);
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

TEST(Convolution, OfVeryLongFactorsIsATriangle) {
  const Words ones(7000, 1);
  const Words product = convolve(PrimeField(32003), ones, ones, 14000);
  for (const Word k : {0, 1, 6999, 7000, 13998, 13999}) {
    EXPECT_EQ(product[k], std::min(k + 1, 13999 - k));
  }
}

TEST(Euclid, FindsAnInverseWhereFlintFindsNoCommonFactor) {
  Random random(4);
  for (const Word prime : edge_primes) {
    const PrimeField field(prime);
    for (int round = 0; round < 100; ++round) {
      Words modulus = extreme_words(field, random, 2 + random.below(60));
      modulus.back() = 1;
      const Words x = extreme_words(field, random, 1 + random.below(modulus.size() - 1));
      const Univariate element(field, x);
      const Univariate divisor(field, modulus);
      const bool is_unit = gcd(element, divisor).degree() == 0;
      const auto [remainder, cofactor] = euclid(field, modulus, x, 1);
      ASSERT_EQ(remainder.size(), is_unit ? 1 : 0);
      if (is_unit) {
        const Univariate rest = (element * Univariate(field, cofactor)).divided(divisor).second;
        EXPECT_EQ(rest.coefficients(rest.degree() + 1), remainder);
      }
    }
  }
}

TEST(Recurrence, FindsThatOfFibonacci) {
  Recurrence recurrence((PrimeField(101)));
  recurrence.append(Words{1, 1, 2, 3});
  EXPECT_FALSE(recurrence.settled(2));
  recurrence.append(Words{5, 8});
  EXPECT_EQ(recurrence.settled(2).value().coefficients(3), (Words{100, 100, 1}));
}

TEST(PrimeField, PowersObeyFermatAndStartAtOne) {
  for (const Word prime : edge_primes) {
    const PrimeField field(prime);
    EXPECT_EQ(field.power(0, 0), 1U);
    EXPECT_EQ(field.power(0, 5), 0U);
    EXPECT_EQ(field.power(2, 20), (1U << 20) % prime);
    EXPECT_EQ(field.power(prime / 2, std::uint64_t{prime} * prime), prime / 2);
  }
}

} // namespace pushforward
