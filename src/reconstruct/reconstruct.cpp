// The denominator comes first (denominator.cpp), since it is mostly a product of small factors that
// cost few evaluations. Each output times it is a polynomial, which is interpolated modulo one
// prime (interpolation.cpp). Further primes need only the coefficients on the supports that were
// found (lifting.cpp). Peraro's FiniteFlow (arXiv:1905.08019) has the same outline.
#include "reconstruct/reconstruct.hpp"

#include <cmath>

#include "linear/subsets.hpp"
#include "reconstruct/interpolation.hpp"
#include "reconstruct/lifting.hpp"
#include "reconstruct/line.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// Each output times the common denominator is a polynomial. A few points settle the outputs with
/// few terms. Only for the others, the `open` ones, does it pay to find their own denominators.
class Numerators {
public:
  Numerators(const Chart& chart, const Denominator& common, Random& random)
      : chart_(chart), common_(common), random_(random), bounds_(common.numerator),
        images_(chart.box().outputs()), exponents_(images_.size()) {
    for (const Factor& factor : common.factors) {
      bases_.push_back(factor.base);
      for (std::vector<long>& row : exponents_) {
        row.push_back(factor.exponent);
      }
    }
  }

  std::vector<RationalFunction> run(const PrimeField& field, Primes& primes) {
    Subset open = first_subset(images_.size());
    interpolate_open(field, open, 3 + static_cast<double>(polynomials(field).spare()));
    if (!open.empty()) {
      refine(field, open);
      interpolate_open(field, open, HUGE_VAL);
    }
    if (!open.empty()) {
      throw Unlucky("a numerator has too many terms for sparse interpolation");
    }
    return lifted(field, primes);
  }

  std::vector<RationalFunction> denominators(const PrimeField& field) {
    const Subset all = first_subset(images_.size());
    refine(field, all);
    std::vector<RationalFunction> found;
    found.reserve(all.size());
    for (const std::size_t output : all) {
      found.push_back(chart_.cofactor(0, below(output)).denominator());
    }
    return found;
  }

private:
  std::vector<Factor> below(std::size_t output) const {
    std::vector<Factor> factors;
    for (std::size_t j = 0; j < bases_.size(); ++j) {
      factors.push_back({bases_[j], exponents_[output][j]});
    }
    return factors;
  }

  ModularBox polynomials(const PrimeField& field) const {
    return multiplied(chart_.modulo(field, &BlackBox::values), chart_.symbols(), bases_,
                      exponents_);
  }

  void interpolate_open(const PrimeField& field, Subset& open, double budget) {
    Random random = random_.fork();
    const ModularBox some = polynomials(field).mapped(
        [&](const Point& /*point*/, const Words& all) { return picked(all, open); });
    auto found = interpolate(never_failing(some, common_.numerator.total, random), open.size(),
                             bounds_, budget, random);
    Subset still_open;
    for (std::size_t k = 0; k < open.size(); ++k) {
      if (found[k]) {
        images_[open[k]] = std::move(*found[k]);
      } else {
        still_open.push_back(open[k]);
      }
    }
    open = std::move(still_open);
  }

  /// One line shows which factors each output does not need. The line also shows that the outputs
  /// are polynomials now, without which their interpolation would not end.
  void refine(const PrimeField& field, const Subset& open) {
    const ModularBox modular = polynomials(field);
    const Exponents common_degrees = common_.axes_known ? bounds_.each : axis_degrees(field);
    Line line = random_line(modular, random_);
    sample(modular, line, bounds_.total + 1 + modular.spare());
    std::vector<Univariate> divisors;
    for (const Polynomial& base : bases_) {
      divisors.push_back(restricted(field, base, chart_.symbols(), line));
    }
    bounds_ = DegreeBounds(modular.variables, 0);
    for (const std::size_t output : open) {
      Univariate numerator = Univariate::through(field, line.nodes, line.column(output));
      if (numerator.degree() < 0 ||
          numerator.degree() > static_cast<long>(common_.numerator.total)) {
        throw Unlucky("an output has a pole that the common denominator lacks");
      }
      Exponents degrees = common_degrees;
      for (std::size_t j = 0; j < bases_.size(); ++j) {
        while (std::optional<Univariate> quotient = numerator.divided_exactly(divisors[j])) {
          numerator = std::move(*quotient);
          --exponents_[output][j];
          for (std::size_t i = 0; i < degrees.size(); ++i) {
            degrees[i] -= std::min(degrees[i], chart_.degree(bases_[j], i));
          }
        }
      }
      const auto degree = static_cast<Exponent>(numerator.degree());
      bounds_.total = std::max<std::size_t>(bounds_.total, degree);
      for (std::size_t i = 0; i < degrees.size(); ++i) {
        bounds_.each[i] = std::max(bounds_.each[i], std::min(degrees[i], degree));
      }
    }
  }

