// Construction, inspection and ring operations. Division and factors are in
// polynomial_division.cpp.
#include "symbolic/polynomial.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "support/budget.hpp"
#include "support/interrupt.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// Precedes a sum or product of so many words.
void expect_arithmetic(double words) {
  spend(tuning::operations_per_call + tuning::operations_per_word * words);
  expect_work(tuning::operations_per_word * words);
}

std::uint64_t digest_of(const fmpz* integer) {
  if (!COEFF_IS_MPZ(*integer)) {
    return *integer;
  }
  const mpz_srcptr large = COEFF_TO_PTR(*integer);
  Digest digest;
  for (const ulong limb : std::span(mpz_limbs_read(large), mpz_size(large))) {
    digest.add(limb);
  }
  return digest.add(mpz_sgn(large)).value();
}

} // namespace

Polynomial::Data::Data(Ring owner) : ring(std::move(owner)) {
  fmpq_mpoly_init(poly, ring.context());
}

Polynomial::Polynomial(const Ring& ring, const Rational& constant) : Polynomial(ring) {
  fmpq_mpoly_set_fmpq(draft(), constant.raw(), context());
  reduce_coefficients();
}

Polynomial::Polynomial(const Ring& ring, std::span<const Term> terms) : Polynomial(ring) {
  Rational denominator = 1;
  for (const Term& term : terms) {
    fmpz* multiple = fmpq_numref(denominator.raw());
    fmpz_lcm(multiple, multiple, fmpq_denref(term.coefficient.raw()));
  }
  std::vector<ulong> exponents;
  for (const Term& term : terms) {
    exponents.assign(term.exponents.begin(), term.exponents.end());
    const Rational whole = term.coefficient * denominator;
    fmpz_mpoly_push_term_fmpz_ui(draft()->zpoly, fmpq_numref(whole.raw()), exponents.data(),
                                 context()->zctx);
  }
  fmpq_inv(draft()->content, denominator.raw());
  fmpz_mpoly_sort_terms(draft()->zpoly, context()->zctx);
  fmpq_mpoly_combine_like_terms(draft(), context());
  reduce();
}

Polynomial Polynomial::variable(const Ring& ring, std::size_t slot) {
  Polynomial result(ring);
  fmpq_mpoly_gen(result.draft(), static_cast<slong>(slot), ring.context());
  return result.reduce();
}

Polynomial Polynomial::univariate(const Ring& ring, std::span<const Rational> coefficients) {
  std::vector<Term> terms;
  Exponents monomial(ring.slots());
  for (const Rational& coefficient : coefficients) {
    terms.push_back({coefficient, monomial});
    ++monomial[0];
  }
  return {ring, terms};
}

Polynomial& Polynomial::reduce() {
  const Constants& constants = ring().constants();
  const auto generator = static_cast<slong>(ring().generator_slot());
  if (constants.is_extension() && fmpq_mpoly_degree_si(raw(), generator, context()) + 1 >=
                                      static_cast<slong>(constants.minimal_polynomial().size())) {
    Polynomial minimal(ring());
    std::vector<ulong> exponents(ring().slots());
    for (const Rational& coefficient : constants.minimal_polynomial()) {
      fmpq_mpoly_set_coeff_fmpq_ui(minimal.draft(), coefficient.raw(), exponents.data(), context());
      ++exponents.back();
    }
    Polynomial quotient(ring());
    Polynomial remainder(ring());
    fmpq_mpoly_divrem(quotient.draft(), remainder.draft(), raw(), minimal.raw(), context());
    *this = remainder;
  }
  reduce_coefficients();
  return *this;
}

void Polynomial::reduce_coefficients() {
  const Word prime = ring().constants().characteristic();
  if (prime == 0 || is_zero()) {
    return;
  }
  const PrimeField field(prime);
  Rational content;
  fmpq_set(content.raw(), raw()->content);
  const std::optional<Word> scale = content.modulo(field);
  if (!scale) {
    throw Degenerate("a coefficient has a denominator that is 0 in characteristic ", prime);
  }
  fmpz_mpoly_struct* whole = draft()->zpoly;
  for (fmpz& coefficient : std::span(whole->coeffs, whole->length)) {
    const auto residue = static_cast<Word>(fmpz_fdiv_ui(&coefficient, prime));
    fmpz_set_ui(&coefficient, field.multiply(*scale, residue));
  }
  fmpq_one(draft()->content);
  fmpq_mpoly_combine_like_terms(draft(), context());
}

