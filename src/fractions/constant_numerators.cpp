// Many amplitudes are sums of constants over products of linear poles. The products are those of
// poles that meet, and the constants solve a linear system (ansatz.cpp). A value gives one equation
// for them, and a gradient one more for each symbol.
#include <algorithm>

#include "fractions/ansatz.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// Adds the equations of one sample, unless its point lies on a pole.
void add_equations(const Arrangement& arrangement, const std::vector<Subset>& terms,
                   const Point& point, const Words& sample, bool is_gradient,
                   std::vector<Words>& equations) {
  const PrimeField& field = arrangement.field();
  Words inverses = arrangement.values(point);
  if (std::ranges::find(inverses, 0) != inverses.end()) {
    return;
  }
  std::ranges::transform(inverses, inverses.begin(), [&](Word x) { return field.inverse(x); });
  Words plain(terms.size(), 1);
  for (std::size_t k = 0; k < terms.size(); ++k) {
    for (const std::size_t pole : terms[k]) {
      plain[k] = field.multiply(plain[k], inverses[pole]);
    }
  }
  plain.insert(plain.end(), sample.begin(), is_gradient ? sample.begin() + 1 : sample.end());
  equations.push_back(plain);
  for (std::size_t i = 0; is_gradient && i < point.size(); ++i) {
    Words& derived = equations.emplace_back(plain);
    for (std::size_t k = 0; k < terms.size(); ++k) {
      Word rate = 0;
      for (const std::size_t pole : terms[k]) {
        rate = field.subtract(rate, field.multiply(arrangement.slope(pole, i), inverses[pole]));
      }
      derived[k] = field.multiply(derived[k], rate);
    }
    derived.back() = sample[1 + i];
  }
}

Sums fractions_of(const Combinations& combinations, const Search& search) {
  const Ring ring(Constants(search.primes.characteristic()), search.poles.symbols);
  Sums sums;
  for (const auto& combination : combinations) {
    Expression& sum = sums.items.emplace_back(ring.constants());
    for (const auto& [term, coefficient] : combination) {
      RationalFunction fraction(ring, coefficient);
      for (const std::size_t pole : term) {
        fraction = fraction / search.poles.linear[pole].base;
      }
      sum = sum + fraction;
    }
  }
  return sums;
}

std::optional<Sums> with_constant_numerators(const Search& search, BlackBox::Evaluation which) {
  const Poles& poles = search.poles;
  const bool by_gradients = which == &BlackBox::gradients;
  const std::size_t least = -poles.degree_over_linear();
  const std::size_t most = poles.is_homogeneous ? least : poles.numerator_degree + least;
  const std::size_t outputs = search.box.outputs();
  const CrossingScan scan = by_gradients && search.arrangement.is_independent()
                                ? scan_a_line(search)
                                : scan_a_plane(search, which);
  const auto known = [&](const std::vector<Subset>& terms) {
    std::vector<Words> rows;
    for (const auto& [point, sample] : scan.samples) {
      add_equations(search.arrangement, terms, point, sample, by_gradients, rows);
    }
    return rows;
  };
  const auto equations = [&](const PrimeField& field, const std::vector<Subset>& terms,
                             std::size_t count) {
    const Arrangement arrangement(field, poles);
    const ModularBox modular = search.box.modulo(field, poles.symbols.size(), which);
    const std::size_t in_batch = modular.batch_size * (by_gradients ? modular.variables : 1);
    std::vector<Point> points((count / in_batch + modular.spare()) * modular.batch_size);
    // Cheap points are cheaper still where they lie close together.
    const Point centre =
        modular.cheap_bits > 0 ? modular.cheap_point(search.random, 3) : Point(modular.variables);
    for (Point& point : points) {
      point = modular.cheap_point(search.random, -4);
      add_to(field, point, centre);
    }
    const Samples samples = modular.evaluate(points);
    std::vector<Words> rows;
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (samples[k]) {
        add_equations(arrangement, terms, points[k], *samples[k], by_gradients, rows);
      }
    }
    return rows;
  };
  search.box.stage(by_gradients ? "fractions from gradients" : "fractions from values", 0);
  const std::optional<Combinations> found =
      solve_ansatz({least, most, outputs, equations, known}, search, scan.crossings);
  return found ? std::optional(fractions_of(*found, search)) : std::nullopt;
}

} // namespace

/// With gradients the ansatz takes fewer evaluations than it has terms, so it is worth a try even
/// where the poles are symbols. A gradient may fail where values do not, and the other routes
/// remain.
const Route fractions_from_gradients{
    [](const Search& search) {
      const Poles& poles = search.poles;
      const bool applies = search.box.has_gradients() && search.box.has_one_output() &&
                           poles.nonlinear.empty() && poles.linear.size() >= 2 &&
                           poles.degree_over_linear() < 0 &&
                           poles.terms_on_a_plane() <= most_terms_of_an_ansatz(search.box);
      return applies ? poles.terms_on_a_plane() : HUGE_VAL;
    },
    [](const Search& search) {
      return unless_unlucky([&] { return with_constant_numerators(search, &BlackBox::gradients); });
    }};

const Route fractions_from_values{
    [](const Search& search) {
      const bool applies = search.poles.nonlinear.empty() && search.poles.degree_over_linear() <= 0;
      return applies ? cost_over_linear_poles(search) : HUGE_VAL;
    },
    [](const Search& search) { return with_constant_numerators(search, &BlackBox::values); }};

} // namespace pushforward
