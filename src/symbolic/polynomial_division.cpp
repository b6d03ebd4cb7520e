// Normalisation, exact division, greatest common divisors and factors of polynomials.
#include <algorithm>
#include <array>
#include <cmath>
#include <deque>

#include "support/budget.hpp"
#include "support/interrupt.hpp"
#include "support/tuning.hpp"
#include "symbolic/polynomial.hpp"

namespace pushforward {

/// Carries polynomials of characteristic p to FLINT's nmod_mpoly and back.
class ModularContext {
public:
  explicit ModularContext(const Ring& ring) : ring_(ring) {
    nmod_mpoly_ctx_init(context_, static_cast<slong>(ring.slots()), ORD_LEX,
                        ring.constants().characteristic());
  }
  ModularContext(const ModularContext&) = delete;
  ModularContext& operator=(const ModularContext&) = delete;
  ~ModularContext() {
    for (nmod_mpoly_struct& poly : owned_) {
      nmod_mpoly_clear(&poly, context_);
    }
    nmod_mpoly_ctx_clear(context_);
  }

  const nmod_mpoly_ctx_struct* get() const { return context_; }

  nmod_mpoly_struct* fresh() {
    nmod_mpoly_init(&owned_.emplace_back(), context_);
    return &owned_.back();
  }

  nmod_mpoly_struct* image(const Polynomial& source) {
    nmod_mpoly_struct* result = fresh();
    std::vector<ulong> exponents(ring_.slots());
    const ulong content = fmpz_get_ui(fmpq_numref(source.raw()->content));
    for (slong i = 0; i < source.raw()->zpoly->length; ++i) {
      fmpq_mpoly_get_term_exp_ui(exponents.data(), source.raw(), i, ring_.context());
      nmod_mpoly_push_term_ui_ui(result, content * fmpz_get_ui(source.raw()->zpoly->coeffs + i),
                                 exponents.data(), context_);
    }
    return result;
  }

