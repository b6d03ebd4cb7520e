// Fractions with denominators up to q lie about 1/q² apart. So a ball of a far smaller radius holds
// one only by a rare chance, or because that fraction is its value.
#include "tracking/recognition.hpp"

#include "support/limits.hpp"

namespace pushforward {

namespace {

Rational exactly(const arf_struct* x) {
  Rational value;
  arf_get_fmpq(value.raw(), x);
  return value;
}

/// The simplest fraction in a ball, and the bits to spare, which are negative where it is chance.
std::pair<Rational, double> simplest_in(const Ball& ball) {
  constexpr auto most = static_cast<double>(limits::tracked_bits);
  const double size = ball.log_size();
  if (ball.log_radius() > -evidence_bits || arb_contains_zero(ball.im()) == 0 || size > most ||
      (size < -most && !ball.may_be_zero())) {
    return {0, -1};
  }
  Rational simplest;
  if (!ball.may_be_zero()) {
    const Rational centre = exactly(arb_midref(ball.re()));
    Scoped<arf_struct> radius(arf_init, arf_clear);
    arf_set_mag(radius, arb_radref(ball.re()));
    const Rational reach = exactly(radius);
    fmpq_simplest_between(simplest.raw(), (centre - reach).raw(), (centre + reach).raw());
  }
  const auto bits = static_cast<double>(simplest.denominator().bits());
  return {simplest, -ball.log_radius() - 2 * bits - evidence_bits};
}

} // namespace

std::optional<Rational> Recogniser::operator()(const Ball& ball, const Rational& hint) {
  const WorkingPrecision precision(std::max(acb_bits(ball.raw()), 1L) +
                                   static_cast<long>(hint.bits()));
  const auto [multiple, spare] = simplest_in(ball * Ball(hint));
  if (spare < 0) {
    return hint == 1 ? std::nullopt : (*this)(ball);
  }
  spare_bits_ = std::min(spare_bits_, spare);
  return multiple / hint;
}

} // namespace pushforward
