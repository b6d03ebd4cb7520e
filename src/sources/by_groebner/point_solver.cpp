// The first point races all strategies to a Gröbner basis, and later points take the winner's.
// Where many points follow, F4 runs once more towards the staircase that was found, and keeps the
// rows that mattered. That is a Gröbner trace: replaying it is linear algebra alone, with no search
// for pairs and no reduction to 0.
#include "sources/by_groebner/point_solver.hpp"

#include <algorithm>

#include "quotient/leading_forms.hpp"
#include "quotient/root_check.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

std::optional<std::size_t> weightless(const Strategy& strategy, const Generators& generators) {
  return strategy.algorithm == Algorithm::f4_over_extension ? generators.algebraic_variable()
                                                            : std::nullopt;
}

std::optional<Staircase> staircase_from_leading_forms(const Kernel& kernel, const PrimeField& field,
                                                      const LeadingForms& top,
                                                      Algorithm algorithm) {
  const auto basis = algorithm == Algorithm::f4
                         ? basis_by_f4(kernel, field, top.forms, top.coefficients)
                         : kernel.regular_basis(field, top.forms, top.coefficients);
  return basis ? top.staircase(*basis) : std::nullopt;
}

} // namespace

bool PointSolver::Layout::reduce(const PrimeField& field, const Symbols& parameters) {
  return unless_degenerate([&] { reduce_modulo(field, parameters, system.coefficients, reduced); });
}

View<PrimeField> PointSolver::Layout::of_generators(const Words& coefficients) const {
  return std::span(coefficients).first(system.generators.terms());
}

View<PrimeField> PointSolver::Layout::of_dropped(const Words& coefficients) const {
  return std::span(coefficients).subspan(system.generators.terms());
}

Quotient PointSolver::Layout::finished(Quotient quotient, const Words& coefficients) const {
  if (formulation == Formulation::afterwards) {
    quotient = without_roots(std::move(quotient), system.dropped, of_dropped(coefficients));
  }
  if (quotient.algebra && reversed) {
    quotient.algebra->renumber(system.places);
  }
  return quotient;
}

PointSolver::Layout& PointSolver::layout_of(const Strategy& strategy) {
  for (Layout& layout : layouts_) {
    if (layout.formulation == strategy.formulation && layout.reversed == strategy.reversed) {
      return layout;
    }
  }
  return layouts_.emplace_back(
      Layout{strategy.formulation,
             strategy.reversed,
             FormulatedSystem(compiled_, strategy.formulation, strategy.reversed),
             {}});
}

std::unique_ptr<GroebnerBasis<PrimeField>> PointSolver::basis_by(const Strategy& strategy,
                                                                 const PrimeField& field,
                                                                 const Layout& layout,
                                                                 const Words& coefficients) const {
  const Generators& generators = layout.system.generators;
  const View<PrimeField> own = layout.of_generators(coefficients);
  if (strategy.algorithm >= Algorithm::f4) {
    return basis_by_f4(kernel_, field, generators, own, weightless(strategy, generators));
  }
  return kernel_.basis(field, generators, own);
}

/// Solves the point by one strategy. Returns nothing where the strategy does not apply.
auto PointSolver::attempt(const Strategy& strategy, const PrimeField& field, const Point& point)
    -> std::optional<Solved> {
  Layout* layout = unless<TooLarge>([&] { return &layout_of(strategy); }).value_or(nullptr);
  if (layout == nullptr) {
    return std::nullopt;
  }
  Words coefficients =
      layout->reduce(field, compiled_.parameters()) ? layout->reduced.value()(point) : Words{0};
  if (coefficients.back() == 0) {
    return std::nullopt;
  }
  const Generators& generators = layout->system.generators;
  try {
    std::unique_ptr<GroebnerBasis<PrimeField>> basis;
    std::optional<Staircase> staircase;
    if (!strategy.leading_forms) {
      basis = basis_by(strategy, field, *layout, coefficients);
      staircase = basis ? std::optional(basis->staircase(generators.variables)) : std::nullopt;
    } else if (BasisPolicy::is_worth_leading_forms(generators)) {
      staircase = staircase_from_leading_forms(
          kernel_, field, LeadingForms(generators, coefficients), strategy.algorithm);
    }
    if (!staircase) {
      return std::nullopt;
    }
    const std::size_t size = staircase->size();
    Solved found{strategy,         layout, std::move(coefficients), std::move(*staircase),
                 std::move(basis), size};
    if (strategy.formulation == Formulation::afterwards && size > 0) {
      found.roots = layout->finished(quotient(field, found, false), found.coefficients).roots();
    }
    return found;
  } catch (const Error&) { // What is too large or infinite may be among the roots to drop.
    if (strategy.formulation != Formulation::afterwards) {
      throw;
    }
    return std::nullopt;
  }
}

