// Amplitudes are homogeneous, and one variable less divides the monomials by a large factor. The
// degree k shows in f(λx) = λ^k·f(x) at one point, and a second prime confirms it.
#include "reconstruct/chart.hpp"

#include <algorithm>
#include <numeric>

#include "linear/matrix.hpp"
#include "support/limits.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

namespace {

/// The mixture at a point and at two multiples of it. A cheap point may well be special, so it is
/// drawn again if it fails.
Words at_multiples(const ModularBox& mixture, const Words& scales, Random& random) {
  const PrimeField& field = mixture.field;
  for (int tries = mixture.cheap_bits > 0 ? tuning::tries_for_a_point : 1; tries > 0; --tries) {
    const Point base = mixture.cheap_point(random, 3);
    const Samples samples = mixture.evaluate(
        std::vector{base, scaled(field, scales[0], base), scaled(field, scales[1], base)});
    if (std::ranges::all_of(samples, &Sample::has_value)) {
      return {samples[0].value()[0], samples[1].value()[0], samples[2].value()[0]};
    }
  }
  throw Unlucky("the evaluation fails at a random point");
}

/// The k with f(λx) = λ^k f(x), seen at two values of λ.
std::optional<long> degree_of_homogeneity(BlackBox& box, std::size_t variables,
                                          const PrimeField& field, Random& random) {
  const Words scales = box.cheap_bits() > 0 ? Words{2, 3} : field.random_units(random, 2);
  const Words values =
      at_multiples(box.modulo(field, variables, &BlackBox::mixture), scales, random);
  Words powers{1, 1};
  const auto matches = [&](std::size_t k, bool positive) {
    return positive ? field.multiply(values[0], powers[k]) == values[k + 1]
                    : field.multiply(values[k + 1], powers[k]) == values[0];
  };
  for (long degree = 0; degree <= static_cast<long>(limits::sampled_degree); ++degree) {
    for (const bool positive : {true, false}) {
      if (matches(0, positive) && matches(1, positive)) {
        return positive ? degree : -degree;
      }
    }
    powers = {field.multiply(powers[0], scales[0]), field.multiply(powers[1], scales[1])};
  }
  return std::nullopt;
}

} // namespace

Chart::Chart(BlackBox& box, const Symbols& symbols, const PrimeField& field, Word characteristic,
             Random& random)
    : box_(box), ring_(Constants(characteristic), symbols), symbols_(symbols),
      seed_(random.next()) {
  for (const Symbol& symbol : symbols) {
    slots_.push_back(ring_.slot(symbol).value());
  }
  if (!symbols.empty()) {
    degree_ = degree_of_homogeneity(box, symbols.size(), field, random);
  }
  if (degree_) {
    symbols_.pop_back();
  }
}

void Chart::confirm(const PrimeField& field, Random& random) const {
  if (degree_ && degree_of_homogeneity(box_, slots_.size(), field, random) != degree_) {
    throw Unlucky("the result is homogeneous modulo one prime only");
  }
}

std::vector<Point> Chart::in_all_symbols(const PrimeField& field, Word scale,
                                         std::span<const Point> points) const {
  std::vector<Point> whole(points.begin(), points.end());
  for (Point& point : whole) {
    point.resize(slots_.size(), 1);
    point = scaled(field, scale, point);
  }
  return whole;
}

/// The box may fail wherever its last symbol is 1, though its outputs have no pole there. So it is
/// evaluated at a random multiple of the point, and scale^degree is taken out again. At a cheap
/// point the scale is as large as the other coordinates, since a small one is close to a pole.
ModularBox Chart::modulo(const PrimeField& field, BlackBox::Evaluation which) const {
  if (!degree_) {
    return box_.modulo(field, symbols_.size(), which);
  }
  Random random(Digest().add(seed_).add(field.prime()).value());
  const unsigned bits = box_.cheap_bits();
  const Word scale = cheap_units(field, random, 1, bits, 3)[0] + (bits > 0 ? 8U << bits : 0);
  const Word back = field.power(*degree_ > 0 ? field.inverse(scale) : scale, std::labs(*degree_));
  const auto evaluate = [this, field, which, scale](std::span<const Point> points) {
    return (box_.*which)(field, in_all_symbols(field, scale, points));
  };
  const Word of_later = which == &BlackBox::gradients ? field.multiply(back, scale) : back;
  return ModularBox{field,
                    symbols_.size(),
                    box_.batch_size(),
                    evaluate,
                    bits,
                    bits > 0 ? field.inverse(scale) : 1}
      .mapped([field, back, of_later](const Point& /*point*/, const Words& values) {
        Words own = scaled(field, of_later, values);
        own[0] = field.multiply(back, values[0]);
        return own;
      });
}

