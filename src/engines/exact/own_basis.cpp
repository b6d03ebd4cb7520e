// If f_i = z_i^(d_i) + smaller terms in some ordering, the residue of a polynomial is the
// coefficient of ∏ z_i^(d_i − 1) in its normal form (Cattani, Dickenstein and Sturmfels, "Computing
// multidimensional residues", 1996). By Cramer's rule, the coefficient of da_J in the pushforward
// of ω is the residue of that of dz∧da_J in df_1∧…∧df_n∧ω. For a function this multiplies by the
// Jacobian.
#include "engines/exact/own_basis.hpp"

#include <set>

#include "forms/kept_calculus.hpp"
#include "support/budget.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

bool is_written_as_polynomial(const Expression& form, const Symbols& variables) {
  return std::ranges::none_of(form.nodes(), [&](const Expression& node) {
    const RationalFunction& function = node.function();
    const auto is_variable = [&](const Symbol& symbol) { return contains(variables, symbol); };
    return node.exponent() < 0 ? std::ranges::any_of(node.symbols(), is_variable)
           : node.kind() == Expression::Kind::dlog ? function.holds_any(variables)
                                                   : function.denominator().holds_any(variables);
  });
}

/// A function is `outer` times `polynomial`, where `outer` holds no variable.
struct Separated {
  Separated(const RationalFunction& function, const Symbols& variables, const Ring& ring)
      : outer(function.in(ring)), polynomial(ring, 1) {
    RationalFunction inner(ring, 1);
    for (const auto& [base, exponent] : outer.factors()) {
      if (const RationalFunction factor = base; factor.holds_any(variables)) {
        inner = inner * factor.power(exponent);
      }
    }
    outer = outer / inner;
    polynomial = inner.expanded();
  }

  RationalFunction outer;
  Polynomial polynomial;
};

/// The equations divided by their leading coefficients. The inverse of such a coefficient is a new
/// symbol unless it is a number, so that the kernel needs no fractions.
class OwnBasis {
public:
  /// Nothing unless the equations at the values of `at` are such a basis.
  static std::optional<OwnBasis> of(const System& system, const Substitution& at,
                                    const MonomialOrder& less) {
    OwnBasis basis(system);
    for (const Expression& equation : system.equations) {
      const RationalFunction generic = expanded_function(equation, "an equation");
      if (!basis.add(generic.substituted(at), less)) {
        return std::nullopt;
      }
    }
    // With the generic leading monomials, no root escapes at the values.
    const std::optional<OwnBasis> generic = at.empty() ? std::nullopt : of(system, {}, less);
    const bool is_ordinary = at.empty() || (generic && generic->degrees_ == basis.degrees_ &&
                                            generic->places_ == basis.places_);
    return is_ordinary && basis.roots() <= limits::roots ? std::optional(basis) : std::nullopt;
  }

  double roots() const {
    return std::accumulate(degrees_.begin(), degrees_.end(), 1.0, std::multiplies<>());
  }
  bool is_standard(const Exponents& monomial) const {
    return std::ranges::equal(monomial, degrees_, std::less<>());
  }
  Exponents corner() const {
    Exponents monomial = degrees_;
    std::ranges::for_each(monomial, [](Exponent& exponent) { --exponent; });
    return monomial;
  }
  Monomials leading() const {
    Monomials powers(degrees_.size(), Exponents(degrees_.size()));
    for (std::size_t i = 0; i < powers.size(); ++i) {
      powers[i][i] = degrees_[i];
    }
    return powers;
  }
  /// The residue for the given equations over that for the monic ones in the order of the
  /// variables.
  const RationalFunction& residue_factor() const { return residue_factor_; }

  /// The coordinates of the normal form on these monomials. Throws TooLarge past the budget.
  std::vector<RationalFunction> coordinates(const Kernel& kernel, bool is_lexicographic,
                                            const RationalFunction& function,
                                            const Monomials& monomials) const {
    const Separated parts(function, variables_, ring_);
    check_steps(parts.polynomial);
    const std::map<Exponents, Polynomial> found =
        kernel.normal_form(parts.polynomial, monic_, variables_, is_lexicographic)
            .coefficients_in(slots_);
    std::vector<RationalFunction> values;
    for (const Exponents& monomial : monomials) {
      const auto entry = found.find(monomial);
      values.push_back(entry == found.end()
                           ? RationalFunction(ring_, 0)
                           : RationalFunction(entry->second).substituted(inverses_) * parts.outer);
    }
    return values;
  }

private:
  static Symbol inverse_symbol(std::size_t k) { return Symbol(concat("#inverse", k)); }