void PointSolver::visit(const PrimeField& field, const Point& point) {
  if (field_.prime() != field.prime() || point_ != point) {
    field_ = field;
    point_ = point;
    roots_.reset();
    solved_.reset();
  }
}

bool PointSolver::try_known_strategies() {
  return solved_ || std::ranges::any_of(policy_.strategies(), [&](const Strategy& strategy) {
           if (strategy.leading_forms && !policy_.tries_leading_forms()) {
             return false;
           }
           const Progress::Activity activity(progress_, "Groebner basis by " + strategy.name());
           policy_.time_kernel(true, [&] { solved_ = attempt(strategy, field_, point_); });
           roots_ = solved_ ? std::optional(solved_->roots) : roots_;
           if (strategy.leading_forms) {
             policy_.note_leading_forms(solved_.has_value());
           }
           return solved_.has_value();
         });
}

/// One runner's work in its own process: the staircase, and then the quotient so many times, as a
/// job would get it.
std::optional<Roots> PointSolver::run_in_race(const Strategy& strategy, std::size_t evaluations) {
  std::optional<Solved> found;
  const auto solve_afresh = [&] {
    policy_.time_kernel(true, [&] { found = attempt(strategy, field_, point_); });
  };
  solve_afresh();
  if (!found) {
    return std::nullopt;
  }
  Roots roots{found->roots, found->staircase};
  trace_.reset();
  // To count the roots that are left afterwards, the first quotient has been computed already.
  const bool has_first = strategy.formulation == Formulation::afterwards && evaluations == 1;
  for (std::size_t k = has_first ? 1 : 0; k < evaluations && roots.count > 0; ++k) {
    if (trace_) {
      replay(field_, point_, false);
      continue;
    }
    if (k > 0) {
      solve_afresh();
    }
    quotient(field_, found.value(), evaluations > 1);
  }
  return roots;
}

void PointSolver::race_again(std::size_t evaluations) {
  std::vector<Entrant> entrants = policy_.entrants_for(compiled_);
  for (Entrant& entrant : entrants) {
    entrant.share = 1;
  }
  const std::optional<Winner> winner =
      race_strategies(progress_, entrants, [&](const Strategy& strategy) {
        policy_.prefer(strategy);
        return run_in_race(strategy, evaluations);
      });
  if (winner && winner->roots && !(winner->strategy == policy_.strategies().front())) {
    policy_.prefer(winner->strategy);
    trace_.reset();
    solved_.reset();
  }
}

/// Afterwards the last of the known strategies applies at this point. Formulations differ in the
/// work after the staircase too, so theirs is a race to the quotient.
void PointSolver::find_strategy() {
  const bool needs_quotient =
      compiled_.is_saturated() && compiled_.job().quantity != Quantity::root_count;
  const Stopwatch clock;
  std::optional<Winner> winner =
      race_strategies(progress_, policy_.entrants_for(compiled_), [&](const Strategy& strategy) {
        return run_in_race(strategy, needs_quotient ? 1 : 0);
      });
  policy_.note_race(clock.seconds());
  // Where no runner comes through, the plainest strategy ends with the true cause.
  policy_.add_strategy(winner ? winner->strategy : Strategy());
  if (!winner || !winner->roots) {
    return;
  }
  auto& [count, staircase] = *winner->roots;
  roots_ = count;
  if (winner->strategy.leading_forms) { // It needs no basis, so nothing is computed again.
    Layout& layout = layout_of(winner->strategy);
    layout.reduce(field_, compiled_.parameters());
    solved_ = {winner->strategy,     &layout, layout.reduced.value()(point_),
               std::move(staircase), nullptr, count};
    policy_.note_leading_forms(true);
  }
}

