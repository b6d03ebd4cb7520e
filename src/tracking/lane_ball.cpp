#include "tracking/lane_ball.hpp"

namespace pushforward {

namespace {

constexpr long digit_mask = (1L << LaneBall::digit_bits) - 1;

/// The least k for which a number below 2^exponent is at most B^k/2.
long top_for(long exponent) {
  const long rounded = (exponent + 1) / LaneBall::digit_bits;
  return rounded + (rounded * LaneBall::digit_bits <= exponent ? 1 : 0);
}

/// As std::logb for a number that is not subnormal, without a call.
double exponent_of(double x) {
  return x == 0 ? -HUGE_VAL : static_cast<double>((std::bit_cast<long>(x) >> 52 & 2047) - 1023);
}

/// Whether the exponents are small enough for the arithmetic on longs here.
bool is_moderate(const arb_struct* ball) {
  const auto is_small = [](const fmpz* exponent) { return fmpz_bits(exponent) < 30; };
  return arb_is_finite(ball) != 0 && is_small(ARF_EXPREF(arb_midref(ball))) &&
         is_small(MAG_EXPREF(arb_radref(ball)));
}

/// The digit of an integer that starts at this bit, which may lie outside of it.
long digit_at(std::span<const ulong> limbs, long bit) {
  if (bit <= -LaneBall::digit_bits || bit >= FLINT_BITS * std::ssize(limbs)) {
    return 0;
  }
  if (bit < 0) {
    return static_cast<long>((limbs[0] << -bit) & digit_mask);
  }
  const auto limb = static_cast<std::size_t>(bit / FLINT_BITS);
  const long shift = bit % FLINT_BITS;
  const ulong above =
      shift > 0 && limb + 1 < limbs.size() ? limbs[limb + 1] << (FLINT_BITS - shift) : 0;
  return static_cast<long>(((limbs[limb] >> shift) | above) & digit_mask);
}

/// Writes the digits of a float that is not 0. Returns whether bits were left below them.
bool write_digits(LaneBall& ball, long part, std::size_t lane, const arf_struct* x) {
  const ulong* limbs = nullptr;
  slong count = 0;
  ARF_GET_MPN_READONLY(limbs, count, x);
  const long unit = LaneBall::digit_bits * ball.low(lane);
  long bit = unit - (ARF_EXP(x) - FLINT_BITS * count);
  const long sign = arf_sgn(x);
  long carry = 0;
  for (long k = ball.length - 1; k >= 0; --k, bit += LaneBall::digit_bits) {
    const long digit = digit_at({limbs, static_cast<std::size_t>(count)}, bit) + carry;
    carry = digit > (digit_mask + 1) / 2 ? 1 : 0;
    ball.digits[k * ball.parts + part].values[lane] =
        static_cast<double>(sign * (digit - carry * (digit_mask + 1)));
  }
  return arf_bits(x) > ARF_EXP(x) - unit;
}

/// At least the magnitude divided by 2^unit.
double in_units(const mag_struct* x, long unit) {
  const long exponent = std::clamp(MAG_EXP(x) - MAG_BITS - unit, -100L, 2000L);
  return std::ldexp(static_cast<double>(MAG_MAN(x)), static_cast<int>(exponent));
}

/// A ball lies below 2^exponent, unless its radius is larger than its centre. An exact 0 counts as
/// tiny, so that it pushes no other summand aside.
long exponent_of(const arb_struct* ball) {
  if (!is_moderate(ball) || arb_is_zero(ball) != 0) {
    return -(1L << 30);
  }
  return arf_is_zero(arb_midref(ball)) == 0 ? ARF_EXP(arb_midref(ball)) : MAG_EXP(arb_radref(ball));
}

} // namespace

void LaneBall::clear_digits(long count, long own_parts) {
  length = count;
  parts = own_parts;
  digits.assign((count + padding) * parts, Lanes());
}

void LaneBall::finish_digits() {
  const auto is_zero_at = [&](long k) { return digits[k].values == Lanes().values; };
  while (is_exact && length > 0 && is_zero_at(length * parts - 1) &&
         is_zero_at((length - 1) * parts)) {
    --length;
  }
  size = Lanes();
  for (long part = parts - 1; part >= 0; --part) {
    leading = Lanes();
    for (long k = std::min(length, window) - 1; k >= 0; --k) {
      leading = (leading + digits[k * parts + part]) * Lanes(1 / base);
    }
    size = size + Lanes::apply([](double x) { return std::abs(x); }, leading);
  }
}

void LaneBall::set(const Lanes& x, const Lanes& exponent, long most_length) {
  drop_radius();
  top = exponent;
  clear_digits(most_length, 1);
  Lanes rest = x;
  const Lanes rounder(0x1.8p52); // A sum with it has no bits below 1.
  for (long k = 0; k < length; ++k) {
    rest = rest * Lanes(base);
    digits[k] = (rest + rounder) - rounder;
    rest = rest - digits[k];
  }
  finish_digits();
}

void LaneBall::set(std::span<const Ball* const, lane_count> balls, long most_length) {
  clear_digits(most_length, std::ranges::all_of(balls, &Ball::is_real) ? 1 : 2);
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const std::array both{balls[lane]->re(), balls[lane]->im()};
    top.values[lane] =
        static_cast<double>(top_for(std::max(exponent_of(both[0]), exponent_of(both[1]))));
    radius.values[lane] = 0;
    for (long part = 0; part < parts; ++part) {
      const arb_struct* ball = both[part];
      double own =
          is_moderate(ball) ? in_units(arb_radref(ball), digit_bits * low(lane)) : HUGE_VAL;
      if (own < HUGE_VAL && arf_is_zero(arb_midref(ball)) == 0 &&
          write_digits(*this, part, lane, arb_midref(ball))) {
        own = own * (1 + 0x1p-50) + 1.001;
      }
      radius.values[lane] = std::max(radius.values[lane], own);
    }
  }
  is_exact = radius.values == Lanes().values;
  finish_digits();
}

