#include "methods/minors.hpp"

namespace pushforward {

namespace {

template <class Field>
std::vector<Vector<Field>> minors_of(const Fibre<Field>& fibre, const MinorPlan& plan,
                                     const MinorArithmetic<Field>& arithmetic) {
  const Field& field = fibre.field();
  const std::size_t variables = fibre.program().variables();
  const auto term = [&](const MinorPlan::Step& step, const Vector<Field>& rest) {
    if (step.row >= variables) {
      return scaled(field, fibre.tangent(step.row - variables, step.column), rest);
    }
    const auto column = std::lower_bound(plan.columns.begin(), plan.columns.end(), step.column);
    const Vector<Field>& entry = arithmetic.entries[step.row][column - plan.columns.begin()];
    return step.rest == 0 ? entry : arithmetic.multiply(entry, rest);
  };
  std::vector<Vector<Field>> minors{arithmetic.one};
  for (std::size_t k = 1; k < plan.minors.size(); ++k) {
    Vector<Field> sum(arithmetic.one.size(), field.zero());
    for (const MinorPlan::Step& step : plan.minors[k]) {
      if (step.negative) {
        subtract_from(field, sum, term(step, minors[step.rest]));
      } else {
        add_to(field, sum, term(step, minors[step.rest]));
      }
    }
    minors.push_back(std::move(sum));
  }
  return minors;
}

} // namespace

template <class Field>
Vector<Field> run_plan(const Fibre<Field>& fibre, const MinorPlan& plan,
                       const MinorArithmetic<Field>& arithmetic) {
  const Field& field = fibre.field();
  const std::size_t bytes = arithmetic.one.size() * sizeof(typename Field::Scalar);
  check_evaluation_size(static_cast<double>((plan.minors.size() + plan.halves.size()) * bytes),
                        "the minors of this method");
  const std::vector<Vector<Field>> minors = minors_of(fibre, plan, arithmetic);
  std::vector<Vector<Field>> halves;
  halves.reserve(plan.halves.size());
  for (const auto [term, minor] : plan.halves) {
    const Vector<Field>& coefficient = arithmetic.coefficients[term];
    halves.push_back(arithmetic.pairing(
        minor == 0 ? coefficient : arithmetic.multiply(coefficient, minors[minor])));
  }
  Vector<Field> values;
  values.reserve(plan.ends.size());
  std::size_t next = 0;
  for (const std::size_t end : plan.ends) {
    poll_interrupt();
    typename Field::Scalar sum = field.zero();
    for (; next < end; ++next) {
      const MinorPlan::Pairing& pairing = plan.pairings[next];
      const auto value = field.dot(halves[pairing.half], minors[pairing.minor]);
      sum = pairing.negative ? field.subtract(sum, value) : field.add(sum, value);
    }
    values.push_back(std::move(sum));
  }
  return values;
}

template Vector<PrimeField> run_plan(const Fibre<PrimeField>&, const MinorPlan&,
                                     const MinorArithmetic<PrimeField>&);
template Vector<FunctionField> run_plan(const Fibre<FunctionField>&, const MinorPlan&,
                                        const MinorArithmetic<FunctionField>&);

} // namespace pushforward
