// The one entry to the methods: the selected coefficients of a job's result over one point.
//
// The three methods are those of Łukowski, Moerman and Stalknecht, "Pushforwards via Scattering
// Equations with Applications to Positive Geometries". They serve any Field and any Algebra over
// it.
#pragma once

#include "methods/companion.hpp"
#include "methods/derivative.hpp"
#include "methods/products.hpp"
#include "methods/residue.hpp"
#include "quotient/bezoutian.hpp"

namespace pushforward {

template <Field K> void append(Vector<K>& all, const Vector<K>& more) {
  all.insert(all.end(), more.begin(), more.end());
}

/// The functional Res of the numerators of the equations.
template <Field K> Vector<K> residue_of_numerators(Fibre<K>& fibre) {
  const Algebra<K>& algebra = fibre.algebra();
  switch (fibre.compiled().job().method) {
  case Method::residue:
    return residue_weights(algebra, bezoutian(fibre));
  case Method::derivative:
    return residue_by_derivatives(fibre);
  default:
    return residue_by_traces(fibre, determinant(algebra, fibre.jacobian()));
  }
}

/// The functional that a sum or a residue of a function is.
template <Field K> Vector<K> sum_of_functions(Fibre<K>& fibre) {
  return fibre.compiled().job().quantity == Quantity::global_residue
             ? fibre.algebra().weighted(residue_of_numerators(fibre), fibre.residue_factor())
             : fibre.algebra().trace();
}

template <Field K> Vector<K> global_residues(Fibre<K>& fibre) {
  const std::vector<Vector<K>> functions = fibre.functions();
  const Vector<K> residue = sum_of_functions(fibre);
  Vector<K> values;
  for (const Vector<K>& function : functions) {
    values.push_back(fibre.field().dot(residue, function));
  }
  return values;
}

/// The Bezoutian of the equations as given: the dual basis of their numerators, divided by ∏
/// p_i/f_i.
template <Field K> Matrix<K> bezoutian_as_given(Fibre<K>& fibre) {
  const std::optional<Vector<K>> scale = fibre.algebra().inverse(fibre.residue_factor());
  if (!scale) {
    throw Degenerate("an equation has a pole at this point");
  }
  return product(fibre.field(), bezoutian(fibre), fibre.algebra().matrix(*scale));
}

/// The quantities that are written in the standard basis.
template <Field K> Vector<K> in_standard_basis(Fibre<K>& fibre, Quantity quantity) {
  const BasisChange<K> basis = fibre.in_basis(fibre.compiled().job().basis);
  if (quantity == Quantity::bezoutian) {
    return basis.tensor(bezoutian_as_given(fibre)).entries();
  }
  if (quantity == Quantity::residue_weights) {
    return basis.functional(residue_weights(fibre.algebra(), bezoutian_as_given(fibre)));
  }
  Vector<K> items;
  if (quantity == Quantity::companion_derivatives) {
    for (const auto& row : companion_derivatives(fibre, fibre.compiled().job().basis, basis, {0})) {
      append<K>(items, row[0]);
    }
  }
  for (const Vector<K>& function : fibre.functions()) {
    append<K>(items, quantity == Quantity::normal_form ? basis.element(function)
                                                       : basis.matrix(function).entries());
  }
  return items;
}

/// Throws Degenerate where they are not defined.
template <Field K> Vector<K> evaluate(Fibre<K>& fibre, const Selection& selection) {
  const Job& job = fibre.compiled().job();
  if (job.quantity == Quantity::root_count) {
    return {};
  }
  if (job.quantity == Quantity::pushforward) {
    switch (job.method) {
    case Method::derivative:
      return by_derivatives(fibre, selection.plan());
    case Method::residue:
      return by_residues(fibre, selection.plan());
    default:
      return by_companion_matrices(fibre, selection.plan());
    }
  }
  const Vector<K> items = job.quantity == Quantity::global_residue ? global_residues(fibre)
                          : job.is_multiplicative()                ? products(fibre)
                                                    : in_standard_basis(fibre, job.quantity);
  Vector<K> values;
  values.reserve(selection.indices().size());
  for (const CoefficientIndex& index : selection.indices()) {
    values.push_back(items[index.item]);
  }
  return values;
}

} // namespace pushforward
