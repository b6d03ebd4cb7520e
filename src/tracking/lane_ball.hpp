// Real and complex balls of eight roots side by side, in a few hundred to a few thousand bits.
//
// At such precisions most of Arb's time is overhead. Here a centre is a row of small integers in
// doubles, so vector instructions multiply them without any rounding. Each lane has its own
// exponent, which counts whole digits, so a lane is shifted by blends. As in Arb, each operation
// encloses the exact result.
#pragma once

#include <bit>
#include <bitset>

#include "tracking/ball.hpp"

namespace pushforward {

inline constexpr std::size_t lane_count = Lanes::Doubles().size();

/// With the base B = 2^digit_bits, a part of a lane's centre is Σ digit(k)·B^(top − 1 − k). The
/// real and the imaginary part share their exponent and their radius. One of the first digits is
/// not 0, unless far more has cancelled in that lane than in others.
struct LaneBall {
  /// A digit is an integer of at most B/2 + 129 in size. So a double holds the exact sum of 511
  /// products of digits, and a column of a complex product with a summand has fewer.
  static constexpr long digit_bits = 23;
  static constexpr double base = 1 << digit_bits;
  static constexpr long most_digits = 160;
  /// So many zeros follow the digits, which spares the product a test.
  static constexpr long padding = 3;
  /// So many digits enter `leading`.
  static constexpr long window = 4;

  /// The exact 0.
  LaneBall() = default;
  /// Exactly these small integers.
  explicit LaneBall(const Lanes& x) { set(x * Lanes(1 / base), Lanes(1.0), 1); }

  /// Exactly x·B^exponent, up to the bits of x that lie below so many digits. Each |x| is at most
  /// 1/2.
  void set(const Lanes& x, const Lanes& exponent, long most_length);
  /// Encloses a ball of Arb's in each lane, with at most so many digits.
  void set(std::span<const Ball* const, lane_count> balls, long most_length);
  Ball in_lane(std::size_t lane) const;
  void drop_radius() {
    radius = Lanes();
    is_exact = true;
  }

  long low(std::size_t lane) const { return static_cast<long>(top.values[lane]) - length; }
  bool is_zero() const { return length == 0 && is_exact; }
  bool is_finite(std::size_t lane) const { return radius.values[lane] < HUGE_VAL; }
  /// Estimates of the binary logarithms of the centre and of the radius.
  double log_size(std::size_t lane) const;
  double log_radius(std::size_t lane) const;

  /// The real part of the centre, and |Re| + |Im|, both divided by B^top. They err by less than
  /// 2^−45 of themselves plus 2·B^−window.
  Lanes leading;
  Lanes size;
  /// In units of B^low. It is infinite or NaN in a lane that has no value.
  Lanes radius;
  /// Integers.
  Lanes top;
  /// The parts alternate.
  std::vector<Lanes> digits;
  long length = 0;
  /// A real ball has one, and its imaginary part is exactly 0.
  long parts = 1;
  bool is_exact = true;

private:
  void clear_digits(long count, long own_parts);
  void finish_digits();
  void get(arb_struct* ball, long part, std::size_t lane) const;
};

/// Products of smaller powers of B would leave the normal doubles.
inline constexpr long least_power_of_base = -20;

/// At least B^exponent, and equal to it unless that is tiny or past the range of doubles.
inline double power_of_base(long exponent) {
  const long field = LaneBall::digit_bits * std::clamp(exponent, least_power_of_base, 100L) + 1023;
  return std::bit_cast<double>(std::min(field, 2047L) << 52);
}

struct LaneProduct {
  const LaneBall* left;
  const LaneBall* right;
  double sign = 1;
  bool conjugates_left = false;
};

/// The sum of one or two products, to so many digits. Of two, one has a factor of one digit. The
/// target may be an operand.
void set_dot(LaneBall& target, std::initializer_list<LaneProduct> products, long length);

/// The operations of a program, with the room that they need. A target may be an operand.
class LaneArithmetic {
public:
  /// The count of digits of each result.
  long length = 1;

  /// x + sign·y.
  void set_sum(LaneBall& target, const LaneBall& x, const LaneBall& y, double sign) const {
    set_dot(target, {{&one_, &x}, {&one_, &y, sign}}, length);
  }
  void set_product(LaneBall& target, const LaneBall& x, const LaneBall& y) const {
    set_dot(target, {{&x, &y}}, length);
  }
  /// summand + sign·x·y.
  void add_product(LaneBall& target, const LaneBall& summand, const LaneBall& x, const LaneBall& y,
                   double sign) const {
    set_dot(target, {{&one_, &summand}, {&x, &y, sign}}, length);
  }
  /// Marks the lanes in which x may be 0 as lost. Their values are then meaningless.
  void set_inverse(LaneBall& target, const LaneBall& x);
  /// The same, but far quicker and only to twice the bits of the guess, unless that is 0 or far
  /// off. The guess is then replaced by the centre of the result.
  void set_inverse(LaneBall& target, const LaneBall& x, LaneBall& guess);

  std::bitset<lane_count> lost;

private:
  void invert_real(LaneBall& target, const LaneBall& x);
  std::bitset<lane_count> find_defect(const LaneBall& x, const LaneBall& guess);

  LaneBall one_{Lanes(1.0)};
  LaneBall norm_;
  LaneBall guess_;
  LaneBall defect_;
};

} // namespace pushforward
