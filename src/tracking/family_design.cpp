#include "tracking/family_design.hpp"

#include <algorithm>

#include "linear/matrix.hpp"
#include "support/budget.hpp"
#include "support/tuning.hpp"
#include "symbolic/factor_table.hpp"
#include "symbolic/reduced_polynomials.hpp"
#include "symbolic/text.hpp"

namespace pushforward {

namespace {

/// The product of the factors that hold a variable.
RationalFunction moving_part(const RationalFunction& function, const Symbols& variables) {
  RationalFunction part(function.ring(), 1);
  for (const auto& [base, exponent] : function.factors()) {
    if (RationalFunction(base).holds_any(variables)) {
      part = std::move(part) * RationalFunction(base).power(exponent);
    }
  }
  return part;
}

/// Coefficients by the function of the variables that they multiply.
class Summands {
public:
  explicit Summands(const Symbols& variables) : variables_(variables) {}

  /// Generic coefficients of monomials keep the roots far apart, whatever the given ones are.
  void add(const RationalFunction& function) {
    const RationalFunction part = moving_part(function, variables_);
    const std::optional<Polynomial> polynomial =
        part.is_polynomial()
            ? within_budget(tuning::work_for_clearing, [&] { return part.expanded(); })
            : std::nullopt;
    if (!polynomial) {
      add(part, function / part);
      return;
    }
    const Ring& ring = polynomial->ring();
    const std::vector<std::size_t> slots = slots_of(ring, variables_);
    for (const auto& [exponents, coefficient] : polynomial->coefficients_in(slots)) {
      RationalFunction monomial(ring, 1);
      for (std::size_t i = 0; i < slots.size(); ++i) {
        monomial =
            monomial * RationalFunction(Polynomial::variable(ring, slots[i])).power(exponents[i]);
      }
      add(monomial, function / part * coefficient);
    }
  }

  void add(const RationalFunction& part, const RationalFunction& coefficient) {
    auto [place, end] = places_.equal_range(part.digest_of_factors());
    place = std::find_if(place, end,
                         [&](const auto& known) { return all[known.second].first == part; });
    if (place == end) {
      places_.emplace(part.digest_of_factors(), all.size());
      all.emplace_back(part, coefficient);
    } else {
      all[place->second].second = all[place->second].second + coefficient;
    }
  }

  std::vector<std::pair<RationalFunction, RationalFunction>> all;

private:
  const Symbols& variables_;
  std::multimap<std::uint64_t, std::size_t> places_;
};

bool is_nowhere_zero(const RationalFunction& function, const std::vector<Polynomial>& poles) {
  return std::ranges::all_of(
      FactorTable().factors_of(function.numerator()), [&](const Factor& zero) {
        return std::ranges::any_of(poles, std::bind_front(same_by_name, zero.base));
      });
}

/// Whether the parameters and the scales of the groups move the weights in all directions. The
/// parameters that the family holds besides stay fixed. A rank modulo p is a lower bound.
bool moves_all_weights(const WrittenSystem& system, const FamilyDesign& design, Random& random) {
  const Symbols parameters = system.parameters();
  const Symbols named = WrittenSystem{system.variables, 0, design.equations, {}, {}}.parameters();
  const PrimeField field(2147483647);
  const Words point = field.random_units(random, parameters.size());
  Echelon<PrimeField> slopes(field);
  return std::ranges::all_of(design.weights, [&](const FamilyDesign::Weight& weight) {
    Words row(parameters.size() + design.equations.size());
    bool is_finite = true;
    const auto enter = [&](std::size_t column, const RationalFunction& function) {
      const std::optional<Word> value = value_at(field, function, parameters, point);
      row.at(column) = value.value_or(0);
      is_finite = is_finite && value;
    };
    enter(parameters.size() + weight.group, weight.value);
    for (const Symbol& symbol : weight.value.symbols()) {
      if (!contains(named, symbol)) {
        enter(place_of(parameters, symbol), weight.value.derivative(symbol));
      }
    }
    return is_finite && slopes.offer(row);
  });
}

} // namespace

void FamilyDesign::add_equation(const WrittenSum& equation, const Symbols& variables,
                                const std::vector<Polynomial>& poles) {
  Summands summands(variables);
  for (const Summand& summand : equation) { // One fraction is 0 where its numerator is.
    summands.add(equation.size() == 1 ? summand.function.numerator() : summand.function);
  }
  if (std::ranges::none_of(
          summands.all, [&](const auto& entry) { return is_nowhere_zero(entry.first, poles); })) {
    const Ring numbers(Constants(), {});
    summands.add({numbers, 1}, {numbers, 0});
  }
  WrittenSum& sum = equations.emplace_back();
  for (const auto& [part, coefficient] : summands.all) {
    sum.push_back({part, weights.size()});
    weights.push_back({coefficient, equations.size() - 1});
  }
  most_roots *= static_cast<double>(cleared_degree(sum, variables));
}

std::uint64_t FamilyDesign::digest() const {
  Digest digest;
  for (const WrittenSum& equation : equations) {
    for (const auto& [function, weight] : equation) {
      digest.add(plain_text(function.unit())).add(weight.value());
      for (const auto& [base, exponent] : function.factors()) {
        digest.add(plain_text(base)).add(exponent);
      }
    }
    digest.add(equation.size());
  }
  return digest.value();
}

bool fills_its_family(const WrittenSystem& system, const FamilyDesign& design, Random random) {
  if (!system.selectors.empty() || !moves_all_weights(system, design, random)) {
    return false;
  }
  FactorTable table;
  for (const WrittenSum& equation : design.equations) {
    for (const Summand& summand : equation) {
      table.factors_of(summand.function.denominator());
    }
  }
  return std::ranges::all_of(system.avoided, [&, poles = table.all()](const Polynomial& avoided) {
    return !RationalFunction(avoided).is_zero() &&
           is_nowhere_zero(moving_part(avoided, system.variables), poles);
  });
}

FamilyDesign with_free_summands(const WrittenSystem& system) {
  FactorTable table;
  for (const WrittenSum& equation : system.equations) {
    for (std::size_t k = 0; equation.size() > 1 && k < equation.size(); ++k) {
      table.factors_of(equation[k].function.denominator());
    }
  }
  FamilyDesign design;
  const std::vector<Polynomial> poles = table.all();
  for (const WrittenSum& equation : system.equations) {
    design.add_equation(equation, system.variables, poles);
  }
  return design;
}

} // namespace pushforward
