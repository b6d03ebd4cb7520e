// §5 of Łukowski, Moerman and Stalknecht. The global residue is a functional μ on the quotient,
// which the dual basis gives. No trace is taken here: a sum over the roots is Σ_α (|∂f/∂z|·r)_α
// μ_α.
#pragma once

#include "methods/multiple_roots.hpp"

namespace pushforward {

/// §5: Res(|∂f/∂z|·ω^I_J), with Res from the dual basis.
template <Field K> Vector<K> by_residues(Fibre<K>& fibre, const MinorPlan& plan) {
  const Algebra<K>& algebra = fibre.algebra();
  const Vector<K> mu = residue_weights(algebra, bezoutian(fibre));
  const Vector<K> jacobian = determinant(algebra, fibre.jacobian());
  if (!plan.columns.empty() && !algebra.inverse(jacobian)) {
    return at_multiple_roots(fibre, plan, mu);
  }
  if (is_top_form(fibre.compiled(), plan)) { // The Jacobian drops out.
    return run_in_quotient(fibre, plan, fibre.drift(plan.columns), mu);
  }
  return run_in_quotient(fibre, plan,
                         plan.columns.empty() ? ElementMatrix<K>() : fibre.velocities(plan.columns),
                         algebra.weighted(mu, jacobian));
}

} // namespace pushforward
