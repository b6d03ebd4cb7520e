// The search has three stages: the irreducible poles (poles.hpp), which of them meet
// (crossings.hpp), and the routes to a sum (route.hpp). A route asks which poles meet only if it
// needs to know, and in the way that suits its own evaluations.
//
// The single fractions take at most one evaluation for each monomial that their numerators could
// have, and far fewer if those are sparse. So the routes whose work cannot be told beforehand run
// as rivals of the single fractions, on budgets that follow what those have taken so far.
#include "fractions/shape_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fractions/crossings.hpp"
#include "fractions/splitting.hpp"
#include "support/budget.hpp"
#include "support/luck.hpp"
#include "support/rival.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// The work of these routes is small, so each is followed to its end.
constexpr std::array quick_routes{&products_of_dlogs, &fractions_from_gradients};
/// From the cheapest for each term to the most general.
constexpr std::array rival_routes{&fractions_from_values, &poles_as_coordinates, &peeling};

/// Tells the meter its count of evaluations before each batch.
DerivedBox metered(BlackBox& box, WorkMeter meter) {
  auto evaluate = [&box, meter = std::move(meter), count = 0.0](
                      BlackBox::Evaluation which, const PrimeField& field, auto points) mutable {
    meter(count += static_cast<double>(points.size()));
    return (box.*which)(field, points);
  };
  return {box.outputs(), box.batch_size(), evaluate, &box};
}

/// A generic numerator does not vanish where as many poles as possible cross. The numerator of a
/// sum of fractions does, unless one fraction has all those poles.
bool looks_short(const Search& search) {
  const Arrangement& arrangement = search.arrangement;
  Subset basis = arrangement.greedy_basis();
  if (basis.size() == search.poles.symbols.size() && search.poles.is_homogeneous) {
    basis.pop_back(); // Every homogeneous numerator vanishes at the origin.
  }
  const Flat deepest = arrangement.flat(basis).value();
  const ModularBox numerators = search.poles.numerators(search.modular(&BlackBox::mixture));
  return contact_with(deepest, search, numerators).order < deepest.multiplicity ||
         (arrangement.size() > basis.size() && search.poles.degree_over_linear() < 0);
}

/// A bound on the terms in the product of the factors that are not linear.
double curved_terms(const RationalFunction& polynomial) {
  double terms = 1;
  std::size_t degree = 0;
  for (const auto& [base, exponent] : polynomial.factors()) {
    if (base.total_degree() > 1) {
      terms *= std::pow(base.size(), exponent);
      degree += exponent * base.total_degree();
    }
  }
  return std::min(terms, binomial(polynomial.symbols().size() + degree, degree));
}

/// A sum of fractions is sought with every output times all the poles that are not linear. That is
/// hopeless for an output that lacks many of them, as the entries of a list may.
bool has_scattered_poles(const Search& search, const Reconstruction& single) {
  const RationalFunction common = single.common_factor().denominator();
  return curved_terms(common) > tuning::terms_of_foreign_poles && search.box.outputs() > 1 &&
         std::ranges::any_of(single.denominators(search.random), [&](const RationalFunction& own) {
           return curved_terms((common / own).numerator()) > tuning::terms_of_foreign_poles;
         });
}

/// The sum that the first route finds. Throws TooLarge once the routes have used up the budget.
std::optional<Sums> first_sum(const std::vector<const Route*>& routes, const Search& search,
                              double budget) {
  DerivedBox box = metered(search.box, [budget](double count) {
    if (count > budget) {
      throw TooLarge("a sum of fractions takes more evaluations than its budget");
    }
  });
  for (const Route* route : routes) {
    if (std::optional<Sums> found = route->follow({box,
                                                   {},
                                                   search.poles,
                                                   search.arrangement,
                                                   search.primes,
                                                   search.random,
                                                   search.shape,
                                                   budget})) {
      return found;
    }
  }
  return std::nullopt;
}

