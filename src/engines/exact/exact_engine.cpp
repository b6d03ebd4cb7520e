// The paper's way as it stands: one Gröbner basis over the field of the parameters, the normal
// forms of the border, and then the methods. It needs no luck and no large field. But the
// coefficients of that basis are far larger than the result, which is why the sampled engine
// exists.
#include "engines/exact/exact_engine.hpp"

#include "forms/kept_calculus.hpp"
#include "methods/evaluate.hpp"

namespace pushforward {

namespace {

/// The values are separable if no irreducible factor of their polynomial has the derivative 0.
bool has_separable_values(const Algebra<FunctionField>& algebra, const Vector<FunctionField>& x) {
  const Symbol name("#t");
  const RationalFunction t = RationalFunction::symbol(algebra.field().ring(), name);
  RationalFunction polynomial = t.power(0);
  const Vector<FunctionField> coefficients = algebra.characteristic_polynomial(x);
  for (std::size_t k = coefficients.size(); k-- > 0;) {
    polynomial = polynomial * t + coefficients[k];
  }
  const std::vector<Factor> factors = polynomial.numerator().expanded().irreducible_factors();
  return std::ranges::none_of(factors, [&](const Factor& factor) {
    const RationalFunction base = factor.base;
    return base.holds_any({name}) && base.derivative(name).is_zero();
  });
}

} // namespace

Vector<FunctionField> ExactEngine::solve(const CompiledJob& compiled, const Substitution& values) {
  const System& system = compiled.job().system;
  const FunctionField field(Ring(system.constants, system.parameters));
  Vector<FunctionField> all;
  for (const Polynomial& coefficient : compiled.coefficients()) {
    all.push_back(RationalFunction(coefficient).substituted(values).in(field.ring()));
  }
  const Generators& generators = compiled.generators();
  Vector<FunctionField> own(all.data(), all.data() + compiled.generator_coefficients());
  if (!quotient_ || !(quotient_->field.ring() == field.ring()) ||
      quotient_->generators.supports != generators.supports || quotient_->coefficients != own) {
    progress_.stage("Groebner basis");
    auto basis = kernel_.basis(field, generators, own);
    Staircase staircase = basis->staircase(generators.variables);
    quotient_ = {field, generators, std::move(own), std::move(basis), std::move(staircase), {}, {}};
  }
  return all;
}

const Algebra<FunctionField>& ExactEngine::algebra() {
  Quotient& quotient = quotient_.value();
  if (!quotient.algebra) {
    progress_.stage("companion matrices");
    quotient.border = std::make_unique<Border>(quotient.staircase, Border::Extent::all_variables);
    const auto size = static_cast<double>(quotient.staircase.size());
    check_evaluation_size(3 * size * size * sizeof(RationalFunction), "the companion matrices");
    quotient.algebra = std::make_unique<CompanionAlgebra<FunctionField>>(
        quotient.field, *quotient.border, quotient.basis->normal_forms(*quotient.border));
  }
  return *quotient.algebra;
}

Structure ExactEngine::structure(const CompiledJob& compiled, const Substitution& values,
                                 const MonomialOrder& order) {
  solve(compiled, values);
  const Staircase& staircase = quotient_->staircase;
  if (!order || staircase.size() == 0) {
    return {staircase.size(), {}};
  }
  return {staircase.size(), standard_basis(algebra(), compiled.variables(), order)};
}

Result ExactEngine::run(const CompiledJob& compiled, const Substitution& values) {
  const Vector<FunctionField> coefficients = solve(compiled, values);
  const std::size_t roots = quotient_->staircase.size();
  Result result{roots,
                std::vector(compiled.items(roots), Expression(compiled.job().system.constants))};
  if (roots == 0 || result.items.empty()) {
    return result;
  }
  const Selection selection(compiled, all_indices(compiled, roots), false);
  const Matrix<FunctionField> no_directions;
  Differentiation<FunctionField> differentiation{
      std::bind_front(algebra_by_kernel<FunctionField>, std::cref(kernel_), quotient_->field)};
  if (values.empty()) {
    differentiation.derivative = &RationalFunction::derivative;
    differentiation.is_separable = has_separable_values;
  }
  Fibre<FunctionField> fibre(compiled, algebra(), coefficients, no_directions, differentiation);
  progress_.stage("coefficients");
  const Vector<FunctionField> found = evaluate(fibre, selection);
  for (std::size_t k = 0; k < found.size(); ++k) {
    const CoefficientIndex& index = selection.indices()[k];
    Expression& item = result.items[index.item];
    item = item + Expression(found[k], differentials_of(compiled, index));
  }
  return result;
}

Result ExactEngine::run_at_values(const CompiledJob& compiled,
                                  const std::function<std::size_t()>& generic_roots) {
  const Job& job = compiled.job();
  const auto symbolically = [&] {
    Result result = run(compiled, {});
    for (Expression& item : result.items) {
      item = evaluated(item, job.at);
    }
    return result;
  };
  // With more equations, a root of the special system need not belong to roots nearby.
  if (job.at.empty() || !compiled.is_square()) {
    return symbolically();
  }
  const std::size_t roots = generic_roots();
  if (roots == 0) {
    return {0, std::vector(compiled.items(0), Expression(job.system.constants))};
  }
  const std::string start = "the point of \"at\" is degenerate: ";
  try {
    if (const std::size_t here = structure(compiled, job.at, nullptr).roots; here != roots) {
      throw Degenerate("the system has ", here / job.system.conjugates(), " roots there and ",
                       roots / job.system.conjugates(),
                       " in general, so some escape to infinity or are dropped");
    }
    return run(compiled, job.at);
  } catch (PoleOnRoot& pole) {
    for (std::string& message : pole.messages) {
      message = concat(start, cause_of(message));
    }
    throw PoleOnRoot(pole.divisors, pole.messages);
  } catch (const MultipleRoot& failure) { // Only the generic roots show whether they are separable.
    if (job.quantity == Quantity::global_residue) {
      throw Degenerate(start, failure.what());
    }
  } catch (const Degenerate& failure) {
    throw Degenerate(start, failure.what());
  }
  return symbolically();
}

} // namespace pushforward
