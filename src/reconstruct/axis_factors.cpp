// The factors are grown modulo the first prime (slice_growth.cpp), which is enough where their
// coefficients are short. Otherwise further primes must know which of their factors is which. For
// that the base is read as a point of integers, and the function on the axis through it is lifted
// to Q and factored there. By Hilbert's irreducibility theorem, each rational factor on that line
// belongs to one irreducible factor over Q. It starts the same slice modulo every prime.
#include "reconstruct/axis_factors.hpp"

#include "linear/matrix.hpp"
#include "reconstruct/lifting.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

Slice slice_of(const Univariate& factor, long order, const Axis& axis) {
  ImageBuilder builder(axis.modular().field);
  Exponents monomial(axis.base().size());
  for (Exponent& power = monomial[axis.variable()]; power <= factor.degree(); ++power) {
    builder.add(monomial, factor.coefficient(power));
  }
  return {order, builder.image()};
}

/// Divides by the coefficient of a term of the highest degree, which a shift leaves short.
Words normalised_coefficients(const PrimeField& field, const Image& image) {
  const auto top = std::ranges::max_element(image.support, {}, [](const Exponents& monomial) {
    return std::accumulate(monomial.begin(), monomial.end(), 0L);
  });
  return scaled(field, field.inverse(image.coefficients[top - image.support.begin()]),
                image.coefficients);
}

class AxisFactors {
public:
  AxisFactors(const AxisSearch& search, const Chart& chart, const FunctionModulo& function,
              const PrimeField& field, Primes& primes, Random& random)
      : search_(search), chart_(chart), function_(function), field_(field), primes_(primes),
        random_(random), base_(field.random_units(random, chart.symbols().size())) {}

  std::vector<Polynomial> run() {
    const Axis axis = axis_modulo(field_, base_);
    std::vector<Slice> slices;
    for (const auto& [order, layer] : axis.at_base()) {
      for (const auto& factor : layer.irreducible_factors()) {
        slices.push_back(slice_of(factor.first, order, axis));
      }
    }
    slices = grown(axis, std::move(slices), search_.growth, random_);
    take_short(slices);
    if (!slices.empty()) {
      take_long(slices);
    }
    std::vector<Polynomial> bases;
    bases.reserve(found_.size());
    for (const Factor& factor : found_) {
      bases.push_back(factor.base);
    }
    return bases;
  }

private:
  /// The axis of the function without the factors that were found.
  Axis axis_modulo(const PrimeField& field, Point point) const {
    for (Word& coordinate : point) {
      coordinate = field.reduce(coordinate);
    }
    return {multiplied(function_(field), chart_.symbols(), found_), search_.variable,
            std::move(point), search_.wants_zeros, random_};
  }

  Axis random_axis(const PrimeField& field) const {
    return axis_modulo(field, field.random_units(random_, base_.size()));
  }

  static bool divides(const Axis& axis, const Slice& slice) {
    const Univariate factor = slice.along(axis.modular().field, axis.variable(), axis.base());
    const auto layer = axis.at_base().find(slice.order);
    return layer != axis.at_base().end() && factor.degree() > 0 &&
           layer->second.divided_exactly(factor);
  }

  void take(const Slice& slice, std::span<const Rational> coefficients) {
    found_.push_back(
        {chart_.polynomial(slice.image.support, coefficients).normalised(), slice.order});
  }

  /// Takes out of the list each factor that one prime is enough for.
  void take_short(std::vector<Slice>& slices) {
    if (primes_.characteristic() != 0 || slices.empty()) {
      for (const Slice& slice : std::exchange(slices, {})) {
        const Words& residues = slice.image.coefficients;
        take(slice, std::vector<Rational>(residues.begin(), residues.end()));
      }
      return;
    }
    const Axis check = random_axis(primes_.for_check());
    std::erase_if(slices, [&](const Slice& slice) {
      const std::optional<Lifted> guess =
          guess_from(field_, {normalised_coefficients(field_, slice.image)});
      const bool holds =
          guess &&
          divides(check,
                  {slice.order, {slice.image.support, reduced(check.modular().field, *guess)[0]}});
      if (holds) {
        take(slice, guess->front());
      }
      return holds;
    });
  }

