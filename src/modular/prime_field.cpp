#include "modular/prime_field.hpp"

#include "modular/flint.hpp"
#include "modular/simd.hpp"
#include "support/error.hpp"

namespace pushforward {

Word PrimeField::inverse(Word x) const {
  if (x == 0) {
    throw Degenerate("division by zero modulo ", prime_);
  }
  return static_cast<Word>(n_invmod(x, prime_));
}

Word PrimeField::power(Word x, std::uint64_t exponent) const {
  return static_cast<Word>(n_powmod2_ui_preinv(x, exponent, prime_, n_preinvert_limb(prime_)));
}

Word PrimeField::dot(std::span<const Word> x, std::span<const Word> y) const {
  return simd::dot(simd::Modulus::of(*this), x, y.data());
}

void PrimeField::combine(std::span<Word> out, std::span<const Word> weights,
                         std::span<const Word* const> rows) const {
  simd::combine_rows(simd::Modulus::of(*this), out, weights, rows.data());
}

Words PrimeField::random_units(Random& random, std::size_t count) const {
  Words units(count);
  for (Word& unit : units) {
    unit = random_unit(random);
  }
  return units;
}

} // namespace pushforward
