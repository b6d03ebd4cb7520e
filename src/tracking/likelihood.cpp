// Recognises likelihood equations E_i = Σ_j s_j ∂_i p_j/p_j, however they were written. The poles
// of an equation tell its variable, and its residue along p_j tells s_j. Those are guesses, which a
// comparison with the whole equation then confirms.
#include <algorithm>

#include "forms/identity.hpp"
#include "linear/matrix.hpp"
#include "support/luck.hpp"
#include "symbolic/factor_table.hpp"
#include "symbolic/function_field.hpp"
#include "tracking/beta_invariant.hpp"
#include "tracking/family_design.hpp"

namespace pushforward {

namespace {

Substitution random_integers(const Symbols& symbols, Random& random) {
  Substitution values;
  for (const Symbol& symbol : symbols) {
    const auto value = static_cast<long>(1 + random.below(1UL << 60));
    values.emplace(symbol, RationalFunction(Ring(Constants(), {}), value));
  }
  return values;
}

Expression as_expression(const WrittenSum& sum) {
  std::vector<Expression> summands;
  for (const Summand& summand : sum) {
    summands.emplace_back(summand.function);
  }
  return Expression::sum(Constants(), summands);
}

class LikelihoodReader {
public:
  LikelihoodReader(const WrittenSystem& system, Random random)
      : system_(system), random_(random), variables_(system.variables) {
    for (const WrittenSum& equation : system.equations) {
      sort_in(equation);
    }
    for (const Polynomial& pole : table_.all()) {
      if (RationalFunction(pole).holds_any(variables_)) {
        poles_.push_back(pole);
      }
    }
    exponents_.resize(poles_.size());
  }

  std::optional<FamilyDesign> design() {
    const std::optional<double> most_roots = poles_.empty() ? std::nullopt : bound();
    if (!most_roots || !reads_all_equations()) {
      return std::nullopt;
    }
    FamilyDesign design{
        std::vector(variables_.size(), WrittenSum()), {}, *most_roots, fixed_planes_};
    for (std::size_t j = 0; j < poles_.size(); ++j) {
      if (!add_pole(design, poles_[j], exponents_[j].value())) {
        return std::nullopt;
      }
    }
    for (const WrittenSum* equation : side_equations_) {
      design.add_equation(*equation, system_.variables, {});
    }
    return design;
  }

private:
  /// A polynomial in one variable makes that a constant to the other equations.
  void sort_in(const WrittenSum& equation) {
    Symbols held = as_expression(equation).symbols();
    std::erase_if(held, [&](const Symbol& symbol) { return !contains(system_.variables, symbol); });
    const auto has_pole = [&](const Summand& summand) {
      return summand.function.denominator().holds_any(held);
    };
    if (held.size() == 1 && std::ranges::none_of(equation, has_pole) &&
        std::erase(variables_, held[0]) > 0) {
      constants_.push_back(held[0]);
      side_equations_.push_back(&equation);
      return;
    }
    equations_.push_back(&equation);
    for (const Summand& summand : equation) {
      table_.factors_of(summand.function.denominator());
    }
  }

  /// There is no bound unless the linear poles have the full rank.
  std::optional<double> bound() {
    Symbols others = system_.parameters();
    others.insert(others.end(), constants_.begin(), constants_.end());
    const Substitution generic = random_integers(others, random_);
    const FunctionField numbers(Ring(Constants(), {}));
    Echelon<FunctionField> slopes(numbers);
    std::vector<AffineForm> planes;
    double degrees = 0;
    for (const Polynomial& pole : poles_) {
      degrees += static_cast<double>(degree_in(pole, variables_));
      if (degree_in(pole, variables_) == 1) {
        RationalFunction rest = RationalFunction(pole).substituted(generic);
        Vector<FunctionField> gradient;
        AffineForm& plane = planes.emplace_back();
        for (const Symbol& variable : variables_) {
          plane.push_back(gradient.emplace_back(rest.derivative(variable)).as_rational().value());
          rest = rest.substituted({{variable, numbers.zero()}});
        }
        plane.push_back(rest.as_rational().value());
        slopes.offer(gradient);
        if (constants_.empty() && !RationalFunction(pole).holds_any(others)) {
          fixed_planes_.push_back(plane);
        }
      }
    }
    if (slopes.pivots().size() < variables_.size()) {
      return std::nullopt;
    }
    const double bezout = std::pow(degrees - 1, variables_.size());
    return planes.size() == poles_.size() ? beta_invariant(planes).value_or(bezout) : bezout;
  }