PointSolver::Solved& PointSolver::solved() {
  if (!try_known_strategies()) {
    find_strategy();
    if (!try_known_strategies()) {
      policy_.add_strategy(Strategy());
      try_known_strategies();
    }
  }
  if (!solved_) {
    throw Degenerate("the prime divides a denominator");
  }
  return *solved_;
}

std::size_t PointSolver::count_roots(const PrimeField& field, const Point& point) {
  visit(field, point);
  if (!roots_ && !try_known_strategies()) {
    find_strategy();
  }
  return roots_ ? *roots_ : solved().roots;
}

F4Result PointSolver::normal_forms(const PrimeField& field, Solved& known, const Border& border,
                                   bool record) {
  const Generators& generators = known.layout->system.generators;
  const View<PrimeField> own = known.layout->of_generators(known.coefficients);
  if (!known.basis) {
    F4Options options;
    options.record = record && policy_.may_learn();
    options.regular = true;
    if (std::optional<F4Result> result =
            normal_forms_by_f4(field, generators, own, border, options)) {
      return std::move(*result);
    }
    policy_.give_up_learning(); // There is room for one matrix at a time, and not for a trace.
    return normal_forms(field, known, border, false);
  }
  F4Result result;
  policy_.time_kernel(false, [&] { result.normal_forms = known.basis->normal_forms(border); });
  if (record) {
    result.trace = try_learning(field, known, border);
  }
  return result;
}

std::optional<GroebnerTrace> PointSolver::try_learning(const PrimeField& field, const Solved& known,
                                                       const Border& border) {
  const std::optional<double> budget = policy_.budget_for_learning();
  if (!budget) {
    return std::nullopt;
  }
  F4Options options;
  options.most_seconds = *budget;
  options.weightless = weightless(known.strategy, known.layout->system.generators);
  const View<PrimeField> own = known.layout->of_generators(known.coefficients);
  std::optional<F4Result> result =
      normal_forms_by_f4(field, known.layout->system.generators, own, border, options);
  if (!result) {
    policy_.note_failed_learning();
    return std::nullopt;
  }
  if (!policy_.keeps_trace([&] { result->trace->replay(field, own); })) {
    return std::nullopt;
  }
  return std::move(result->trace);
}

/// The quotient by the equations as this formulation rewrites them.
Quotient PointSolver::quotient(const PrimeField& field, Solved& known, bool record) {
  for (auto extent = Border::Extent::last_variable;; extent = Border::Extent::all_variables) {
    auto border = std::make_shared<const Border>(known.staircase, extent);
    F4Result result = normal_forms(field, known, *border, record && !trace_);
    if (auto found = quotient_of(field, border, std::move(result.normal_forms))) {
      if (result.trace) {
        trace_ = {std::move(*result.trace), known.layout, border};
      }
      return std::move(*found);
    }
  }
}

Quotient PointSolver::solve(const PrimeField& field, const Point& point, bool record, bool check) {
  visit(field, point);
  Solved& known = solved();
  const Progress::Activity activity(progress_, "normal forms");
  const Layout& layout = *known.layout;
  Quotient found = quotient(field, known, record);
  if (check && !solves(*found.algebra, layout.system.generators, known.coefficients)) {
    throw CannotSample("the roots that were found at a point do not solve the equations, which is "
                       "a fault of this program or of the kernel");
  }
  return layout.finished(std::move(found), known.coefficients);
}

bool PointSolver::prepare_replay(const PrimeField& field) {
  return trace_ && trace_->layout->reduce(field, compiled_.parameters());
}

std::optional<Quotient> PointSolver::replay(const PrimeField& field, const Point& point,
                                            bool check) const {
  const auto& [trace, layout, border] = trace_.value();
  const Words coefficients = layout->reduced.value()(point);
  auto normal_forms = coefficients.back() == 0
                          ? std::nullopt
                          : trace.replay(field, layout->of_generators(coefficients));
  std::optional<Quotient> found =
      normal_forms ? quotient_of(field, border, std::move(*normal_forms)) : std::nullopt;
  if (!found || (check && !solves(*found->algebra, layout->system.generators, coefficients))) {
    return std::nullopt;
  }
  return layout->finished(std::move(*found), coefficients);
}

} // namespace pushforward
