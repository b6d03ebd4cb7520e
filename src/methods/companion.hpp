// §3 of Łukowski, Moerman and Stalknecht. By Stickelberger's theorem the eigenvalues of r(T) are
// the values of r at the roots, so a sum over the roots is a trace. An element r of the quotient
// stands for the matrix r(T), which is fixed by its row r·1.
#pragma once

#include "methods/multiple_roots.hpp"

namespace pushforward {

/// §3: Tr ω^I_J(T), the trace of the coefficient functions on the companion matrices. Throws
/// MultipleRoot at such a root if there are more equations than variables.
template <Field K> Vector<K> by_companion_matrices(Fibre<K>& fibre, const MinorPlan& plan) {
  const Algebra<K>& algebra = fibre.algebra();
  const CompiledJob& compiled = fibre.compiled();
  try {
    if (is_top_form(compiled, plan)) {
      const Vector<K> weight = fibre.inverse_of_jacobian(determinant(algebra, fibre.jacobian()));
      return run_in_quotient(fibre, plan, fibre.drift(plan.columns),
                             algebra.weighted(algebra.trace(), weight));
    }
    return run_in_quotient(
        fibre, plan, plan.columns.empty() ? ElementMatrix<K>() : fibre.velocities(plan.columns),
        algebra.trace());
  } catch (const MultipleRoot&) {
    if (compiled.equations() > compiled.variables()) {
      throw;
    }
  }
  return at_multiple_roots(fibre, plan,
                           residue_by_traces(fibre, determinant(algebra, fibre.jacobian())));
}

} // namespace pushforward
