// Cauchy's interpolation: the extended Euclidean algorithm on ∏(t − node) and the interpolating
// polynomial lists all fractions that fit the samples. The true fraction shows by having fewer
// unknowns than there are samples. So the degrees need not be
// known, and a point that fails is simply left out.
#include "reconstruct/line.hpp"

#include "linear/matrix.hpp"
#include "modular/euclid.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

namespace {

/// How many conditions the samples put on a fit.
std::size_t conditions(const Line& line) {
  return line.nodes.size() * (line.holds_gradients ? 2 : 1);
}

/// M = ∏(t − node) and the polynomial P through the samples. With gradients they are M² and
/// Hermite's polynomial P + M·Q, where Q makes up for the slopes of P.
std::pair<Univariate, Univariate> modulus_and_interpolant(const PrimeField& field,
                                                          const Line& line) {
  const Univariate master = Univariate::with_roots(field, line.nodes);
  const Univariate plain = Univariate::through(field, line.nodes, line.column(0));
  if (!line.holds_gradients) {
    return {master, plain};
  }
  const Words scales = master.derivative()(line.nodes);
  Words lacking = plain.derivative()(line.nodes);
  for (std::size_t k = 0; k < lacking.size(); ++k) {
    const Word slope =
        field.dot(line.direction, std::span(line.values[k]).subspan(1, line.direction.size()));
    lacking[k] = field.divide(field.subtract(slope, lacking[k]), scales[k]);
  }
  return {master * master, plain + master * Univariate::through(field, line.nodes, lacking)};
}

/// Runs Euclid's algorithm on those two. Each remainder over its
/// cofactor is a fraction that fits all samples, with falling degree above the bar. Returns the
/// first that `is_wanted`, which is told the degrees above and below the bar.
std::optional<Fraction> first_fraction(const PrimeField& field, const Line& line,
                                       const std::function<bool(long, long)>& is_wanted) {
  const std::size_t count = conditions(line);
  const auto is_last = [&](std::size_t top, std::size_t bottom) {
    return is_wanted(std::max(static_cast<long>(top) - 1, 0L), static_cast<long>(bottom) - 1);
  };
  const auto [modulus, interpolant] = modulus_and_interpolant(field, line);
  const auto [top, bottom] = euclid_until(field, modulus.coefficients(count + 1),
                                          interpolant.coefficients(count), is_last);
  // The remainder 0 at the end of the algorithm fits the samples only if they are all 0.
  if ((top.empty() && bottom.size() > 1) || !is_last(top.size(), bottom.size())) {
    return std::nullopt;
  }
  return Fraction{Univariate(field, top), Univariate(field, bottom)};
}

} // namespace

Point Line::at(const PrimeField& field, Word t) const {
  Point point = base;
  for (std::size_t i = 0; i < point.size(); ++i) {
    point[i] = field.add(point[i], field.multiply(t, direction[i]));
  }
  return point;
}

Words Line::column(std::size_t output) const {
  Words result;
  result.reserve(values.size());
  for (const Words& sample : values) {
    result.push_back(sample[output]);
  }
  return result;
}

Words Line::at_zero(const PrimeField& field, std::size_t power) const {
  // Lagrange's weight of a node is −M(0)/(node·M'(node)), where M = ∏(t − node).
  const Univariate master = Univariate::with_roots(field, nodes);
  const Words slopes = master.derivative()(nodes);
  Combination<PrimeField> sum(field);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const Word bottom = field.multiply(field.power(nodes[k], power + 1), slopes[k]);
    sum.add(field.divide(field.negate(master.coefficient(0)), bottom), values[k]);
  }
  return sum.sum(values[0].size());
}

Line random_line(const ModularBox& modular, Random& random) {
  // The nodes multiply the direction, so in a cheap line it is shorter than the base. But a pole
  // whose slope along it is 0 would be missed, which small directions make likely.
  Point base = modular.cheap_point(random, 3);
  return {std::move(base), modular.cheap_point(random, 1)};
}

