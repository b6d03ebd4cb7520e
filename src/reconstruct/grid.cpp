// Newton's interpolation, one variable after the other. The nodes are indexed by the same exponents
// as the monomials, so there is exactly one evaluation for each unknown.
#include "reconstruct/grid.hpp"

#include <numeric>

#include "support/interrupt.hpp"

namespace pushforward {

std::vector<double> DegreeBounds::counts() const {
  std::vector<double> counts(total + 1);
  counts[0] = 1;
  for (const Exponent most : each) {
    for (std::size_t degree = total; degree > 0; --degree) {
      for (std::size_t own = 1; own <= std::min<std::size_t>(most, degree); ++own) {
        counts[degree] += counts[degree - own];
      }
    }
  }
  return counts;
}

double DegreeBounds::monomials() const {
  const std::vector<double> all = counts();
  return std::accumulate(all.begin(), all.end(), 0.0);
}

Word monomial_at(const PrimeField& field, const Exponents& monomial, const Point& point) {
  Word value = 1;
  for (std::size_t i = 0; i < monomial.size(); ++i) {
    if (monomial[i] > 0) {
      value =
          field.multiply(value, monomial[i] == 1 ? point[i] : field.power(point[i], monomial[i]));
    }
  }
  return value;
}

Word Image::at(const PrimeField& field, const Point& point) const {
  Word sum = 0;
  for (std::size_t k = 0; k < support.size(); ++k) {
    sum = field.add(sum, field.multiply(coefficients[k], monomial_at(field, support[k], point)));
  }
  return sum;
}

void ImageBuilder::add(const Exponents& monomial, Word coefficient) {
  Word& sum = terms_[monomial];
  sum = field_.add(sum, coefficient);
}

void ImageBuilder::add(const Image& image) {
  for (std::size_t k = 0; k < image.support.size(); ++k) {
    add(image.support[k], image.coefficients[k]);
  }
}

Image ImageBuilder::image() const {
  Image result;
  for (const auto& [monomial, coefficient] : terms_) {
    if (coefficient != 0) {
      result.support.push_back(monomial);
      result.coefficients.push_back(coefficient);
    }
  }
  return result;
}

Grid::Grid(const DegreeBounds& bounds)
    : exponents_{Exponents(bounds.each.size())}, ends_{1}, places_{{exponents_[0], 0}},
      parents_{{0, 0}}, above_(bounds.each.size()) {
  for (std::size_t index = 0; index < exponents_.size(); ++index) {
    poll_interrupt();
    if (index == ends_.back()) {
      ends_.push_back(exponents_.size());
    }
    for (std::size_t i = 0; i < above_.size(); ++i) {
      Exponents raised = exponents_[index];
      if (ends_.size() > bounds.total || ++raised[i] > bounds.each[i]) {
        above_[i].push_back(none);
        continue;
      }
      const auto [entry, is_new] = places_.try_emplace(raised, exponents_.size());
      above_[i].push_back(entry->second);
      if (is_new) {
        exponents_.push_back(std::move(raised));
        parents_.push_back({static_cast<std::uint32_t>(index), static_cast<std::uint32_t>(i)});
      }
    }
  }
}

std::optional<std::size_t> Grid::place(const Exponents& exponents) const {
  const auto found = places_.find(exponents);
  return found == places_.end() ? std::nullopt : std::optional(found->second);
}

Words Grid::monomials_at(const PrimeField& field, const Point& point, std::size_t count) const {
  Words values(count, 1);
  for (std::size_t k = 1; k < count; ++k) {
    values[k] = field.multiply(values[parents_[k].parent], point[parents_[k].variable]);
  }
  return values;
}

Point Grid::node(const PrimeField& field, const Nodes& nodes, std::size_t index) const {
  Point point = nodes.start;
  for (std::size_t i = 0; i < point.size(); ++i) {
    point[i] = field.add(point[i], field.multiply(exponents_[index][i], nodes.step[i]));
  }
  return point;
}

template <class Map> void Grid::along(std::size_t variable, Words& entries, const Map& map) const {
  Words run;
  for (std::size_t start = 0; start < entries.size(); ++start) {
    if (exponents_[start][variable] > 0) {
      continue;
    }
    poll_interrupt();
    run.clear();
    for (std::size_t k = start; k < entries.size(); k = above_[variable][k]) {
      run.push_back(entries[k]);
    }
    map(run);
    std::size_t k = start;
    for (const Word value : run) {
      entries[std::exchange(k, above_[variable][k])] = value;
    }
  }
}

void Grid::interpolate(const PrimeField& field, const Nodes& nodes, Words& values) const {
  // A run of a triangular grid gives the right divided differences, but not the right monomial
  // coefficients. So all variables go to Newton's basis before any leaves it.
  for (std::size_t i = 0; i < above_.size(); ++i) {
    Words inverse_span{0};
    along(i, values, [&](Words& run) {
      while (inverse_span.size() < run.size()) {
        const Word span = field.multiply(static_cast<Word>(inverse_span.size()), nodes.step[i]);
        inverse_span.push_back(field.inverse(span));
      }
      for (std::size_t order = 1; order < run.size(); ++order) {
        for (std::size_t k = run.size() - 1; k >= order; --k) {
          run[k] = field.multiply(field.subtract(run[k], run[k - 1]), inverse_span[order]);
        }
      }
    });
  }
  for (std::size_t i = 0; i < above_.size(); ++i) {
    along(i, values, [&](Words& run) {
      for (auto order = static_cast<Word>(run.size() - 1); order-- > 0;) {
        const Word root = field.add(nodes.start[i], field.multiply(order, nodes.step[i]));
        for (std::size_t k = order; k + 1 < run.size(); ++k) {
          run[k] = field.subtract(run[k], field.multiply(root, run[k + 1]));
        }
      }
    });
  }
}

std::vector<Words> Grid::interpolate(const ModularBox& modular, Random& random) const {
  const Nodes nodes{modular.field.random_units(random, modular.variables),
                    modular.field.random_units(random, modular.variables)};
  std::vector<Point> points(exponents_.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    points[k] = node(modular.field, nodes, k);
  }
  const Samples samples = modular.evaluate(points);
  std::vector<Words> outputs(samples[0].value().size());
  for (std::size_t output = 0; output < outputs.size(); ++output) {
    for (const Sample& sample : samples) {
      outputs[output].push_back(sample.value()[output]);
    }
    interpolate(modular.field, nodes, outputs[output]);
  }
  return outputs;
}

void Grid::shift(const PrimeField& field, const Point& offset, Words& coefficients) const {
  for (std::size_t i = 0; i < above_.size(); ++i) {
    along(i, coefficients, [&](Words& run) {
      for (std::size_t done = 0; done + 1 < run.size(); ++done) {
        for (std::size_t k = run.size() - 1; k-- > done;) {
          run[k] = field.add(run[k], field.multiply(offset[i], run[k + 1]));
        }
      }
    });
  }
}

Image Grid::image(const Words& coefficients) const {
  Image result;
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    if (coefficients[k] != 0) {
      result.support.push_back(exponents_[k]);
      result.coefficients.push_back(coefficients[k]);
    }
  }
  return result;
}

} // namespace pushforward
