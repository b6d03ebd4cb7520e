// Cauchy's interpolation: the extended Euclidean algorithm on ∏(t − node) and the interpolating
// polynomial lists all fractions that fit the samples. The true one shows by a quotient of high
// degree, which means that it has fewer unknowns than there are samples. So the degrees need not be
// known, and a point that fails is simply left out.
#include "reconstruct/line.hpp"

#include "support/interrupt.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

namespace {

/// Euclid's algorithm on ∏(t − node) and the interpolating polynomial. Each remainder over its
/// cofactor is a fraction that fits all samples, with falling degree above the bar.
class Convergents {
public:
  Convergents(const PrimeField& field, const Line& line)
      : previous_{Univariate::with_roots(field, line.nodes), Univariate(field)},
        current_{Univariate::through(field, line.nodes, line.column(0)),
                 Univariate::constant(field, 1)} {}

  const Fraction& current() const { return current_; }
  /// How many more samples there are than the current fraction has unknowns.
  long surplus() const {
    return previous_.numerator.degree() - std::max(current_.numerator.degree(), 0L) - 1;
  }

  bool advance() {
    poll_interrupt();
    if (current_.numerator.degree() <= 0) {
      return false;
    }
    auto [quotient, remainder] = previous_.numerator.divided(current_.numerator);
    Fraction next{std::move(remainder), previous_.denominator - quotient * current_.denominator};
    previous_ = std::exchange(current_, std::move(next));
    return current_.numerator.degree() >= 0;
  }

private:
  Fraction previous_;
  Fraction current_;
};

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

Line random_line(const ModularBox& modular, Random& random) {
  Point base = modular.field.random_units(random, modular.variables);
  return {std::move(base), modular.field.random_units(random, modular.variables)};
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

std::optional<Fraction> fit_fraction(const ModularBox& modular, Line& line,
                                     std::size_t most_samples) {
  for (std::size_t count = 1 + modular.spare();;
       count = std::min(count + modular.next_batch(count), most_samples)) {
    sample(modular, line, count);
    Convergents convergents(modular.field, line);
    do {
      if (convergents.surplus() >= static_cast<long>(modular.spare())) {
        return convergents.current();
      }
    } while (convergents.advance());
    if (count >= most_samples) {
      return std::nullopt;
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
  Convergents convergents(field, line);
  while (convergents.current().numerator.degree() > static_cast<long>(top)) {
    if (!convergents.advance()) {
      return std::nullopt;
    }
  }
  const bool fits = convergents.current().denominator.degree() == static_cast<long>(bottom);
  return fits ? std::optional(convergents.current()) : std::nullopt;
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
    throw Unlucky("a factor loses degree on a line");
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
      Words& values = samples[k].emplace();
      for (std::size_t output = 0; output < line.values[0].size(); ++output) {
        values.push_back(Univariate::through(modular.field, line.nodes, line.column(output))(0));
      }
    }
    return samples;
  };
  return result;
}

} // namespace pushforward
