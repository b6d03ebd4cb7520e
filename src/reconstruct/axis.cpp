#include "reconstruct/axis.hpp"

#include <numeric>

#include "support/luck.hpp"

namespace pushforward {

Univariate Slice::along(const PrimeField& field, std::size_t variable, Point point) const {
  point[variable] = 1;
  Words coefficients(degree(variable) + 1);
  for (std::size_t k = 0; k < image.support.size(); ++k) {
    Word& sum = coefficients[image.support[k][variable]];
    sum = field.add(
        sum, field.multiply(image.coefficients[k], monomial_at(field, image.support[k], point)));
  }
  return Univariate(field, coefficients);
}

Exponent Slice::degree(std::size_t variable) const {
  Exponent most = 0;
  for (const Exponents& monomial : image.support) {
    most = std::max(most, monomial[variable]);
  }
  return most;
}

long Slice::total_degree() const {
  long most = 0;
  for (const Exponents& monomial : image.support) {
    most = std::max(most, std::accumulate(monomial.begin(), monomial.end(), 0L));
  }
  return most;
}

Slice joined(const PrimeField& field, const Slice& x, const Slice& y) {
  ImageBuilder product(field);
  for (std::size_t i = 0; i < x.image.support.size(); ++i) {
    for (std::size_t j = 0; j < y.image.support.size(); ++j) {
      Exponents monomial = x.image.support[i];
      std::ranges::transform(monomial, y.image.support[j], monomial.begin(), std::plus());
      product.add(monomial, field.multiply(x.image.coefficients[i], y.image.coefficients[j]));
    }
  }
  return {x.order, product.image()};
}

Axis::Axis(ModularBox modular, std::size_t variable, Point base, bool has_zeros, Random& random)
    : modular_(std::move(modular)), variable_(variable), base_(std::move(base)),
      has_zeros_(has_zeros), stride_(modular_.field.random_unit(random)) {
  Line line = line_through(base_);
  const Fraction fraction = fit_fraction(modular_, line);
  if (fraction.numerator.degree() < 0) {
    throw Unlucky("a function is 0 along an axis");
  }
  top_ = fraction.numerator.degree();
  bottom_ = fraction.denominator.degree();
  at_base_ = layers_of(fraction);
}

Line Axis::line_through(Point point) const {
  Point direction(point.size());
  point[variable_] = 0;
  direction[variable_] = stride_;
  return {std::move(point), std::move(direction)};
}

Layers Axis::layers_of(const Fraction& fraction) const {
  const PrimeField& field = modular_.field;
  Layers layers;
  const auto add = [&](const Univariate& side, long sign) {
    Words coefficients = side.coefficients(side.degree() + 1);
    for (Word k = 0, power = 1; k < coefficients.size();
         ++k) { // From the parameter to the variable.
      Word& coefficient = coefficients[coefficients.size() - 1 - k];
      coefficient = field.multiply(coefficient, power);
      power = field.multiply(power, stride_);
    }
    for (auto& [part, exponent] : Univariate(field, coefficients).squarefree_factors()) {
      layers.emplace(sign * exponent, std::move(part));
    }
  };
  add(fraction.denominator, 1);
  if (has_zeros_) {
    add(fraction.numerator, -1);
  }
  return layers;
}

std::pair<std::size_t, std::size_t> Axis::degrees(std::span<const Slice> known) const {
  long top = top_;
  long bottom = bottom_;
  for (const Slice& slice : known) {
    (slice.order > 0 ? bottom : top) -= std::labs(slice.order) * slice.degree(variable_);
  }
  return {top, bottom};
}

std::size_t Axis::line_cost(std::span<const Slice> known) const {
  const auto [top, bottom] = degrees(known);
  return top + bottom + 1;
}

/// A line is special if a layer has not the degree that it has at the base.
std::optional<Layers> Axis::layers_on(Line line, std::span<const Slice> known) const {
  const PrimeField& field = modular_.field;
  std::map<long, long> missing;
  for (const auto& [order, part] : at_base_) {
    missing[order] = part.degree();
  }
  for (const Slice& slice : known) {
    const Univariate factor = slice.along(field, variable_, line.base);
    missing[slice.order] -= slice.degree(variable_);
    for (std::size_t k = 0; k < line.nodes.size(); ++k) {
      const Word power =
          field.power(factor(field.multiply(line.nodes[k], stride_)), std::labs(slice.order));
      Word& value = line.values[k][0];
      value = slice.order > 0 ? field.multiply(value, power) : field.divide(value, power);
    }
  }
  const auto [top, bottom] = degrees(known);
  const std::optional<Fraction> fraction = fraction_of_degrees(field, line, top, bottom);
  if (!fraction) {
    return std::nullopt;
  }
  Layers layers = layers_of(*fraction);
  for (const auto& [order, part] : layers) {
    missing[order] -= part.degree();
  }
  const bool is_generic =
      std::ranges::all_of(missing, [](const auto& entry) { return entry.second == 0; });
  return is_generic ? std::optional(std::move(layers)) : std::nullopt;
}

std::vector<std::optional<Layers>> Axis::layers(std::span<const Point> points,
                                                std::span<const Slice> known) const {
  std::vector<Line> lines;
  for (const Point& point : points) {
    lines.push_back(line_through(point));
  }
  sample(modular_, lines, line_cost(known));
  std::vector<std::optional<Layers>> found;
  found.reserve(lines.size());
  for (const Line& line : lines) {
    found.push_back(unless_degenerate([&] { return layers_on(line, known); }));
  }
  return found;
}

} // namespace pushforward
