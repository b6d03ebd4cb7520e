// Multiplying each equation by its denominator gives high degrees, and many roots on the poles.
// Here each pole H is removed with one multiplication in all. If the residue along H of one
// equation divides those of the others, multiples of it take H out of them, and then it alone is
// multiplied by H. This is Terao's addition theorem for the logarithmic vector fields of an
// arrangement, and goes through for those that are inductively free.
#include "job/clearing.hpp"

#include <algorithm>

#include "support/interrupt.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

struct Hyperplane {
  RationalFunction form;
  /// Solves it for one variable.
  Substitution restriction;
};

/// whole + Σ residues[j]/H_j, where no residue holds the variable that its H_j is solved for.
struct Equation {
  RationalFunction whole;
  std::vector<RationalFunction> residues;
  /// The row's growth in the variables, which no step may raise.
  long degree = 0;
};

class Clearer {
public:
  explicit Clearer(const System& system) : variables_(system.variables) {}

  std::optional<Clearing> operator()(const std::vector<RationalFunction>& given) {
    if (!std::ranges::all_of(given, [&](const auto& equation) { return note_poles(equation); }) ||
        poles_.size() <= variables_.size() ||
        !std::ranges::all_of(given, [&](const auto& equation) { return split(equation); })) {
      return std::nullopt;
    }
    Subset left = first_subset(poles_.size());
    while (!left.empty()) {
      if (std::erase_if(left, [&](std::size_t pole) { return remove(pole); }) == 0) {
        return std::nullopt;
      }
    }
    Clearing clearing{{}, RationalFunction(given[0].ring(), 1)};
    for (const Equation& equation : equations_) {
      clearing.polynomials.push_back(equation.whole);
    }
    for (const Hyperplane& pole : poles_) {
      clearing.poles = clearing.poles * pole.form;
    }
    return clearing;
  }

private:
  /// The degree of a polynomial in the variables.
  long degree_of(const Polynomial& polynomial) const {
    std::vector<std::size_t> slots;
    for (const Symbol& variable : variables_) {
      if (const std::optional<std::size_t> slot = polynomial.ring().slot(variable)) {
        slots.push_back(*slot);
      }
    }
    long degree = 0;
    for (const auto& entry : polynomial.coefficients_in(slots)) {
      degree = std::max(degree, total_degree(entry.first));
    }
    return degree;
  }
  long degree_of(const RationalFunction& function) const {
    return degree_of(function.numerator().expanded());
  }
  bool has_poles(const RationalFunction& function) const {
    return std::ranges::any_of(function.factors(), [&](const Factor& factor) {
      return factor.exponent < 0 && degree_of(factor.base) > 0;
    });
  }

  /// Whether its poles are simple and linear.
  bool note_poles(const RationalFunction& equation) {
    for (const auto& [base, order] : table_.factors_of(equation.denominator())) {
      const RationalFunction form = base;
      const long degree = degree_of(base);
      if (degree > 1 || (degree == 1 && order > 1)) {
        return false;
      }
      if (degree == 1 &&
          std::ranges::none_of(poles_, [&](const Hyperplane& pole) { return pole.form == form; })) {
        const Symbol& solved = *std::ranges::find_if(
            variables_, [&](const Symbol& variable) { return contains(form.symbols(), variable); });
        const RationalFunction value =
            RationalFunction::symbol(form.ring(), solved) - form / form.derivative(solved);
        poles_.push_back({form, {{solved, value}}});
      }
    }
    return true;
  }

  /// Whether it is a sum of fractions with one pole each.
  bool split(const RationalFunction& given) {
    Equation equation{given, {}, -1};
    for (const Hyperplane& pole : poles_) {
      const RationalFunction residue = (given * pole.form).substituted(pole.restriction);
      if (has_poles(residue)) {
        return false;
      }
      equation.residues.push_back(residue);
      equation.whole = equation.whole - residue / pole.form;
      equation.degree = std::max(equation.degree, degree_of(residue) - 1);
    }
    if (!equation.whole.is_zero()) {
      equation.degree = std::max(equation.degree, degree_of(equation.whole));
    }
    equations_.push_back(equation);
    return !has_poles(equation.whole);
  }

  Equation times(const RationalFunction& factor, Equation equation) const {
    equation.whole = equation.whole * factor;
    for (std::size_t j = 0; j < poles_.size(); ++j) {
      if (RationalFunction& residue = equation.residues[j]; !residue.is_zero()) {
        const RationalFunction restricted = factor.substituted(poles_[j].restriction);
        equation.whole = equation.whole + residue * ((factor - restricted) / poles_[j].form);
        residue = residue * restricted;
      }
    }
    return equation;
  }

  /// The residues along a pole as multiples of that of one equation, if no degree suffers.
  std::optional<std::vector<RationalFunction>> multiples(std::size_t pole,
                                                         const Equation& pivot) const {
    std::vector<RationalFunction> found;
    for (const Equation& equation : equations_) {
      const RationalFunction ratio = equation.residues[pole] / pivot.residues[pole];
      if (!ratio.is_zero() &&
          (!ratio.is_polynomial() || degree_of(ratio) + pivot.degree > equation.degree)) {
        return std::nullopt;
      }
      found.push_back(ratio);
    }
    return found;
  }

  void subtract(Equation& from, const Equation& other) const {
    from.whole = from.whole - other.whole;
    for (std::size_t j = 0; j < poles_.size(); ++j) {
      from.residues[j] = from.residues[j] - other.residues[j];
    }
  }

  /// Whether it can be done now.
  bool remove(std::size_t pole) {
    poll_interrupt();
    for (Equation& pivot : equations_) {
      const auto ratios = pivot.residues[pole].is_zero() ? std::nullopt : multiples(pole, pivot);
      if (!ratios) {
        continue;
      }
      for (std::size_t i = 0; i < equations_.size(); ++i) {
        if (&equations_[i] != &pivot && !(*ratios)[i].is_zero()) {
          subtract(equations_[i], times((*ratios)[i], pivot));
        }
      }
      pivot = times(poles_[pole].form, pivot);
      ++pivot.degree;
      return true;
    }
    return false;
  }

  const Symbols& variables_;
  FactorTable table_;
  std::vector<Hyperplane> poles_;
  std::vector<Equation> equations_;
};

} // namespace

std::optional<Clearing> cleared_at_lowest_degree(const System& system) {
  if (system.variables.size() < 2 || system.equations.size() != system.variables.size()) {
    return std::nullopt;
  }
  return Clearer(system)(expanded_equations(system));
}

} // namespace pushforward
