// Real and complex balls of eight roots side by side, in a few hundred to a few thousand bits.
//
// At such precisions most of Arb's time is overhead. Here a centre is a row of small integers in
// doubles, so vector instructions multiply them without any rounding. The eight lanes share one
// exponent, and so no lane is ever shifted by itself. A lane that is far smaller than the others
// keeps fewer bits, and its radius says so: as in Arb, each operation encloses the exact result.
#pragma once

#include <bitset>

#include "tracking/ball.hpp"

namespace pushforward {

inline constexpr std::size_t lane_count = Lanes::Doubles().size();

/// With the base B = 2^digit_bits, a lane's centre is Σ digits[k]·B^(top − 1 − k).
struct LaneBall {
  /// A digit is an integer of at most B/2 + 129 in size. So a double holds the exact sum of 511
  /// products of digits, and a column of three products of balls has fewer.
  static constexpr long digit_bits = 23;
  static constexpr double base = 1 << digit_bits;
  static constexpr long most_digits = 160;
  /// So many zeros follow the digits, which spares the product a test.
  static constexpr long padding = 3;
  /// So many digits enter `leading`.
  static constexpr long window = 12;

  /// The exact 0.
  LaneBall() = default;
  /// Exactly x·B^exponent, up to the bits of x that lie below so many digits. Each x is finite.
  LaneBall(const Lanes& x, long exponent, long most_length);

  /// Encloses a ball of Arb's in each lane, with at most so many digits.
  void set(std::span<const arb_struct* const, lane_count> balls, long most_length);
  void get(arb_struct* ball, std::size_t lane) const;
  void drop_radius() {
    radius = Lanes();
    is_exact = true;
  }

  long low() const { return top - length; }
  bool is_zero() const { return length == 0 && is_exact; }
  bool is_finite(std::size_t lane) const { return radius.values[lane] < HUGE_VAL; }
  /// Estimates of the binary logarithms of the centre and of the radius.
  double log_size(std::size_t lane) const;
  double log_radius(std::size_t lane) const;

  /// The centre divided by B^top. It errs by less than 2^−45 of itself plus B^−window.
  Lanes leading;
  /// In units of B^low. It is infinite or NaN in a lane that has no value.
  Lanes radius;
  std::vector<Lanes> digits;
  long length = 0;
  long top = 0;
  /// The least size of `leading` among the lanes.
  double smallest = 0;
  bool is_exact = true;

private:
  void clear_digits(long count);
  void finish_digits();
};

/// At least B^exponent, and equal to it unless that is tiny or past the range of doubles.
double power_of_base(long exponent);

struct LaneProduct {
  const LaneBall* left;
  const LaneBall* right;
  double sign = 1;
};

/// The sum of up to three products, to so many digits. The target may be an operand.
void set_dot(LaneBall& target, std::initializer_list<LaneProduct> products, long length);

using LaneComplex = Complex<LaneBall>;

/// The operations of a program, with the room that they need. A target may be an operand. A ball
/// whose imaginary part is exactly 0 costs a real one.
class LaneArithmetic {
public:
  /// The count of digits of each result.
  long length = 1;

  /// x + sign·y.
  void set_sum(LaneComplex& target, const LaneComplex& x, const LaneComplex& y, double sign) const;
  void set_product(LaneComplex& target, const LaneComplex& x, const LaneComplex& y) {
    add_product(target, zero_, x, y, 1);
  }
  /// summand + sign·x·y.
  void add_product(LaneComplex& target, const LaneComplex& summand, const LaneComplex& x,
                   const LaneComplex& y, double sign);
  /// Marks the lanes in which x may be 0 as lost. Their values are then meaningless.
  void set_inverse(LaneComplex& target, const LaneComplex& x);

  std::bitset<lane_count> lost;

private:
  void invert(LaneBall& target, const LaneBall& x);

  LaneBall one_{Lanes(1.0), 0, 1};
  LaneComplex zero_;
  LaneBall spare_;
  LaneBall guess_;
  LaneBall defect_;
};

} // namespace pushforward
