// Complex balls of Arb's, and programs that run in them. Each operation encloses the exact result
// for all points of its operands. A ball whose imaginary part is exactly 0 costs a real one.
#pragma once

#include <optional>

#include "tracking/program.hpp"
#include "tracking/reals.hpp"

namespace pushforward {

/// Its operators take the precision that `WorkingPrecision` has set.
class Ball {
public:
  Ball() { acb_init(value_); }
  explicit Ball(const Rational& x) : Ball(Complex<Rational>(x)) {}
  explicit Ball(const Complex<Rational>& x) : Ball() {
    arb_set_fmpq(re(), x.re.raw(), WorkingPrecision::bits());
    arb_set_fmpq(im(), x.im.raw(), WorkingPrecision::bits());
  }
  explicit Ball(const Complex<BigFloat>& x) : Ball() {
    arb_set_arf(re(), x.re.raw());
    arb_set_arf(im(), x.im.raw());
  }
  Ball(const Ball& other) : Ball() { acb_set(value_, other.value_); }
  Ball(Ball&& other) noexcept : Ball() { acb_swap(value_, other.value_); }
  Ball& operator=(const Ball& other) { // NOLINT(cert-oop54-cpp): Arb allows it, and keeps the room.
    acb_set(value_, other.value_);
    return *this;
  }
  Ball& operator=(Ball&& other) noexcept {
    acb_swap(value_, other.value_);
    return *this;
  }
  ~Ball() { acb_clear(value_); }

  /// These four overwrite the ball, which may be an operand. An inverse is not finite if its
  /// operand may be 0.
  void set_sum(const Ball& x, const Ball& y, long bits) { set(arb_add, acb_add, x, y, bits); }
  void set_difference(const Ball& x, const Ball& y, long bits) {
    set(arb_sub, acb_sub, x, y, bits);
  }
  void set_product(const Ball& x, const Ball& y, long bits) { set(arb_mul, acb_mul, x, y, bits); }
  void set_inverse(const Ball& x, long bits) { acb_inv(value_, x.value_, bits); }

  friend Ball operator+(const Ball& x, const Ball& y) { return made(&Ball::set_sum, x, y); }
  friend Ball operator-(const Ball& x, const Ball& y) { return made(&Ball::set_difference, x, y); }
  friend Ball operator*(const Ball& x, const Ball& y) { return made(&Ball::set_product, x, y); }
  friend Ball inverse(const Ball& x) { return made(&Ball::set_inverse, x); }
  Ball conjugate() const;
  Complex<BigFloat> centre() const {
    return {BigFloat(arb_midref(re())), BigFloat(arb_midref(im()))};
  }

  bool is_real() const { return arb_is_zero(im()) != 0; }
  bool is_finite() const { return acb_is_finite(value_) != 0; }
  bool may_be_zero() const { return acb_contains_zero(value_) != 0; }
  bool contains(const Ball& other) const { return acb_contains(value_, other.value_) != 0; }
  bool overlaps(const Ball& other) const { return acb_overlaps(value_, other.value_) != 0; }
  /// The binary logarithms of an upper bound on the absolute value, and of the radius.
  double log_size() const;
  double log_radius() const;

  acb_struct* raw() { return value_; }
  const acb_struct* raw() const { return value_; }
  arb_struct* re() { return acb_realref(value_); }
  arb_struct* im() { return acb_imagref(value_); }
  const arb_struct* re() const { return acb_realref(value_); }
  const arb_struct* im() const { return acb_imagref(value_); }

private:
  template <class OnReals, class OnAny>
  void set(OnReals on_reals, OnAny on_any, const Ball& x, const Ball& y, long bits) {
    if (x.is_real() && y.is_real() && is_real()) {
      on_reals(re(), x.re(), y.re(), bits);
    } else {
      on_any(value_, x.value_, y.value_, bits);
    }
  }

  template <class Setter, class... Operands> static Ball made(Setter setter, const Operands&... x) {
    Ball result;
    (result.*setter)(x..., WorkingPrecision::bits());
    return result;
  }

  acb_t value_{};
};

using BallVector = std::vector<Ball>;

/// A program with values for its fixed inputs. Only the main thread makes one, and each other
/// thread works on a copy.
class BallProgram {
public:
  /// The program outlives it. No run is more precise than these bits.
  BallProgram(const Program& program, const Parameters& fixed, long bits);

  void run(std::span<const Ball> moving, long bits);
  std::size_t size() const { return program_.outputs.size() - program_.guards; }
  const Ball& operator[](std::size_t output) const { return registers_[program_.outputs[output]]; }
  bool is_finite() const;
  const Program& program() const { return program_; }
  const BallVector& registers() const { return registers_; }

private:
  void run_steps(std::span<const Program::Step> steps, long bits);

  const Program& program_;
  BallVector registers_;
  Ball product_;
};

} // namespace pushforward
