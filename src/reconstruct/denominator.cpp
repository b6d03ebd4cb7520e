// The mixture is fitted on one random line, which gives both degrees. Each way of guessing factors
// is then tried in the order of its cost. A guess is kept only if it divides on that line, so a
// wrong guess does no harm. What no guess explains is interpolated.
#include "reconstruct/denominator.hpp"

#include <climits>

#include "linear/matrix.hpp"
#include "reconstruct/axis_factors.hpp"
#include "reconstruct/general_denominator.hpp"
#include "reconstruct/gradient_poles.hpp"
#include "reconstruct/lifting.hpp"
#include "reconstruct/line.hpp"
#include "reconstruct/linear_factors.hpp"
#include "reconstruct/pencil.hpp"
#include "reconstruct/reconstruct.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

std::size_t degree_of(const Univariate& polynomial) { return std::max(polynomial.degree(), 0L); }

/// The degree of the product of its simple factors.
long simple_degree(const Univariate& polynomial) {
  for (const auto& [part, exponent] : polynomial.squarefree_factors()) {
    if (exponent == 1) {
      return part.degree();
    }
  }
  return 0;
}

class DenominatorSearch {
public:
  DenominatorSearch(const Chart& chart, const PrimeField& field, Random& random)
      : chart_(chart), field_(field), random_(random), line_(random_line(rest(field), random)),
        on_line_(first_fit()), bounds_{{variables(), degree_of(on_line_.numerator)},
                                       {variables(), degree_of(on_line_.denominator)}} {}

  Denominator run(Primes& primes, const Prospects& prospects) {
    const Fraction whole = on_line_;
    for (std::size_t i = 0; i < variables(); ++i) {
      take_out(chart_.variable(i));
    }
    for (const Polynomial& factor : prospects.likely_factors) {
      take_out(chart_.restricted(factor).normalised());
    }
    follow_gradients(whole);
    follow_pencil();
    wants_zeros_ = prospects.zeros == Zeros::always ||
                   (prospects.zeros == Zeros::if_small && has_only_small_zeros());
    const bool scan = variables() > 1 && cost_of_expanding() > tuning::small_job;
    if (scan) {
      scan_axes();
    }
    const bool are_hints_first = !are_planes_cheap();
    if (are_hints_first) {
      follow_hints(primes);
    }
    if (scan && cost_of_expanding() > tuning::job_worth_factoring) {
      unless<TooLarge>([&] { take_one_at_a_time(primes); });
    }
    if (!are_hints_first) {
      follow_hints(primes);
    }
    if (bounds_.denominator.total > 0) {
      interpolate_rest(primes);
    }
    return {factors_, bounds_.numerator, scan};
  }

private:
  std::size_t variables() const { return chart_.symbols().size(); }

  /// The mixture without the factors that are known.
  ModularBox rest(const PrimeField& field) const {
    return multiplied(chart_.modulo(field, &BlackBox::mixture), chart_.symbols(), factors_);
  }

  /// The gradients of one output halve the points on the line, and serve `follow_gradients` too.
  /// They may fail where values do not.
  Fraction first_fit() {
    if (chart_.box().has_gradients() && chart_.box().has_one_output()) {
      line_.holds_gradients = true;
      if (std::optional<Fraction> fraction = unless_unlucky(
              [&] { return fit_fraction(chart_.modulo(field_, &BlackBox::gradients), line_); })) {
        return std::move(*fraction);
      }
      line_ = Line(line_.base, line_.direction);
    }
    return fit_fraction(rest(field_), line_);
  }

  /// The most evaluations that the factors which are sought would take as expanded polynomials.
  double cost_of_expanding() const {
    return (bounds_.denominator.total > 0 ? bounds_.dense_cost() : 0) +
           (wants_zeros_ ? bounds_.numerator.monomials() : 0);
  }