  /// The irreducible factors over Q of the layers on the axis through the base.
  std::vector<std::pair<std::vector<Rational>, long>> rational_factors() const {
    std::vector<std::pair<long, long>> shape;
    const auto residues = [&](const PrimeField& field) {
      const Axis axis = axis_modulo(field, base_);
      std::vector<std::pair<long, long>> own;
      Residues rows;
      for (const auto& [order, layer] : axis.at_base()) {
        own.emplace_back(order, layer.degree());
        rows.push_back(layer.coefficients(layer.degree() + 1));
      }
      if (own != (shape = shape.empty() ? own : shape)) {
        throw Unlucky("a function has other degrees on a line modulo another prime");
      }
      return rows;
    };
    const auto agrees = [&](const PrimeField& field, const Residues& guess) {
      return residues(field) == guess;
    };
    const Lifted layers = lift(field_, residues(field_), primes_, {residues, agrees});
    const Ring ring(Constants(), {Symbol("x")});
    std::vector<std::pair<std::vector<Rational>, long>> factors;
    for (std::size_t k = 0; k < layers.size(); ++k) {
      for (const Factor& factor : Polynomial::univariate(ring, layers[k]).irreducible_factors()) {
        std::vector<Rational> coefficients(factor.base.total_degree() + 1);
        for (const Term& term : factor.base.terms()) {
          coefficients[term.exponents[0]] = term.coefficient;
        }
        factors.emplace_back(std::move(coefficients), shape[k].first);
      }
    }
    return factors;
  }

  /// Joins the slices of each factor over Q, and returns those factors on the axis.
  Lifted join_conjugates(std::vector<Slice>& slices) const {
    std::vector<Slice> whole;
    Lifted starts;
    for (auto& [coefficients, order] : rational_factors()) {
      const Univariate factor(field_, reduced(field_, {coefficients})[0]);
      std::optional<Slice> product;
      for (const Slice& slice : slices) {
        if (slice.order == order &&
            factor.divided_exactly(slice.along(field_, search_.variable, base_))) {
          product = product ? joined(field_, *product, slice) : slice;
        }
      }
      if (product && product->degree(search_.variable) == factor.degree()) {
        whole.push_back(std::move(*product));
        starts.push_back(std::move(coefficients));
      }
    }
    slices = std::move(whole);
    return starts;
  }

  void take_long(std::vector<Slice>& slices) {
    const Lifted starts = join_conjugates(slices);
    Growth growth{search_.growth.variables};
    Residues first;
    for (const Slice& slice : slices) {
      growth.supports.push_back(slice.image.support);
      first.push_back(normalised_coefficients(field_, slice.image));
    }
    std::erase_if(growth.variables, [&](std::size_t variable) {
      return std::ranges::none_of(slices,
                                  [&](const Slice& own) { return own.degree(variable) > 0; });
    });
    const auto residues = [&](const PrimeField& field) {
      const Axis axis = axis_modulo(field, base_);
      std::vector<Slice> own;
      for (const Words& start : reduced(field, starts)) {
        own.push_back(slice_of(Univariate(field, start), slices[own.size()].order, axis));
        if (!divides(axis, own.back())) {
          throw Unlucky("a function has other factors on a line modulo another prime");
        }
      }
      Residues rows;
      for (const Slice& slice : grown(axis, std::move(own), growth, random_)) {
        if (slice.image.support != growth.supports[rows.size()]) {
          throw Unlucky("a factor has other terms modulo another prime");
        }
        rows.push_back(normalised_coefficients(field, slice.image));
      }
      return rows;
    };
    const auto agrees = [&](const PrimeField& field, const Residues& guess) {
      const Axis check = random_axis(field);
      return std::ranges::equal(slices, guess, [&](const Slice& slice, const Words& row) {
        return divides(check, {slice.order, {slice.image.support, row}});
      });
    };
    const Lifted numbers = lift(field_, first, primes_, {residues, agrees});
    for (std::size_t k = 0; k < slices.size(); ++k) {
      take(slices[k], numbers[k]);
    }
  }

  const AxisSearch& search_;
  const Chart& chart_;
  const FunctionModulo& function_;
  PrimeField field_;
  Primes& primes_;
  Random& random_;
  Point base_;
  std::vector<Factor> found_;
};

} // namespace

std::vector<Polynomial> factors_along(const AxisSearch& search, const Chart& chart,
                                      const FunctionModulo& function, const PrimeField& field,
                                      Primes& primes, Random& random) {
  return AxisFactors(search, chart, function, field, primes, random).run();
}

/// The degree of a factor is a sum of degrees of factors on every line (Musser, "On the efficiency
/// of a polynomial irreducibility test", 1978).
bool is_irreducible(const Univariate& on_a_line, const std::function<Univariate()>& on_another) {
  const auto degree = static_cast<std::size_t>(std::max(on_a_line.degree(), 1L));
  Subset possible = first_subset(degree);
  possible.erase(possible.begin());
  for (int lines = 0; !possible.empty() && lines < tuning::lines_for_irreducibility; ++lines) {
    std::vector<bool> is_sum(2 * degree + 1);
    is_sum[0] = true;
    for (const auto& [factor, exponent] :
         (lines == 0 ? on_a_line : on_another()).irreducible_factors()) {
      if (exponent > 1) {
        return false;
      }
      for (std::size_t sum = is_sum.size(); sum-- > static_cast<std::size_t>(factor.degree());) {
        is_sum[sum] = is_sum[sum] || is_sum[sum - factor.degree()];
      }
    }
    std::erase_if(possible, [&](std::size_t part) { return !is_sum[part]; });
  }
  return possible.empty();
}

} // namespace pushforward
