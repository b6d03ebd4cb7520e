// On a generic plane the linear poles are lines, and the numerator is a polynomial in two
// variables. The numerator vanishes where two simple poles cross, unless there is a double residue.
// So about N²/2 evaluations show all pairs of N poles. Curved poles cross in points that need not
// be rational, so resultants take the place of those points.
#include "fractions/crossings.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "fractions/ansatz.hpp"
#include "reconstruct/line.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// A box whose one output is a random combination of all outputs.
ModularBox mixed(const ModularBox& modular, Random& random) {
  return modular.mapped(
      [field = modular.field, seed = random.next()](const Point& /*point*/, const Words& values) {
        Random weights(seed);
        return Words{field.dot(values, field.random_units(weights, values.size()))};
      });
}

std::size_t order_of_zero(const Univariate& polynomial, std::size_t most) {
  std::size_t order = 0;
  while (order < most && polynomial.coefficient(static_cast<long>(order)) == 0) {
    ++order;
  }
  return order;
}

/// Orders small places so that each is close to the one before, which makes it cheaper still. The
/// walk goes up one strip and down the next, and a strip is about as wide as the places lie apart.
void walk_in_strips(std::vector<Point>& places) {
  const double side = std::ranges::max(places)[0];
  const double width = 2 * side / std::sqrt(places.size());
  std::ranges::sort(places, {}, [&](const Point& place) {
    const auto strip = static_cast<long>(place[0] / width);
    return std::tuple(strip, strip % 2 == 0 ? long{place[1]} : -long{place[1]}, place[0]);
  });
}

/// A random plane. A point on it is a *place*, with two coordinates.
class Plane {
public:
  explicit Plane(const Search& search)
      : arrangement_(search.arrangement), field_(arrangement_.field()), random_(search.random),
        degree_(search.poles.numerator_degree), grid_(DegreeBounds(2, degree_)),
        slant_(field_.random_unit(random_)), cheap_bits_(search.box.cheap_bits()),
        base_(cheap_units(field_, random_, search.poles.symbols.size(), cheap_bits_, 3)),
        span_(2, base_.size(), cheap_units(field_, random_, 2 * base_.size(), cheap_bits_, -1)),
        lines_{arrangement_.slopes(span_.row_vector(0)), arrangement_.slopes(span_.row_vector(1)),
               arrangement_.values(base_)} {}

  /// The coefficients of a mixture of the numerators on the plane.
  Words numerator_from_values(const ModularBox& numerators) const {
    const ModularBox sure = never_failing(mixed(numerators, random_), degree_, random_);
    const auto evaluate = [&](auto places) { return sure.evaluate(points_at(places)); };
    return grid_.interpolate({field_, 2, sure.batch_size, evaluate}, random_)[0];
  }

  /// Hermite's interpolation at random places, as one linear system.
  Words numerator_from_gradients(const ModularBox& gradients) const {
    const std::size_t unknowns = grid_.exponents().size();
    std::set<Point> taken;
    const auto equations = [&](std::size_t missing) {
      // A few points show whether there are gradients at all.
      std::vector<Point> places(missing == unknowns ? 2 : missing / 3 + 1);
      std::ranges::generate(places, [&] { return new_place(taken); });
      if (cheap_bits_ > 0) {
        walk_in_strips(places);
      }
      const Samples samples = gradients.evaluate(points_at(places));
      std::vector<Words> rows;
      for (std::size_t k = 0; k < places.size(); ++k) {
        if (samples[k]) {
          add_equations(places[k], *samples[k], rows);
        }
      }
      return rows;
    };
    std::optional<Residues> found = solve_by_sampling(field_, unknowns, 1, equations);
    if (!found) {
      throw Unlucky("the numerator has a higher degree on a plane than on a line");
    }
    return std::move(found->front());
  }

