// The three kinds of real number in which paths are tracked, and the complex numbers over them.
//
// A number of each kind has one or several *lanes*, which belong to different paths. `Doubles`
// holds a double for each lane.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "modular/arb.hpp"
#include "symbolic/rational.hpp"

namespace pushforward {

/// A float of Arb's, at the precision that `WorkingPrecision` has set.
class BigFloat {
public:
  using Doubles = std::array<double, 1>;

  BigFloat() { arf_init(value_); }
  explicit BigFloat(double x) : BigFloat() { arf_set_d(value_, x); }
  explicit BigFloat(const Doubles& x) : BigFloat(x[0]) {}
  explicit BigFloat(const arf_struct* x) : BigFloat() { arf_set(value_, x); }
  explicit BigFloat(const Rational& x) : BigFloat() {
    arf_set_fmpq(value_, x.raw(), bits(), ARF_RND_NEAR);
  }
  BigFloat(const BigFloat& other) : BigFloat(other.raw()) {}
  BigFloat(BigFloat&& other) noexcept : BigFloat() { arf_swap(value_, other.value_); }
  BigFloat& operator=(BigFloat other) noexcept {
    arf_swap(value_, other.value_);
    return *this;
  }
  ~BigFloat() { arf_clear(value_); }

  static long bits() { return WorkingPrecision::bits(); }
  double rounded() const { return arf_get_d(value_, ARF_RND_NEAR); }
  arf_struct* raw() { return value_; }
  const arf_struct* raw() const { return value_; }

  Doubles leading() const { return {rounded()}; }
  /// The binary logarithm, also where the number is out of the range of doubles.
  Doubles logarithm() const {
    if (arf_is_special(value_) != 0) {
      return {std::log2(rounded())};
    }
    const long exponent = arf_abs_bound_lt_2exp_si(value_);
    return {static_cast<double>(exponent) + std::log2(scaled(-exponent).rounded())};
  }
  BigFloat scaled(long exponent) const {
    BigFloat result;
    arf_mul_2exp_si(result.value_, value_, exponent);
    return result;
  }
  const BigFloat& in_lane(std::size_t /*lane*/) const { return *this; }
  void set_lane(std::size_t /*lane*/, const BigFloat& x) { *this = x; }
  void set_lane(std::size_t /*lane*/, double x) { arf_set_d(value_, x); }
  void copy_lane(std::size_t /*lane*/, const BigFloat& x, std::size_t /*its_lane*/) { *this = x; }

  friend BigFloat operator+(const BigFloat& x, const BigFloat& y) { return apply(arf_add, x, y); }
  friend BigFloat operator-(const BigFloat& x, const BigFloat& y) { return apply(arf_sub, x, y); }
  friend BigFloat operator/(const BigFloat& x, const BigFloat& y) { return apply(arf_div, x, y); }
  friend BigFloat operator*(const BigFloat& x, const BigFloat& y) {
    return apply(arf_mul_rnd_any, x, y);
  }
  friend bool is_anywhere_above(const BigFloat& first, const BigFloat& second) {
    return arf_cmp(first.value_, second.value_) > 0;
  }
  /// For each lane, `x` where `first` is above `second`, and else `y`.
  friend BigFloat if_above(const BigFloat& first, const BigFloat& second, const BigFloat& x,
                           const BigFloat& y) {
    return arf_cmp(first.value_, second.value_) > 0 ? x : y;
  }

private:
  template <class Operation>
  static BigFloat apply(Operation operation, const BigFloat& x, const BigFloat& y) {
    BigFloat result;
    operation(result.value_, x.value_, y.value_, bits(), ARF_RND_NEAR);
    return result;
  }

  arf_t value_{};
};

/// Doubles of eight paths side by side. The compiler turns each loop into vector instructions.
struct alignas(64) Lanes {
  using Doubles = std::array<double, 8>;