  /// For each pole of an equation, the summands that have it.
  std::map<std::size_t, WrittenSum> by_poles(const WrittenSum& equation) {
    std::map<std::size_t, WrittenSum> groups;
    for (const Summand& summand : equation) {
      for (const Factor& factor : table_.factors_of(summand.function.denominator())) {
        const auto pole = std::ranges::find(poles_, factor.base.raw(), &Polynomial::raw);
        if (pole != poles_.end()) {
          groups[pole - poles_.begin()].push_back(summand);
        }
      }
    }
    return groups;
  }

  /// The s with which the summands have the pole of s·∂p/p, from a point on p = 0 if need be.
  RationalFunction exponent_in(const WrittenSum& summands, const RationalFunction& pole,
                               const Symbol& variable) {
    RationalFunction ratio = over_one_denominator(summands) * pole / pole.derivative(variable);
    const auto solved = std::ranges::find_if(
        variables_, [&](const Symbol& z) { return degree_in(pole.expanded(), {z}) == 1; });
    if (!ratio.holds_any(variables_) || solved == variables_.end()) {
      return ratio;
    }
    Substitution point = random_integers(variables_, random_);
    point.erase(*solved);
    const RationalFunction line = pole.substituted(point);
    const RationalFunction z = RationalFunction::symbol(pole.ring(), *solved);
    return ratio.substituted(point).substituted({{*solved, z - line / line.derivative(*solved)}});
  }

  bool reads(const WrittenSum& equation, const Symbol& variable) {
    const std::map<std::size_t, WrittenSum> groups = by_poles(equation);
    for (std::size_t j = 0; j < poles_.size(); ++j) {
      if (groups.contains(j) != RationalFunction(poles_[j]).holds_any({variable})) {
        return false;
      }
    }
    std::map<std::size_t, RationalFunction> found;
    RationalFunction scale(Ring(Constants(), {}), 1);
    for (const auto& [j, summands] : groups) {
      const RationalFunction& own =
          found.emplace(j, exponent_in(summands, poles_[j], variable)).first->second;
      if (own.is_zero() || own.holds_any(variables_)) {
        return false;
      }
      scale = exponents_[j] ? own / exponents_[j].value() : scale;
    }
    WrittenSum expected;
    for (auto& [j, exponent] : found) {
      exponent = exponents_[j].value_or(exponent / scale);
      const RationalFunction pole = poles_[j];
      expected.push_back({scale * exponent * pole.derivative(variable) / pole});
    }
    if (scale.holds_any(constants_) || as_expression(expected) != as_expression(equation)) {
      return false;
    }
    std::ranges::for_each(found,
                          [&](const auto& entry) { exponents_[entry.first] = entry.second; });
    return true;
  }

  /// An equation that shares a pole with those before it comes next, as that pole fixes its scale.
  bool reads_all_equations() {
    for (Symbols open = variables_; !equations_.empty();) {
      auto next = std::ranges::find_if(equations_, [&](const WrittenSum* equation) {
        return std::ranges::any_of(by_poles(*equation), [&](const auto& entry) {
          return exponents_[entry.first].has_value();
        });
      });
      next = next == equations_.end() ? equations_.begin() : next;
      const auto variable =
          std::ranges::find_if(open, [&](const Symbol& z) { return reads(**next, z); });
      if (variable == open.end()) {
        return false;
      }
      open.erase(variable);
      equations_.erase(next);
    }
    return true;
  }

  /// The exponent must be a polynomial in the constants, and each of its coefficients is freed.
  bool add_pole(FamilyDesign& design, const RationalFunction& pole,
                const RationalFunction& exponent) {
    if (exponent.denominator().holds_any(constants_)) {
      return false;
    }
    FamilyDesign parts;
    parts.add_equation({{exponent.numerator()}}, constants_, {});
    for (std::size_t k = 0; k < parts.weights.size(); ++k) {
      for (std::size_t i = 0; i < variables_.size(); ++i) {
        if (const RationalFunction slope = pole.derivative(variables_[i]); !slope.is_zero()) {
          design.equations[i].push_back(
              {parts.equations[0][k].function * slope / pole, design.weights.size()});
        }
      }
      design.weights.push_back({parts.weights[k].value / exponent.denominator(), 0});
    }
    return true;
  }

  const WrittenSystem& system_;
  Random random_;
  Symbols variables_;
  Symbols constants_;
  std::vector<const WrittenSum*> equations_;
  std::vector<const WrittenSum*> side_equations_;
  FactorTable table_;
  std::vector<Polynomial> poles_;
  std::vector<AffineForm> fixed_planes_;
  std::vector<std::optional<RationalFunction>> exponents_;
};

} // namespace

std::optional<FamilyDesign> as_likelihood_equations(const WrittenSystem& system, Random random) {
  return unless_degenerate([&] { return LikelihoodReader(system, random).design(); });
}

} // namespace pushforward
