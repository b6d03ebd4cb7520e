// The formulations that differ from the compiled job's own generators. A rewriting may divide by a
// function of the parameters, and then holds only where that is not 0. The product of all such is
// the guard, and at a point where it vanishes another formulation steps in.
#include "job/formulation.hpp"

#include <set>

#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

struct Equations {
  Symbols variables;
  std::vector<RationalFunction> generators;
  std::vector<RationalFunction> dropped;
  RationalFunction guard;
};

/// The c of function = c/pole + R, if it is free of the variables.
std::optional<RationalFunction> constant_residue(const RationalFunction& function,
                                                 const RationalFunction& pole,
                                                 const Symbols& variables) {
  for (const Symbol& variable : variables) {
    const RationalFunction slope = pole.derivative(variable);
    if (slope.is_zero() || slope.holds_any(variables)) {
      continue;
    }
    const RationalFunction zero = RationalFunction::symbol(pole.ring(), variable) - pole / slope;
    const RationalFunction residue = (function * pole).substituted({{variable, zero}});
    return residue.holds_any(variables) ? std::nullopt : std::optional(residue);
  }
  return std::nullopt;
}

/// An equation Σ c_j/q_j + R with constants c_j becomes Σ c_j·w_j + R. If no other equation has the
/// pole q_1, it becomes c_1 + q_1·(…) instead, which makes q_1 a unit without a variable. For
/// s_i/x_i + s_0 ∂_iG/G, as Feynman integrals have them, that leaves one variable, for G.
class InverseVariables {
public:
  InverseVariables(const CompiledJob& compiled, Equations& result)
      : variables_(compiled.job().system.variables), result_(result) {
    for (const RationalFunction& equation : compiled.rational_equations()) {
      for (const Factor& pole : poles_of(equation)) {
        ++uses_[pole.base.raw()];
      }
    }
    for (std::size_t i = 0; i < compiled.equations(); ++i) {
      const RationalFunction generator = as_sum(compiled.rational_equations()[i]);
      result_.generators[i] = generator;
    }
    for (const Polynomial& dropped : compiled.dropped_factors()) {
      for (const Factor& factor : poles_of(RationalFunction(dropped).inverse())) {
        if (!units_.contains(factor.base.raw())) {
          inverse(factor.base);
        }
      }
    }
  }

private:
  std::vector<Factor> poles_of(const RationalFunction& function) {
    std::vector<Factor> poles = table_.factors_of(function.denominator());
    std::erase_if(poles, [&](const Factor& pole) {
      return !RationalFunction(pole.base).holds_any(variables_);
    });
    return poles;
  }

  RationalFunction inverse(const Polynomial& pole) {
    const Ring numbers(pole.ring().constants(), {});
    const Symbol name(concat("#w", inverses_.size()));
    const auto [entry, is_new] =
        inverses_.try_emplace(pole.raw(), RationalFunction::symbol(numbers, name));
    if (is_new) {
      result_.variables.push_back(name);
      result_.generators.push_back(entry->second * pole - RationalFunction(numbers, 1));
    }
    return entry->second;
  }

  RationalFunction as_sum(const RationalFunction& equation) {
    RationalFunction rest = equation;
    RationalFunction sum(equation.ring(), 0);
    std::optional<std::pair<RationalFunction, Polynomial>> own;
    for (const auto& [pole, order] : poles_of(equation)) {
      const auto residue = order == 1 ? constant_residue(equation, pole, variables_) : std::nullopt;
      if (!residue) {
        continue;
      }
      rest = rest - *residue / pole;
      result_.guard = result_.guard * residue->denominator();
      if (!own && uses_[pole.raw()] == 1) {
        own.emplace(*residue, pole);
        units_.insert(pole.raw());
        result_.guard = result_.guard * residue->numerator();
      } else {
        sum = sum + *residue * inverse(pole);
      }
    }
    if (!own && sum.is_zero()) {
      return equation.numerator();
    }
    for (const auto& [pole, order] : poles_of(rest)) {
      rest = rest * (inverse(pole) * pole).power(order);
    }
    const RationalFunction whole = own ? own->first + (sum + rest) * own->second : sum + rest;
    result_.guard = result_.guard * whole.denominator();
    return whole.numerator();
  }

  const Symbols& variables_;
  Equations& result_;
  FactorTable table_;
  std::map<const void*, int> uses_;
  std::map<const void*, RationalFunction> inverses_;
  std::set<const void*> units_;
};

Equations equations_for(const CompiledJob& compiled, Formulation formulation) {
  const System& system = compiled.job().system;
  Equations result{system.variables, {}, {}, RationalFunction(Ring(system.constants, {}), 1)};
  for (const RationalFunction& equation : compiled.rational_equations()) {
    result.generators.push_back(equation.numerator());
  }
  result.generators.insert(result.generators.end(), system.selectors.begin(),
                           system.selectors.end());
  if (formulation == Formulation::factors) {
    const InverseVariables rewriting(compiled, result);
  } else {
    result.dropped.assign(compiled.dropped_factors().begin(), compiled.dropped_factors().end());
  }
  return result;
}

} // namespace

FormulatedSystem::FormulatedSystem(const CompiledJob& compiled, Formulation formulation,
                                   bool reversed) {
  const Constants& constants = compiled.job().system.constants;
  Polynomial guard(Ring(constants, {}), 1);
  if (formulation == Formulation::product) {
    generators = compiled.generators();
    dropped.variables = generators.variables;
    coefficients.assign(compiled.coefficients().data(),
                        compiled.coefficients().data() + compiled.generator_coefficients());
  } else {
    const Equations equations = equations_for(compiled, formulation);
    Symbols symbols = equations.variables;
    symbols.insert(symbols.end(), compiled.parameters().begin(), compiled.parameters().end());
    const Ring ring(constants, symbols);
    std::vector<std::size_t> slots;
    for (const Symbol& variable : equations.variables) {
      slots.push_back(ring.slot(variable).value());
    }
    const auto split = [&](const std::vector<RationalFunction>& polynomials, Generators& into) {
      into.variables = slots.size();
      for (const RationalFunction& polynomial : polynomials) {
        Monomials& support = into.supports.emplace_back();
        for (const auto& [monomial, value] :
             polynomial.in(ring).expanded().coefficients_in(slots)) {
          support.push_back(monomial);
          coefficients.push_back(value);
        }
      }
    };
    split(equations.generators, generators);
    split(equations.dropped, dropped);
    guard = equations.guard.in(ring).expanded();
  }
  coefficients.push_back(guard);
  for (std::size_t i = 0; i < compiled.variables(); ++i) {
    places.push_back(reversed ? generators.variables - 1 - i : i);
  }
  if (reversed) {
    generators.reverse_variables();
    dropped.reverse_variables();
  }
}

} // namespace pushforward