  Lanes() = default;
  explicit Lanes(double x) { values.fill(x); }
  explicit Lanes(const Doubles& x) : values(x) {}
  explicit Lanes(const Rational& x) : Lanes(BigFloat(x).rounded()) {}

  static constexpr long bits() { return 53; }
  const Doubles& leading() const { return values; }
  Doubles logarithm() const {
    Doubles result{};
    std::ranges::transform(values, result.begin(), [](double x) { return std::log2(x); });
    return result;
  }
  BigFloat in_lane(std::size_t lane) const { return BigFloat(values[lane]); }
  void set_lane(std::size_t lane, const BigFloat& x) { values[lane] = x.rounded(); }
  void set_lane(std::size_t lane, double x) { values[lane] = x; }
  void copy_lane(std::size_t lane, const Lanes& x, std::size_t its_lane) {
    values[lane] = x.values[its_lane];
  }

  template <class Operation, class... Operands>
  static Lanes apply(Operation operation, const Operands&... operands) {
    Lanes result;
#pragma omp simd
    for (std::size_t k = 0; k < Doubles().size(); ++k) {
      result.values[k] = operation(operands.values[k]...);
    }
    return result;
  }
  friend Lanes operator+(const Lanes& x, const Lanes& y) { return apply(std::plus(), x, y); }
  friend Lanes operator-(const Lanes& x, const Lanes& y) { return apply(std::minus(), x, y); }
  friend Lanes operator*(const Lanes& x, const Lanes& y) { return apply(std::multiplies(), x, y); }
  friend Lanes operator/(const Lanes& x, const Lanes& y) { return apply(std::divides(), x, y); }
  friend bool is_anywhere_above(const Lanes& first, const Lanes& second) {
    long count = 0;
#pragma omp simd reduction(+ : count)
    for (std::size_t k = 0; k < Doubles().size(); ++k) {
      count += first.values[k] > second.values[k] ? 1 : 0;
    }
    return count > 0;
  }
  friend Lanes if_above(const Lanes& first, const Lanes& second, const Lanes& x, const Lanes& y) {
    const auto pick = [](double a, double b, double c, double d) { return a > b ? c : d; };
    return apply(pick, first, second, x, y);
  }

  Doubles values{};
};

/// Unevaluated sums of two doubles, after Dekker, "A floating-point technique for extending the
/// available precision" (1971). The compiler must not fuse their products and sums.
struct DoubleDouble {
  using Doubles = Lanes::Doubles;

  DoubleDouble() = default;
  DoubleDouble(const Lanes& own_high, const Lanes& own_low) : high(own_high), low(own_low) {}
  explicit DoubleDouble(double x) : high(x) {}
  explicit DoubleDouble(const Doubles& x) : high(x) {}
  explicit DoubleDouble(const Rational& x)
      : high(x), low((BigFloat(x) - high.in_lane(0)).rounded()) {}

  static constexpr long bits() { return 104; }
  const Doubles& leading() const { return high.values; }
  Doubles logarithm() const { return high.logarithm(); }
  BigFloat in_lane(std::size_t lane) const { return high.in_lane(lane) + low.in_lane(lane); }
  void set_lane(std::size_t lane, const BigFloat& x) {
    high.set_lane(lane, x);
    low.set_lane(lane, x - high.in_lane(lane));
  }
  void set_lane(std::size_t lane, double x) {
    high.set_lane(lane, x);
    low.set_lane(lane, 0.0);
  }
  void copy_lane(std::size_t lane, const DoubleDouble& x, std::size_t its_lane) {
    high.copy_lane(lane, x.high, its_lane);
    low.copy_lane(lane, x.low, its_lane);
  }