const std::vector<long>& Polynomial::degrees() const {
  if (data_->degrees.empty()) {
    data_->degrees.resize(ring().slots());
    if (!is_zero()) {
      fmpq_mpoly_degrees_si(data_->degrees.data(), raw(), context());
    }
  }
  return data_->degrees;
}

long Polynomial::total_degree() const {
  long& degree = data_->total_degree;
  if (degree >= 0) {
    return degree;
  }
  degree = 0;
  if (fmpq_mpoly_is_fmpq(raw(), context()) == 0) {
    std::vector<ulong> exponents(ring().slots());
    for (std::size_t i = 0; i < size(); ++i) {
      fmpq_mpoly_get_term_exp_ui(exponents.data(), raw(), static_cast<slong>(i), context());
      const ulong own = std::accumulate(exponents.begin(), exponents.end() - 1, 0UL);
      degree = std::max(degree, static_cast<long>(own));
    }
  }
  return degree;
}

std::uint64_t Polynomial::digest() const {
  if (!data_->digest) {
    std::vector<std::pair<std::size_t, std::uint64_t>> names;
    for (std::size_t slot = 0; slot < ring().slots(); ++slot) {
      if (degrees()[slot] > 0) {
        names.emplace_back(slot, Digest().add(ring().symbol(slot).name()).value());
      }
    }
    Digest digest;
    std::vector<ulong> exponents(ring().slots());
    for (slong k = 0; k < raw()->zpoly->length; ++k) {
      fmpq_mpoly_get_term_exp_ui(exponents.data(), raw(), k, context());
      std::uint64_t monomial = 0;
      for (const auto& [slot, name] : names) {
        monomial += exponents[slot] * name;
      }
      digest.add(monomial).add(digest_of(raw()->zpoly->coeffs + k));
    }
    data_->digest = digest.add(digest_of(fmpq_numref(raw()->content)))
                        .add(digest_of(fmpq_denref(raw()->content)))
                        .value();
  }
  return *data_->digest;
}

Word Polynomial::value_modulo(const PrimeField& field, std::span<const ulong> point) const {
  const auto residue = [&](const fmpz* integer) {
    return static_cast<Word>(fmpz_fdiv_ui(integer, field.prime()));
  };
  Word value = residue(fmpq_numref(raw()->content));
  if (fmpz_is_one(fmpq_denref(raw()->content)) == 0) {
    value = field.divide(value, residue(fmpq_denref(raw()->content)));
  }
  if (fmpq_mpoly_is_fmpq(raw(), context()) != 0) {
    return value;
  }
  nmod_t modulus;
  nmod_init(&modulus, field.prime());
  return field.multiply(value, static_cast<Word>(fmpz_mpoly_evaluate_all_nmod(
                                   raw()->zpoly, point.data(), context()->zctx, modulus)));
}

bool same_by_name(const Polynomial& x, const Polynomial& y) {
  const Ring ring = common_ring(x.ring(), y.ring());
  return x.in(ring) == y.in(ring);
}

Term Polynomial::term(std::size_t index) const {
  std::vector<ulong> exponents(ring().slots());
  fmpq_mpoly_get_term_exp_ui(exponents.data(), raw(), static_cast<slong>(index), context());
  Term result{0, Exponents(exponents.begin(), exponents.end())};
  fmpq_mpoly_get_term_coeff_fmpq(result.coefficient.raw(), raw(), static_cast<slong>(index),
                                 context());
  return result;
}

std::vector<Term> Polynomial::terms() const {
  std::vector<Term> result;
  result.reserve(size());
  for (std::size_t i = 0; i < size(); ++i) {
    poll_interrupt();
    result.push_back(term(i));
  }
  return result;
}