  /// Removes a polynomial from the fraction as often as it divides on the line.
  void take_out(const Polynomial& form) {
    if (form.is_constant() || form.total_degree() > std::max(on_line_.numerator.degree(),
                                                             on_line_.denominator.degree())) {
      return;
    }
    const Univariate divisor = restricted(field_, form, chart_.symbols(), line_);
    for (const bool below : {true, false}) {
      Univariate& side = below ? on_line_.denominator : on_line_.numerator;
      DegreeBounds& bounds = below ? bounds_.denominator : bounds_.numerator;
      Exponent times = 0;
      for (; side.degree() > 0; ++times) {
        std::optional<Univariate> quotient = side.divided_exactly(divisor);
        if (!quotient) {
          break;
        }
        side = std::move(*quotient);
      }
      if (times > 0) {
        factors_.push_back({form, below ? long{times} : -long{times}});
        bounds.total -= times * form.total_degree();
        for (std::size_t i = 0; i < variables(); ++i) {
          const Exponent gone = std::min(bounds.each[i], times * chart_.degree(form, i));
          bounds.each[i] = std::min(bounds.each[i] - gone, static_cast<Exponent>(bounds.total));
        }
      }
    }
  }

  /// One line of gradients shows all simple linear poles.
  void follow_gradients(const Fraction& whole) {
    if (chart_.box().has_gradients() &&
        on_line_.denominator.roots().size() >= tuning::many_linear_poles) {
      chart_.box().stage("poles from gradients", 0);
      for (const Polynomial& form : poles_from_gradients(chart_, field_, line_, whole)) {
        take_out(form);
      }
    }
  }

  /// For a denominator with many roots on the line, which are likely to be linear factors. The
  /// pencil takes at most one line for every four variables.
  void follow_pencil() {
    const std::size_t rounds = variables() / tuning::variables_for_two_lines;
    if (rounds == 0 || on_line_.denominator.roots().size() < tuning::many_linear_poles) {
      return;
    }
    chart_.box().stage("poles from a pencil", 0);
    Pencil poles(field_, {line_, on_line_.denominator.roots()});
    Pencil zeros(field_, {line_, on_line_.numerator.roots()});
    for (std::size_t round = 0; round < rounds && !on_line_.denominator.roots().empty(); ++round) {
      Line next(line_.base, field_.random_units(random_, variables()));
      Line sum(line_.base, line_.direction);
      add_to(field_, sum.direction, next.direction);
      const Fraction on_next = fit_fraction(rest(field_), next);
      const Fraction on_sum = fit_fraction(rest(field_), sum);
      poles.add({next, on_next.denominator.roots()}, {sum, on_sum.denominator.roots()});
      zeros.add({next, on_next.numerator.roots()}, {sum, on_sum.numerator.roots()});
      for (Pencil* pencil : {&poles, &zeros}) {
        for (const Polynomial& form : pencil->take_factors(chart_)) {
          take_out(form);
        }
      }
    }
  }

  /// One line along each axis gives the degrees in each variable, and guesses at linear factors.
  void scan_axes() {
    chart_.box().stage("poles along the axes", 0);
    const ModularBox modular = rest(field_);
    std::vector<Words> poles;
    std::vector<Words> zeros;
    const Point base = field_.random_units(random_, variables());
    for (std::size_t i = 0; i < variables(); ++i) {
      Line axis(base, Point(variables()));
      axis.direction[i] = 1;
      const Fraction fraction = fit_fraction(modular, axis);
      bounds_.numerator.each[i] = static_cast<Exponent>(degree_of(fraction.numerator));
      bounds_.denominator.each[i] = static_cast<Exponent>(degree_of(fraction.denominator));
      poles.push_back(fraction.denominator.roots());
      zeros.push_back(fraction.numerator.roots());
    }
    for (const std::vector<Words>* roots : {&poles, &zeros}) {
      for (const Polynomial& form : guess_linear_factors(chart_, field_, base, *roots)) {
        take_out(form);
      }
    }
  }

