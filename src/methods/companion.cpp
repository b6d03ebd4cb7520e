// §3 of Łukowski, Moerman and Stalknecht. By Stickelberger's theorem the eigenvalues of r(T) are
// the values of r at the roots, so a sum over the roots is a trace. An element r of the quotient
// stands for the matrix r(T), which is fixed by its row r·1.
#include "methods/methods.hpp"

namespace pushforward {

template <class Field>
Vector<Field> by_companion_matrices(Fibre<Field>& fibre, const MinorPlan& plan) {
  const Algebra<Field>& algebra = fibre.algebra();
  if (is_top_form(fibre.compiled(), plan)) {
    const Vector<Field> weight = fibre.inverse_of_jacobian(determinant(algebra, fibre.jacobian()));
    return run_in_quotient(fibre, plan, fibre.drift(plan.columns),
                           algebra.weighted(algebra.trace(), weight));
  }
  return run_in_quotient(
      fibre, plan, plan.columns.empty() ? ElementMatrix<Field>() : fibre.velocities(plan.columns),
      algebra.trace());
}

template Vector<PrimeField> by_companion_matrices(Fibre<PrimeField>&, const MinorPlan&);
template Vector<FunctionField> by_companion_matrices(Fibre<FunctionField>&, const MinorPlan&);

} // namespace pushforward