ModularBox Chart::hint(std::size_t index, const PrimeField& field) const {
  return {field, symbols_.size(), box_.batch_size(), [this, index, field](auto points) {
            return box_.hint(index, field, in_all_symbols(field, 1, points));
          }};
}

Polynomial Chart::restricted(const Polynomial& polynomial) const {
  std::vector<Term> terms = polynomial.in(ring_).terms();
  for (std::size_t k = 0; degree_ && k < terms.size(); ++k) {
    terms[k].exponents[slots_.back()] = 0;
  }
  return {ring_, terms};
}

Polynomial Chart::polynomial(const std::vector<Exponents>& support,
                             std::span<const Rational> coefficients) const {
  std::vector<Term> terms;
  for (std::size_t k = 0; k < support.size(); ++k) {
    terms.push_back({coefficients[k], Exponents(ring_.slots())});
    for (std::size_t i = 0; i < symbols_.size(); ++i) {
      terms.back().exponents[slots_[i]] = support[k][i];
    }
  }
  return {ring_, terms};
}

Polynomial Chart::linear_form(const std::vector<Rational>& coefficients) const {
  Polynomial form(ring_, coefficients.back());
  for (std::size_t i = 0; i < symbols_.size(); ++i) {
    form = form + Polynomial(ring_, coefficients[i]) * variable(i);
  }
  return form.normalised();
}

Polynomial Chart::variable(std::size_t index) const {
  return Polynomial::variable(ring_, slots_[index]);
}

Exponent Chart::degree(const Polynomial& polynomial, std::size_t index) const {
  return static_cast<Exponent>(polynomial.degrees()[slots_[index]]);
}

Polynomial Chart::homogenised(const Polynomial& polynomial) const {
  if (!degree_) {
    return polynomial;
  }
  std::vector<Term> terms = polynomial.terms();
  for (Term& term : terms) {
    const long own = std::accumulate(term.exponents.begin(), term.exponents.end(), 0L);
    term.exponents[slots_.back()] = static_cast<Exponent>(polynomial.total_degree() - own);
  }
  return {ring_, terms};
}

RationalFunction Chart::function(const Polynomial& numerator,
                                 const std::vector<Factor>& below) const {
  return times_cofactor(homogenised(numerator), numerator.total_degree(), below);
}

RationalFunction Chart::cofactor(long numerator_degree, const std::vector<Factor>& below) const {
  return times_cofactor({ring_, 1}, numerator_degree, below);
}

RationalFunction Chart::times_cofactor(RationalFunction result, long reached,
                                       const std::vector<Factor>& below) const {
  for (const auto& [base, exponent] : below) {
    if (exponent != 0) {
      result = std::move(result) * RationalFunction(homogenised(base)).power(-exponent);
      reached -= exponent * base.total_degree();
    }
  }
  if (degree_) {
    result = result * RationalFunction(variable(slots_.size() - 1)).power(*degree_ - reached);
  }
  return result;
}

ModularBox multiplied(const ModularBox& modular, const Symbols& symbols,
                      const std::vector<Polynomial>& bases,
                      std::vector<std::vector<long>> exponents) {
  return modular.mapped([field = modular.field, exponents = std::move(exponents),
                         reduced = ReducedPolynomials(modular.field, symbols, bases)](
                            const Point& point, Words outputs) -> Sample {
    const Words values = reduced(point);
    if (std::ranges::find(values, 0) != values.end()) {
      return std::nullopt;
    }
    Word scale = 1;
    for (std::size_t output = 0; output < outputs.size(); ++output) {
      if (output < exponents.size()) {
        scale = 1;
        for (std::size_t j = 0; j < values.size(); ++j) {
          const long exponent = exponents[output][j];
          const Word power = field.power(values[j], std::labs(exponent));
          scale = exponent >= 0 ? field.multiply(scale, power) : field.divide(scale, power);
        }
      }
      outputs[output] = field.multiply(outputs[output], scale);
    }
    return outputs;
  });
}

ModularBox multiplied(const ModularBox& modular, const Symbols& symbols,
                      const std::vector<Factor>& factors) {
  std::vector<Polynomial> bases;
  std::vector<long> exponents;
  for (const Factor& factor : factors) {
    bases.push_back(factor.base);
    exponents.push_back(factor.exponent);
  }
  return multiplied(modular, symbols, bases, {exponents});
}

} // namespace pushforward