  /// The order of the pole where two lines cross, and 0 if they do not cross.
  std::size_t order_at_crossing(const Words& numerator, std::size_t i, std::size_t j) const {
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
    for (std::size_t k = 0; k < arrangement_.size(); ++k) {
      const Word value = field_.dot(Words{lines_[0][k], lines_[1][k], lines_[2][k]},
                                    Words{across.base[0], across.base[1], 1});
      multiplicity += value == 0 ? arrangement_.order(k) : 0;
    }
    Words nodes = first_subset(degree_ + 1);
    Words values;
    for (const Word t : nodes) {
      values.push_back(field_.dot(
          numerator, grid_.monomials_at(field_, across.at(field_, t), numerator.size())));
    }
    return multiplicity - order_of_zero(Univariate::through(field_, nodes, values), multiplicity);
  }

  /// A polynomial in the second coordinate for each of so many values of the first: the numerator,
  /// and then each pole.
  std::vector<std::vector<Univariate>> slices(const Words& numerator, const Poles& poles,
                                              std::size_t count) const {
    std::vector<std::vector<Univariate>> all(count);
    const std::vector<Factor> factors = poles.all();
    for (Word u = 0; u < count; ++u) {
      poll_interrupt();
      const Words powers = grid_.monomials_at(field_, {u, 1}, numerator.size());
      Words coefficients(degree_ + 1);
      for (std::size_t k = 0; k < numerator.size(); ++k) {
        Word& own = coefficients[grid_.exponents()[k][1]];
        own = field_.add(own, field_.multiply(numerator[k], powers[k]));
      }
      all[u].emplace_back(field_, coefficients);
      const Line line(at({u, 0}), span_.row_vector(1));
      for (const Factor& pole : factors) {
        all[u].push_back(restricted(field_, pole.base, poles.symbols, line).monic());
      }
    }
    return all;
  }

private:
  /// Cheap places are so few that they would repeat, and a repeated one would end the sampling.
  Point new_place(std::set<Point>& taken) const {
    const auto bits =
        static_cast<unsigned>(std::bit_width(degree_ + taken.size() / (degree_ + 1) + 16));
    Point place;
    do {
      place = cheap_units(field_, random_, 2, cheap_bits_ > 0 ? bits : 0);
    } while (!taken.insert(place).second);
    return place;
  }

  Point at(const Point& place) const {
    Point point = row_times(field_, place, span_);
    add_to(field_, point, base_);
    return point;
  }

  std::vector<Point> points_at(std::span<const Point> places) const {
    std::vector<Point> points(places.size());
    std::ranges::transform(places, points.begin(), std::bind_front(&Plane::at, this));
    return points;
  }

  /// The equations N = f·D, and u·∂N/∂u = u·D·(∂f/∂u + f·∂log D/∂u) for both coordinates u.
  void add_equations(const Point& place, const Words& sample, std::vector<Words>& rows) const {
    Words rates = arrangement_.values(at(place));
    Word denominator = 1;
    for (std::size_t j = 0; j < rates.size(); ++j) {
      if (rates[j] == 0) {
        return;
      }
      denominator = field_.multiply(denominator, field_.power(rates[j], arrangement_.order(j)));
      rates[j] = field_.divide(field_.integer(arrangement_.order(j)), rates[j]);
    }
    Words equation = grid_.monomials_at(field_, place, grid_.exponents().size());
    equation.push_back(field_.multiply(sample[0], denominator));
    rows.push_back(equation);
    for (std::size_t u = 0; u < 2; ++u) {
      Words derived = equation;
      for (std::size_t k = 0; k + 1 < derived.size(); ++k) {
        derived[k] = field_.multiply(derived[k], grid_.exponents()[k][u]);
      }
      const Word slope = field_.add(field_.dot(span_.row(u), std::span(sample).subspan(1)),
                                    field_.multiply(sample[0], field_.dot(rates, lines_[u])));
      derived.back() = field_.multiply(field_.multiply(place[u], denominator), slope);
      rows.push_back(derived);
    }
  }

  const Arrangement& arrangement_;
  const PrimeField& field_;
  Random& random_;
  std::size_t degree_;
  Grid grid_;
  Word slant_;
  unsigned cheap_bits_;
  Point base_;
  Matrix<PrimeField> span_;
  /// For each pole its slopes along the plane, and its value at the origin there.
  std::array<Words, 3> lines_;
};