  Polynomial lift(const nmod_mpoly_struct* source) const {
    Polynomial result(ring_);
    std::vector<ulong> exponents(ring_.slots());
    for (slong i = 0; i < source->length; ++i) {
      nmod_mpoly_get_term_exp_ui(exponents.data(), source, i, context_);
      fmpz_mpoly_push_term_ui_ui(result.draft()->zpoly, source->coeffs[i], exponents.data(),
                                 ring_.context()->zctx);
    }
    fmpq_one(result.draft()->content);
    fmpq_mpoly_reduce(result.draft(), ring_.context());
    return result;
  }

private:
  const Ring& ring_;
  nmod_mpoly_ctx_t context_{};
  std::deque<nmod_mpoly_struct> owned_;
};

namespace {

void require(int success, const char* operation) {
  if (success == 0) {
    throw Error("a polynomial is too large for its ", operation);
  }
}

/// What a quotient, a gcd or factors cost follows the degrees, however few terms there are.
void expect_division(const Polynomial& x, double operations_per_word) {
  const double dense = x.dense_size() * x.words() / static_cast<double>(std::max(x.size(), 1UL));
  spend(operations_per_word * (10 + x.words()));
  expect_work(operations_per_word * dense);
}

Polynomial leading_power_product(const Polynomial& x) {
  Term lead = x.term(0);
  lead.coefficient = 1;
  return {x.ring(), std::array{lead}};
}

/// 1/x in an extension, by Euclid's algorithm with the minimal polynomial.
Polynomial algebraic_inverse(const Polynomial& x) {
  const Polynomial minimal = minimal_polynomial_of(x.ring().constants());
  const Ring& plain = minimal.ring();
  // Each pair is (remainder, its multiple of x).
  std::pair larger(minimal, Polynomial(plain, 0));
  std::pair smaller(x.in(plain), Polynomial(plain, 1));
  while (!smaller.first.is_constant()) {
    const Term top = larger.first.term(0);
    const Term bottom = smaller.first.term(0);
    const Polynomial step(plain, std::array{Term{top.coefficient / bottom.coefficient,
                                                 {top.exponents[0] - bottom.exponents[0], 0}}});
    larger = {larger.first - step * smaller.first, larger.second - step * smaller.second};
    if (larger.first.total_degree() < smaller.first.total_degree()) {
      std::swap(larger, smaller);
    }
  }
  return (smaller.second * smaller.first.constant_inverse()).in(x.ring());
}

/// Long division over an extension, whose reductions FLINT does not know.
std::optional<Polynomial> algebraic_quotient(Polynomial rest, const Polynomial& divisor) {
  const Polynomial lead = leading_power_product(divisor);
  const Ring& ring = divisor.ring();
  Polynomial quotient(ring, 0);
  const Exponents least = lead.term(0).exponents;
  while (!rest.is_zero()) {
    std::vector<Term> multiples;
    for (Term& term : rest.terms()) {
      if (std::equal(least.begin(), least.end(), term.exponents.begin(), std::less_equal<>())) {
        multiples.push_back(std::move(term));
      }
    }
    if (multiples.empty() || multiples[0].exponents != rest.term(0).exponents) {
      return std::nullopt;
    }
    const Polynomial step = Polynomial(ring, multiples).divided_by_monomial(least);
    quotient = quotient + step;
    rest = rest - step * divisor;
  }
  return quotient;
}

} // namespace

Polynomial Polynomial::leading_constant() const {
  if (ring().constants().is_rationals() || is_zero()) {
    Polynomial content(ring());
    fmpq_mpoly_set_fmpq(content.draft(), raw()->content, context());
    return content;
  }
  const Exponents lead = term(0).exponents;
  std::vector<Term> parts;
  for (std::size_t i = 0; i < size(); ++i) {
    Term part = term(i);
    if (!std::equal(lead.begin(), lead.end() - 1, part.exponents.begin())) {
      break;
    }
    std::fill(part.exponents.begin(), part.exponents.end() - 1, 0);
    parts.push_back(std::move(part));
  }
  return {ring(), parts};
}

Polynomial Polynomial::constant_inverse() const {
  if (is_zero()) {
    throw Degenerate("division by zero");
  }
  if (is_one()) {
    return *this;
  }
  if (fmpq_mpoly_is_fmpq(raw(), context()) == 0) {
    return algebraic_inverse(*this);
  }
  Rational value;
  fmpq_inv(value.raw(), raw()->content);
  return {ring(), value};
}

Exponents Polynomial::monomial_content() const {
  Polynomial monomial(ring());
  fmpq_mpoly_term_content(monomial.draft(), raw(), context());
  Exponents exponents = monomial.term(0).exponents;
  exponents.back() = 0;
  return exponents;
}

Polynomial Polynomial::divided_by_monomial(const Exponents& exponents) const {
  const Polynomial monomial(ring(), std::array{Term{1, exponents}});
  Polynomial quotient(ring());
  fmpq_mpoly_divides(quotient.draft(), raw(), monomial.raw(), context());
  return quotient;
}

std::optional<Polynomial> Polynomial::divided_by(const Polynomial& divisor) const {
  poll_interrupt();
  expect_division(*this, divisor.words());
  const Constants& constants = ring().constants();
  if (constants.is_extension()) {
    return algebraic_quotient(*this, divisor);
  }
  if (constants.is_rationals()) {
    Polynomial quotient(ring());
    const bool exact = fmpq_mpoly_divides(quotient.draft(), raw(), divisor.raw(), context()) != 0;
    return exact ? std::optional(quotient) : std::nullopt;
  }
  ModularContext modular(ring());
  nmod_mpoly_struct* quotient = modular.fresh();
  const bool exact = nmod_mpoly_divides(quotient, modular.image(*this), modular.image(divisor),
                                        modular.get()) != 0;
  return exact ? std::optional(modular.lift(quotient)) : std::nullopt;
}

std::pair<Polynomial, Polynomial>
Polynomial::divided_with_remainder(const Polynomial& divisor) const {
  poll_interrupt();
  expect_division(*this, 10 * divisor.words());
  std::pair result(Polynomial{ring()}, Polynomial{ring()});
  if (ring().constants().characteristic() != 0 && !ring().constants().is_extension()) {
    ModularContext modular(ring());
    nmod_mpoly_struct* quotient = modular.fresh();
    nmod_mpoly_struct* remainder = modular.fresh();
    nmod_mpoly_divrem(quotient, remainder, modular.image(*this), modular.image(divisor),
                      modular.get());
    return {modular.lift(quotient), modular.lift(remainder)};
  }
  fmpq_mpoly_divrem(result.first.draft(), result.second.draft(), raw(), divisor.raw(), context());
  return {result.first.reduce(), result.second.reduce()};
}

std::optional<bool> divisibility_by_linear(const Polynomial& dividend, const Polynomial& linear) {
  constexpr Word large_prime = 2147483629;
  const Ring& ring = linear.ring();
  for (std::size_t slot = 0; slot < ring.generator_slot() && !dividend.is_zero(); ++slot) {
    if (linear.degrees()[slot] > dividend.degrees()[slot]) {
      return false;
    }
  }
  if (!ring.constants().is_extension()) { // A multiple vanishes at a random zero of its factor.
    spend(10 * dividend.words());
    const Word characteristic = ring.constants().characteristic();
    const PrimeField field(characteristic == 0 ? large_prime : characteristic);
    Random random(dividend.size());
    std::vector<ulong> point(ring.slots());
    std::ranges::generate(point, [&] { return random.below(field.prime()); });
    const auto value = [&](const Polynomial& x) { return x.value_modulo(field, point); };
    const Exponents lead = linear.term(0).exponents;
    ulong& coordinate = point[std::ranges::find(lead, 1) - lead.begin()];
    if (const auto slope =
            static_cast<Word>(fmpz_fdiv_ui(linear.raw()->zpoly->coeffs, field.prime()));
        slope != 0) {
      coordinate =
          field.subtract(static_cast<Word>(coordinate), field.divide(value(linear), slope));
      if (value(dividend) != 0) {
        return false;
      }
    }
  }
  if (dividend.dense_size() > tuning::small_quotient) {
    return std::nullopt;
  }
  return dividend.divided_by(linear).has_value();
}

Polynomial gcd(const Polynomial& x, const Polynomial& y) {
  poll_interrupt();
  const Constants& constants = x.ring().constants();
  for (const Polynomial* operand : {&x, &y}) {
    expect_division(*operand, constants.is_extension() ? 1e4 : 100);
  }
  if (constants.is_extension()) {
    return constants.polynomial_gcd()(x, y).normalised();
  }
  if (constants.is_rationals()) {
    Polynomial result(x.ring());
    require(fmpq_mpoly_gcd(result.draft(), x.raw(), y.raw(), x.context()), "gcd");
    return result.normalised();
  }
  ModularContext modular(x.ring());
  nmod_mpoly_struct* result = modular.fresh();
  require(nmod_mpoly_gcd(result, modular.image(x), modular.image(y), modular.get()), "gcd");
  return modular.lift(result);
}

std::vector<Factor> Polynomial::irreducible_factors() const {
  if (total_degree() == 1) {
    return {{normalised(), 1}};
  }
  expect_division(*this, 100 * std::pow(static_cast<double>(total_degree()), 2));
  std::vector<Factor> result;
  if (ring().constants().is_extension() && factors_over_extension != nullptr) {
    expect_division(*this, 1e5);
    result = factors_over_extension(*this);
  } else if (ring().constants().characteristic() == 0) {
    Scoped<fmpq_mpoly_factor_struct> factors(
        [&](auto* list) { fmpq_mpoly_factor_init(list, context()); },
        [&](auto* list) { fmpq_mpoly_factor_clear(list, context()); });
    require(fmpq_mpoly_factor(factors, raw(), context()), "factors");
    for (slong i = 0; i < factors->num; ++i) {
      Polynomial base(ring());
      fmpq_mpoly_set(base.draft(), factors->poly + i, context());
      result.push_back({base, fmpz_get_si(factors->exp + i)});
    }
  } else {
    ModularContext modular(ring());
    Scoped<nmod_mpoly_factor_struct> factors(
        [&](auto* list) { nmod_mpoly_factor_init(list, modular.get()); },
        [&](auto* list) { nmod_mpoly_factor_clear(list, modular.get()); });
    require(nmod_mpoly_factor(factors, modular.image(*this), modular.get()), "factors");
    for (slong i = 0; i < factors->num; ++i) {
      result.push_back({modular.lift(factors->poly + i), fmpz_get_si(factors->exp + i)});
    }
  }
  std::erase_if(result, [](const Factor& factor) { return factor.base.is_constant(); });
  for (Factor& factor : result) {
    factor.base = factor.base.normalised();
  }
  return result;
}

} // namespace pushforward
