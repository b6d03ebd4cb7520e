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

/// The form over the field in which it meets the images.
Form over_field_of(const Form& form, const Substitution& images) {
  Constants constants = form.constants();
  for (const auto& [symbol, image] : images) {
    constants = common_constants(constants, image.ring().constants());
  }
  for (const auto& [symbol, image] : images) {
    if (constants.is_generator(symbol)) {
      throw Error(symbol.name(), " generates the coefficient field, so nothing can be put for it");
    }
  }
  return form.over(constants);
}

long order_of_pole(const RationalFunction& function, const Symbol& x) {
  for (const auto& [base, exponent] : function.factors()) {
    if (base.size() == 1 && RationalFunction(base).symbols()[0] == x) {
      return -exponent;
    }
  }
  return 0;
}

} // namespace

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

RationalFunction jacobian(const std::vector<RationalFunction>& functions, const Symbols& symbols) {
  Form volume = unit_form(Constants(), {});
  for (const RationalFunction& function : functions) {
    volume = volume * gradient(function, sorted_set(symbols));
  }
  return volume.coefficient(symbols);
}

Form evaluated(const Form& form, const Substitution& values) {
  return over_field_of(form, values).mapped([&](const RationalFunction& coefficient) {
    return coefficient.substituted(values);
  });
}

Form pullback(const Form& form, const Substitution& images, const Symbols& constants) {
  const Form source = over_field_of(form, images);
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

Form residue(const Form& form, const Symbol& x, const RationalFunction& v,
             const Symbols& constants) {
  if (contains(v.symbols(), x)) {
    throw Error("the place of the residue must not contain ", x.name());
  }
  if (contains(constants, x)) {
    throw Error("the residue is in ", x.name(), ", so that cannot be a constant");
  }
  const RationalFunction local = RationalFunction::symbol(v.ring(), x);
  const Form centred = pullback(form, {{x, local + v}}, constants);
  const Substitution origin{{x, RationalFunction(v.ring(), 0)}};
  Form result(centred.constants());
  for (const auto& [differentials, coefficient] : centred.terms()) {
    const long order = order_of_pole(coefficient, x);
    const bool has_dx = contains(differentials, x);
    if (order > (has_dx ? 1 : 0)) {
      throw Error("the form has a pole ",
                  order > 1 ? concat("of order ", order) : "that is not logarithmic", " at ",
                  x.name(), " = ", abridged(canonical_text(v)),
                  "; a residue needs the form dlog(x-v)*eta plus regular terms",
                  order == 1 && !v.is_constant()
                      ? R"(; if the place is fixed, list its symbols in the option "constants")"
                      : "");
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