  static Ring ring_for(const System& system) {
    Symbols symbols = system.variables;
    symbols.insert(symbols.end(), system.parameters.begin(), system.parameters.end());
    for (std::size_t k = 0; k < system.variables.size(); ++k) {
      symbols.push_back(inverse_symbol(k));
    }
    return {system.constants, symbols};
  }

  explicit OwnBasis(const System& system)
      : variables_(system.variables), ring_(ring_for(system)), degrees_(variables_.size()),
        tails_(variables_.size()), residue_factor_(ring_, 1) {
    for (const Symbol& variable : variables_) {
      slots_.push_back(ring_.slot(variable).value());
    }
  }

  bool add(const RationalFunction& equation, const MonomialOrder& less) {
    const Separated parts(equation, variables_, ring_);
    std::map<Exponents, Polynomial> terms = parts.polynomial.coefficients_in(slots_);
    const auto lead = terms.extract(
        std::ranges::max_element(terms, less, &std::pair<const Exponents, Polynomial>::first));
    const std::size_t i = std::ranges::max_element(lead.key()) - lead.key().begin();
    if (lead.key()[i] == 0 || lead.key()[i] != total_degree(lead.key()) || degrees_[i] > 0) {
      return false;
    }
    degrees_[i] = lead.key()[i];
    for (const auto& term : terms) {
      tails_[i].push_back(term.first);
    }
    const Polynomial& coefficient = lead.mapped();
    const Symbol inverse = inverse_symbol(i);
    if (!coefficient.is_constant()) {
      inverses_.emplace(inverse, RationalFunction(coefficient).inverse());
    }
    const Polynomial power = Polynomial::variable(ring_, slots_[i]).power(degrees_[i]);
    monic_.push_back(power + (parts.polynomial - coefficient * power) *
                                 (coefficient.is_constant()
                                      ? coefficient.constant_inverse()
                                      : Polynomial::variable(ring_, ring_.slot(inverse).value())));
    const auto inversions = std::ranges::count_if(places_, [&](std::size_t j) { return j > i; });
    residue_factor_ =
        (inversions % 2 == 0 ? residue_factor_ : -residue_factor_) / (parts.outer * coefficient);
    places_.push_back(i);
    return true;
  }

  /// A reduction meets each monomial in the variables once, with a coefficient about as long as the
  /// result. Sampling takes an evaluation for each term of the result. So the count of steps is to
  /// be compared with the work of one evaluation, whatever the size of the result.
  void check_steps(const Polynomial& polynomial) const {
    std::set<Exponents> seen;
    Monomials open;
    for (const auto& term : polynomial.coefficients_in(slots_)) {
      open.push_back(*seen.insert(term.first).first);
    }
    double left = tuning::steps_for_an_evaluation +
                  tuning::steps_for_an_input_term * static_cast<double>(open.size()) +
                  std::min(roots() * roots(), tuning::most_steps_for_many_roots);
    while (!open.empty()) {
      poll_interrupt();
      Exponents monomial = std::move(open.back());
      open.pop_back();
      const std::size_t i =
          std::ranges::mismatch(monomial, degrees_, std::less<>()).in1 - monomial.begin();
      if (i == monomial.size()) {
        continue;
      }
      if (left -= static_cast<double>(tails_[i].size()); left < 0) {
        throw TooLarge("the normal form takes many steps");
      }
      monomial[i] -= degrees_[i];
      for (Exponents next : tails_[i]) {
        std::ranges::transform(next, monomial, next.begin(), std::plus<>());
        if (seen.insert(next).second) {
          open.push_back(std::move(next));
        }
      }
    }
  }

  Symbols variables_;
  Ring ring_;
  std::vector<std::size_t> slots_;
  /// For each variable: the degree of its equation, and the other monomials of that.
  Exponents degrees_;
  std::vector<Monomials> tails_;
  /// For each equation: its variable, and the monic polynomial.
  std::vector<std::size_t> places_;
  std::vector<Polynomial> monic_;
  Substitution inverses_;
  RationalFunction residue_factor_;
};

bool may_be_own_basis(const System& system) {
  return system.equations.size() == system.variables.size() && system.avoided.empty() &&
         system.selectors.empty() && system.algebraic.empty() && !system.constants.is_extension() &&
         std::ranges::all_of(system.equations, [&](const Expression& equation) {
           return is_written_as_polynomial(equation, system.variables);
         });
}

const std::array<MonomialOrder, 2> kernel_orders{degrevlex_less, std::less<>()};

