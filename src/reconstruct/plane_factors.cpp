// A line along x gives the product of the factors only up to its leading coefficient. So the
// coefficients of that monic product are fractions in z, whose denominator is the leading
// coefficient. One random combination of them is fitted, and times its denominator they all become
// polynomials.
#include "reconstruct/plane_factors.hpp"

#include "linear/matrix.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// The irreducible factors that hold x, as FLINT finds them.
std::vector<Bivariate> factors_of(const PrimeField& field, const Bivariate& product) {
  const Ring ring(Constants(field.prime()), {Symbol("x"), Symbol("z")});
  std::vector<Term> terms;
  for (Exponent i = 0; i < product.size(); ++i) {
    for (Exponent j = 0; j <= product[i].degree(); ++j) {
      terms.push_back({product[i].coefficient(j), {i, j, 0}});
    }
  }
  std::vector<Bivariate> factors;
  for (const Factor& factor : Polynomial(ring, terms).irreducible_factors()) {
    const std::vector<long>& degrees = factor.base.degrees();
    if (degrees[0] == 0 || factor.exponent > 1) {
      throw Unlucky("a factor has a content on a random plane");
    }
    std::vector rows(degrees[0] + 1, Words(degrees[1] + 1));
    for (const Term& term : factor.base.terms()) {
      rows[term.exponents[0]][term.exponents[1]] = term.coefficient.modulo(field).value();
    }
    Bivariate& own = factors.emplace_back();
    for (const Words& row : rows) {
      own.emplace_back(field, row);
    }
  }
  return factors;
}

/// What the factors of one order have in common on all planes.
struct LayerPlan {
  std::size_t open_factors = 0;
  /// Whether the layer has only open and closed factors, so that it is known at the base.
  bool is_whole = false;
  std::optional<PlaneDegrees> degrees;
  /// The weights of its coefficients in the combination that is fitted.
  Words weights;
};

std::map<long, LayerPlan> plans_for(const PlaneRequest& request, Random& random) {
  const Axis& axis = request.axis;
  std::map<long, LayerPlan> plans;
  for (const Slice& slice : request.open) {
    ++plans[slice.order].open_factors;
  }
  for (auto& [order, plan] : plans) {
    long others = axis.at_base().at(order).degree();
    plan.weights = axis.modular().field.random_units(random, others + 1);
    for (const std::span<const Slice> slices : {request.closed, request.open}) {
      for (const Slice& slice : slices) {
        others -= slice.order == order ? slice.degree(axis.variable()) : 0;
      }
    }
    plan.is_whole = others == 0;
    if (plan.is_whole && !request.degrees.empty()) {
      plan.degrees.emplace();
      for (std::size_t k = 0; k < request.open.size(); ++k) {
        if (request.open[k].order == order) {
          plan.degrees->whole += request.degrees[k].whole;
          plan.degrees->lead += request.degrees[k].lead;
        }
      }
    }
  }
  return plans;
}

/// The layers on one plane, as functions of z.
class PlaneFit {
public:
  PlaneFit(const PlaneRequest& request, const std::map<long, LayerPlan>& plans, const Point& point)
      : plans_(plans), field_(request.axis.modular().field),
        spare_(request.axis.modular().spare()) {
    for (const auto& [order, plan] : plans) {
      Line& samples = samples_.try_emplace(order, Point(), Point()).first->second;
      Univariate product = Univariate::constant(field_, 1);
      long degree = 0;
      for (const Slice& slice : request.open) {
        if (slice.order == order) {
          product = product * slice.along(field_, request.axis.variable(), point);
          degree += slice.degree(request.axis.variable());
        }
      }
      if (product.degree() != degree) {
        throw Unlucky("a leading coefficient vanishes at a random point");
      }
      if (plan.is_whole) {
        add(samples, plan, point[request.variable], product.monic());
      }
    }
  }

  void add(Word value, const std::optional<Layers>& layers) {
    bool is_new = layers.has_value();
    for (const auto& entry : samples_) {
      is_new = is_new && std::ranges::count(entry.second.nodes, value) == 0;
    }
    if (is_new) {
      for (auto& [order, samples] : samples_) {
        add(samples, plans_.at(order), value, layers->at(order));
      }
    } else if (++failures_ > tuning::failures_on_a_line) {
      throw Unlucky("most lines on a random plane are special");
    }
  }

