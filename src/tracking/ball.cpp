#include "tracking/ball.hpp"

namespace pushforward {

namespace {

double logarithm_of(const mag_struct* x) {
  if (mag_is_special(x) != 0) {
    return mag_is_zero(x) != 0 ? -HUGE_VAL : HUGE_VAL;
  }
  return fmpz_get_d(MAG_EXPREF(x)) + std::log2(static_cast<double>(MAG_MAN(x))) - MAG_BITS;
}

} // namespace

Ball Ball::conjugate() const {
  Ball result;
  acb_conj(result.value_, value_);
  return result;
}

double Ball::log_size() const {
  Ball bound;
  acb_get_mag(arb_radref(bound.re()), value_);
  return logarithm_of(arb_radref(bound.re()));
}

double Ball::log_radius() const {
  return is_finite() ? std::max(logarithm_of(arb_radref(re())), logarithm_of(arb_radref(im())))
                     : HUGE_VAL;
}

BallProgram::BallProgram(const Program& program, const Parameters& fixed, long bits)
    : program_(program) {
  const WorkingPrecision precision(bits);
  registers_ = program.registers<Ball>();
  for (std::size_t k = 0; k < fixed.size(); ++k) {
    registers_[program.inputs - fixed.size() + k] = Ball(fixed[k]);
  }
  run_steps(std::span(program.steps).first(program.prelude), bits);
}

void BallProgram::run(std::span<const Ball> moving, long bits) {
  for (std::size_t k = 0; k < moving.size(); ++k) {
    acb_set_round(registers_[k].raw(), moving[k].raw(), bits);
  }
  run_steps(std::span(program_.steps).subspan(program_.prelude), bits);
}

bool BallProgram::is_finite() const {
  return std::ranges::all_of(program_.outputs,
                             [&](Register output) { return registers_[output].is_finite(); });
}

/// Unlike Program::run it works in place, since a new ball would allocate.
void BallProgram::run_steps(std::span<const Program::Step> steps, long bits) {
  using enum Program::Operation;
  for (const Program::Step& step : steps) {
    Ball& target = registers_[step.target];
    const Ball& left = registers_[step.left];
    const Ball& right = registers_[step.right];
    switch (step.operation) {
    case add:
      target.set_sum(left, right, bits);
      break;
    case subtract:
      target.set_difference(left, right, bits);
      break;
    case multiply:
      target.set_product(left, right, bits);
      break;
    case invert:
      target.set_inverse(left, bits);
      break;
    case add_product:
      product_.set_product(left, right, bits);
      target.set_sum(registers_[step.third], product_, bits);
      break;
    case subtract_product:
      product_.set_product(left, right, bits);
      target.set_difference(registers_[step.third], product_, bits);
    }
  }
}

} // namespace pushforward