void sample(const ModularBox& modular, std::span<Line> lines, std::size_t count) {
  while (true) {
    std::vector<Point> points;
    std::vector<std::pair<Line*, Word>> owners;
    for (Line& line : lines) {
      if (line.tried > 2 * line.nodes.size() + tuning::failures_on_a_line ||
          line.tried + count >= modular.field.prime()) {
        throw Unlucky("the evaluation fails at most points");
      }
      for (std::size_t held = line.nodes.size(); held < count; ++held) {
        owners.emplace_back(&line, ++line.tried);
        points.push_back(line.at(modular.field, line.tried));
      }
    }
    if (points.empty()) {
      return;
    }
    Samples samples = modular.evaluate(points);
    for (std::size_t k = 0; k < samples.size(); ++k) {
      if (samples[k]) {
        owners[k].first->nodes.push_back(owners[k].second);
        owners[k].first->values.push_back(std::move(*samples[k]));
      }
    }
  }
}

std::optional<Fraction> settled_fraction(const PrimeField& field, const Line& line,
                                         std::size_t spare) {
  const auto most_unknowns = static_cast<long>(conditions(line)) - static_cast<long>(spare);
  return first_fraction(field, line,
                        [&](long top, long bottom) { return top + bottom < most_unknowns; });
}

std::optional<Fraction> fit_fraction(const ModularBox& modular, Line& line,
                                     std::size_t most_samples) {
  for (std::size_t count = 1 + modular.spare();;
       count = std::min(count + modular.next_batch(count), most_samples)) {
    sample(modular, line, count);
    std::optional<Fraction> fraction = settled_fraction(modular.field, line, modular.spare());
    if (fraction || count >= most_samples) {
      return fraction;
    }
  }
}

Fraction fit_fraction(const ModularBox& modular, Line& line) {
  std::optional<Fraction> fraction =
      fit_fraction(modular, line, limits::sampled_degree + 1 + modular.spare());
  if (!fraction) {
    throw CannotSample("the degree of the result is past the sampled engine's limit of ",
                       limits::sampled_degree);
  }
  return std::move(*fraction);
}

Univariate fit_polynomial(const ModularBox& modular, Line& line, std::size_t most_degree) {
  for (std::size_t count = 1 + modular.spare();; count += modular.next_batch(count)) {
    sample(modular, line, std::min(count, most_degree + 1));
    Univariate fit = Univariate::through(modular.field, line.nodes, line.column(0));
    if (count > most_degree || fit.degree() + 1 + modular.spare() <= line.nodes.size()) {
      return fit;
    }
  }
}

std::optional<Fraction> fraction_of_degrees(const PrimeField& field, const Line& line,
                                            std::size_t top, std::size_t bottom) {
  std::optional<Fraction> fraction = first_fraction(
      field, line, [&](long above, long /*below*/) { return above <= static_cast<long>(top); });
  return fraction && fraction->denominator.degree() == static_cast<long>(bottom) ? fraction
                                                                                 : std::nullopt;
}

Univariate restricted(const PrimeField& field, const Polynomial& polynomial, const Symbols& symbols,
                      const Line& line) {
  const ReducedPolynomials reduced(field, symbols, {&polynomial, 1});
  Words nodes;
  Words values;
  for (Word t = 0; t <= polynomial.total_degree(); ++t) {
    nodes.push_back(t);
    values.push_back(reduced(line.at(field, t))[0]);
  }
  Univariate result = Univariate::through(field, nodes, values);
  if (result.degree() != polynomial.total_degree()) {
    throw Unlucky("a known factor has a lower degree on a random line");
  }
  return result;
}

ModularBox never_failing(const ModularBox& modular, std::size_t degree, Random& random) {
  ModularBox result = modular;
  result.evaluate = [modular, degree, seed = random.next()](std::span<const Point> points) {
    Samples samples = modular.evaluate(points);
    for (std::size_t k = 0; k < samples.size(); ++k) {
      if (samples[k]) {
        continue;
      }
      Random own(Digest().add(seed).add(points[k]).value());
      Line line(points[k], modular.field.random_units(own, modular.variables));
      sample(modular, line, degree + 1);
      samples[k] = line.at_zero(modular.field, 0);
    }
    return samples;
  };
  return result;
}

} // namespace pushforward
