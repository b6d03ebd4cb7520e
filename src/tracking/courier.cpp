#include "tracking/courier.hpp"

#include <cstring>

namespace pushforward {

void Courier::carry_bytes(void* bytes, std::size_t count) {
  const std::size_t first = next_;
  next_ += (count + sizeof(std::uint32_t) - 1) / sizeof(std::uint32_t);
  message_.resize(std::max(message_.size(), next_));
  is_reading_ ? std::memcpy(bytes, &message_[first], count)
              : std::memcpy(&message_[first], bytes, count);
}

/// What is infinite, or has an exponent of more than a word, arrives as NaN.
void Courier::carry_float(arf_struct* x) {
  bool is_plain = arf_is_finite(x) != 0 && !COEFF_IS_MPZ(ARF_EXP(x));
  long sign = 0;
  long exponent = 0;
  limbs_.clear();
  if (!is_reading_ && is_plain && arf_is_zero(x) == 0) {
    const ulong* limbs = nullptr;
    slong count = 0;
    ARF_GET_MPN_READONLY(limbs, count, x);
    limbs_.assign(limbs, limbs + count);
    sign = arf_sgn(x);
    exponent = ARF_EXP(x) - FLINT_BITS * count;
  }
  carry(is_plain);
  carry(sign);
  if (sign != 0) {
    carry(exponent);
    carry(limbs_);
  }
  if (is_reading_ && sign != 0) {
    arf_set_mpn(x, limbs_.data(), std::ssize(limbs_), sign < 0 ? 1 : 0);
    arf_mul_2exp_si(x, x, exponent);
  } else if (is_reading_) {
    is_plain ? arf_zero(x) : arf_nan(x);
  }
}

void Courier::carry(Ball& ball) {
  for (arb_struct* part : {ball.re(), ball.im()}) {
    carry_float(arb_midref(part));
    mag_struct* radius = arb_radref(part);
    if (is_reading_ || COEFF_IS_MPZ(MAG_EXP(radius))) {
      mag_inf(radius);
    }
    carry(*radius); // It now points to nothing.
  }
}

void Courier::carry(Complex<BigFloat>& number) {
  carry_float(number.re.raw());
  carry_float(number.im.raw());
}

void Courier::carry(PathEnd& end) {
  carry(end.point);
  carry(end.bits);
  carry(end.precise);
  carry(end.status);
  carry(end.mark);
}

} // namespace pushforward
