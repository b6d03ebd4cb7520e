#include "singular/floating.hpp"

#include <cfloat>
#include <cmath>
#include <cstring>

#include "support/limits.hpp"

namespace pushforward {

namespace {

/// A number of the plain ring `real` is a double that is kept in the place of a pointer.
static_assert(sizeof(SI_FLOAT) <= sizeof(number));

Rational exactly(const gmp_float& value) {
  Scoped<__mpq_struct> fraction(mpq_init, mpq_clear);
  mpq_set_f(fraction, *value.mpfp());
  Rational result;
  fmpq_set_mpq(result.raw(), fraction);
  return result;
}

gmp_float rounded(const Rational& value) {
  Scoped<__mpq_struct> fraction(mpq_init, mpq_clear);
  fmpq_get_mpq(fraction, value.raw());
  gmp_float result;
  mpf_set_q(*result._mpfp(), fraction);
  return result;
}

/// Reads digits with a point and an exponent, from `place` on.
Rational decimal(const std::string& text, std::size_t& place) {
  std::string digits = "0";
  long scale = 0;
  for (bool is_fraction = false; std::isdigit(text[place]) != 0 || text[place] == '.'; ++place) {
    scale -= is_fraction ? 1 : 0;
    is_fraction = is_fraction || text[place] == '.';
    digits += text[place] == '.' ? "" : text.substr(place, 1);
  }
  if (text[place] == 'e') {
    std::size_t length = 0;
    scale += std::stol(text.substr(place + 1), &length);
    place += 1 + length;
  }
  if (std::labs(scale) > limits::exponent) {
    throw Error("the number ", abridged(text), " is past the limit of 10^", limits::exponent);
  }
  return Rational::from_digits(digits) * Rational(10).power(scale);
}

} // namespace

long bits_of_ring(coeffs domain) {
  constexpr long spare_bits = 16;
  return nCoeff_is_R(domain) != 0
             ? DBL_MANT_DIG
             : std::lround(std::log2(10) * std::max(domain->float_len, domain->float_len2)) +
                   spare_bits;
}

/// Singular writes -1.5, -(3.333e-01), -I, (I*2) or (0.3-I*0.2e+41).
Approximation as_shown(number value, coeffs domain) {
  OwnedNumber copy(n_Copy(value, domain), domain);
  StringSetS("");
  n_WriteLong(copy.get(), domain);
  const std::string text = take_string(StringEndS());
  const std::string unit = is_complex(domain) ? n_ParameterNames(domain)[0] : "";
  Approximation shown;
  long sign = 1;
  for (std::size_t place = 0; place < text.size();) {
    if (std::isdigit(text[place]) != 0) {
      shown.re = std::exchange(sign, 1) * decimal(text, place);
    } else if (!unit.empty() && text.compare(place, unit.size(), unit) == 0) {
      place += unit.size();
      shown.im = sign * (text[place] == '*' ? decimal(text, ++place) : 1);
    } else if (std::string_view("()+-").find(text[place]) != std::string_view::npos) {
      sign = text[place++] == '-' ? -sign : sign;
    } else {
      throw Error("the coefficient ", abridged(text), " is no finite number");
    }
  }
  return shown;
}

Approximation as_held(number value, coeffs domain) {
  if (nCoeff_is_R(domain) != 0) {
    SI_FLOAT held = 0;
    std::memcpy(&held, static_cast<const void*>(&value), sizeof held);
    return {exactly(double{held}), 0};
  }
  if (is_complex(domain)) {
    const auto* parts = reinterpret_cast<const gmp_complex*>(value);
    return {exactly(parts->real()), exactly(parts->imag())};
  }
  return {exactly(*reinterpret_cast<const gmp_float*>(value)), 0};
}

OwnedNumber floating_number(const Approximation& value, coeffs domain) {
  OwnedNumber result(n_Init(0, domain), domain);
  if (is_complex(domain)) {
    auto* parts = reinterpret_cast<gmp_complex*>(result.get());
    parts->real(rounded(value.re));
    parts->imag(rounded(value.im));
  } else if (nCoeff_is_R(domain) == 0) {
    *reinterpret_cast<gmp_float*>(result.get()) = rounded(value.re);
  } else {
    const long magnitude = static_cast<long>(value.re.numerator().bits()) -
                           static_cast<long>(value.re.denominator().bits());
    if (std::labs(magnitude) > std::numeric_limits<SI_FLOAT>::max_exponent - 4) {
      throw Error("a number of about 2^", magnitude,
                  " lies outside the range of this ring; take one over (real, 10)");
    }
    const auto held = static_cast<SI_FLOAT>(fmpq_get_d(value.re.raw()));
    std::memcpy(static_cast<void*>(&result.get()), &held, sizeof held);
  }
  return result;
}

} // namespace pushforward
