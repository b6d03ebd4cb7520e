// To solve a point is to compute a Gröbner basis there. What this source learns is a Gröbner trace,
// and to evaluate is to replay it. Either way the methods then run in the algebra at that point.
#include "sources/by_groebner/groebner_source.hpp"

#include "methods/evaluate.hpp"
#include "methods/gradient.hpp"
#include "quotient/companion_algebra.hpp"
#include "sources/by_groebner/point_solver.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// What the parts of a list share. The solver takes the points of the whole job.
struct Solving {
  Solving(const Kernel& kernel, Progress& progress, const CompiledJob& compiled, bool kernel_only,
          Formulation only)
      : parameters(compiled.parameters()),
        policy(
            kernel_only, [clock = Stopwatch()] { return clock.seconds(); }, only),
        solver(kernel, progress, compiled, policy) {}

  const Symbols& parameters;
  BasisPolicy policy;
  PointSolver solver;
};

class GroebnerSource final : public Source {
public:
  GroebnerSource(const Kernel& kernel, const CompiledJob& compiled,
                 std::shared_ptr<Solving> solving)
      : kernel_(kernel), compiled_(compiled), solving_(std::move(solving)),
        policy_(solving_->policy), solver_(solving_->solver) {
    for (const Symbol& parameter : compiled.parameters()) {
      places_.push_back(place_of(solving_->parameters, parameter));
    }
  }

  /// The prime must divide no numerator and no denominator among the job's numbers.
  bool suits(const PrimeField& field) override {
    return unless_degenerate([&] { return reduce(field).keeps_all_terms(); }).value_or(false);
  }

  std::size_t count_roots(const PrimeField& field, const Point& point) override {
    return solver_.count_roots(field, for_solver(point));
  }

  Monomials standard_basis(const PrimeField& field, const Point& point,
                           const MonomialOrder& order) override {
    const Quotient quotient = solver_.solve(field, for_solver(point), false, false);
    return pushforward::standard_basis(*quotient.algebra, compiled_.variables(), order);
  }

  Words solve(const Request& request, const Point& point, bool learns) override {
    reduce(request.field);
    return outputs_at(
        request, point,
        solver_.solve(request.field, for_solver(point), learns, request.outputs.checks_roots()));
  }

  bool is_ready(const PrimeField& field) override {
    if (policy_.drops_trace()) {
      solver_.forget_trace();
    }
    reduce(field);
    return solver_.prepare_replay(field);
  }

  std::optional<Words> evaluate(const Request& request, const Point& point) const override {
    const std::optional<Quotient> quotient =
        solver_.replay(request.field, for_solver(point), request.outputs.checks_roots());
    const bool holds = quotient && quotient->roots() == request.roots;
    policy_.note_replay(holds);
    return holds ? std::optional(outputs_at(request, point, *quotient)) : std::nullopt;
  }

  std::unique_ptr<Source> for_part(const CompiledJob& part) override {
    return std::make_unique<GroebnerSource>(kernel_, part, solving_);
  }

  /// A replay is a fixed sequence of operations. If it gives the quotient at generic points and
  /// divides by no 0 at the special one, that quotient depends continuously on the parameters
  /// there.
  bool continues_to(const PrimeField& field, std::span<const Point> generic, const Point& special,
                    std::size_t roots) override {
    if (!is_ready(field) && policy_.insist_on_learning() &&
        count_roots(field, generic[0]) == roots) {
      solver_.solve(field, for_solver(generic[0]), true, false);
    }
    const auto holds = [&](const Point& point) {
      const std::optional<Quotient> quotient = solver_.replay(field, for_solver(point), true);
      return quotient && quotient->roots() == roots;
    };
    return is_ready(field) && holds(special) && std::ranges::all_of(generic.subspan(1), holds);
  }

  void note_batch(std::size_t evaluations, double seconds) override {
    if (const std::size_t count = policy_.evaluations_for_a_race(evaluations, seconds); count > 0) {
      solver_.race_again(count);
    }
  }

  bool has_monomials() const override { return true; }
  bool is_thread_safe() const override { return !compiled_.needs_second_basis(); }
  bool has_gradient() const override { return compiled_.has_gradient(); }

private:
  /// The parameters that a part lacks are in no equation.
  Point for_solver(const Point& point) const {
    Point whole(solving_->parameters.size(), 1);
    for (std::size_t k = 0; k < places_.size(); ++k) {
      whole[places_[k]] = point[k];
    }
    return whole;
  }

  const ReducedPolynomials& reduce(const PrimeField& field) {
    reduce_modulo(field, compiled_.parameters(), compiled_.coefficients(), reduced_);
    return reduced_.value();
  }

  /// The job's coefficients must have been reduced modulo the request's prime.
  Words outputs_at(const Request& request, const Point& point, const Quotient& quotient) const {
    const auto& [outputs, field, roots, choices] = request;
    const Words coefficients = reduced_.value()(point);
    Fibre<PrimeField> fibre(
        compiled_, *quotient.algebra, coefficients, choices.directions,
        {std::bind_front(algebra_by_kernel<PrimeField>, std::cref(kernel_), field)});
    if (const std::optional<PolynomialId> polynomial = outputs.norm_of()) {
      return {fibre.norm(*polynomial)};
    }
    if (const PolynomialIntegrand* integrand = outputs.integrand()) {
      return integrand->sums(fibre, sum_of_functions(fibre), choices.of_monomials.value()(point));
    }
    if (outputs.has_gradient()) {
      const Gradient<PrimeField> found = gradient(fibre, outputs.selection().indices()[0].columns);
      Words results = reduced_.value().gradient(point, found.by_coefficient);
      results.insert(results.begin(), found.value);
      return results;
    }
    const Words results = pushforward::evaluate(fibre, outputs.selection());
    return choices.weights.empty() ? results : Words{field.dot(choices.weights, results)};
  }

  const Kernel& kernel_;
  const CompiledJob& compiled_;
  std::shared_ptr<Solving> solving_;
  BasisPolicy& policy_;
  PointSolver& solver_;
  /// The place of each parameter among those of the solver.
  std::vector<std::size_t> places_;
  std::optional<ReducedPolynomials> reduced_;
};

} // namespace

SourceFactory groebner_sources(const Kernel& kernel, bool kernel_only, Formulation only) {
  return [&kernel, kernel_only, only](const CompiledJob& compiled, Progress& progress) {
    return std::make_unique<GroebnerSource>(
        kernel, compiled, std::make_shared<Solving>(kernel, progress, compiled, kernel_only, only));
  };
}

} // namespace pushforward