/// The count of terms in the product of the linear factors of a polynomial.
double linear_terms(const RationalFunction& polynomial) {
  Polynomial product(polynomial.ring(), 1);
  for (const auto& [base, exponent] : polynomial.factors()) {
    product = base.total_degree() == 1 ? product * base.power(exponent) : product;
  }
  return static_cast<double>(product.size());
}

/// The evaluations that the routes get before the single fractions start. The numerator of a short
/// sum has about as many terms as the product of its linear poles, or more. Where that is small,
/// the single fractions may well be the cheaper shape.
double head_start(const Search& search, const Reconstruction& single, double allowance) {
  const double most = std::min(allowance, tuning::most_for_a_first_attempt);
  if (search.shape != Shape::automatic || most <= tuning::least_head_start) {
    return most;
  }
  const auto terms = within_budget(tuning::slight_effort, [&] {
    double largest = 0;
    for (const RationalFunction& denominator :
         search.forms.empty() && search.box.outputs() > 1
             ? single.denominators(search.random)
             : std::vector{single.common_factor().denominator()}) {
      largest = std::max(largest, linear_terms(denominator));
    }
    return largest;
  });
  return std::clamp(terms.value_or(most), tuning::least_head_start, most);
}

/// Runs `favourite` with the routes as its rival. The routes go first if the result looks short.
Sums with_rivals(const std::vector<const Route*>& routes, const Search& search,
                 const Reconstruction& single, double allowance,
                 const std::function<Sums(const WorkMeter&)>& favourite) {
  const bool goes_first = looks_short(search);
  Rival<Sums> rival(
      [&](double budget) {
        const auto follow_all = [&] {
          std::optional<Sums> found = first_sum(routes, search, budget);
          rival.retire(); // Only too small a budget or bad luck calls for another attempt.
          return found;
        };
        std::optional<Sums> found = unless<TooLarge>([&] { return unless_unlucky(follow_all); });
        if (!found) {
          search.box.stage("numerators", 0);
        }
        return found;
      },
      goes_first ? head_start(search, single, allowance) : routes[0]->cost(search),
      tuning::share_for_attempts);
  std::optional<Sums> found = goes_first ? rival.attempt() : std::nullopt;
  return found ? std::move(*found) : rival.against(favourite);
}

} // namespace

Sums shortest_shape(BlackBox& box, std::span<const FormBox> forms, const Reconstruction& single,
                    Shape shape, Primes& primes, Random random, double allowance) {
  const Poles poles = poles_of(single);
  const Arrangement arrangement(single.field(), poles);
  const Search search{box, forms, poles, arrangement, primes, random, shape};
  allowance =
      std::max(allowance, tuning::share_for_attempts * single.numerator_bounds().monomials());
  const auto is_affordable = [&](const Route* route) { return route->cost(search) < allowance; };
  for (const Route* route : quick_routes) {
    if (std::optional<Sums> found = is_affordable(route) ? route->follow(search) : std::nullopt) {
      return std::move(*found);
    }
  }
  Search limited = search;
  limited.budget = shape == Shape::shortest ? tuning::most_for_a_first_attempt
                                            : std::min(allowance, tuning::most_for_a_first_attempt);
  if (std::optional<Sums> found =
          is_affordable(&fibration) ? fibration.follow(limited) : std::nullopt) {
    return std::move(*found);
  }

  const auto single_fractions = [&](const WorkMeter& meter) {
    DerivedBox counted = metered(box, meter);
    const std::vector<RationalFunction> functions = single.outputs(counted, random);
    return Sums{{functions.begin(), functions.end()}};
  };
  std::vector<const Route*> routes;
  std::ranges::copy_if(rival_routes, std::back_inserter(routes), is_affordable);
  if (shape == Shape::shortest && (routes.empty() || !poles.nonlinear.empty())) {
    if (auto sums = each_in_few_products(box, single, Zeros::if_small, primes, random.fork())) {
      return {std::move(*sums)};
    }
  }
  return routes.empty() || has_scattered_poles(search, single)
             ? single_fractions([](double /*count*/) {})
             : with_rivals(routes, search, single, allowance, single_fractions);
}

} // namespace pushforward
