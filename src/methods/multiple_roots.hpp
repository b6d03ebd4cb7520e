// Residues and forms where the Jacobian J is no unit.
//
// A minor of the velocities times J is a polynomial, by Cramer's rule. Its residue is continuous in
// the parameters, and so counts each root with its multiplicity. With ε added to the diagonal of
// ∂f/∂z that polynomial has at most the degree n in ε, and the velocities exist for most ε. So n +
// 1 values of ε give the one at 0.
#pragma once

#include "methods/in_quotient.hpp"
#include "quotient/bezoutian.hpp"
#include "quotient/quotient.hpp"

namespace pushforward {

/// The Bezoutian of the numerators of the equations, in the algebra's own basis.
template <Field K> Matrix<K> bezoutian(const Fibre<K>& fibre) {
  return bezoutian(fibre.algebra(), fibre.compiled().generators(), fibre.coefficients(),
                   fibre.compiled().variables());
}

/// The functional Res of the numerators. At simple roots Res r = Tr (r/J)(T), which needs no
/// Bezoutian.
template <Field K> Vector<K> residue_by_traces(Fibre<K>& fibre, const Vector<K>& jacobian) {
  const Algebra<K>& algebra = fibre.algebra();
  if (const std::optional<Vector<K>> weight = algebra.inverse(jacobian)) {
    return algebra.weighted(algebra.trace(), *weight);
  }
  const CompiledJob& compiled = fibre.compiled();
  if (compiled.job().is_tracked) {
    fibre.refuse_multiple_root();
  }
  if constexpr (std::same_as<K, PrimeField>) {
    return residue_functional(algebra, jacobian, compiled.generators(), fibre.coefficients(),
                              compiled.variables());
  } else {
    return residue_weights(algebra, bezoutian(fibre));
  }
}

/// The plan's coefficients from the functional Res, for as many equations as variables. Throws
/// MultipleRoot if the field has too few values for ε.
template <Field K>
Vector<K> at_multiple_roots(Fibre<K>& fibre, const MinorPlan& plan, const Vector<K>& residue) {
  const K& field = fibre.field();
  const Algebra<K>& algebra = fibre.algebra();
  fibre.require_separable_roots();
  const ElementMatrix<K> drift = fibre.drift(plan.columns);
  if (is_top_form(fibre.compiled(), plan)) {
    return run_in_quotient(fibre, plan, drift, residue);
  }
  Vector<K> nodes;
  std::vector<Vector<K>> values;
  for (std::uint64_t k = 1; nodes.size() <= drift.size(); ++k) {
    const auto epsilon = field.integer(k);
    if (field.is_zero(epsilon)) {
      fibre.refuse_multiple_root();
    }
    ElementMatrix<K> rows = fibre.jacobian();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      add_to(field, rows[i][i], scaled(field, epsilon, algebra.one()));
    }
    const Vector<K> jacobian = determinant(algebra, rows);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].insert(rows[i].end(), drift[i].begin(), drift[i].end());
    }
    if (std::optional<ElementMatrix<K>> velocities = solve(algebra, rows, drift.size())) {
      nodes.push_back(epsilon);
      values.push_back(run_in_quotient(fibre, plan, std::move(*velocities),
                                       algebra.weighted(residue, jacobian)));
    }
  }
  Combination<K> at_zero(field);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    auto weight = field.one();
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if (j != k) {
        weight = field.multiply(field.multiply(weight, nodes[j]),
                                field.inverse(field.subtract(nodes[j], nodes[k])));
      }
    }
    at_zero.add(weight, values[k]);
  }
  return at_zero.sum(values[0].size());
}

} // namespace pushforward