  /// The sum of two doubles, with its rounding error as the low part.
  static DoubleDouble exact_sum(const Lanes& x, const Lanes& y) {
    const Lanes sum = x + y;
    const Lanes part_of_y = sum - x;
    return {sum, (x - (sum - part_of_y)) + (y - part_of_y)};
  }
  /// The same, where y is at most a rounding error of x or of its operands.
  static DoubleDouble normalised(const Lanes& x, const Lanes& y) {
    const Lanes sum = x + y;
    return {sum, y - (sum - x)};
  }
  friend DoubleDouble operator+(const DoubleDouble& x, const DoubleDouble& y) {
    const DoubleDouble sum = exact_sum(x.high, y.high);
    return normalised(sum.high, sum.low + (x.low + y.low));
  }
  friend DoubleDouble operator-(const DoubleDouble& x, const DoubleDouble& y) {
    return x + DoubleDouble(Lanes() - y.high, Lanes() - y.low);
  }
  friend DoubleDouble operator*(const DoubleDouble& x, const DoubleDouble& y) {
    const Lanes product = x.high * y.high;
    const Lanes error = Lanes::apply(
        [](double a, double b, double c) { return std::fma(a, b, -c); }, x.high, y.high, product);
    return normalised(product, error + (x.high * y.low + x.low * y.high));
  }
  friend DoubleDouble operator/(const DoubleDouble& x, const DoubleDouble& y) {
    const Lanes first = x.high / y.high;
    return normalised(first, (x - y * DoubleDouble(first, Lanes())).high / y.high);
  }
  friend bool is_anywhere_above(const DoubleDouble& first, const DoubleDouble& second) {
    return is_anywhere_above(first.high, second.high);
  }
  friend DoubleDouble if_above(const DoubleDouble& first, const DoubleDouble& second,
                               const DoubleDouble& x, const DoubleDouble& y) {
    return {if_above(first.high, second.high, x.high, y.high),
            if_above(first.high, second.high, x.low, y.low)};
  }

  Lanes high;
  Lanes low;
};

/// std::complex takes only the built-in floats.
template <class Real> struct Complex {
  Complex() = default;
  // Lanes are too wide to pass by value, and Arb's floats are moved.
  Complex(const Real& real, const Real& imaginary = Real()) : re(real), im(imaginary) {}
  Complex(Real&& real, Real&& imaginary) : re(std::move(real)), im(std::move(imaginary)) {}
  explicit Complex(const Rational& x) requires(!std::is_same_v<Real, Rational>) : re(x) {}

  friend Complex operator+(const Complex& x, const Complex& y) {
    return {x.re + y.re, x.im + y.im};
  }
  friend Complex operator-(const Complex& x, const Complex& y) {
    return {x.re - y.re, x.im - y.im};
  }
  friend Complex operator*(const Real& x, const Complex& y) { return {x * y.re, x * y.im}; }
  friend Complex operator*(const Complex& x, const Complex& y) {
    return {x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
  }
  friend bool operator==(const Complex& x, const Complex& y) = default;
  /// The square of the absolute value.
  friend Real norm(const Complex& x) { return x.re * x.re + x.im * x.im; }
  friend Complex inverse(const Complex& x) {
    return (Real(1.0) / norm(x)) * Complex(x.re, Real() - x.im);
  }
  friend Complex if_above(const Real& first, const Real& second, const Complex& x,
                          const Complex& y) {
    return {if_above(first, second, x.re, y.re), if_above(first, second, x.im, y.im)};
  }

  Real re{};
  Real im{};
};

template <class Real> using Coordinates = std::vector<Complex<Real>>;

/// Exact values of the parameters, which each precision rounds for itself.
using Parameters = Coordinates<Rational>;

inline bool are_real(const Parameters& parameters) {
  return std::ranges::all_of(parameters, &Rational::is_zero, &Complex<Rational>::im);
}

template <class Real> Coordinates<Real> rounded_to(const Parameters& parameters) {
  Coordinates<Real> values;
  for (const Complex<Rational>& value : parameters) {
    values.emplace_back(Real(value.re), Real(value.im));
  }
  return values;
}

} // namespace pushforward
