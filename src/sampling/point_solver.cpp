#include "sampling/point_solver.hpp"

#include "quotient/companion_algebra.hpp"
#include "quotient/univariate_algebra.hpp"
#include "sampling/degree_bound.hpp"

namespace pushforward {

namespace {

/// Univariate where a linear form separates the roots. Null if that fails on too small a border.
std::unique_ptr<Algebra<PrimeField>> algebra_of(const PrimeField& field, const Border& border,
                                                Matrix<PrimeField> normal_forms) {
  Random random(Digest().add(normal_forms.row(0)).value());
  if (auto algebra = UnivariateAlgebra::find(field, border, normal_forms, random)) {
    return algebra;
  }
  if (!border.is_complete()) {
    return nullptr;
  }
  return std::make_unique<CompanionAlgebra<PrimeField>>(field, border, std::move(normal_forms));
}

} // namespace

PointSolver::Survey& PointSolver::survey(const PrimeField& field, const Words& coefficients) {
  Words own(coefficients.data(), coefficients.data() + program_.generator_coefficients());
  if (last_ && last_->prime == field.prime() && last_->coefficients == own) {
    return *last_;
  }
  const Generators& generators = program_.generators();
  std::optional<Staircase> staircase;
  std::unique_ptr<GroebnerBasis<PrimeField>> basis;
  policy_.time_kernel(true, [&] {
    if (policy_.tries_top_forms(bezout_number(program_).value_or(0))) {
      staircase = kernel_.staircase_from_top_forms(field, generators, own);
      policy_.note_top_forms(staircase.has_value());
    }
    if (!staircase) {
      basis = kernel_.basis(field, generators, own);
      staircase = basis->staircase(generators.variables);
    }
  });
  last_ = {field.prime(), std::move(own), std::move(staircase.value()), std::move(basis)};
  return *last_;
}

std::size_t PointSolver::count_roots(const PrimeField& field, const Words& coefficients) {
  return survey(field, coefficients).staircase.size();
}

Lesson PointSolver::normal_forms(const PrimeField& field, Survey& known, const Border& border,
                                 bool teach) {
  const Generators& generators = program_.generators();
  if (!known.basis) {
    LearningPlan plan;
    plan.record = teach;
    plan.regular = true;
    if (std::optional<Lesson> lesson = learn(field, generators, known.coefficients, border, plan)) {
      return std::move(*lesson);
    }
    policy_.leave_all_to_kernel();
    known.basis = kernel_.basis(field, generators, known.coefficients);
  }
  Lesson lesson;
  policy_.time_kernel(false, [&] { lesson.normal_forms = known.basis->normal_forms(border); });
  if (teach) {
    lesson.replay = try_learning(field, known, border);
  }
  return lesson;
}

std::optional<Replay> PointSolver::try_learning(const PrimeField& field, const Survey& known,
                                                const Border& border) {
  const std::optional<double> budget = policy_.budget_for_learning();
  if (!budget) {
    return std::nullopt;
  }
  LearningPlan plan;
  plan.most_seconds = *budget;
  std::optional<Lesson> lesson =
      learn(field, program_.generators(), known.coefficients, border, plan);
  if (!lesson) {
    policy_.note_failed_learning();
    return std::nullopt;
  }
  if (!policy_.keeps_replay([&] { lesson->replay->run(field, known.coefficients); })) {
    return std::nullopt;
  }
  return std::move(lesson->replay);
}

Quotient PointSolver::solve(const PrimeField& field, const Words& coefficients, bool teach) {
  Survey& known = survey(field, coefficients);
  for (auto extent = Border::Extent::last_variable;; extent = Border::Extent::all_variables) {
    auto border = std::make_shared<const Border>(known.staircase, extent);
    Lesson lesson = normal_forms(field, known, *border, teach && !replay_);
    if (auto algebra = algebra_of(field, *border, std::move(lesson.normal_forms))) {
      if (lesson.replay) {
        replay_ = std::move(lesson.replay);
        replay_border_ = border;
      }
      return {std::move(border), std::move(algebra)};
    }
  }
}

std::optional<Quotient> PointSolver::replay(const PrimeField& field,
                                            const Words& coefficients) const {
  auto normal_forms =
      replay_->run(field, std::span(coefficients).first(program_.generator_coefficients()));
  auto algebra =
      normal_forms ? algebra_of(field, *replay_border_, std::move(*normal_forms)) : nullptr;
  if (!algebra) {
    return std::nullopt;
  }
  return Quotient{replay_border_, std::move(algebra)};
}

} // namespace pushforward