  /// How many more lines it takes at least.
  std::size_t missing_lines() const {
    std::size_t missing = 0;
    for (const auto& [order, samples] : samples_) {
      const std::optional<PlaneDegrees>& degrees = plans_.at(order).degrees;
      const std::size_t held = samples.nodes.size();
      const std::size_t needed = degrees ? degrees->whole + degrees->lead + 1
                                 : held > spare_ && fraction(order)
                                     ? held
                                     : std::max(held, spare_ + 1) + 1;
      missing = std::max(missing, needed - std::min(needed, held));
    }
    return missing;
  }

  PlaneFactors factors() const {
    PlaneFactors factors;
    for (const auto& [order, samples] : samples_) {
      const std::optional<Fraction> combination = fraction(order);
      if (!combination) {
        throw Unlucky("a factor has another degree on a random plane");
      }
      const Words leads = combination->denominator(samples.nodes);
      Bivariate product;
      for (std::size_t power = 1; power < samples.values[0].size(); ++power) {
        product.push_back(Univariate::through(field_, samples.nodes,
                                              pointwise(field_, samples.column(power), leads)));
      }
      const LayerPlan& plan = plans_.at(order);
      factors[order] = plan.is_whole && plan.open_factors == 1 ? std::vector(1, product)
                                                               : factors_of(field_, product);
    }
    return factors;
  }

private:
  void add(Line& samples, const LayerPlan& plan, Word value, const Univariate& layer) const {
    Words row = layer.coefficients(layer.degree() + 1);
    row.insert(row.begin(), field_.dot(row, plan.weights));
    samples.nodes.push_back(value);
    samples.values.push_back(std::move(row));
  }

  std::optional<Fraction> fraction(long order) const {
    const std::optional<PlaneDegrees>& degrees = plans_.at(order).degrees;
    return degrees ? fraction_of_degrees(field_, samples_.at(order), degrees->whole, degrees->lead)
                   : settled_fraction(field_, samples_.at(order), spare_);
  }

  const std::map<long, LayerPlan>& plans_;
  PrimeField field_;
  std::size_t spare_;
  /// For each order and each value of z: the combination, and then the coefficients.
  std::map<long, Line> samples_;
  std::size_t failures_ = 0;
};

} // namespace

PlaneDegrees PlaneDegrees::of(const Bivariate& factor) {
  return {static_cast<std::size_t>(std::ranges::max(factor, {}, &Univariate::degree).degree()),
          static_cast<std::size_t>(factor.back().degree())};
}

Univariate at_value(const PrimeField& field, const Bivariate& factor, Word value) {
  Words coefficients;
  for (const Univariate& coefficient : factor) {
    coefficients.push_back(coefficient(value));
  }
  return Univariate(field, coefficients);
}

std::vector<PlaneFactors> factors_on_planes(const PlaneRequest& request,
                                            std::span<const Point> points, Random& random) {
  const std::map<long, LayerPlan> plans = plans_for(request, random);
  std::vector<PlaneFit> fits;
  for (const Point& point : points) {
    fits.emplace_back(request, plans, point);
  }
  while (true) {
    std::vector<Point> moved;
    std::vector<std::size_t> owners;
    for (std::size_t k = 0; k < fits.size(); ++k) {
      for (std::size_t missing = fits[k].missing_lines(); missing > 0; --missing) {
        moved.emplace_back(points[k])[request.variable] =
            request.axis.modular().field.random_unit(random);
        owners.push_back(k);
      }
    }
    if (moved.empty()) {
      break;
    }
    const std::vector<std::optional<Layers>> layers = request.axis.layers(moved, request.closed);
    for (std::size_t k = 0; k < moved.size(); ++k) {
      fits[owners[k]].add(moved[k][request.variable], layers[k]);
    }
  }
  std::vector<PlaneFactors> factors(fits.size());
  std::ranges::transform(fits, factors.begin(), &PlaneFit::factors);
  return factors;
}

} // namespace pushforward