  /// Reconstructs a hint if the line shows it to be small, and mostly made of missing factors.
  std::vector<Factor> factors_of_hint(std::size_t index, Primes& primes) {
    Line line(line_.base, line_.direction);
    const std::optional<Fraction> hint =
        fit_fraction(chart_.hint(index, field_), line, bounds_.line_cost());
    const auto shared = [&](const Univariate& side) {
      return gcd(side, on_line_.denominator).degree();
    };
    if (!hint || hint->numerator.degree() < 0 ||
        2 * (shared(hint->numerator) + shared(hint->denominator)) <
            std::max(hint->numerator.degree(), 1L)) {
      return {};
    }
    DerivedBox box(1, chart_.box().batch_size(), [&](auto /*which*/, auto& field, auto points) {
      return chart_.hint(index, field).evaluate(points);
    });
    Random own = random_.fork();
    return reconstruct(box, chart_.symbols(), primes, own, {hinted_, Zeros::always})[0].factors();
  }

  void follow_hints(Primes& primes) {
    for (std::size_t index = 0; index < chart_.box().hints() && bounds_.denominator.total > 0 &&
                                bounds_.dense_cost() > tuning::job_worth_factoring;
         ++index) {
      chart_.box().stage("poles from hints", 0);
      unless_unlucky([&] {
        for (const Factor& factor : factors_of_hint(index, primes)) {
          for (const Factor& irreducible : factor.base.irreducible_factors()) {
            hinted_.push_back(irreducible.base);
            take_out(chart_.restricted(irreducible.base));
          }
        }
      });
    }
  }

  /// The degree in one variable of what is sought.
  std::size_t missing_along(std::size_t variable) const {
    return bounds_.denominator.each[variable] +
           (wants_zeros_ ? bounds_.numerator.each[variable] : 0);
  }

  std::size_t axis_cost(std::size_t variable) const {
    return bounds_.numerator.each[variable] + bounds_.denominator.each[variable] + 1;
  }

  /// Whether the lines of a plane cost less than one random line, which a value of the expanded
  /// denominator takes. That is so where the degrees in the single variables are low.
  bool are_planes_cheap() const {
    for (std::size_t i = 0; i < variables(); ++i) {
      if (bounds_.denominator.each[i] > 0 && 2 * axis_cost(i) > bounds_.line_cost()) {
        return false;
      }
    }
    return true;
  }

  Fraction on_a_new_line() {
    Line line = random_line(rest(field_), random_);
    return fit_fraction(rest(field_), line);
  }

  /// A factor on a line is part of a factor of at least that degree.
  bool has_only_small_zeros() {
    const auto is_large = [](const auto& factor) {
      return factor.second == 1 && factor.first.degree() > tuning::degree_of_a_small_zero;
    };
    for (int k = 0; k < tuning::lines_for_small_zeros &&
                    on_line_.numerator.degree() > tuning::degree_of_a_small_zero;
         ++k) {
      if (std::ranges::any_of((k == 0 ? on_line_ : on_a_new_line()).numerator.irreducible_factors(),
                              is_large)) {
        return false;
      }
    }
    return true;
  }

  /// Whether a side that is sought may have several factors, or is worth growing as one.
  bool has_factors_to_grow() {
    const auto may_split = [&](Univariate Fraction::*side) {
      return !is_irreducible(on_line_.*side, [&] { return on_a_new_line().*side; });
    };
    return (bounds_.denominator.total > 0 && are_planes_cheap()) ||
           may_split(&Fraction::denominator) || (wants_zeros_ && may_split(&Fraction::numerator));
  }

  /// A simple factor with most of the degree of all simple ones is left to be interpolated as the
  /// last one, which takes fewer evaluations for each term.
  AxisSearch search_along(std::size_t variable) const {
    AxisSearch search{variable, wants_zeros_, {}};
    for (std::size_t i = 0; i < variables(); ++i) {
      if (i != variable && missing_along(i) > 0) {
        search.growth.variables.push_back(i);
      }
    }
    const long of_zeros = simple_degree(on_line_.numerator);
    const long of_poles = are_planes_cheap() ? LONG_MAX : simple_degree(on_line_.denominator);
    search.growth.is_given_up = [of_zeros, of_poles](const Slice& slice) {
      return std::labs(slice.order) == 1 &&
             2 * slice.total_degree() > (slice.order > 0 ? of_poles : of_zeros);
    };
    return search;
  }

