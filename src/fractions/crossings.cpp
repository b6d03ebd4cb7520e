// On a generic plane the linear poles are lines, and the numerator is a polynomial in two
// variables. It vanishes where two simple poles cross unless there is a double residue. So about
// N²/2 evaluations show all pairs of N poles.
#include "fractions/crossings.hpp"

#include <algorithm>

#include "reconstruct/chart.hpp"
#include "reconstruct/line.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// One output: a random combination of all.
ModularBox mixed(const ModularBox& modular, Random& random) {
  ModularBox result = modular;
  result.evaluate = [modular, seed = random.next()](std::span<const Point> points) {
    Samples samples = modular.evaluate(points);
    for (Sample& sample : samples) {
      if (sample) {
        Random weights(seed);
        sample =
            Words{modular.field.dot(*sample, modular.field.random_units(weights, sample->size()))};
      }
    }
    return samples;
  };
  return result;
}

std::size_t order_of_zero(const Univariate& polynomial, std::size_t most) {
  std::size_t order = 0;
  while (order < most && polynomial.coefficient(static_cast<long>(order)) == 0) {
    ++order;
  }
  return order;
}

} // namespace

class Crossings::Plane {
public:
  Plane(const Arrangement& arrangement, const Poles& poles, Random& random)
      : field_(arrangement.field()), degree_(poles.numerator_degree),
        grid_(DegreeBounds(2, degree_)), slant_(field_.random_unit(random)),
        base_(field_.random_units(random, poles.symbols.size())),
        span_(2, base_.size(), field_.random_units(random, 2 * base_.size())),
        lines_{arrangement.slopes(span_.row_vector(0)), arrangement.slopes(span_.row_vector(1)),
               arrangement.values(base_)} {}

  Plane fitted_to_values(const ModularBox& numerators, Random& random) && {
    const Grid::Nodes nodes{field_.random_units(random, 2), field_.random_units(random, 2)};
    std::vector<Point> points;
    for (std::size_t k = 0; k < grid_.exponents().size(); ++k) {
      points.push_back(at(grid_.node(field_, nodes, k)));
    }
    for (const Sample& sample :
         never_failing(mixed(numerators, random), degree_, random).evaluate(points)) {
      coefficients_.push_back(sample.value()[0]);
    }
    grid_.interpolate(field_, nodes, coefficients_);
    return std::move(*this);
  }

  /// Hermite's interpolation at random points, as one linear system.
  Plane fitted_to_gradients(const Arrangement& arrangement, const ModularBox& gradients,
                            Random& random) && {
    const std::size_t unknowns = grid_.exponents().size();
    Echelon<PrimeField> echelon(field_);
    for (std::size_t before = SIZE_MAX; echelon.pivots().size() < unknowns;) {
      const std::size_t rank = echelon.pivots().size();
      if (std::exchange(before, rank) == rank) {
        throw Unlucky("the gradient fails at random points");
      }
      // A few points show whether there are gradients at all.
      std::vector<Point> places(rank == 0 ? 2 : (unknowns - rank) / 3 + 1);
      std::vector<Point> points;
      points.reserve(places.size());
      for (Point& place : places) {
        points.push_back(at(place = field_.random_units(random, 2)));
      }
      const Samples samples = gradients.evaluate(points);
      for (std::size_t k = 0; k < points.size(); ++k) {
        if (samples[k]) {
          add_equations(arrangement, places[k], *samples[k], echelon);
        }
      }
    }
    if (std::ranges::count(echelon.pivots(), unknowns) > 0) {
      throw Unlucky("the numerator has a higher degree on a plane");
    }
    coefficients_.resize(unknowns);
    for (std::size_t k = 0; const Words& row : echelon.reduced_rows()) {
      coefficients_[echelon.pivots()[k++]] = row.back();
    }
    return std::move(*this);
  }

  /// Of the pole where two lines cross, and 0 if they do not.
  std::size_t order_at_crossing(const Arrangement& arrangement, std::size_t i,
                                std::size_t j) const {
    const auto minor = [&](std::size_t first, std::size_t second) {
      return field_.subtract(field_.multiply(lines_[first][i], lines_[second][j]),
                             field_.multiply(lines_[first][j], lines_[second][i]));
    };
    if (minor(0, 1) == 0) {
      return 0;
    }
    const Line across(
        {field_.divide(minor(1, 2), minor(0, 1)), field_.divide(minor(2, 0), minor(0, 1))},
        {1, slant_});
    std::size_t multiplicity = 0;
    for (std::size_t k = 0; k < arrangement.size(); ++k) {
      const Word value = field_.dot(Words{lines_[0][k], lines_[1][k], lines_[2][k]},
                                    Words{across.base[0], across.base[1], 1});
      multiplicity += value == 0 ? arrangement.order(k) : 0;
    }
    Words nodes = first_subset(degree_ + 1);
    Words values;
    for (const Word t : nodes) {
      values.push_back(field_.dot(
          coefficients_, grid_.monomials_at(field_, across.at(field_, t), coefficients_.size())));
    }
    return multiplicity - order_of_zero(Univariate::through(field_, nodes, values), multiplicity);
  }

private:
  Point at(const Point& place) const {
    Point point = row_times(field_, place, span_);
    add_to(field_, point, base_);
    return point;
  }

