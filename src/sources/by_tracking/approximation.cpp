#include "sources/by_tracking/approximation.hpp"

namespace pushforward {

std::optional<Approximation> approximation_of(const Ball& ball, long bits) {
  Approximation found;
  if (acb_is_zero(ball.raw()) != 0) {
    return found;
  }
  if (!ball.is_finite() || ball.may_be_zero() || acb_rel_accuracy_bits(ball.raw()) < bits + 2) {
    return std::nullopt;
  }
  Scoped<arf_struct> rounded(arf_init, arf_clear);
  for (const auto& [part, value] : {std::pair(ball.re(), &found.re), {ball.im(), &found.im}}) {
    if (arb_contains_zero(part) == 0) {
      if (arb_rel_accuracy_bits(part) < bits) {
        return std::nullopt;
      }
      arf_set_round(rounded, arb_midref(part), bits + 2, ARF_RND_NEAR);
      arf_get_fmpq(value->raw(), rounded);
    }
  }
  return found;
}

BallVector isolated_roots(const Polynomial& polynomial, long bits) {
  const long degree = polynomial.total_degree();
  expect_work(tuning::operations_per_call * static_cast<double>(degree * degree) *
              (static_cast<double>(bits) + polynomial.words()));
  Scoped<fmpz_poly_struct> dense(fmpz_poly_init, fmpz_poly_clear);
  for (const auto& [coefficient, exponents] : polynomial.normalised().terms()) {
    fmpz_poly_set_coeff_fmpz(dense, *std::ranges::max_element(exponents),
                             fmpq_numref(coefficient.raw()));
  }
  static_assert(sizeof(Ball) == sizeof(acb_struct));
  BallVector roots(degree);
  arb_fmpz_poly_complex_roots(roots[0].raw(), dense, 0, bits);
  return roots;
}

} // namespace pushforward