  /// Axis by axis, from that with the shortest lines. Throws TooLarge once this has taken its share
  /// of the cost of expanding.
  void take_one_at_a_time(Primes& primes) {
    const double budget = tuning::share_for_sparse * cost_of_expanding();
    double spent = 0;
    const FunctionModulo counted = [&](const PrimeField& field) {
      return rest(field).mapped([&](const Point& /*point*/, Words values) {
        if (++spent > budget) {
          throw TooLarge("the factors take more evaluations than their budget");
        }
        return values;
      });
    };
    Subset axes = first_subset(variables());
    for (std::size_t tested = SIZE_MAX;;) {
      std::erase_if(axes, [&](std::size_t variable) { return missing_along(variable) == 0; });
      const bool has_changed = std::exchange(tested, factors_.size()) != factors_.size();
      if (axes.empty() || (has_changed && !has_factors_to_grow())) {
        return;
      }
      chart_.box().stage("factors one at a time", 0);
      const auto best = std::ranges::min_element(axes, {}, [&](std::size_t variable) {
        return axis_cost(variable) * missing_along(variable);
      });
      const AxisSearch search = search_along(*best);
      axes.erase(best);
      Random own = random_.fork();
      unless_unlucky([&] {
        for (const Polynomial& factor :
             factors_along(search, chart_, counted, field_, primes, own)) {
          take_out(factor);
        }
      });
    }
  }

  void interpolate_rest(Primes& primes) {
    chart_.box().stage("remaining poles", 0);
    Random first = random_.fork();
    Image image = interpolate_denominator(rest(field_), bounds_, first);
    const auto residues = [&](const PrimeField& field) {
      Random own = random_.fork();
      return Residues{interpolate_denominator_on(rest(field), bounds_, image, own)};
    };
    const auto agrees = [&](const PrimeField& field, const Residues& guess) {
      return is_denominator(field, {image.support, guess[0]});
    };
    const Lifted numbers = lift(field_, {image.coefficients}, primes, {residues, agrees});
    const Polynomial base = chart_.polynomial(image.support, numbers[0]).normalised();
    // A single output may have only some of the factors of this denominator.
    for (const Factor& factor : !chart_.box().has_one_output() ? base.irreducible_factors()
                                                               : std::vector<Factor>{{base, 1}}) {
      factors_.push_back(factor);
    }
  }

  /// Whether the rest of the mixture times this image is a polynomial on a fresh line.
  bool is_denominator(const PrimeField& field, const Image& denominator) {
    const ModularBox modular = rest(field);
    Line line = random_line(modular, random_);
    sample(modular, line, bounds_.numerator.total + 1 + modular.spare());
    Words values = line.column(0);
    for (std::size_t k = 0; k < values.size(); ++k) {
      values[k] = field.multiply(values[k], denominator.at(field, line.at(field, line.nodes[k])));
    }
    return degree_of(Univariate::through(field, line.nodes, values)) <= bounds_.numerator.total;
  }

  const Chart& chart_;
  const PrimeField& field_;
  Random& random_;
  bool wants_zeros_ = false;
  std::vector<Factor> factors_;
  /// The factors of the hints so far, which the next hint may have too.
  std::vector<Polynomial> hinted_;
  Line line_;
  Fraction on_line_;
  FractionBounds bounds_;
};

} // namespace

Denominator find_denominator(const Chart& chart, const PrimeField& field, Primes& primes,
                             Random& random, const Prospects& prospects) {
  if (chart.symbols().empty()) {
    return {{}, {0, 0}, true};
  }
  return DenominatorSearch(chart, field, random).run(primes, prospects);
}

} // namespace pushforward
