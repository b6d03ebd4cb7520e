// Runs a MinorPlan. The three methods differ in the entries, their product and the last pairing.
#pragma once

#include <functional>

#include "methods/fibre.hpp"
#include "methods/selection.hpp"

namespace pushforward {

template <class Field> struct MinorArithmetic {
  using Element = Vector<Field>;

  Element one;
  /// The rows of the variables, in the plan's columns.
  ElementMatrix<Field> entries;
  std::function<Element(const Element&, const Element&)> multiply;
  /// The functional that pairs x with the other half of a minor.
  std::function<Element(const Element& x)> pairing;
  /// For each term of the plan.
  std::vector<Element> coefficients;
};

/// The value of each coefficient that the plan was made for.
template <class Field>
Vector<Field> run_plan(const Fibre<Field>& fibre, const MinorPlan& plan,
                       const MinorArithmetic<Field>& arithmetic);

/// The coefficients of the plan's terms in the quotient.
template <class Field>
std::vector<Vector<Field>> term_coefficients(Fibre<Field>& fibre, const MinorPlan& plan) {
  std::vector<FunctionId> wanted;
  wanted.reserve(plan.terms.size());
  for (const FormTerm* term : plan.terms) {
    wanted.push_back(term->coefficient);
  }
  return fibre.functions(wanted);
}

} // namespace pushforward
