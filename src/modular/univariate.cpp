#include "modular/univariate.hpp"

#include <algorithm>

namespace pushforward {

namespace {

std::vector<mp_limb_t> limbs(std::span<const Word> words) { return {words.begin(), words.end()}; }

Words words(const mp_limb_t* first, std::size_t count) {
  Words result(count);
  std::transform(first, first + count, result.begin(),
                 [](mp_limb_t limb) { return static_cast<Word>(limb); });
  return result;
}

slong length(std::span<const Word> words) { return static_cast<slong>(words.size()); }

} // namespace

Univariate::Univariate(const PrimeField& field, std::span<const Word> coefficients) {
  nmod_poly_init2(poly_, field.prime(), length(coefficients));
  std::ranges::copy(coefficients, poly_->coeffs);
  poly_->length = length(coefficients);
  _nmod_poly_normalise(poly_);
}

Univariate::Univariate(const Univariate& other) {
  nmod_poly_init_mod(poly_, other.poly_->mod);
  nmod_poly_set(poly_, other.poly_);
}

Univariate::Univariate(Univariate&& other) noexcept {
  nmod_poly_init_mod(poly_, other.poly_->mod);
  std::swap(*poly_, *other.poly_);
}

Univariate& Univariate::operator=(Univariate other) noexcept {
  std::swap(*poly_, *other.poly_);
  return *this;
}

Univariate Univariate::constant(const PrimeField& field, Word value) {
  return Univariate(field, {&value, 1});
}

Univariate Univariate::with_roots(const PrimeField& field, std::span<const Word> roots) {
  Univariate result(field);
  nmod_poly_product_roots_nmod_vec(result.poly_, limbs(roots).data(), length(roots));
  return result;
}

Univariate Univariate::through(const PrimeField& field, std::span<const Word> nodes,
                               std::span<const Word> values) {
  Univariate result(field);
  nmod_poly_interpolate_nmod_vec_fast(result.poly_, limbs(nodes).data(), limbs(values).data(),
                                      length(nodes));
  return result;
}

Word Univariate::coefficient(long power) const {
  return power < 0 ? 0 : static_cast<Word>(nmod_poly_get_coeff_ui(poly_, power));
}

Words Univariate::coefficients(std::size_t count) const {
  Words result = words(poly_->coeffs, std::min<std::size_t>(count, poly_->length));
  result.resize(count);
  return result;
}

Word Univariate::operator()(Word t) const {
  return static_cast<Word>(nmod_poly_evaluate_nmod(poly_, t));
}

Words Univariate::operator()(std::span<const Word> nodes) const {
  std::vector<mp_limb_t> values(nodes.size());
  nmod_poly_evaluate_nmod_vec(values.data(), poly_, limbs(nodes).data(), length(nodes));
  return words(values.data(), values.size());
}

Univariate operator*(const Univariate& x, const Univariate& y) {
  Univariate result(x.field());
  nmod_poly_mul(result.poly_, x.poly_, y.poly_);
  return result;
}

Univariate operator+(const Univariate& x, const Univariate& y) {
  Univariate result(x.field());
  nmod_poly_add(result.poly_, x.poly_, y.poly_);
  return result;
}

Univariate operator-(const Univariate& x, const Univariate& y) {
  Univariate result(x.field());
  nmod_poly_sub(result.poly_, x.poly_, y.poly_);
  return result;
}

Univariate Univariate::scaled(Word factor) const {
  Univariate result(field());
  nmod_poly_scalar_mul_nmod(result.poly_, poly_, factor);
  return result;
}

Univariate Univariate::derivative() const {
  Univariate result(field());
  nmod_poly_derivative(result.poly_, poly_);
  return result;
}

std::pair<Univariate, Univariate> Univariate::divided(const Univariate& divisor) const {
  std::pair<Univariate, Univariate> result{Univariate(field()), Univariate(field())};
  nmod_poly_divrem(result.first.poly_, result.second.poly_, poly_, divisor.poly_);
  return result;
}

std::optional<Univariate> Univariate::divided_exactly(const Univariate& divisor) const {
  if (divisor.degree() < 0) {
    return std::nullopt;
  }
  auto [quotient, remainder] = divided(divisor);
  return remainder.degree() < 0 ? std::optional(std::move(quotient)) : std::nullopt;
}

Univariate gcd(const Univariate& x, const Univariate& y) {
  Univariate result(x.field());
  nmod_poly_gcd(result.poly_, x.poly_, y.poly_);
  return result;
}

Word resultant(const Univariate& x, const Univariate& y) {
  return static_cast<Word>(nmod_poly_resultant(x.poly_, y.poly_));
}

Words Univariate::inverse_series(std::size_t count) const {
  Univariate result(field());
  nmod_poly_inv_series(result.poly_, poly_, static_cast<slong>(count));
  return result.coefficients(count);
}

Univariate Univariate::numerator_of(std::span<const Word> sequence) const {
  const std::span<const Word> head = sequence.first(degree());
  Univariate result = *this * Univariate(field(), Words(head.rbegin(), head.rend()));
  nmod_poly_shift_right(result.poly_, result.poly_, degree());
  return result;
}

Words Univariate::roots() const {
  if (degree() < 1) {
    return {};
  }
  Scoped<nmod_poly_factor_struct> factors(nmod_poly_factor_init, nmod_poly_factor_clear);
  nmod_poly_roots(factors, poly_, 0);
  Words result;
  for (slong i = 0; i < factors->num; ++i) {
    result.push_back(field().negate(static_cast<Word>(factors->p[i].coeffs[0])));
  }
  std::ranges::sort(result);
  return result;
}

Univariate Univariate::monic() const { return scaled(field().inverse(coefficient(degree()))); }

std::vector<std::pair<Univariate, long>>
Univariate::listed(const nmod_poly_factor_struct* factors) const {
  std::vector<std::pair<Univariate, long>> result;
  for (slong i = 0; i < factors->num; ++i) {
    result.emplace_back(
        Univariate(field(), words(factors->p[i].coeffs, factors->p[i].length)).monic(),
        factors->exp[i]);
  }
  return result;
}

/// FLINT's order is random, and all ranks must take the factors in the same one.
std::vector<std::pair<Univariate, long>> Univariate::irreducible_factors() const {
  Scoped<nmod_poly_factor_struct> factors(nmod_poly_factor_init, nmod_poly_factor_clear);
  if (degree() > 0) {
    nmod_poly_factor(factors, poly_);
  }
  auto result = listed(factors);
  std::ranges::sort(result, {}, [](const auto& factor) {
    return factor.first.coefficients(factor.first.degree());
  });
  return result;
}

std::vector<std::pair<Univariate, long>> Univariate::squarefree_factors() const {
  Scoped<nmod_poly_factor_struct> factors(nmod_poly_factor_init, nmod_poly_factor_clear);
  if (degree() > 0) {
    nmod_poly_factor_squarefree(factors, monic().poly_);
  }
  return listed(factors);
}

Recurrence::Recurrence(const PrimeField& field) : field_(field) {
  nmod_berlekamp_massey_init(state_, field.prime());
}

void Recurrence::append(std::span<const Word> terms) {
  nmod_berlekamp_massey_add_points(state_, limbs(terms).data(), length(terms));
}

std::optional<Univariate> Recurrence::settled(std::size_t spare) {
  nmod_berlekamp_massey_reduce(state_);
  const nmod_poly_struct* minimal = nmod_berlekamp_massey_V_poly(state_);
  const slong degree = nmod_poly_degree(minimal);
  const slong terms = nmod_berlekamp_massey_point_count(state_);
  if (2 * degree + static_cast<slong>(spare) > terms ||
      nmod_poly_degree(nmod_berlekamp_massey_R_poly(state_)) >= degree) {
    return std::nullopt;
  }
  return Univariate(field_, words(minimal->coeffs, minimal->length)).monic();
}

} // namespace pushforward
