// §4 of Łukowski, Moerman and Stalknecht.
//
// The derivatives of the companion matrices come from Gröbner bases, so this method owes
// nothing to the velocities −(∂f/∂z)⁻¹ ∂f/∂a on which the other two rest. Symbolic matrices are
// differentiated entry by entry. At a point, a second basis is computed over K[ε]/ε², where the
// companion matrices of f(z; a + εv) are T_i + ε ∂_v T_i.
#pragma once

#include "methods/minors.hpp"

namespace pushforward {

/// Generators move by ε times these polynomials, which have their monomials and a constant.
template <Field K> struct Deformation {
  Vector<K> coefficients;
  Vector<K> constants;
};

template <Field K> Deformation<K> at_rest(const Fibre<K>& fibre) {
  const CompiledJob& compiled = fibre.compiled();
  return {Vector<K>(compiled.generator_coefficients(), fibre.field().zero()),
          Vector<K>(compiled.generators().supports.size(), fibre.field().zero())};
}

template <Field K> Deformation<K> along(const Fibre<K>& fibre, std::size_t column) {
  const CompiledJob& compiled = fibre.compiled();
  Combination<K> sum(fibre.field());
  for (std::size_t k = 0; k < compiled.varying().size(); ++k) {
    sum.add(fibre.tangent(k, column), fibre.coefficients().subspan(compiled.first_order(k)));
  }
  return {sum.sum(compiled.generator_coefficients()), at_rest(fibre).constants};
}

/// The algebra of the deformed generators and ε², with ε as the last variable.
template <Field K>
std::shared_ptr<const Algebra<K>> deformed_algebra(const Fibre<K>& fibre,
                                                   const Deformation<K>& deformation) {
  const Generators& given = fibre.compiled().generators();
  Generators deformed{given.variables + 1, {}};
  Vector<K> coefficients;
  const auto add = [&](Exponents monomial, Exponent power, const auto& coefficient) {
    if (power != 1 || !fibre.field().is_zero(coefficient)) {
      monomial.push_back(power);
      deformed.supports.back().push_back(std::move(monomial));
      coefficients.push_back(coefficient);
    }
  };
  const Exponents one(given.variables);
  for (std::size_t i = 0, k = 0; i < given.supports.size(); ++i) {
    deformed.supports.emplace_back();
    auto constant = deformation.constants[i];
    for (const Exponents& monomial : given.supports[i]) {
      add(monomial, 0, fibre.coefficients()[k]);
      if (monomial == one) {
        constant = fibre.field().add(constant, deformation.coefficients[k++]);
      } else {
        add(monomial, 1, deformation.coefficients[k++]);
      }
    }
    add(one, 1, constant);
  }
  deformed.supports.emplace_back();
  add(one, 2, fibre.field().one());
  return fibre.differentiation().algebra_of(deformed, coefficients);
}

/// In the basis of the e_α and the ε·e_α, the row of z_i·e_α is that of T_i and then that of ∂T_i.
template <Field K>
std::vector<Matrix<K>> first_order(const Fibre<K>& fibre, const Monomials& basis,
                                   const Deformation<K>& deformation) {
  const K& field = fibre.field();
  const std::size_t d = basis.size();
  const std::size_t epsilon = fibre.compiled().generators().variables;
  const auto deformed = deformed_algebra(fibre, deformation);
  if (!deformed || deformed->dimension() != 2 * d) {
    throw Degenerate("the roots do not move with the parameters at this point");
  }
  const Algebra<K>& algebra = *deformed;
  MonomialChain chain(epsilon + 1);
  MonomialValues<K> values(algebra, chain);
  Matrix<K> rows(field, 2 * d, 2 * d);
  for (std::size_t alpha = 0; alpha < 2 * d; ++alpha) {
    Exponents monomial = basis[alpha % d];
    monomial.resize(epsilon + 1);
    monomial[epsilon] = alpha < d ? 0 : 1;
    rows.set_row(alpha, values[chain.insert(monomial)]);
  }
  const BasisChange<K> change(algebra, rows);
  std::vector derivatives(fibre.compiled().variables(), Matrix<K>(field, d, d));
  for (std::size_t i = 0; i < derivatives.size(); ++i) {
    for (std::size_t alpha = 0; alpha < d; ++alpha) {
      const Vector<K> row = change.element(algebra.times_variable(rows.row_vector(alpha), i));
      derivatives[i].set_row(alpha, View<K>(row).subspan(d));
    }
  }
  return derivatives;
}

template <Field K>
std::vector<Matrix<K>> derivatives_along(const Fibre<K>& fibre, const Monomials& monomials,
                                         const BasisChange<K>& basis, std::size_t column) {
  if (const auto& derivative = fibre.differentiation().derivative) {
    std::vector<Matrix<K>> derivatives;
    for (std::size_t i = 0; i < fibre.compiled().variables(); ++i) {
      for (auto& entry : derivatives.emplace_back(basis.matrix(fibre.variable(i))).entries()) {
        entry = derivative(entry, fibre.compiled().varying()[column]);
      }
    }
    return derivatives;
  }
  return first_order(fibre, monomials, along(fibre, column));
}

/// ∂T_i/∂a in the standard basis, as flat matrices: a row for each variable and an entry for each
/// of the columns.
template <Field K>
ElementMatrix<K> companion_derivatives(Fibre<K>& fibre, const Monomials& monomials,
                                       const BasisChange<K>& basis, const Subset& columns) {
  const std::size_t n = fibre.compiled().variables();
  const std::size_t d = fibre.algebra().dimension();
  check_evaluation_size(
      static_cast<double>(n * (columns.size() + 2) * d * d * sizeof(typename K::Scalar)),
      "the derivatives of the companion matrices");
  if (!fibre.has_simple_roots()) {
    fibre.require_separable_roots();
  }
  ElementMatrix<K> rows(n);
  for (const std::size_t column : columns) {
    std::vector<Matrix<K>> derivatives = derivatives_along(fibre, monomials, basis, column);
    for (std::size_t i = 0; i < n; ++i) {
      rows[i].push_back(std::move(derivatives[i].entries()));
    }
  }
  return rows;
}

/// §4: Tr[ω(T) Σ_σ sgn(σ) ∂T_(i_σ1)/∂a_(j_1) ⋯ ∂T_(i_σp)/∂a_(j_p)].
template <Field K> Vector<K> by_derivatives(Fibre<K>& fibre, const MinorPlan& plan) {
  const K& field = fibre.field();
  // A trace is the same in every basis, so a job that has none takes that of this point.
  const Monomials& given = fibre.compiled().job().basis;
  const Monomials monomials =
      given.empty() ? standard_basis(fibre.algebra(), fibre.compiled().variables(), degrevlex_less)
                    : given;
  const BasisChange<K> basis = fibre.in_basis(monomials);
  const std::size_t d = fibre.algebra().dimension();
  const auto square = [&](const Vector<K>& entries) { return Matrix<K>(d, d, entries); };
  MinorArithmetic<K> matrices{
      identity(field, d).entries(),
      plan.columns.empty() ? ElementMatrix<K>()
                           : companion_derivatives(fibre, monomials, basis, plan.columns),
      [&](const auto& x, const auto& y) { return product(field, square(x), square(y)).entries(); },
      // Tr(XY) is the dot product of the entries of Xᵀ and Y.
      [&](const auto& x) { return transposed(field, square(x)).entries(); },
      term_coefficients(fibre, plan)};
  for (Vector<K>& coefficient : matrices.coefficients) {
    coefficient = basis.matrix(coefficient).entries();
  }
  return run_plan(fibre, plan, matrices);
}

/// The residue is the pushforward of r dz through p(z) = b at b = 0, so the sum of r·|∂z/∂b|. Each
/// ∂z_i/∂b_j is the element v with Tr(g·v) = Tr[g(T) ∂T_i/∂b_j] for all g. That one exists because
/// the trace form of simple roots is regular, and it spares the n! products of §4.
/// The functional Res of the numerators of the equations, from such derivatives.
template <Field K> Vector<K> residue_by_derivatives(Fibre<K>& fibre) {
  const K& field = fibre.field();
  const Algebra<K>& algebra = fibre.algebra();
  const std::size_t n = fibre.compiled().variables();
  const std::size_t d = algebra.dimension();
  const Monomials monomials = standard_basis(algebra, n, degrevlex_less);
  const BasisChange<K> basis = fibre.in_basis(monomials);
  const Vector<K> trace = algebra.trace();
  Matrix<K> trace_form = identity(field, d);
  for (std::size_t alpha = 0; alpha < d; ++alpha) {
    trace_form.set_row(alpha, algebra.weighted(trace, trace_form.row_vector(alpha)));
  }
  const std::optional<Matrix<K>> back = inverse(field, trace_form);
  if (!back) {
    fibre.refuse_multiple_root();
  }
  ElementMatrix<K> velocities(n);
  for (std::size_t j = 0; j < n; ++j) {
    Deformation<K> shift = at_rest(fibre);
    shift.constants[j] = field.negate(field.one());
    for (const Matrix<K>& derivative : first_order(fibre, monomials, shift)) {
      velocities[j].push_back(row_times(field, basis.trace_against(derivative), *back));
    }
  }
  return algebra.weighted(trace, determinant(algebra, std::move(velocities)));
}

} // namespace pushforward
