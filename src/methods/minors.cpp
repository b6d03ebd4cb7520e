// The small minors are built size by size. Each first half, times its term's coefficient, then
// becomes a functional. So the last level, which has by far the most steps, takes dot products and
// no products in the quotient.
#include "methods/minors.hpp"

#include <algorithm>

#include "support/parallel.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// On the spare threads, if the field is one of words. Each step is about a product of elements.
template <class Field>
void for_each_element(std::size_t count, const MinorArithmetic<Field>& arithmetic,
                      const SpareThreads::Work& work) {
  const std::size_t operations = count * arithmetic.one.size() * tuning::operations_per_coordinate;
  SpareThreads::spread(
      count, std::is_same_v<Field, PrimeField> ? static_cast<double>(operations) : 0, work);
}

template <class Field>
std::vector<Vector<Field>> minors_of(const Fibre<Field>& fibre, const MinorPlan& plan,
                                     const MinorArithmetic<Field>& arithmetic) {
  const Field& field = fibre.field();
  const std::size_t variables = fibre.compiled().variables();
  const auto term = [&](const MinorPlan::Step& step, const Vector<Field>& rest) {
    if (step.row >= variables) {
      return scaled(field, fibre.tangent(step.row - variables, step.column), rest);
    }
    const auto column = std::ranges::lower_bound(plan.columns, step.column);
    const Vector<Field>& entry = arithmetic.entries[step.row][column - plan.columns.begin()];
    return step.rest == 0 ? entry : arithmetic.multiply(entry, rest);
  };
  // Those of one size need only the smaller ones.
  std::vector<std::size_t> sizes{0};
  std::vector<std::vector<std::size_t>> by_size;
  for (std::size_t k = 1; k < plan.minors.size(); ++k) {
    sizes.push_back(sizes[plan.minors[k][0].rest] + 1);
    by_size.resize(std::max(by_size.size(), sizes[k]));
    by_size[sizes[k] - 1].push_back(k);
  }
  std::vector<Vector<Field>> minors(plan.minors.size());
  minors[0] = arithmetic.one;
  for (const std::vector<std::size_t>& level : by_size) {
    for_each_element(level.size(), arithmetic, [&](std::size_t k) {
      Vector<Field> sum(arithmetic.one.size(), field.zero());
      for (const MinorPlan::Step& step : plan.minors[level[k]]) {
        if (step.negative) {
          subtract_from(field, sum, term(step, minors[step.rest]));
        } else {
          add_to(field, sum, term(step, minors[step.rest]));
        }
      }
      minors[level[k]] = std::move(sum);
    });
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
  std::vector<Vector<Field>> halves(plan.halves.size());
  for_each_element(halves.size(), arithmetic, [&](std::size_t k) {
    const auto [term, minor] = plan.halves[k];
    const Vector<Field>& coefficient = arithmetic.coefficients[term];
    halves[k] = arithmetic.pairing(minor == 0 ? coefficient
                                              : arithmetic.multiply(coefficient, minors[minor]));
  });
  Vector<Field> values(plan.ends.size(), field.zero());
  for_each_element(values.size(), arithmetic, [&](std::size_t k) {
    poll_interrupt();
    for (std::size_t next = k == 0 ? 0 : plan.ends[k - 1]; next < plan.ends[k]; ++next) {
      const MinorPlan::Pairing& pairing = plan.pairings[next];
      const auto value = field.dot(halves[pairing.half], minors[pairing.minor]);
      values[k] = pairing.negative ? field.subtract(values[k], value) : field.add(values[k], value);
    }
  });
  return values;
}

template Vector<PrimeField> run_plan(const Fibre<PrimeField>&, const MinorPlan&,
                                     const MinorArithmetic<PrimeField>&);
template Vector<FunctionField> run_plan(const Fibre<FunctionField>&, const MinorPlan&,
                                        const MinorArithmetic<FunctionField>&);

} // namespace pushforward
