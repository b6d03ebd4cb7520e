// §4 of Łukowski, Moerman and Stalknecht.
//
// The derivatives of the companion matrices come from Gröbner bases, so this method owes
// nothing to the velocities −(∂f/∂z)⁻¹ ∂f/∂a on which the other two rest. Symbolic matrices are
// differentiated entry by entry. At a point, a second basis is computed over K[ε]/ε², where the
// companion matrices of f(z; a + εv) are T_i + ε ∂_v T_i.
#include "methods/methods.hpp"
#include "quotient/companion_algebra.hpp"

namespace pushforward {

namespace {

/// Generators move by ε times these polynomials, which have their monomials and a constant.
template <class Field> struct Deformation {
  Vector<Field> coefficients;
  Vector<Field> constants;
};

template <class Field> Deformation<Field> at_rest(const Fibre<Field>& fibre) {
  const CompiledJob& compiled = fibre.compiled();
  return {Vector<Field>(compiled.generator_coefficients(), fibre.field().zero()),
          Vector<Field>(compiled.generators().supports.size(), fibre.field().zero())};
}

template <class Field> Deformation<Field> along(const Fibre<Field>& fibre, std::size_t column) {
  const CompiledJob& compiled = fibre.compiled();
  Combination<Field> sum(fibre.field());
  for (std::size_t k = 0; k < compiled.varying().size(); ++k) {
    sum.add(fibre.tangent(k, column), fibre.coefficients().subspan(compiled.first_order(k)));
  }
  return {sum.sum(compiled.generator_coefficients()), at_rest(fibre).constants};
}

/// Of the deformed generators and ε², with ε as the last variable.
template <class Field>
std::unique_ptr<GroebnerBasis<Field>> deformed_basis(const Fibre<Field>& fibre,
                                                     const Deformation<Field>& deformation) {
  const Generators& given = fibre.compiled().generators();
  Generators deformed{given.variables + 1, {}};
  Vector<Field> coefficients;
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
  return fibre.kernel().basis(fibre.field(), deformed, coefficients);
}

/// In the basis of the e_α and the ε·e_α, the row of z_i·e_α is that of T_i and then that of ∂T_i.
template <class Field>
std::vector<Matrix<Field>> first_order(const Fibre<Field>& fibre, const Monomials& basis,
                                       const Deformation<Field>& deformation) {
  const Field& field = fibre.field();
  const std::size_t d = basis.size();
  const std::size_t epsilon = fibre.compiled().generators().variables;
  const auto groebner = deformed_basis(fibre, deformation);
  const Border border(groebner->staircase(epsilon + 1), Border::Extent::all_variables);
  if (border.staircase().size() != 2 * d) {
    throw Degenerate("the roots do not move with the parameters at this point");
  }
  const CompanionAlgebra<Field> algebra(field, border, groebner->normal_forms(border));
  MonomialChain chain(epsilon + 1);
  MonomialValues<Field> values(algebra, chain);
  Matrix<Field> rows(field, 2 * d, 2 * d);
  for (std::size_t alpha = 0; alpha < 2 * d; ++alpha) {
    Exponents monomial = basis[alpha % d];
    monomial.resize(epsilon + 1);
    monomial[epsilon] = alpha < d ? 0 : 1;
    rows.set_row(alpha, values[chain.insert(monomial)]);
  }
  const BasisChange<Field> change(algebra, rows);
  std::vector derivatives(fibre.compiled().variables(), Matrix<Field>(field, d, d));
  for (std::size_t i = 0; i < derivatives.size(); ++i) {
    for (std::size_t alpha = 0; alpha < d; ++alpha) {
      const Vector<Field> row = change.element(algebra.times_variable(rows.row_vector(alpha), i));
      derivatives[i].set_row(alpha, View<Field>(row).subspan(d));
    }
  }
  return derivatives;
}

template <class Field>
std::vector<Matrix<Field>> derivatives_along(const Fibre<Field>& fibre,
                                             const BasisChange<Field>& basis, std::size_t column) {
  if constexpr (std::is_same_v<Field, FunctionField>) {
    if (fibre.is_symbolic()) {
      std::vector<Matrix<Field>> derivatives;
      for (std::size_t i = 0; i < fibre.compiled().variables(); ++i) {
        for (auto& entry : derivatives.emplace_back(basis.matrix(fibre.variable(i))).entries()) {
          entry = entry.derivative(fibre.compiled().varying()[column]);
        }
      }
      return derivatives;
    }
  }
  return first_order(fibre, fibre.compiled().job().basis, along(fibre, column));
}

} // namespace

template <class Field>
ElementMatrix<Field> companion_derivatives(Fibre<Field>& fibre, const BasisChange<Field>& basis,
                                           const Subset& columns) {
  const std::size_t n = fibre.compiled().variables();
  const std::size_t d = fibre.algebra().dimension();
  check_evaluation_size(
      static_cast<double>(n * (columns.size() + 2) * d * d * sizeof(typename Field::Scalar)),
      "the derivatives of the companion matrices");
  fibre.require_simple_roots();
  ElementMatrix<Field> rows(n);
  for (const std::size_t column : columns) {
    std::vector<Matrix<Field>> derivatives = derivatives_along(fibre, basis, column);
    for (std::size_t i = 0; i < n; ++i) {
      rows[i].push_back(std::move(derivatives[i].entries()));
    }
  }
  return rows;
}

template <class Field> Vector<Field> by_derivatives(Fibre<Field>& fibre, const MinorPlan& plan) {
  const Field& field = fibre.field();
  const BasisChange<Field> basis = fibre.in_basis(fibre.compiled().job().basis);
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

/// The residue is the pushforward of r dz through p(z) = b at b = 0, so the sum of r·|∂z/∂b|. Each
/// ∂z_i/∂b_j is the element v with Tr(g·v) = Tr[g(T) ∂T_i/∂b_j] for all g. That one exists because
/// the trace form of simple roots is regular, and it spares the n! products of §4.
template <class Field> Vector<Field> residue_by_derivatives(Fibre<Field>& fibre) {
  const Field& field = fibre.field();
  const Algebra<Field>& algebra = fibre.algebra();
  const std::size_t n = fibre.compiled().variables();
  const std::size_t d = algebra.dimension();
  const Monomials monomials = standard_basis(algebra, n, degrevlex_less);
  const BasisChange<Field> basis = fibre.in_basis(monomials);
  const Vector<Field> trace = algebra.trace();
  Matrix<Field> trace_form = identity(field, d);
  for (std::size_t alpha = 0; alpha < d; ++alpha) {
    trace_form.set_row(alpha, algebra.weighted(trace, trace_form.row_vector(alpha)));
  }
  const std::optional<Matrix<Field>> back = inverse(field, trace_form);
  if (!back) {
    fibre.refuse_multiple_root();
  }
  ElementMatrix<Field> velocities(n);
  for (std::size_t j = 0; j < n; ++j) {
    Deformation<Field> shift = at_rest(fibre);
    shift.constants[j] = field.negate(field.one());
    for (const Matrix<Field>& derivative : first_order(fibre, monomials, shift)) {
      velocities[j].push_back(row_times(field, basis.trace_against(derivative), *back));
    }
  }
  return algebra.weighted(trace, determinant(algebra, std::move(velocities)));
}

template ElementMatrix<PrimeField>
companion_derivatives(Fibre<PrimeField>&, const BasisChange<PrimeField>&, const Subset&);
template ElementMatrix<FunctionField>
companion_derivatives(Fibre<FunctionField>&, const BasisChange<FunctionField>&, const Subset&);
template Vector<PrimeField> by_derivatives(Fibre<PrimeField>&, const MinorPlan&);
template Vector<FunctionField> by_derivatives(Fibre<FunctionField>&, const MinorPlan&);
template Vector<PrimeField> residue_by_derivatives(Fibre<PrimeField>&);
template Vector<FunctionField> residue_by_derivatives(Fibre<FunctionField>&);

} // namespace pushforward
