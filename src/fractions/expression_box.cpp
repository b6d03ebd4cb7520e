#include "fractions/expression_box.hpp"

#include "forms/height.hpp"
#include "forms/reduced_form.hpp"
#include "support/budget.hpp"
#include "support/luck.hpp"

namespace pushforward {

FormBox box_of(const Expression& form, const Symbols& symbols) {
  const FractionHeight height = FractionHeight::of(form, {});
  const double work_of_a_fit =
      tuning::operations_for_a_degree * max(height.numerator(), height.denominator()).in_parameters;
  const auto kept = std::make_shared<std::optional<ReducedForm>>();
  const auto evaluate = [form, symbols, kept, work_of_a_fit](const PrimeField& field,
                                                             std::span<const Point> points,
                                                             const Contractions& contractions) {
    Samples samples;
    for (const Point& point : points) {
      samples.push_back(unless_degenerate([&] {
        ReducedForm& reduced = *kept ? **kept : kept->emplace(field, form, symbols);
        if (reduced.field().prime() != field.prime()) {
          reduced.change_field(field);
        }
        spend(reduced.work() + work_of_a_fit);
        return reduced(point, contractions);
      }));
    }
    return samples;
  };
  return {static_cast<std::size_t>(form.degree()), symbols, 1, evaluate};
}

DerivedBox mixture_of(const FormBox& form, Random& random) {
  return {1, form.batch_size,
          [form, seed = random.next()](auto /*which*/, const PrimeField& field, auto points) {
            Random same(seed);
            return form.evaluate(field, points,
                                 Contractions::one(field, same, form.varying.size(), form.degree));
          }};
}

Contractions on_axes(const PrimeField& field, const Symbols& symbols,
                     std::span<const Symbols> chosen) {
  Contractions axes{identity(field, symbols.size()), {}};
  for (const Symbols& differentials : chosen) {
    Subset& own = axes.chosen.emplace_back();
    for (const Symbol& symbol : differentials) {
      own.push_back(static_cast<std::uint32_t>(place_of(symbols, symbol)));
    }
  }
  return axes;
}

DerivedBox coefficient_of(const FormBox& form, const Symbols& differentials, double budget) {
  return {
      1, form.batch_size,
      [form, differentials, budget](auto /*which*/, const PrimeField& field, auto points) mutable {
        if (budget -= static_cast<double>(points.size()); budget < 0) {
          throw TooLarge("a coefficient takes more values than its budget");
        }
        return form.evaluate(field, points, on_axes(field, form.varying, {&differentials, 1}));
      }};
}

} // namespace pushforward