/// Which poles meet one simple pole f. The residue along f is the numerator over the other poles.
/// Its product over the points of f above a value u is a quotient of resultants, and that function
/// of u has a pole where the residue has one. Only a point that lies on no third pole can show that
/// two poles do not meet, since elsewhere residues may cancel.
std::vector<bool> meeting_one(const Search& search, std::size_t pole,
                              const std::vector<std::vector<Univariate>>& slices) {
  const PrimeField& field = search.arrangement.field();
  const auto resultant_with = [&](std::size_t other, std::size_t degree) {
    const Words nodes = first_subset(degree * slices[0][1 + pole].degree() + 1);
    Words values;
    for (const Word u : nodes) {
      values.push_back(resultant(slices[u][1 + pole], slices[u][other]));
    }
    return Univariate::through(field, nodes, values);
  };
  std::vector<Univariate> crossings;
  Univariate below = Univariate::constant(field, 1);
  for (std::size_t other = 0; other + 1 < slices[0].size(); ++other) {
    crossings.push_back(other == pole ? Univariate::constant(field, 1)
                                      : resultant_with(1 + other, slices[0][1 + other].degree()));
    below = below * crossings.back();
  }
  if (below.degree() < 0) {
    throw Unlucky("two poles share a curve on a random plane");
  }
  const Univariate poles =
      below.divided(gcd(below, resultant_with(0, search.poles.numerator_degree))).first;
  Univariate simple = Univariate::constant(field, 1);
  for (const auto& [part, exponent] : below.squarefree_factors()) {
    simple = exponent == 1 ? part : simple;
  }
  std::vector<bool> meet;
  meet.reserve(crossings.size());
  for (const Univariate& crossing : crossings) {
    const Univariate own = gcd(simple, crossing);
    meet.push_back(own.degree() == 0 || gcd(poles, own).degree() > 0);
  }
  return meet;
}

/// For each pole, which poles meet it. There are no rows unless some pole is curved, all are
/// simple, and the field has enough values for the resultants.
std::vector<std::vector<bool>> meeting_curves(const Search& search, const Plane& plane,
                                              const Words& numerator) {
  const Poles& poles = search.poles;
  std::size_t highest = 0;
  for (const Factor& pole : poles.all()) {
    if (pole.exponent > 1) {
      return {};
    }
    highest = std::max<std::size_t>(highest, pole.base.total_degree());
  }
  const std::size_t count = highest * std::max(highest, poles.numerator_degree) + 1;
  if (poles.nonlinear.empty() || count >= search.arrangement.field().prime()) {
    return {};
  }
  const std::vector<std::vector<Univariate>> slices = plane.slices(numerator, poles, count);
  std::vector<std::vector<bool>> rows;
  while (rows.size() + 1 < slices[0].size()) {
    rows.push_back(meeting_one(search, rows.size(), slices));
  }
  return rows;
}

} // namespace

Contact contact_with(const Flat& flat, const Search& search, const ModularBox& numerators) {
  const auto draw = [&](std::size_t count) {
    return numerators.field.random_units(search.random, count);
  };
  Point base = search.arrangement.point_on(flat, draw(flat.free_symbols.size()));
  Line line(std::move(base), search.arrangement.direction_off(flat, draw(flat.basis.size())));
  const Univariate along =
      fit_polynomial(mixed(numerators, search.random), line, search.poles.numerator_degree);
  return {flat.multiplicity - order_of_zero(along, flat.multiplicity),
          static_cast<std::size_t>(std::max(along.degree(), 0L))};
}

CrossingScan scan_a_plane(const Search& search, BlackBox::Evaluation which) {
  const bool by_gradients = which == &BlackBox::gradients;
  const double evaluations = search.poles.terms_on_a_plane() / (by_gradients ? 3 : 1);
  search.box.stage("poles that meet", static_cast<std::size_t>(evaluations));
  CrossingScan scan;
  const ModularBox noted = search.modular(which).mapped([&](const Point& point, Words values) {
    return scan.samples.emplace_back(point, std::move(values)).second;
  });
  const Plane plane(search);
  const Words numerator = by_gradients
                              ? plane.numerator_from_gradients(noted)
                              : plane.numerator_from_values(search.poles.numerators(noted));
  const std::vector<std::vector<bool>> curves = search.forms.empty()
                                                    ? std::vector<std::vector<bool>>()
                                                    : meeting_curves(search, plane, numerator);
  const auto meet = [&](std::size_t i, std::size_t j) -> bool {
    return curves.empty() ? plane.order_at_crossing(numerator, i, j) >= 2 : curves[i][j];
  };
  scan.crossings = Crossings(std::max(search.arrangement.size(), curves.size()), meet);
  return scan;
}