  /// For N = f·D, and for u·∂N/∂u = u·D·(∂f/∂u + f·∂log D/∂u) in both coordinates u.
  void add_equations(const Arrangement& arrangement, const Point& place, const Words& sample,
                     Echelon<PrimeField>& echelon) const {
    Words rates = arrangement.values(at(place));
    Word denominator = 1;
    for (std::size_t j = 0; j < rates.size(); ++j) {
      if (rates[j] == 0) {
        return;
      }
      denominator = field_.multiply(denominator, field_.power(rates[j], arrangement.order(j)));
      rates[j] = field_.divide(field_.integer(arrangement.order(j)), rates[j]);
    }
    Words equation = grid_.monomials_at(field_, place, grid_.exponents().size());
    equation.push_back(field_.multiply(sample[0], denominator));
    echelon.offer(equation);
    for (std::size_t u = 0; u < 2; ++u) {
      Words derived = equation;
      for (std::size_t k = 0; k + 1 < derived.size(); ++k) {
        derived[k] = field_.multiply(derived[k], grid_.exponents()[k][u]);
      }
      const Word slope = field_.add(field_.dot(span_.row(u), std::span(sample).subspan(1)),
                                    field_.multiply(sample[0], field_.dot(rates, lines_[u])));
      derived.back() = field_.multiply(field_.multiply(place[u], denominator), slope);
      echelon.offer(derived);
    }
  }

  PrimeField field_;
  std::size_t degree_;
  Grid grid_;
  Word slant_;
  Point base_;
  Matrix<PrimeField> span_;
  Words coefficients_;
  /// For each pole its slopes along the plane, and its value at the origin there.
  std::array<Words, 3> lines_;
};

ModularBox numerators_of(const ModularBox& modular, const Poles& poles) {
  return cleared(modular, poles.symbols, poles.all());
}

Contact contact_with(const Flat& flat, const Arrangement& arrangement, const ModularBox& numerators,
                     std::size_t degree, Random& random) {
  const PrimeField& field = numerators.field;
  Point base = arrangement.point_on(flat, field.random_units(random, flat.free_symbols.size()));
  Line line(std::move(base),
            arrangement.direction_off(flat, field.random_units(random, flat.basis.size())));
  const Univariate along = fit_polynomial(mixed(numerators, random), line, degree);
  return {flat.multiplicity - order_of_zero(along, flat.multiplicity),
          static_cast<std::size_t>(std::max(along.degree(), 0L))};
}

Crossings::Crossings(const Poles& poles, const Arrangement& arrangement,
                     const ModularBox& numerators, Random& random)
    : Crossings(arrangement,
                Plane(arrangement, poles, random).fitted_to_values(numerators, random)) {}

Crossings Crossings::from_gradients(const Poles& poles, const Arrangement& arrangement,
                                    const ModularBox& gradients, Random& random) {
  return {arrangement,
          Plane(arrangement, poles, random).fitted_to_gradients(arrangement, gradients, random)};
}

Crossings::Crossings(const Matrix<PrimeField>& coefficients) : Crossings(coefficients.rows()) {
  for (std::size_t i = 0; i < meet_.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      meet_[i][j] = meet_[j][i] = coefficients(i, j) != 0;
    }
  }
}

Crossings::Crossings(const Arrangement& arrangement, const Plane& plane)
    : Crossings(arrangement.size()) {
  for (std::size_t i = 0; i < meet_.size(); ++i) {
    poll_interrupt();
    for (std::size_t j = 0; j < i; ++j) {
      meet_[i][j] = meet_[j][i] = plane.order_at_crossing(arrangement, i, j) >= 2;
    }
  }
}

bool Crossings::add_hidden(const Arrangement& arrangement, std::size_t symbols, Random& random) {
  // Four poles are dependent if their values at five random points are.
  constexpr std::size_t circuit = 4;
  const PrimeField& field = arrangement.field();
  Matrix<PrimeField> values(field, circuit + 1, arrangement.size());
  for (std::size_t k = 0; k < values.rows(); ++k) {
    values.set_row(k, arrangement.values(field.random_units(random, symbols)));
  }
  values = transposed(field, values);
  const auto are_independent = [&](const Subset& poles) {
    Echelon<PrimeField> echelon(field);
    return std::ranges::all_of(poles,
                               [&](std::size_t pole) { return echelon.offer(values.row(pole)); });
  };
  bool is_new = false;
  const auto join_if_dependent = [&](const Subset& poles) {
    if (are_independent(poles)) {
      return;
    }
    for (const std::size_t i : poles) {
      for (const std::size_t j : poles) {
        is_new = is_new || !meet_[i][j];
        meet_[i][j] = true;
      }
    }
  };
  for_each_subset(symbols > circuit - 1 ? arrangement.size() : 0, circuit, join_if_dependent);
  return is_new;
}

std::optional<std::vector<Subset>> Crossings::cliques(const std::vector<Factor>& poles,
                                                      std::size_t least, std::size_t most,
                                                      double limit) const {
  std::vector<Subset> found;
  Subset clique;
  double steps = 0;
  const auto extend = [&](const auto& self) -> bool {
    poll_interrupt();
    if (clique.size() >= least) {
      found.push_back(clique);
    }
    for (std::uint32_t next = clique.empty() ? 0 : clique.back();
         clique.size() < most && next < poles.size(); ++next) {
      if (std::ranges::count(clique, next) < poles[next].exponent &&
          std::ranges::all_of(clique, [&](std::size_t pole) { return meet(pole, next); })) {
        clique.push_back(next);
        if (!self(self)) {
          return false;
        }
        clique.pop_back();
      }
    }
    return static_cast<double>(found.size()) <= limit &&
           ++steps <= tuning::steps_for_each_clique * limit;
  };
  return extend(extend) ? std::optional(std::move(found)) : std::nullopt;
}

} // namespace pushforward