class NormalForms {
public:
  NormalForms(const Kernel& kernel, const Job& job, const OwnBasis& basis, bool is_lexicographic)
      : kernel_(kernel), job_(job), basis_(basis), is_lexicographic_(is_lexicographic) {}

  Result result() const {
    Result result{static_cast<std::size_t>(basis_.roots()), {}};
    for (const Expression& form : job_.forms) {
      if (job_.quantity == Quantity::normal_form) {
        std::ranges::copy(coordinates(form, job_.basis), std::back_inserter(result.items));
      } else {
        result.items.push_back(job_.quantity == Quantity::global_residue ? residue(form)
                                                                         : pushed(form));
      }
    }
    return result;
  }

private:
  std::vector<RationalFunction> coordinates(const Expression& function,
                                            const Monomials& monomials) const {
    return basis_.coordinates(
        kernel_, is_lexicographic_,
        expanded_function(job_.at.empty() ? function : evaluated(function, job_.at), "a function"),
        monomials);
  }

  Expression residue(const Expression& function) const {
    return coordinates(function, {basis_.corner()})[0] * basis_.residue_factor();
  }

  Expression pushed(const Expression& form) const {
    const System& system = job_.system;
    if (form.degree() == 0) {
      return residue(form * jacobian(system.equations, system.variables));
    }
    Expression whole = form;
    for (std::size_t i = system.equations.size(); i-- > 0;) {
      whole = exterior_derivative(system.equations[i]) * whole;
    }
    Symbols frame = system.variables;
    std::ranges::copy(sorted_set(job_.varying), std::back_inserter(frame));
    const std::size_t n = system.variables.size();
    Expression total(system.constants);
    for (const auto& [subset, coefficient] :
         coefficients(whole, coframe_of(system.constants, frame))) {
      if (subset[n - 1] == n - 1) {
        total =
            total +
            residue(coefficient) *
                Expression(RationalFunction(Ring(system.constants, {}), 1),
                           picked(frame, Subset(subset.data() + n, subset.data() + subset.size())));
      }
    }
    return total;
  }

  const Kernel& kernel_;
  const Job& job_;
  const OwnBasis& basis_;
  bool is_lexicographic_;
};

/// Roots may be inseparable only if they are as many as the characteristic.
bool suits(const Job& job, const OwnBasis& basis) {
  const Word prime = job.system.constants.characteristic();
  return std::ranges::all_of(job.basis, std::bind_front(&OwnBasis::is_standard, &basis)) &&
         (prime == 0 || prime > basis.roots() ||
          std::ranges::all_of(job.forms,
                              [](const Expression& form) { return form.degree() == 0; }));
}

} // namespace

std::optional<Structure> structure_of_own_basis(const System& system, const MonomialOrder& order) {
  if (!may_be_own_basis(system)) {
    return std::nullopt;
  }
  for (const MonomialOrder& less : order ? std::span(&order, 1) : std::span(kernel_orders)) {
    const auto basis =
        within_budget(tuning::slight_effort, [&] { return OwnBasis::of(system, {}, less); });
    if (basis && *basis) {
      Monomials monomials = Staircase(system.variables.size(), (*basis)->leading()).monomials();
      std::ranges::sort(monomials, [&](const auto& x, const auto& y) { return less(y, x); });
      return Structure{monomials.size(), order ? monomials : Monomials()};
    }
  }
  return std::nullopt;
}

std::optional<Result> by_normal_forms(const Kernel& kernel, Progress& progress, const Job& job) {
  const bool applies = job.quantity == Quantity::pushforward ||
                       job.quantity == Quantity::global_residue ||
                       job.quantity == Quantity::normal_form;
  if (!applies || !may_be_own_basis(job.system) ||
      !std::ranges::all_of(job.forms, [&](const Expression& form) {
        return is_written_as_polynomial(form, job.system.variables);
      })) {
    return std::nullopt;
  }
  const auto attempt = [&]() -> std::optional<Result> {
    for (std::size_t k = 0; k < kernel_orders.size(); ++k) {
      const std::optional<OwnBasis> basis = OwnBasis::of(job.system, job.at, kernel_orders[k]);
      if (basis && suits(job, *basis)) {
        progress.stage("normal forms");
        return NormalForms(kernel, job, *basis, k == 1).result();
      }
    }
    return std::nullopt;
  };
  // A pole at the values of "at" may cancel, which the other routes find out.
  return within_budget(tuning::work_for_normal_forms, [&] { return unless_degenerate(attempt); })
      .value_or(std::nullopt);
}

} // namespace pushforward