std::map<Exponents, Polynomial>
Polynomial::coefficients_in(std::span<const std::size_t> slots) const {
  std::map<Exponents, std::vector<Term>> groups;
  for (Term& term : terms()) {
    Exponents monomial;
    for (const std::size_t slot : slots) {
      monomial.push_back(std::exchange(term.exponents[slot], 0));
    }
    groups[monomial].push_back(std::move(term));
  }
  std::map<Exponents, Polynomial> result;
  for (const auto& [monomial, group] : groups) {
    result.emplace_hint(result.end(), monomial, Polynomial(ring(), group));
  }
  return result;
}

Polynomial operator+(const Polynomial& x, const Polynomial& y) {
  poll_interrupt();
  expect_arithmetic(x.words() + y.words());
  Polynomial sum(x.ring());
  fmpq_mpoly_add(sum.draft(), x.raw(), y.raw(), x.context());
  sum.reduce_coefficients();
  return sum;
}

Polynomial operator*(const Polynomial& x, const Polynomial& y) {
  if (x.is_one() || y.is_one()) {
    return x.is_one() ? y : x;
  }
  poll_interrupt();
  const double words = check_expansion(std::array{Factor{x, 1}, Factor{y, 1}});
  expect_arithmetic(std::max(words, static_cast<double>(x.size() * y.size())));
  Polynomial product(x.ring());
  fmpq_mpoly_mul(product.draft(), x.raw(), y.raw(), x.context());
  return product.reduce();
}

Polynomial Polynomial::operator-() const {
  Polynomial result(ring());
  fmpq_mpoly_neg(result.draft(), raw(), context());
  result.reduce_coefficients();
  return result;
}

bool operator==(const Polynomial& x, const Polynomial& y) {
  return x.data_ == y.data_ || fmpq_mpoly_equal(x.raw(), y.raw(), x.context()) != 0;
}

Polynomial Polynomial::power(long exponent) const {
  if (exponent == 0 || is_one()) {
    return {ring(), 1};
  }
  if (exponent == 1) {
    return *this;
  }
  const double words = check_expansion(std::array{Factor{*this, exponent}});
  expect_arithmetic(words * static_cast<double>(size()));
  if (!ring().constants().is_rationals()) {
    const Polynomial half = power(exponent / 2);
    return exponent % 2 == 0 ? half * half : half * half * *this;
  }
  Polynomial result(ring());
  fmpq_mpoly_pow_ui(result.draft(), raw(), exponent, context());
  return result;
}

Polynomial Polynomial::derivative(std::size_t slot) const {
  Polynomial result(ring());
  fmpq_mpoly_derivative(result.draft(), raw(), static_cast<slong>(slot), context());
  result.reduce_coefficients();
  return result;
}

Polynomial Polynomial::in(const Ring& target) const {
  if (ring() == target) {
    return *this;
  }
  std::vector<std::pair<std::size_t, std::size_t>> moves;
  for (std::size_t slot = 0; slot < ring().slots(); ++slot) {
    if (degrees()[slot] > 0) {
      const std::optional<std::size_t> image = target.slot(ring().symbol(slot));
      if (!image) {
        throw Error("the ring has no symbol ", ring().symbol(slot).name());
      }
      moves.emplace_back(slot, *image);
    }
  }
  expect_arithmetic(static_cast<double>(size() * target.slots()) / 4);
  Polynomial result(target);
  std::vector<ulong> before(ring().slots());
  std::vector<ulong> after(target.slots());
  for (slong i = 0; i < raw()->zpoly->length; ++i) {
    fmpq_mpoly_get_term_exp_ui(before.data(), raw(), i, context());
    for (const auto& [from, to] : moves) {
      after[to] = before[from];
    }
    fmpz_mpoly_push_term_fmpz_ui(result.draft()->zpoly, raw()->zpoly->coeffs + i, after.data(),
                                 target.context()->zctx);
  }
  fmpq_set(result.draft()->content, raw()->content);
  fmpz_mpoly_sort_terms(result.draft()->zpoly, target.context()->zctx);
  fmpq_mpoly_reduce(result.draft(), target.context());
  return result.reduce();
}

} // namespace pushforward