std::optional<Crossings> crossings_at_a_point(const FormBox& form, const Search& search) {
  const Arrangement& arrangement = search.arrangement;
  const PrimeField& field = arrangement.field();
  const std::size_t count = arrangement.size();
  if (form.degree < 2 || !search.poles.nonlinear.empty() || !arrangement.is_independent()) {
    return std::nullopt;
  }
  const auto fixed = static_cast<std::uint32_t>(form.degree - 2);
  std::vector<Subset> chosen;
  for_each_subset(count, 2, [&](const Subset& pair) {
    Subset& vectors = chosen.emplace_back(first_subset(fixed));
    vectors.insert(vectors.end(), {fixed + pair[0], fixed + pair[1]});
  });
  const Point point = field.random_units(search.random, search.poles.symbols.size());
  const std::size_t components = form.varying.size();
  const Matrix<PrimeField> vectors(fixed + count, components,
                                   field.random_units(search.random, (fixed + count) * components));
  const Sample sample = form.evaluate(field, {&point, 1}, {vectors, chosen})[0];
  Matrix<PrimeField> slopes(field, count, count);
  for (std::size_t a = 0; a < count; ++a) {
    Point direction;
    for (const Symbol& symbol : search.poles.symbols) {
      direction.push_back(
          contains(form.varying, symbol) ? vectors(fixed + a, place_of(form.varying, symbol)) : 0);
    }
    slopes.set_row(a, arrangement.slopes(direction));
  }
  const std::optional<Matrix<PrimeField>> dual = inverse(field, slopes);
  if (!dual || !sample) {
    return std::nullopt;
  }
  Matrix<PrimeField> two_form(field, count, count);
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    const std::size_t a = chosen[k][fixed] - fixed;
    const std::size_t b = chosen[k][fixed + 1] - fixed;
    two_form(a, b) = (*sample)[k];
    two_form(b, a) = field.negate((*sample)[k]);
  }
  const Matrix<PrimeField> in_poles =
      product(field, product(field, *dual, two_form), transposed(field, *dual));
  return Crossings(count, [&](std::size_t i, std::size_t j) { return in_poles(i, j) != 0; });
}

Crossings::Crossings(std::size_t poles, const std::function<bool(std::size_t, std::size_t)>& meet)
    : meet_(poles, std::vector(poles, true)) {
  for (std::size_t i = 0; i < poles; ++i) {
    poll_interrupt();
    for (std::size_t j = 0; j < i; ++j) {
      meet_[i][j] = meet_[j][i] = meet(i, j);
    }
  }
}

Crossings Crossings::with_hidden(const Search& search) const {
  // Four poles are dependent if their values at five random points are.
  constexpr std::size_t circuit = 4;
  const PrimeField& field = search.arrangement.field();
  const std::size_t symbols = search.poles.symbols.size();
  if (symbols < circuit || search.arrangement.is_independent()) {
    return *this;
  }
  Matrix<PrimeField> values(field, circuit + 1, search.arrangement.size());
  for (std::size_t k = 0; k < values.rows(); ++k) {
    values.set_row(k, search.arrangement.values(field.random_units(search.random, symbols)));
  }
  values = transposed(field, values);
  Crossings wider = *this;
  for_each_subset(std::min(meet_.size(), search.arrangement.size()), circuit,
                  [&](const Subset& poles) {
                    Echelon<PrimeField> echelon(field);
                    if (!std::ranges::all_of(
                            poles, [&](auto pole) { return echelon.offer(values.row(pole)); })) {
                      for (std::size_t k = 0; k < circuit * circuit; ++k) {
                        wider.meet_[poles[k / circuit]][poles[k % circuit]] = true;
                      }
                    }
                  });
  return wider;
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