  Exponents axis_degrees(const PrimeField& field) {
    Exponents degrees = bounds_.each;
    if (degrees.size() < 2 || bounds_.monomials() < tuning::small_job) {
      return degrees;
    }
    const ModularBox modular =
        multiplied(chart_.modulo(field, &BlackBox::mixture), chart_.symbols(), common_.factors);
    const Point base = field.random_units(random_, degrees.size());
    const Sample at_base =
        never_failing(modular, common_.numerator.total, random_).evaluate({&base, 1})[0];
    for (std::size_t i = 0; i < degrees.size(); ++i) {
      Line axis(base, Point(degrees.size()));
      axis.direction[i] = 1;
      axis.nodes = {0};
      axis.values = {at_base.value()};
      degrees[i] =
          static_cast<Exponent>(std::max(fit_polynomial(modular, axis, degrees[i]).degree(), 0L));
    }
    return degrees;
  }

  std::vector<RationalFunction> lifted(const PrimeField& first, Primes& primes) {
    Residues known;
    std::size_t most_terms = 0;
    for (const Image& image : images_) {
      known.push_back(image.coefficients);
      most_terms = std::max(most_terms, image.support.size());
    }
    bool is_confirmed = false;
    const auto residues = [&](const PrimeField& field) {
      if (most_terms > 1) {
        chart_.box().stage("coefficients", most_terms + 1);
      }
      Random random = random_.fork();
      if (!is_confirmed) {
        chart_.confirm(field, random);
        is_confirmed = true;
      }
      return interpolate_on(never_failing(polynomials(field), common_.numerator.total, random),
                            images_, random);
    };
    const Lifted numbers =
        lift(first, known, primes, {residues, std::bind_front(&Numerators::agrees, this)});
    std::vector<RationalFunction> functions;
    for (std::size_t output = 0; output < images_.size(); ++output) {
      functions.push_back(chart_.function(
          chart_.polynomial(images_[output].support, numbers[output]), below(output)));
    }
    return functions;
  }

  bool agrees(const PrimeField& field, const Residues& guess) {
    const ModularBox modular = polynomials(field);
    Line line = random_line(modular, random_);
    sample(modular, line, modular.spare());
    for (std::size_t output = 0; output < images_.size(); ++output) {
      const Image image{images_[output].support, guess[output]};
      for (std::size_t k = 0; k < line.nodes.size(); ++k) {
        if (image.at(field, line.at(field, line.nodes[k])) != line.values[k][output]) {
          return false;
        }
      }
    }
    return true;
  }

  const Chart& chart_;
  const Denominator& common_;
  Random& random_;
  DegreeBounds bounds_;
  std::vector<Image> images_;
  std::vector<Polynomial> bases_;
  /// For each output, the exponent of each base in its denominator.
  std::vector<std::vector<long>> exponents_;
};

} // namespace

Reconstruction::Reconstruction(BlackBox& box, const Symbols& symbols, Primes& primes,
                               Random& random, const Prospects& prospects)
    : primes_(primes), field_(primes.next()),
      chart_(box, symbols, field_, primes.characteristic(), random),
      denominator_(find_denominator(chart_, field_, primes, random, prospects)) {}

RationalFunction Reconstruction::common_factor() const {
  return chart_.cofactor(static_cast<long>(denominator_.numerator.total), denominator_.factors);
}

std::vector<RationalFunction> Reconstruction::denominators(Random random) const {
  return Numerators(chart_, denominator_, random).denominators(field_);
}

std::vector<RationalFunction> Reconstruction::outputs(BlackBox& box, Random& random) const {
  const Chart chart(chart_, box);
  Numerators numerators(chart, denominator_, random);
  box.stage("numerators", 0);
  return numerators.run(field_, primes_);
}

std::vector<RationalFunction> reconstruct(BlackBox& box, const Symbols& symbols, Primes& primes,
                                          Random& random, const Prospects& prospects) {
  return with_attempts(tuning::attempts_at_a_part, [&] {
    Random own = random.fork();
    box.stage("denominator", 0);
    return as_bad_luck(
        [&] { return Reconstruction(box, symbols, primes, own, prospects).outputs(box, own); });
  });
}

} // namespace pushforward
