#include "symbolic/rational.hpp"

#include <cstring>

#include "support/error.hpp"

namespace pushforward {

Rational Rational::from_digits(const std::string& digits) {
  constexpr std::size_t digits_in_a_word = 18;
  if (digits.size() <= digits_in_a_word) {
    return std::stol(digits);
  }
  Rational result;
  fmpz_set_str(fmpq_numref(result.value_), digits.c_str(), 10);
  return result;
}

std::optional<Rational> Rational::reconstruct(const Rational& residue, const Rational& modulus,
                                              unsigned slack_bits) {
  Rational bound;
  Rational least;
  fmpz* limit = fmpq_numref(bound.value_);
  fmpz_fdiv_q_2exp(limit, fmpq_numref(modulus.value_), slack_bits + 1);
  fmpz_sqrt(limit, limit);
  fmpz_mod(fmpq_numref(least.value_), fmpq_numref(residue.value_), fmpq_numref(modulus.value_));
  Rational result;
  if (bound.is_zero() || fmpq_reconstruct_fmpz_2(result.value_, fmpq_numref(least.value_),
                                                 fmpq_numref(modulus.value_), limit, limit) == 0) {
    return std::nullopt;
  }
  return result;
}

Rational Rational::chinese_remainder(const Rational& residue, const Rational& modulus, Word other,
                                     const PrimeField& field) {
  if (modulus.modulo(field) == Word{0}) { // FLINT would abort.
    throw Degenerate("the prime ", field.prime(), " is taken twice");
  }
  Rational result;
  fmpz_CRT_ui(fmpq_numref(result.value_), fmpq_numref(residue.value_), fmpq_numref(modulus.value_),
              other, field.prime(), 0);
  return result;
}

Rational Rational::power(long exponent) const {
  Rational result;
  fmpq_pow_si(result.value_, value_, exponent);
  return result;
}

Rational operator/(const Rational& x, const Rational& y) {
  if (y.is_zero()) {
    throw Error("division by zero");
  }
  return Rational::apply(fmpq_div, x, y);
}

Rational Rational::numerator() const {
  Rational result;
  fmpz_set(fmpq_numref(result.value_), fmpq_numref(value_));
  return result;
}

Rational Rational::denominator() const {
  Rational result;
  fmpz_set(fmpq_numref(result.value_), fmpq_denref(value_));
  return result;
}

std::optional<long> Rational::to_long() const {
  if (!is_integer() || fmpz_fits_si(fmpq_numref(value_)) == 0) {
    return std::nullopt;
  }
  return fmpz_get_si(fmpq_numref(value_));
}

Rational Rational::centred_modulo(const Rational& modulus) const {
  Rational result;
  fmpz_smod(fmpq_numref(result.value_), fmpq_numref(value_), fmpq_numref(modulus.value_));
  return result;
}

std::optional<Word> Rational::modulo(const PrimeField& field) const {
  const auto top = static_cast<Word>(fmpz_fdiv_ui(fmpq_numref(value_), field.prime()));
  if (is_integer()) {
    return top;
  }
  const auto bottom = static_cast<Word>(fmpz_fdiv_ui(fmpq_denref(value_), field.prime()));
  return bottom == 0 ? std::nullopt : std::optional(field.divide(top, bottom));
}

std::string Rational::text() const {
  expect_long_division();
  std::string digits(fmpz_sizeinbase(fmpq_numref(value_), 10) +
                         fmpz_sizeinbase(fmpq_denref(value_), 10) + 3,
                     '\0');
  fmpq_get_str(digits.data(), 10, value_);
  digits.resize(std::strlen(digits.c_str()));
  return digits;
}

} // namespace pushforward
