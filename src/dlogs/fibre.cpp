// With the poles at x = r_j, the form is Σ dlog(x − r_j) ∧ R_j plus a form that holds neither x nor
// dx. So with ∂/∂x as its first vector it has the value Σ R_j/(x − r_j), and as many values of x as
// there are residues give them all.
#include "dlogs/fibre.hpp"

#include "dlogs/line_poles.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

Contractions with_first_vector(const PrimeField& field, const Contractions& given,
                               std::size_t component) {
  Contractions longer{{field, given.vectors.rows() + 1, given.vectors.columns()}, {}};
  longer.vectors(0, component) = 1;
  std::ranges::copy(given.vectors.entries(),
                    longer.vectors.entries().data() + given.vectors.columns());
  for (const Subset& set : given.chosen) {
    Subset& own = longer.chosen.emplace_back(1, 0);
    for (const std::uint32_t vector : set) {
      own.push_back(vector + 1);
    }
  }
  return longer;
}

/// The values 1/(x − r) of a pole at these x, which are 0 for infinity.
Words reciprocals(const Alphabet& alphabet, const FibrePole& pole, Point point, std::size_t slot,
                  const Words& places) {
  const PrimeField& field = alphabet.field();
  Words values(places.size());
  if (pole) {
    point[slot] = 0;
    const Word offset = alphabet.value(*pole, point);
    point[slot] = 1;
    const Word root = field.divide(offset, field.subtract(offset, alphabet.value(*pole, point)));
    std::ranges::transform(places, values.begin(),
                           [&](Word x) { return field.inverse(field.subtract(x, root)); });
  }
  return values;
}

/// The residues at one point, from the form's samples at the places on its fibre.
Sample residues_from(const Alphabet& alphabet, const std::vector<FibrePole>& poles,
                     const Point& point, std::size_t slot, const Words& places,
                     std::span<const Sample> samples) {
  const PrimeField& field = alphabet.field();
  if (!std::ranges::all_of(samples, &Sample::has_value)) {
    return std::nullopt;
  }
  const Words last = reciprocals(alphabet, poles.back(), point, slot, places);
  Matrix<PrimeField> basis(field, poles.size() - 1, places.size());
  for (std::size_t j = 0; j < basis.rows(); ++j) {
    Words row = reciprocals(alphabet, poles[j], point, slot, places);
    subtract_from(field, row, last);
    basis.set_row(j, row);
  }
  Matrix<PrimeField> values(field, places.size(), samples[0]->size());
  for (std::size_t k = 0; k < places.size(); ++k) {
    values.set_row(k, *samples[k]);
  }
  const std::optional<Matrix<PrimeField>> residues = solve(field, transposed(field, basis), values);
  return residues ? Sample(residues->entries()) : std::nullopt;
}

/// With more places than residues, a sample is missing where they do not fit.
ModularForm from_places(const Alphabet& alphabet, const ModularForm& form,
                        std::vector<FibrePole> poles, std::size_t component, Words places) {
  const std::size_t batch_size = (form.batch_size + places.size() - 1) / places.size();
  return {form.degree - 1, batch_size,
          [&alphabet, form, poles = std::move(poles), component, places = std::move(places)](
              std::span<const Point> points, const Contractions& contractions) {
            const std::size_t slot = alphabet.slot(component).value();
            std::vector<Point> moved;
            for (const Point& point : points) {
              for (const Word x : places) {
                moved.emplace_back(point)[slot] = x;
              }
            }
            const Samples values =
                form.evaluate(moved, with_first_vector(alphabet.field(), contractions, component));
            Samples samples;
            for (const Point& point : points) {
              const auto own =
                  std::span(values).subspan(samples.size() * places.size(), places.size());
              samples.push_back(unless_degenerate(
                  [&] { return residues_from(alphabet, poles, point, slot, places, own); }));
            }
            return samples;
          }};
}

Words distinct_places(const PrimeField& field, std::size_t count, Random& random) {
  Words places{field.random_unit(random)};
  for (const Word step = field.random_unit(random); places.size() < count;) {
    places.push_back(field.add(places.back(), step));
  }
  return places;
}

} // namespace

std::vector<FibrePole> poles_on_fibres(const Alphabet& alphabet, const ModularForm& form,
                                       const Subset& poles, std::size_t component, Random& random) {
  const PrimeField& field = alphabet.field();
  std::vector<FibrePole> found;
  std::ranges::copy_if(poles, std::back_inserter(found),
                       [&](Letter pole) { return alphabet.degree(pole, component) > 0; });
  found.emplace_back();
  const Contractions vectors =
      Contractions::one(field, random, alphabet.components(), form.degree - 1);
  for (int tries = 0; tries < 2; ++tries) { // The evaluation itself may fail at a point.
    const ModularForm residues =
        from_places(alphabet, form, found, component, distinct_places(field, found.size(), random));
    const Point point = field.random_units(random, alphabet.coordinates());
    if (const Sample sample = residues.evaluate({&point, 1}, vectors)[0]) {
      if (field.dot(*sample, Words(sample->size(), 1)) == 0) {
        found.pop_back();
      }
      return found;
    }
  }
  throw NotLogarithmic("a form has a pole at infinity that is not logarithmic");
}

ModularForm residues_of(const Alphabet& alphabet, const ModularForm& form,
                        std::vector<FibrePole> poles, std::size_t component, Random& random) {
  Words places = distinct_places(alphabet.field(), poles.size() - 1, random);
  return from_places(alphabet, form, std::move(poles), component, std::move(places));
}

} // namespace pushforward
