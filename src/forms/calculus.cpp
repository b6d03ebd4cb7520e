#include "forms/calculus.hpp"

#include <algorithm>

#include "forms/printing.hpp"
#include "support/error.hpp"

namespace pushforward {

Constants field_of(Constants constants, const Substitution& images) {
  for (const auto& [symbol, image] : images) {
    constants = common_constants(constants, image.ring().constants());
  }
  for (const auto& [symbol, image] : images) {
    if (constants.is_generator(symbol)) {
      throw Error(symbol.name(), " generates the coefficient field, so nothing can be put for it");
    }
  }
  return constants;
}

long order_of_pole(const RationalFunction& function, const Symbol& x) {
  const std::optional<std::size_t> slot = function.ring().slot(x);
  for (const auto& [base, exponent] : function.factors()) {
    if (slot && base.size() == 1 && base.degrees()[*slot] > 0) {
      return -exponent;
    }
  }
  return 0;
}

Form exterior_derivative(const Form& form, const Symbols& constants) {
  Form result(form.constants());
  for (const auto& [differentials, coefficient] : form.terms()) {
    for (const Symbol& symbol : coefficient.symbols()) {
      if (!contains(constants, symbol) && !contains(differentials, symbol)) {
        Symbols all = differentials;
        all.insert(all.begin(), symbol);
        result += Form(coefficient.derivative(symbol), std::move(all));
      }
    }
  }
  return result;
}

Form dlog(const RationalFunction& function, const Symbols& constants) {
  if (function.is_zero()) {
    throw Error("dlog of 0 is not defined");
  }
  Form result(function.ring().constants());
  for (const auto& [base, exponent] : function.factors()) {
    const RationalFunction factor = base;
    result += exterior_derivative(Form(factor), constants) *
              Form(RationalFunction(function.ring(), exponent) / factor);
  }
  return result;
}

Form partial_derivative(const Form& form, const Symbol& symbol) {
  return form.mapped([&](const RationalFunction& f) { return f.derivative(symbol); });
}

Form evaluated(const Form& form, const Substitution& values) {
  return form.over(field_of(form.constants(), values))
      .mapped([&](const RationalFunction& coefficient) { return coefficient.substituted(values); });
}

void check_place_of_residue(const Symbol& x, const RationalFunction& v, const Symbols& constants) {
  if (contains(v.symbols(), x)) {
    throw Error("the place of the residue must not contain ", x.name());
  }
  if (contains(constants, x)) {
    throw Error("the residue is in ", x.name(), ", so that cannot be a constant");
  }
}

void refuse_pole(const Symbol& x, const RationalFunction& v) {
  throw Error("the form has a pole that is not logarithmic at ", x.name(), " = ",
              abridged(canonical_text(v)),
              "; a residue needs a pole of the highest order beside d(", x.name(), ") alone",
              v.is_constant()
                  ? ""
                  : R"(; if the place is fixed, list its symbols in the option "constants")");
}

Form residue_at_zero(const Form& centred, const Symbol& x, const RationalFunction& v) {
  const RationalFunction local = RationalFunction::symbol(v.ring(), x);
  const Substitution origin{{x, RationalFunction(v.ring(), 0)}};
  Form result(centred.constants());
  for (const auto& [differentials, coefficient] : centred.terms()) {
    const long order = order_of_pole(coefficient, x);
    if (order > (contains(differentials, x) ? 1 : 0)) {
      refuse_pole(x, v);
    }
    if (order == 1) {
      Symbols rest = differentials;
      std::erase(rest, x);
      const RationalFunction value = (coefficient * local).substituted(origin);
      result += Form(place_of(differentials, x) % 2 == 0 ? value : -value, rest);
    }
  }
  return result;
}

} // namespace pushforward
