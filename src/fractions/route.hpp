// A route is a way from a black box with known poles to a short sum. What a route finds is a guess,
// which the caller verifies. shape_search.cpp says in which order the routes are tried.
#pragma once

#include "dlogs/form_box.hpp"
#include "forms/expression.hpp"
#include "fractions/poles.hpp"
#include "fractions/shape.hpp"

namespace pushforward {

/// What every route is given.
struct Search {
  /// The box modulo the first prime.
  ModularBox modular(BlackBox::Evaluation which) const {
    return box.modulo(arrangement.field(), poles.symbols.size(), which);
  }

  BlackBox& box;
  /// The forms whose coefficients are the outputs of the box. There are none for functions.
  std::span<const FormBox> forms;
  const Poles& poles;
  /// The linear poles modulo the first prime.
  const Arrangement& arrangement;
  Primes& primes;
  Random& random;
  Shape shape;
  /// The box throws TooLarge after so many evaluations.
  double budget = HUGE_VAL;
};

struct Sums {
  /// One sum for each output of the box, or for each form.
  std::vector<Expression> items;
  bool are_forms = false;
};

struct Route {
  /// The fewest evaluations for which the route is worth starting. Infinite if the poles rule the
  /// route out.
  double (*cost)(const Search&);
  /// Returns nothing if the route finds no sum of its shape.
  std::optional<Sums> (*follow)(const Search&);
};

/// Constant combinations of products of dlogs of simple poles (dlog_routes.cpp).
extern const Route products_of_dlogs;
/// Products of dlogs whose arguments are found too, and need be no poles (dlog_routes.cpp).
extern const Route fibration;
/// Constants over products of linear poles (constant_numerators.cpp).
extern const Route fractions_from_gradients;
extern const Route fractions_from_values;
/// Any numerators over independent linear poles (in_pole_coordinates.cpp).
extern const Route poles_as_coordinates;
/// Any numerators over any linear poles (peeling.cpp).
extern const Route peeling;

/// The cost of a route from values to a sum over linear poles: the numerator on a plane, and as
/// much again. Over poles that are symbols, the single fraction has as many terms as the sum.
inline double cost_over_linear_poles(const Search& search) {
  return has_compound_pole(search.poles.linear) ? 2 * search.poles.terms_on_a_plane() + 20
                                                : HUGE_VAL;
}

} // namespace pushforward
