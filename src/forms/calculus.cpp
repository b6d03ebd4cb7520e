#include "forms/calculus.hpp"

#include <algorithm>

#include "forms/printing.hpp"
#include "support/error.hpp"

namespace pushforward {

namespace {

Form gradient(const RationalFunction& function, const Symbols& symbols) {
  Form result(function.ring().constants());
  for (const Symbol& symbol : symbols) {
    result += Form(function.derivative(symbol), {symbol});
  }
  return result;
}

Form unit_form(const Constants& constants, const Symbols& differentials) {
  return {RationalFunction(Ring(constants, {}), 1), differentials};
}

} // namespace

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
    Symbols varying = coefficient.symbols();
    std::erase_if(varying, [&, &taken = differentials](const Symbol& symbol) {
      return contains(constants, symbol) || contains(taken, symbol);
    });
    result += gradient(coefficient, varying) * unit_form(form.constants(), differentials);
  }
  return result;
}

Form dlog(const RationalFunction& function) {
  if (function.is_zero()) {
    throw Error("dlog of 0 is not defined");
  }
  Form result(function.ring().constants());
  for (const auto& [base, exponent] : function.factors()) {
    const RationalFunction factor = base;
    result += gradient(factor, factor.symbols()) *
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

Form pullback(const Form& form, const Substitution& images, const Symbols& constants) {
  const Form source = form.over(field_of(form.constants(), images));
  const Ring scalars(source.constants(), {});
  std::map<Symbol, Form> differential_of;
  for (const Symbol& symbol : source.symbols()) {
    const auto found = images.find(symbol);
    const Form image =
        found == images.end() ? RationalFunction::symbol(scalars, symbol) : found->second;
    differential_of.emplace(symbol, exterior_derivative(image.over(source.constants()), constants));
  }
  BalancedSum<Form> sum((Form(source.constants())));
  for (const auto& [differentials, coefficient] : source.terms()) {
    Form volume = RationalFunction(scalars, 1);
    for (const Symbol& symbol : differentials) {
      volume = volume * differential_of.at(symbol);
    }
    sum.add(Form(coefficient.substituted(images)) * volume);
  }
  return sum.total();
}

void check_place_of_residue(const Symbol& x, const RationalFunction& v, const Symbols& constants) {
  if (contains(v.symbols(), x)) {
    throw Error("the place of the residue must not contain ", x.name());
  }
  if (contains(constants, x)) {
    throw Error("the residue is in ", x.name(), ", so that cannot be a constant");
  }
}

void refuse_pole(long order, const Symbol& x, const RationalFunction& v) {
  throw Error("the form has a pole ",
              order > 1 ? concat("of order ", order) : "that is not logarithmic", " at ", x.name(),
              " = ", abridged(canonical_text(v)),
              "; a residue needs the form dlog(x-v)*eta plus regular terms",
              order <= 1 && !v.is_constant()
                  ? R"(; if the place is fixed, list its symbols in the option "constants")"
                  : "");
}

Form residue_at_zero(const Form& centred, const Symbol& x, const RationalFunction& v) {
  const RationalFunction local = RationalFunction::symbol(v.ring(), x);
  const Substitution origin{{x, RationalFunction(v.ring(), 0)}};
  Form result(centred.constants());
  for (const auto& [differentials, coefficient] : centred.terms()) {
    const long order = order_of_pole(coefficient, x);
    if (order > (contains(differentials, x) ? 1 : 0)) {
      refuse_pole(order, x, v);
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

Form residue(const Form& form, const Symbol& x, const RationalFunction& v,
             const Symbols& constants) {
  check_place_of_residue(x, v, constants);
  return residue_at_zero(
      pullback(form, {{x, RationalFunction::symbol(v.ring(), x) + v}}, constants), x, v);
}

} // namespace pushforward
