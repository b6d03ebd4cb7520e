#include "fractions/expression_box.hpp"

#include "forms/reduced_form.hpp"
#include "support/luck.hpp"

namespace pushforward {

FormBox box_of(const Expression& form, const Symbols& symbols) {
  const auto by_prime = std::make_shared<std::map<Word, ReducedForm>>();
  const auto evaluate = [form, symbols, by_prime](const PrimeField& field,
                                                  std::span<const Point> points,
                                                  const Contractions& contractions) {
    Samples samples;
    for (const Point& point : points) {
      samples.push_back(unless_degenerate([&] {
        return by_prime->try_emplace(field.prime(), field, form, symbols)
            .first->second(point, contractions);
      }));
    }
    return samples;
  };
  return {static_cast<std::size_t>(form.degree()), symbols, 1, evaluate};
}

DerivedBox on_vectors(FormBox form, std::function<Contractions(const PrimeField&)> vectors) {
  const std::size_t batch_size = form.batch_size;
  return {1, batch_size,
          [form = std::move(form), vectors = std::move(vectors)](
              BlackBox::Evaluation /*which*/, const PrimeField& field, auto points) {
            return form.evaluate(field, points, vectors(field));
          }};
}

DerivedBox mixture_of(const FormBox& form, Random& random) {
  return on_vectors(form, [components = form.varying.size(), degree = form.degree,
                           seed = random.next()](const PrimeField& field) {
    Random same(seed);
    return Contractions::one(field, same, components, degree);
  });
}

} // namespace pushforward
