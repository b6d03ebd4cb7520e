#include "tracking/lane_ball.hpp"

namespace pushforward {

namespace {

constexpr long digit_mask = (1L << LaneBall::digit_bits) - 1;

/// The least k for which a number below 2^exponent is at most B^k/2.
long top_for(long exponent) {
  return std::lround(std::ceil(static_cast<double>(exponent + 1) / LaneBall::digit_bits));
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
bool write_digits(LaneBall& ball, std::size_t lane, const arf_struct* x) {
  const ulong* limbs = nullptr;
  slong count = 0;
  ARF_GET_MPN_READONLY(limbs, count, x);
  const long unit = LaneBall::digit_bits * ball.low();
  long bit = unit - (ARF_EXP(x) - FLINT_BITS * count);
  const long sign = arf_sgn(x);
  long carry = 0;
  for (long k = ball.length - 1; k >= 0; --k, bit += LaneBall::digit_bits) {
    const long digit = digit_at({limbs, static_cast<std::size_t>(count)}, bit) + carry;
    carry = digit > (digit_mask + 1) / 2 ? 1 : 0;
    ball.digits[k].values[lane] = static_cast<double>(sign * (digit - carry * (digit_mask + 1)));
  }
  return arf_bits(x) > ARF_EXP(x) - unit;
}

/// At least the magnitude divided by 2^unit.
double in_units(const mag_struct* x, long unit) {
  const long exponent = std::clamp(MAG_EXP(x) - MAG_BITS - unit, -100L, 2000L);
  return std::ldexp(static_cast<double>(MAG_MAN(x)), static_cast<int>(exponent));
}

} // namespace

double power_of_base(long exponent) {
  constexpr long least = -20; // Products of smaller powers would leave the normal doubles.
  constexpr long most = 1023 / LaneBall::digit_bits;
  static constexpr auto powers = [] {
    std::array<double, most - least + 1> table{};
    table[-least] = 1;
    for (long k = 1; k <= most; ++k) {
      table[k - least] = table[k - least - 1] * LaneBall::base;
      if (k <= -least) {
        table[-k - least] = 1 / table[k - least];
      }
    }
    return table;
  }();
  return exponent > most ? HUGE_VAL : powers[std::max(exponent, least) - least];
}

void LaneBall::clear_digits(long count) {
  length = count;
  digits.assign(count + padding, Lanes());
}

void LaneBall::finish_digits() {
  while (is_exact && length > 0 && digits[length - 1].values == Lanes().values) {
    --length;
  }
  leading = Lanes();
  for (long k = std::min(length, window) - 1; k >= 0; --k) {
    leading = (leading + digits[k]) * Lanes(1 / base);
  }
  smallest = HUGE_VAL;
  for (const double x : leading.values) {
    smallest = std::min(smallest, std::abs(x));
  }
}

LaneBall::LaneBall(const Lanes& x, long exponent, long most_length) {
  double largest = 0;
  for (const double value : x.values) {
    largest = std::max(largest, std::abs(value));
  }
  if (largest == 0) {
    return;
  }
  const long own_top = top_for(std::ilogb(largest) + 1);
  top = own_top + exponent;
  clear_digits(most_length);
  Lanes rest = x * Lanes(std::ldexp(1.0, static_cast<int>(-digit_bits * own_top)));
  const Lanes rounder(0x1.8p52); // A sum with it has no bits below 1.
  for (long k = 0; k < length; ++k) {
    rest = rest * Lanes(base);
    digits[k] = (rest + rounder) - rounder;
    rest = rest - digits[k];
  }
  finish_digits();
}

void LaneBall::set(std::span<const arb_struct* const, lane_count> balls, long most_length) {
  std::optional<long> exponent;
  for (const arb_struct* ball : balls) {
    if (is_moderate(ball) && arb_is_zero(ball) == 0) {
      const bool has_centre = arf_is_zero(arb_midref(ball)) == 0;
      const long own = has_centre ? ARF_EXP(arb_midref(ball)) : MAG_EXP(arb_radref(ball));
      exponent = std::max(exponent.value_or(own), own);
    }
  }
  top = top_for(exponent.value_or(0));
  clear_digits(exponent ? most_length : 0);
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const arb_struct* ball = balls[lane];
    double& own = radius.values[lane];
    own = is_moderate(ball) ? in_units(arb_radref(ball), digit_bits * low()) : HUGE_VAL;
    if (is_finite(lane) && arf_is_zero(arb_midref(ball)) == 0 &&
        write_digits(*this, lane, arb_midref(ball))) {
      own = std::nextafter(own + 1, HUGE_VAL);
    }
  }
  is_exact = radius.values == Lanes().values;
  finish_digits();
}

void LaneBall::get(arb_struct* ball, std::size_t lane) const {
  if (!is_finite(lane)) {
    arb_indeterminate(ball);
    return;
  }
  long first = 0;
  while (first < length && digits[first].values[lane] == 0) {
    ++first;
  }
  // The first digit that is not 0 outweighs all later ones, and so gives the sign.
  const long sign = first < length && digits[first].values[lane] < 0 ? -1 : 1;
  std::array<ulong, most_digits * digit_bits / FLINT_BITS + 2> limbs{};
  long carry = 0;
  for (long k = length - 1, bit = 0; k >= first; --k, bit += digit_bits) {
    const long sum = sign * static_cast<long>(digits[k].values[lane]) + carry;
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
  arb_mul_2exp_si(ball, ball, digit_bits * low());
}

double LaneBall::log_size(std::size_t lane) const {
  return std::logb(leading.values[lane]) + static_cast<double>(digit_bits * top);
}

double LaneBall::log_radius(std::size_t lane) const {
  return is_finite(lane)
             ? std::logb(radius.values[lane]) + 1 + static_cast<double>(digit_bits * low())
             : HUGE_VAL;
}

void LaneArithmetic::set_sum(LaneComplex& target, const LaneComplex& x, const LaneComplex& y,
                             double sign) const {
  set_dot(target.re, {{&one_, &x.re}, {&one_, &y.re, sign}}, length);
  set_dot(target.im, {{&one_, &x.im}, {&one_, &y.im, sign}}, length);
}

void LaneArithmetic::add_product(LaneComplex& target, const LaneComplex& summand,
                                 const LaneComplex& x, const LaneComplex& y, double sign) {
  const bool is_operand = &target == &x || &target == &y;
  set_dot(is_operand ? spare_ : target.im,
          {{&one_, &summand.im}, {&x.re, &y.im, sign}, {&x.im, &y.re, sign}}, length);
  set_dot(target.re, {{&one_, &summand.re}, {&x.re, &y.re, sign}, {&x.im, &y.im, -sign}}, length);
  if (is_operand) {
    std::swap(target.im, spare_);
  }
}

void LaneArithmetic::set_inverse(LaneComplex& target, const LaneComplex& x) {
  if (x.im.is_zero()) {
    invert(target.re, x.re);
    set_dot(target.im, {}, length);
    return;
  }
  set_dot(spare_, {{&x.re, &x.re}, {&x.im, &x.im}}, length);
  invert(spare_, spare_);
  set_dot(target.re, {{&x.re, &spare_}}, length);
  set_dot(target.im, {{&x.im, &spare_, -1}}, length);
}

/// Newton's method improves a guess y in rising precision. Only its last step needs a bound: with
/// the defect e = 1 − x·y, the inverse is y·(1 + e + e²/(1 − e)), and for |e| ≤ 1/2 the last term
/// is at most 2|e|² in size.
void LaneArithmetic::invert(LaneBall& target, const LaneBall& x) {
  const double least = power_of_base(2 - LaneBall::window);
  const Lanes rough =
      Lanes::apply([&](double v) { return std::abs(v) > least ? 1 / v : 0; }, x.leading);
  // The lanes that are smallest in x or in y start so many digits late.
  const long depth = -std::ilogb(std::max(x.smallest, least)) / LaneBall::digit_bits + 1;
  guess_ = LaneBall(rough, -x.top, depth + 4);
  std::array<long, 10> accuracies{std::max(length - depth, 1L)};
  std::size_t step = 0;
  for (; accuracies[step] > 4; ++step) {
    accuracies[step + 1] = accuracies[step] / 2 + 1;
  }
  for (; step > 0; --step) {
    const long own = std::min(accuracies[step] + depth + 1, length);
    set_dot(defect_, {{&one_, &one_}, {&x, &guess_, -1}}, own);
    set_dot(guess_, {{&one_, &guess_}, {&guess_, &defect_}}, own);
    guess_.drop_radius();
  }
  set_dot(defect_, {{&one_, &one_}, {&x, &guess_, -1}}, length);
  if (!defect_.is_zero()) {
    const double of_radius = power_of_base(-defect_.length);
    const double of_square = 2.01 * power_of_base(defect_.top + defect_.length);
    const double whole = 1.01 * power_of_base(defect_.top);
    const double tail = power_of_base(-LaneBall::window);
    const auto widened = [&](double centre, double radius) {
      const double size = std::abs(centre) + tail + radius * of_radius;
      return size * whole < 0.5 ? 1.01 * radius + size * size * of_square + 0x1p-60 : HUGE_VAL;
    };
    defect_.radius = Lanes::apply(widened, defect_.leading, defect_.radius);
    defect_.is_exact = false;
  }
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    lost[lane] = lost[lane] || !defect_.is_finite(lane);
  }
  set_dot(target, {{&one_, &guess_}, {&guess_, &defect_}}, length);
}

} // namespace pushforward
