// Independent poles are coordinates. The derivative by log ℓ_k keeps just the fractions that hold
// ℓ_k, so its poles are those that meet ℓ_k. Its numerator has no higher degree than the
// function's.
#include "fractions/crossings.hpp"
#include "reconstruct/line.hpp"

namespace pushforward {

CrossingScan scan_a_line(const Search& search) {
  const Arrangement& arrangement = search.arrangement;
  const PrimeField& field = arrangement.field();
  const std::size_t count = arrangement.size();
  const std::size_t nodes = search.poles.numerator_degree + 1;
  search.box.stage("poles that meet", nodes);
  const ModularBox gradients = search.modular(&BlackBox::gradients);
  Line line = random_line(gradients, search.random);
  for (int tries = 1; std::ranges::count(arrangement.slopes(line.direction), 0U) > 0; ++tries) {
    line = tries < tuning::tries_for_a_point ? random_line(gradients, search.random)
                                             : throw Unlucky("a pole is constant on random lines");
  }
  sample(gradients, line, nodes);
  CrossingScan scan;
  for (std::size_t k = 0; k < nodes; ++k) {
    scan.samples.emplace_back(line.at(field, line.nodes[k]), line.values[k]);
  }
  const Words bases = arrangement.values(line.base);
  const Words slopes = arrangement.slopes(line.direction);
  std::vector<Univariate> poles;
  std::vector<Univariate> powers(count, Univariate::constant(field, 1));
  Univariate denominator = Univariate::constant(field, 1);
  for (std::size_t k = 0; k < count; ++k) {
    poles.emplace_back(field, Words{bases[k], slopes[k]});
    for (std::size_t order = 0; order < arrangement.order(k); ++order) {
      powers[k] = powers[k] * poles[k];
    }
    denominator = denominator * powers[k];
  }
  const Flat deepest = arrangement.flat(first_subset(count)).value();
  std::vector<Univariate> numerators;
  for (std::size_t k = 0; k < count; ++k) {
    const Point dual = arrangement.direction_off(deepest, identity(field, count).row(k));
    Words values = (denominator * poles[k])(line.nodes);
    for (std::size_t node = 0; node < nodes; ++node) {
      values[node] =
          field.multiply(values[node], field.dot(dual, std::span(line.values[node]).subspan(1)));
    }
    numerators.push_back(Univariate::through(field, line.nodes, values));
  }
  scan.crossings = Crossings(count, [&](std::size_t i, std::size_t j) {
    return !numerators[i].divided_exactly(powers[j]) || !numerators[j].divided_exactly(powers[i]);
  });
  return scan;
}

} // namespace pushforward
