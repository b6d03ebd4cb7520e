#include "methods/inverse_variables.hpp"

#include "arith/factor_table.hpp"

namespace pushforward {

namespace {

/// The c of equation = c/pole + R, if it is free of the variables and not 0 at the values.
std::optional<RationalFunction> constant_residue(const RationalFunction& equation,
                                                 const RationalFunction& pole,
                                                 const Symbols& variables, const Substitution& at) {
  for (const Symbol& variable : variables) {
    const RationalFunction slope = pole.derivative(variable);
    if (slope.is_zero() || slope.holds_any(variables)) {
      continue;
    }
    try {
      const RationalFunction zero = RationalFunction::symbol(pole.ring(), variable) - pole / slope;
      const RationalFunction residue = (equation * pole).substituted({{variable, zero}});
      const bool is_unit = !residue.holds_any(variables) && !residue.substituted(at).is_zero();
      return is_unit ? std::optional(residue) : std::nullopt;
    } catch (const Degenerate&) { // The pole is not simple, or the residue has one at the values.
      return std::nullopt;
    }
  }
  return std::nullopt;
}

} // namespace

std::optional<WithInverses> with_inverse_variables(const System& system, const Substitution& at) {
  constexpr std::size_t most_inverses = 2;
  constexpr std::size_t least_spared = 3;
  const Symbols& variables = system.variables;
  if (system.equations.size() != variables.size() || variables.size() < least_spared) {
    return std::nullopt;
  }
  FactorTable table;
  const auto poles_of = [&](const RationalFunction& function) {
    std::vector<Factor> poles = table.factors_of(function.denominator());
    std::erase_if(poles, [&](const Factor& pole) {
      return !RationalFunction(pole.base).holds_any(variables);
    });
    return poles;
  };
  std::map<const void*, int> uses;
  for (const RationalFunction& equation : system.equations) {
    for (const Factor& pole : poles_of(equation)) {
      ++uses[pole.base.raw()];
    }
  }
  if (uses.size() < least_spared || uses.size() > variables.size() + most_inverses) {
    return std::nullopt;
  }

  const Ring numbers(system.constants, {});
  WithInverses result{system, RationalFunction(numbers, 1)};
  std::map<const void*, RationalFunction> inverses;
  const auto without_poles = [&](RationalFunction function) {
    for (const auto& [base, order] : poles_of(function)) {
      const Symbol name(concat("#inverse", inverses.size()));
      const auto [inverse, is_new] =
          inverses.try_emplace(base.raw(), RationalFunction::symbol(numbers, name));
      if (is_new) {
        result.system.variables.push_back(name);
        result.system.equations.push_back(inverse->second * base - RationalFunction(numbers, 1));
        result.measure = result.measure * base;
      }
      function = function * (inverse->second * base).power(order);
    }
    return function;
  };
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const RationalFunction& given = system.equations[i];
    std::optional<RationalFunction> equation;
    for (const auto& [base, order] : poles_of(given)) {
      const auto residue = !equation && order == 1 && uses[base.raw()] == 1
                               ? constant_residue(given, base, variables, at)
                               : std::nullopt;
      if (residue) {
        equation = *residue + without_poles(given - *residue / base) * base;
        result.measure = result.measure * base;
      }
    }
    const RationalFunction polynomial = equation ? *equation : without_poles(given);
    result.system.equations[i] = polynomial;
  }
  const bool pays =
      inverses.size() <= most_inverses && inverses.size() + least_spared <= uses.size();
  return pays ? std::optional(std::move(result)) : std::nullopt;
}

} // namespace pushforward
