// §5 of Łukowski, Moerman and Stalknecht. The global residue is a functional μ on the quotient,
// which the dual basis gives. No trace is taken here: a sum over the roots is Σ_α (|∂f/∂z|·r)_α
// μ_α.
#include "methods/methods.hpp"
#include "quotient/bezoutian.hpp"

namespace pushforward {

template <class Field> Matrix<Field> bezoutian(const Fibre<Field>& fibre) {
  return bezoutian(fibre.algebra(), fibre.compiled().generators(), fibre.coefficients(),
                   fibre.compiled().variables());
}

template <class Field> Vector<Field> by_residues(Fibre<Field>& fibre, const MinorPlan& plan) {
  const Algebra<Field>& algebra = fibre.algebra();
  const Vector<Field> mu = residue_weights(algebra, bezoutian(fibre));
  const Vector<Field> jacobian = determinant(algebra, fibre.jacobian());
  if (is_top_form(fibre.compiled(), plan)) {
    // The Jacobian drops out. It must be a unit all the same, or this is no sum of pullbacks.
    fibre.inverse_of_jacobian(jacobian);
    return run_in_quotient(fibre, plan, fibre.drift(plan.columns), mu);
  }
  return run_in_quotient(
      fibre, plan, plan.columns.empty() ? ElementMatrix<Field>() : fibre.velocities(plan.columns),
      algebra.weighted(mu, jacobian));
}

template Matrix<PrimeField> bezoutian(const Fibre<PrimeField>&);
template Matrix<FunctionField> bezoutian(const Fibre<FunctionField>&);
template Vector<PrimeField> by_residues(Fibre<PrimeField>&, const MinorPlan&);
template Vector<FunctionField> by_residues(Fibre<FunctionField>&, const MinorPlan&);

} // namespace pushforward
