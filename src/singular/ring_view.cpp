#include "singular/ring_view.hpp"

#include "forms/kept_calculus.hpp"
#include "singular/floating.hpp"
#include "support/interrupt.hpp"
#include "support/limits.hpp"

namespace pushforward {

namespace {

bool is_prime_field(coeffs domain) { return nCoeff_is_Q(domain) != 0 || nCoeff_is_Zp(domain) != 0; }

/// Singular also has names like x(1,2), which forms spell x(1)(2).
Symbol symbol_named(std::string name) {
  for (std::size_t comma = name.find(','); comma != std::string::npos; comma = name.find(',')) {
    name.replace(comma, 1, ")(");
  }
  return Symbol(name);
}

Symbols names_of(ring source) {
  Symbols symbols;
  std::transform(source->names, source->names + rVar(source), std::back_inserter(symbols),
                 symbol_named);
  return symbols;
}

Scoped<__mpz_struct> big_integer() { return {mpz_init, mpz_clear}; }

OwnedPoly make_term(OwnedNumber coefficient, const Exponents& monomial, ring home) {
  OwnedPoly term(p_NSet(coefficient.release(), home), home);
  for (int i = 0; term.get() != nullptr && i < rVar(home); ++i) {
    // Singular keeps the top bit of each exponent free, so that it can see a product overflow.
    if (const unsigned long bound = home->bitmask / 2; monomial[i] > bound) {
      throw Error("the exponent ", monomial[i], " of ", home->names[i],
                  " is past the ring's bound of ", bound);
    }
    p_SetExp(term.get(), i + 1, monomial[i], home);
  }
  if (term.get() != nullptr) {
    p_Setm(term.get(), home);
  }
  return term;
}

Constants constants_of(ring source) {
  if (const std::optional<std::string> obstacle = RingView::obstacle(source)) {
    throw Error(*obstacle);
  }
  if (is_complex(source->cf)) {
    const Ring line(Constants(), {symbol_named(rParameter(source)[0])});
    return {Polynomial::univariate(line, std::vector<Rational>{1, 0, 1}), extension_gcd};
  }
  if (nCoeff_is_algExt(source->cf) == 0) {
    return Constants(n_GetChar(source->cf));
  }
  ring inner = source->cf->extRing;
  return {RingView(inner).from_poly(inner->qideal->m[0]).expanded(), extension_gcd};
}

Symbols all_names(ring source) {
  Symbols symbols = names_of(source);
  for (int k = 0; k < rPar(source); ++k) {
    symbols.push_back(symbol_named(rParameter(source)[k]));
  }
  return symbols;
}

} // namespace

OwnedNumber from_rational(const Rational& value, coeffs domain) {
  const auto integer = [&](const fmpz* whole) -> OwnedNumber {
    if (fmpz_fits_si(whole) != 0) {
      return {n_Init(fmpz_get_si(whole), domain), domain};
    }
    Scoped<__mpz_struct> digits = big_integer();
    fmpz_get_mpz(digits, whole);
    return {n_InitMPZ(digits, domain), domain};
  };
  OwnedNumber top = integer(fmpq_numref(value.raw()));
  if (value.is_integer()) {
    return top;
  }
  OwnedNumber result(n_Div(top.get(), integer(fmpq_denref(value.raw())).get(), domain), domain);
  n_Normalize(result.get(), domain);
  return result;
}

Rational to_rational(number value, coeffs domain) {
  if (nCoeff_is_Zp(domain) != 0) {
    return n_Int(value, domain);
  }
  OwnedNumber copy(n_Copy(value, domain), domain);
  const auto integer = [&](OwnedNumber whole) {
    Scoped<__mpz_struct> digits([&](mpz_ptr fresh) { n_MPZ(fresh, whole.get(), domain); },
                                mpz_clear);
    Rational result;
    fmpz_set_mpz(fmpq_numref(result.raw()), digits);
    return result;
  };
  return integer({n_GetNumerator(copy.get(), domain), domain}) /
         integer({n_GetDenom(copy.get(), domain), domain});
}

// Each call loses 40 bytes and 24 for each term of the minimal polynomial, as Singular's own gcd
// does: prune() in factory/variable.cc forgets the copy of it that rootOf() has made, and no public
// function frees that. In a small characteristic it loses more.
Polynomial extension_gcd(const Polynomial& x, const Polynomial& y) {
  const OwnedRing home(x.ring().constants(), {}, x.ring().symbols(), INT32_MAX);
  const KernelScope scope(home.get());
  const RingView view(home.get());
  OwnedPoly first = view.to_poly(x);
  OwnedPoly second = view.to_poly(y);
  const OwnedPoly divisor(singclap_gcd(first.release(), second.release(), home.get()), home.get());
  KernelScope::check();
  return view.from_poly(divisor.get()).expanded().in(x.ring());
}

std::vector<Factor> extension_factors(const Polynomial& x) {
  const OwnedRing home(x.ring().constants(), {}, x.ring().symbols(), INT32_MAX);
  const KernelScope scope(home.get());
  const RingView view(home.get());
  intvec* found = nullptr;
  const OwnedIdeal bases(singclap_factorize(view.to_poly(x).release(), &found, 0, home.get()),
                         home.get());
  const std::unique_ptr<intvec> exponents(found);
  KernelScope::check();
  std::vector<Factor> factors;
  factors.reserve(static_cast<std::size_t>(IDELEMS(bases.get())));
  for (int k = 0; k < IDELEMS(bases.get()); ++k) {
    factors.push_back({view.from_poly(bases.get()->m[k]).expanded().in(x.ring()), (*exponents)[k]});
  }
  return factors;
}

std::optional<std::string> RingView::obstacle(ring source) {
  coeffs domain = source->cf;
  if (rIsPluralRing(source) != 0 || rIsLPRing(source) != 0) {
    return "a noncommutative ring is not supported";
  }
  if (is_prime_field(domain) || is_floating(domain) ||
      ((nCoeff_is_transExt(domain) != 0 || nCoeff_is_algExt(domain) != 0) &&
       is_prime_field(domain->extRing->cf))) {
    return std::nullopt;
  }
  const char* kind = "these coefficients";
  if (nCoeff_is_Ring(domain) != 0) {
    kind = "integer coefficients, which are no field,";
  } else if (nCoeff_is_GF(domain) != 0) {
    kind = "the Galois fields GF(p^k) by tables";
  }
  return concat(kind, " are not supported: ", nCoeffName(domain),
                "; use Q or F_p, with parameters or with a minpoly, or real or complex");
}

RingView::RingView(ring source)
    : ring_(source), variables_(names_of(source)), ours_(constants_of(source), all_names(source)) {
  for (const Symbol& variable : variables_) {
    variable_slots_.push_back(ours_.slot(variable).value());
  }
  for (int k = 0; k < rPar(source); ++k) {
    const Symbol parameter = symbol_named(rParameter(source)[k]);
    parameter_slots_.push_back(ours_.slot(parameter).value());
    if (!constants().is_generator(parameter)) {
      parameters_.push_back(parameter);
    }
  }
  if (ours_.symbols().size() != variables_.size() + parameters_.size()) {
    throw Error("two symbols of the ring have the same name");
  }
}

void RingView::add_parameter_terms(poly value, const Exponents& monomial,
                                   std::vector<Term>& terms) const {
  ring inner = ring_->cf->extRing;
  for (; value != nullptr; pIter(value)) {
    poll_interrupt();
    Term& term = terms.emplace_back(Term{to_rational(pGetCoeff(value), inner->cf), monomial});
    for (int k = 0; k < rVar(inner); ++k) {
      term.exponents[parameter_slots_[k]] = static_cast<Exponent>(p_GetExp(value, k + 1, inner));
    }
  }
}

Exponents RingView::exponents(poly term) const {
  Exponents monomial;
  for (int i = 0; i < rVar(ring_); ++i) {
    const long exponent = p_GetExp(term, i + 1, ring_);
    if (exponent > limits::exponent) {
      throw Error("the exponent ", exponent, " is past the limit of ", limits::exponent);
    }
    monomial.push_back(static_cast<Exponent>(exponent));
  }
  return monomial;
}

RationalFunction RingView::from_number(number value) const {
  return from_poly(OwnedPoly(p_NSet(n_Copy(value, ring_->cf), ring_), ring_).get());
}

RationalFunction RingView::from_poly(poly value) const {
  std::vector<Term> terms;
  BalancedSum<RationalFunction> fractions(RationalFunction(ours_, 0));
  const Exponents one(ours_.slots());
  for (; value != nullptr; pIter(value)) {
    poll_interrupt();
    const Exponents own = exponents(value);
    Exponents monomial = one;
    for (std::size_t i = 0; i < own.size(); ++i) {
      monomial[variable_slots_[i]] = own[i];
    }
    number coefficient = pGetCoeff(value);
    if (is_prime_field(ring_->cf)) {
      terms.push_back({to_rational(coefficient, ring_->cf), std::move(monomial)});
    } else if (is_floating(ring_->cf)) {
      const auto [re, im] = as_shown(coefficient, ring_->cf);
      terms.push_back({re, monomial});
      monomial.back() = 1;
      if (!im.is_zero()) {
        terms.push_back({im, std::move(monomial)});
      }
    } else if (constants().is_extension()) {
      add_parameter_terms(reinterpret_cast<poly>(coefficient), monomial, terms);
    } else if (auto* parts = reinterpret_cast<fraction>(coefficient); DEN(parts) == nullptr) {
      add_parameter_terms(NUM(parts), monomial, terms);
    } else {
      std::vector<Term> top;
      std::vector<Term> bottom;
      add_parameter_terms(NUM(parts), monomial, top);
      add_parameter_terms(DEN(parts), one, bottom);
      fractions.add(RationalFunction(Polynomial(ours_, top)) / Polynomial(ours_, bottom));
    }
  }
  return fractions.total() + Polynomial(ours_, terms);
}

Expression RingView::narrowed(const Expression& form) const {
  const auto is_real = [](const Expression& node) {
    const RationalFunction& function = node.function();
    return function.unit().degrees().back() <= 0 &&
           std::ranges::all_of(function.factors(), [](const Factor& factor) {
             return factor.base.degrees().back() == 0;
           });
  };
  if (!is_complex(ring_->cf) || !form.constants().is_extension() ||
      !std::ranges::all_of(form.nodes(), is_real)) {
    return form;
  }
  return mapped(form, Constants(), [](const RationalFunction& function) {
    return function.in(Ring(Constants(), function.symbols()));
  });
}

RationalFunction RingView::fitted(const RationalFunction& function) const {
  const Constants& own = function.ring().constants();
  if (!own.is_rationals() && !(own == constants())) {
    throw Error("a form over ", own.name(), " cannot be used over ", constants().name());
  }
  return function.in(ours_);
}

OwnedNumber RingView::polynomial_number(const Polynomial& polynomial) const {
  coeffs domain = ring_->cf;
  if (is_prime_field(domain) || polynomial.is_zero()) {
    return from_rational(polynomial.is_zero() ? 0 : polynomial.term(0).coefficient, domain);
  }
  ring inner = domain->extRing;
  PolyBuilder builder(inner);
  for (const Term& term : polynomial.terms()) {
    poll_interrupt();
    Exponents monomial;
    for (const std::size_t slot : parameter_slots_) {
      monomial.push_back(term.exponents[slot]);
    }
    builder.add(make_term(from_rational(term.coefficient, inner->cf), monomial, inner));
  }
  poly value = builder.finish().release();
  return {constants().is_extension() ? reinterpret_cast<number>(value) : ntInit(value, domain),
          domain};
}

OwnedNumber RingView::quotient(const RationalFunction& function) const {
  coeffs domain = ring_->cf;
  if (is_floating(domain)) {
    Approximation value;
    for (const auto& [coefficient, exponents] : function.unit().terms()) {
      (exponents.back() == 0 ? value.re : value.im) = coefficient;
    }
    return floating_number(value, domain);
  }
  OwnedNumber top = polynomial_number(function.numerator().expanded());
  OwnedNumber bottom = polynomial_number(function.denominator().expanded());
  if (n_IsOne(bottom.get(), domain) != 0) {
    return top;
  }
  if (nCoeff_is_transExt(domain) == 0) {
    OwnedNumber result(n_Div(top.get(), bottom.get(), domain), domain);
    n_Normalize(result.get(), domain);
    return result;
  }
  // It is in lowest terms already, so Singular's gcd is spared. Its normal form has a monic
  // denominator over F_p, and over Q coprime integers with a positive lead in the denominator.
  ring inner = domain->extRing;
  auto* parts = reinterpret_cast<fraction>(top.get());
  DEN(parts) = std::exchange(NUM(reinterpret_cast<fraction>(bottom.get())), p_One(inner));
  number lead = pGetCoeff(DEN(parts));
  const OwnedNumber scale(constants().is_rationals()
                              ? n_Init(n_GreaterZero(lead, inner->cf) != 0 ? 1 : -1, inner->cf)
                              : n_Invers(lead, inner->cf),
                          inner->cf);
  NUM(parts) = p_Mult_nn(NUM(parts), scale.get(), inner);
  DEN(parts) = p_Mult_nn(DEN(parts), scale.get(), inner);
  return top;
}

OwnedNumber RingView::to_number(const RationalFunction& function) const {
  const RationalFunction own = fitted(function);
  for (const Symbol& symbol : own.symbols()) {
    if (contains(variables_, symbol)) {
      throw Error("it holds the variable ", symbol.name(), ", so it is no number");
    }
  }
  return quotient(own);
}

OwnedPoly RingView::to_poly(const RationalFunction& function) const {
  const RationalFunction own = fitted(function);
  for (const Symbol& symbol : own.denominator().symbols()) {
    if (contains(variables_, symbol)) {
      throw Error("its denominator holds the variable ", symbol.name(), ", so it is no poly");
    }
  }
  const RationalFunction scale = own.denominator().inverse();
  PolyBuilder builder(ring_);
  for (const auto& [monomial, top] : own.numerator().expanded().coefficients_in(variable_slots_)) {
    builder.add(term(quotient(top * scale), monomial));
  }
  return builder.finish();
}

OwnedPoly RingView::term(OwnedNumber coefficient, const Exponents& monomial) const {
  return make_term(std::move(coefficient), monomial, ring_);
}

} // namespace pushforward
