// §4. Let D = Σ v_i ∂/∂z_i move the roots along a parameter a, and D e_α ≡ Σ_β Γ_αβ e_β. Applying
// D + ∂/∂a to z_i e_α ≡ Σ_β (T_i)_αβ e_β gives ∂T_i/∂a = v_i(T) + Γ T_i − T_i Γ in any ordering.
#include "methods/methods.hpp"

namespace pushforward {

namespace {

/// Γ, from ∂e_α/∂z_i = (exponent of z_i)·e_α/z_i, which is again a standard monomial.
template <class Field>
Matrix<Field> connection(const Field& field, const Monomials& basis,
                         const std::vector<Matrix<Field>>& velocities) {
  ExponentsMap<std::size_t> place;
  for (const Exponents& monomial : basis) {
    place.emplace(monomial, place.size());
  }
  Matrix<Field> gamma(field, basis.size(), basis.size());
  for (std::size_t alpha = 0; alpha < basis.size(); ++alpha) {
    Combination<Field> sum(field);
    for (std::size_t i = 0; i < velocities.size(); ++i) {
      if (Exponents lowered = basis[alpha]; lowered[i]-- > 0) {
        sum.add(field.integer(basis[alpha][i]), velocities[i].row(place.at(lowered)));
      }
    }
    gamma.set_row(alpha, sum.sum(basis.size()));
  }
  return gamma;
}

} // namespace

template <class Field>
ElementMatrix<Field> companion_derivatives(Fibre<Field>& fibre, const BasisChange<Field>& basis,
                                           const Subset& columns) {
  const Field& field = fibre.field();
  const std::size_t n = fibre.program().variables();
  const std::size_t d = fibre.algebra().dimension();
  check_evaluation_size(
      static_cast<double>(n * (columns.size() + 2) * d * d * sizeof(typename Field::Scalar)),
      "the derivatives of the companion matrices");
  const ElementMatrix<Field> velocities = fibre.velocities(columns);
  std::vector<Matrix<Field>> companions;
  for (std::size_t i = 0; i < n; ++i) {
    companions.push_back(basis.matrix(fibre.variable(i)));
  }
  ElementMatrix<Field> derivatives(n);
  for (std::size_t k = 0; k < columns.size(); ++k) {
    std::vector<Matrix<Field>> moving;
    for (std::size_t i = 0; i < n; ++i) {
      moving.push_back(basis.matrix(velocities[i][k]));
    }
    const Matrix<Field> gamma = connection(field, fibre.program().task().basis, moving);
    for (std::size_t i = 0; i < n; ++i) {
      Vector<Field>& derivative = derivatives[i].emplace_back(std::move(moving[i].entries()));
      add_to(field, derivative, product(field, gamma, companions[i]).entries());
      subtract_from(field, derivative, product(field, companions[i], gamma).entries());
    }
  }
  return derivatives;
}

template <class Field> Vector<Field> by_derivatives(Fibre<Field>& fibre, const MinorPlan& plan) {
  const Field& field = fibre.field();
  const BasisChange<Field> basis = fibre.standard_basis();
  const std::size_t d = fibre.algebra().dimension();
  const auto square = [&](const Vector<Field>& entries) { return Matrix<Field>(d, d, entries); };
  MinorArithmetic<Field> matrices{
      identity(field, d).entries(),
      plan.columns.empty() ? ElementMatrix<Field>()
                           : companion_derivatives(fibre, basis, plan.columns),
      [&](const auto& x, const auto& y) { return product(field, square(x), square(y)).entries(); },
      // Tr(XY) is the dot product of the entries of Xᵀ and Y.
      [&](const auto& x) { return transposed(field, square(x)).entries(); },
      term_coefficients(fibre, plan)};
  for (Vector<Field>& coefficient : matrices.coefficients) {
    coefficient = basis.matrix(coefficient).entries();
  }
  return run_plan(fibre, plan, matrices);
}

template ElementMatrix<PrimeField>
companion_derivatives(Fibre<PrimeField>&, const BasisChange<PrimeField>&, const Subset&);
template ElementMatrix<FunctionField>
companion_derivatives(Fibre<FunctionField>&, const BasisChange<FunctionField>&, const Subset&);
template Vector<PrimeField> by_derivatives(Fibre<PrimeField>&, const MinorPlan&);
template Vector<FunctionField> by_derivatives(Fibre<FunctionField>&, const MinorPlan&);

} // namespace pushforward
