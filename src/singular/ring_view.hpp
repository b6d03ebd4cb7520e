// Converts between the numbers and polynomials of a Singular ring and rational functions.
#pragma once

#include "forms/expression.hpp"
#include "singular/handles.hpp"

namespace pushforward {

OwnedNumber from_rational(const Rational& value, coeffs domain);
Rational to_rational(number value, coeffs domain);

/// These go through Singular's factory.
Polynomial extension_gcd(const Polynomial& x, const Polynomial& y);
std::vector<Factor> extension_factors(const Polynomial& x);

class RingView {
public:
  /// Refuses by name a ring whose coefficients or product are not supported.
  explicit RingView(ring source);

  /// Why the constructor would refuse, if it would.
  static std::optional<std::string> obstacle(ring source);

  ring get() const { return ring_; }
  const Constants& constants() const { return ours_.constants(); }
  const Symbols& variables() const { return variables_; }
  /// The generator of an extension is none of them.
  const Symbols& parameters() const { return parameters_; }
  /// In all its symbols.
  const Ring& polynomials() const { return ours_; }

  RationalFunction from_number(number value) const;
  RationalFunction from_poly(poly value) const;
  /// In a ring over `complex`, a form without the imaginary unit is taken over Q, where all is
  /// quicker.
  Expression narrowed(const Expression& form) const;
  /// These two say what does not fit.
  OwnedNumber to_number(const RationalFunction& function) const;
  OwnedPoly to_poly(const RationalFunction& function) const;

  OwnedPoly term(OwnedNumber coefficient, const Exponents& monomial) const;
  OwnedPoly monomial(const Exponents& powers) const {
    return term({n_Init(1, ring_->cf), ring_->cf}, powers);
  }
  Exponents exponents(poly term) const;

private:
  RationalFunction fitted(const RationalFunction& function) const;
  /// Appends the terms of a polynomial of the coefficients' own ring, times a monomial.
  void add_parameter_terms(poly value, const Exponents& monomial, std::vector<Term>& terms) const;
  OwnedNumber polynomial_number(const Polynomial& polynomial) const;
  /// The number for a function of the parameters in our ring.
  OwnedNumber quotient(const RationalFunction& function) const;

  ring ring_;
  Symbols variables_;
  Symbols parameters_;
  Ring ours_;
  std::vector<std::size_t> variable_slots_;
  /// Of the variables of the coefficients' own ring.
  std::vector<std::size_t> parameter_slots_;
};

/// Collects the terms of a polynomial, which have different monomials.
class PolyBuilder {
public:
  explicit PolyBuilder(ring home) : home_(home), terms_(nullptr, home) {}

  void add(OwnedPoly term) {
    if (term.get() != nullptr) {
      pNext(term.get()) = terms_.release();
      terms_.get() = term.release();
    }
  }
  OwnedPoly finish() { return {p_SortMerge(terms_.release(), home_), home_}; }

private:
  ring home_;
  OwnedPoly terms_;
};

} // namespace pushforward
