#include "forms/printing.hpp"

#include <algorithm>

#include "forms/syntax.hpp"

namespace pushforward {

namespace {

/// A product of powers as text, and whether it must be bracketed as a factor or as a divisor.
struct Piece {
  std::string text;
  bool is_sum = false;
  bool is_product = false;
};

Piece whole(const Syntax& syntax, const Polynomial& polynomial) {
  const std::string text = syntax.polynomial(polynomial);
  return {text, polynomial.size() > 1, text.find_first_of("*/") != std::string::npos};
}

Piece in_factors(const Syntax& syntax, const Polynomial& unit, const std::vector<Factor>& factors) {
  if (factors.empty() || (unit.is_one() && factors.size() == 1 && factors[0].exponent == 1)) {
    return whole(syntax, factors.empty() ? unit : factors[0].base);
  }
  const auto as_factor = [&](const Polynomial& polynomial) {
    const std::string text = syntax.polynomial(polynomial);
    return polynomial.size() > 1 ? syntax.bracketed(text) : text;
  };
  Piece piece{as_factor(unit), false, factors.size() > 1 || !unit.is_one()};
  const bool is_sign = piece.text == "1" || piece.text == "-1";
  if (is_sign) {
    piece.text.pop_back();
  }
  for (const Factor& factor : factors) {
    piece.text += is_sign && &factor == factors.data() ? "" : syntax.times();
    const std::string base = as_factor(factor.base);
    piece.text += factor.exponent == 1 ? base : syntax.power(base, factor.exponent);
  }
  return piece;
}

Piece expanded(const Syntax& syntax, const RationalFunction& polynomial) {
  return whole(syntax, polynomial.expanded());
}

Piece as_held(const Syntax& syntax, const RationalFunction& polynomial) {
  return in_factors(syntax, polynomial.unit(), polynomial.factors());
}

Piece irreducibly(const Syntax& syntax, const RationalFunction& polynomial) {
  std::map<std::pair<std::size_t, Symbol>, Factor> sorted; // Short ones first, then by their text.
  for (const Factor& held : polynomial.factors()) {
    for (const Factor& factor : held.base.irreducible_factors()) {
      const std::pair key(factor.base.size(), Symbol(plain_text(factor.base)));
      sorted.try_emplace(key, Factor{factor.base, 0}).first->second.exponent +=
          factor.exponent * held.exponent;
    }
  }
  std::vector<Factor> factors;
  factors.reserve(sorted.size());
  for (const auto& entry : sorted) {
    factors.push_back(entry.second);
  }
  return in_factors(syntax, polynomial.unit(), factors);
}

using Layout = Piece (*)(const Syntax&, const RationalFunction&);

std::string term_text(const Syntax& syntax, Piece top, const Piece& bottom,
                      const Symbols& differentials) {
  const bool negative = !top.is_sum && top.text[0] == '-';
  std::string text = top.text.substr(negative ? 1 : 0);
  if (bottom.text != "1") {
    text = syntax.fraction(text, top.is_sum, bottom.text, bottom.is_sum || bottom.is_product);
  } else if (top.is_sum && !differentials.empty()) {
    text = syntax.bracketed(text);
  }
  if (!differentials.empty()) {
    text = (text == "1" ? "" : text + syntax.times()) + syntax.wedge(differentials);
  }
  return negative ? "-" + text : text;
}

std::string form_text(const Form& form, const Syntax& syntax, Layout top, Layout bottom,
                      const std::string& separator = "") {
  std::string text;
  for (const auto& [differentials, coefficient] : form.terms()) {
    const std::string term = term_text(syntax, top(syntax, coefficient.numerator()),
                                       bottom(syntax, coefficient.denominator()), differentials);
    if (!text.empty()) {
      text += term[0] == '-' ? separator : separator + "+";
    }
    text += term;
  }
  return text.empty() ? "0" : text;
}

} // namespace

std::string canonical_text(const Form& form) {
  return form_text(form, Syntax(), expanded, expanded);
}

std::string factored_text(const Form& form, const std::string& separator) {
  return form_text(form, Syntax(), as_held, as_held, separator);
}

std::string latex_text(const Form& form) {
  return form_text(form, LatexSyntax(), expanded, irreducibly);
}

std::string mathematica_text(const Form& form) {
  return form_text(form, MathematicaSyntax(), expanded, irreducibly);
}

} // namespace pushforward