Ball LaneBall::in_lane(std::size_t lane) const {
  Ball ball;
  for (long part = 0; part < parts; ++part) {
    get(part == 0 ? ball.re() : ball.im(), part, lane);
  }
  return ball;
}

void LaneBall::get(arb_struct* ball, long part, std::size_t lane) const {
  if (!is_finite(lane)) {
    arb_indeterminate(ball);
    return;
  }
  const auto digit_of = [&](long k) {
    return static_cast<long>(digits[k * parts + part].values[lane]);
  };
  long first = 0;
  while (first < length && digit_of(first) == 0) {
    ++first;
  }
  // The first digit that is not 0 outweighs all later ones, and so gives the sign.
  const long sign = first < length && digit_of(first) < 0 ? -1 : 1;
  std::array<ulong, most_digits * digit_bits / FLINT_BITS + 2> limbs{};
  long carry = 0;
  for (long k = length - 1, bit = 0; k >= first; --k, bit += digit_bits) {
    const long sum = sign * digit_of(k) + carry;
    carry = sum >> digit_bits;
    const auto digit = static_cast<ulong>(sum & digit_mask);
    limbs[bit / FLINT_BITS] |= digit << (bit % FLINT_BITS);
    limbs[bit / FLINT_BITS + 1] |= digit >> 1 >> (FLINT_BITS - 1 - bit % FLINT_BITS);
  }
  long count = (length - first) * digit_bits / FLINT_BITS + 1;
  while (count > 0 && limbs[count - 1] == 0) {
    --count;
  }
  count == 0 ? arf_zero(arb_midref(ball))
             : arf_set_mpn(arb_midref(ball), limbs.data(), count, sign < 0 ? 1 : 0);
  mag_set_d(arb_radref(ball), radius.values[lane]);
  arb_mul_2exp_si(ball, ball, digit_bits * low(lane));
}

double LaneBall::log_size(std::size_t lane) const {
  return exponent_of(size.values[lane]) + digit_bits * top.values[lane];
}

double LaneBall::log_radius(std::size_t lane) const {
  return is_finite(lane)
             ? exponent_of(radius.values[lane]) + 1 + static_cast<double>(digit_bits * low(lane))
             : HUGE_VAL;
}

void LaneArithmetic::set_inverse(LaneBall& target, const LaneBall& x) {
  if (x.parts == 1) {
    invert_real(target, x);
    return;
  }
  set_dot(norm_, {{&x, &x, 1, true}}, length);
  invert_real(norm_, norm_);
  set_dot(target, {{&x, &norm_, 1, true}}, length);
}

void LaneArithmetic::set_inverse(LaneBall& target, const LaneBall& x, LaneBall& guess) {
  if (guess.is_zero() || (find_defect(x, guess) & ~lost).any()) {
    set_inverse(target, x);
  } else {
    add_product(target, guess, guess, defect_, 1);
  }
  guess = target;
  guess.drop_radius();
}

/// With the defect e = 1 − x·y of a guess y, the inverse is y·(1 + e + e²/(1 − e)). For |e| ≤ 1/2
/// the last term is at most 2|e|² in size, and is added to the defect's radius. Returns the lanes
/// with a larger e.
std::bitset<lane_count> LaneArithmetic::find_defect(const LaneBall& x, const LaneBall& guess) {
  set_dot(defect_, {{&one_, &one_}, {&x, &guess, -1}}, length);
  std::bitset<lane_count> failed;
  if (defect_.is_zero()) {
    return failed;
  }
  const double of_radius = 2 * power_of_base(-defect_.length);
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    double& radius = defect_.radius.values[lane];
    const auto top = static_cast<long>(defect_.top.values[lane]);
    const double size =
        defect_.size.values[lane] + 2 * power_of_base(-LaneBall::window) + radius * of_radius;
    radius =
        size * 1.01 * power_of_base(top) < 0.5
            ? 1.01 * radius + 2.01 * size * size * power_of_base(top + defect_.length) + 0x1p-60
            : HUGE_VAL;
    failed[lane] = !defect_.is_finite(lane);
  }
  defect_.is_exact = false;
  return failed;
}

/// Newton's method improves a guess in rising precision. Only its last step needs a bound.
void LaneArithmetic::invert_real(LaneBall& target, const LaneBall& x) {
  constexpr double square = LaneBall::base * LaneBall::base;
  const auto rough = [](double v) { return std::abs(v) * square > 2 ? 1 / (v * square) : 0; };
  guess_.set(Lanes::apply(rough, x.leading), Lanes(2.0) - x.top, 4);
  // The bits that each step must reach, from the last one backwards. The guess has 44.
  std::array<long, 10> accuracies{LaneBall::digit_bits * (length - 1)};
  std::size_t step = 0;
  for (; accuracies[step] / 2 + 4 > 44; ++step) {
    accuracies[step + 1] = accuracies[step] / 2 + 4;
  }
  for (; step > 0; --step) {
    const long own = (accuracies[step] + 10) / LaneBall::digit_bits + 2;
    set_dot(defect_, {{&one_, &one_}, {&x, &guess_, -1}}, own);
    set_dot(guess_, {{&one_, &guess_}, {&guess_, &defect_}}, own);
    guess_.drop_radius();
  }
  lost |= find_defect(x, guess_);
  add_product(target, guess_, guess_, defect_, 1);
}

} // namespace pushforward
