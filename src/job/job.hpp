// What a command asks for and what it gets, in terms that depend on neither Singular nor an engine.
#pragma once

#include <array>
#include <numeric>
#include <string_view>
#include <vector>

#include "forms/expansion.hpp"
#include "quotient/staircase.hpp"
#include "support/error.hpp"

namespace pushforward {

enum class Method { automatic, companion, derivative, residue };
inline constexpr std::array<std::string_view, 4> method_names{"auto", "companion", "derivative",
                                                              "residue"};

/// A result is a list of items. Matrices come row by row, and elements by their coordinates.
enum class Quantity {
  /// No item: the count of roots comes with every result.
  root_count,
  /// One item for each form. A sum over the roots is the pushforward of a 0-form.
  pushforward,
  global_residue,
  /// r(T) for each 0-form r.
  companion_matrix,
  /// ∂T_i/∂a for the one varying parameter.
  companion_derivatives,
  bezoutian,
  residue_weights,
  /// The normal form of each 0-form.
  normal_form,
  /// The product of each 0-form over the roots. Here and in the next, a value that lies in the
  /// field of the
  /// adjoined numbers has an item for each monomial in them.
  product,
  /// For each 0-form r, the coefficients of ∏ (t − r) from the constant one up, without the last.
  characteristic_polynomial
};
inline constexpr std::array<std::string_view, 10> quantity_names{
    "roots",     "pushforward", "residue",     "matrix",  "derivatives",
    "bezoutian", "weights",     "normal-form", "product", "characteristic"};

/// Equations in the variables, whose coefficients are rational functions of the parameters.
struct System {
  Constants constants;
  Symbols variables;
  Symbols parameters;
  /// They are 0-forms as they were written. A Gröbner basis needs them expanded, and path tracking
  /// does not.
  std::vector<Expression> equations;
  /// Roots at which one of these vanishes are dropped.
  std::vector<RationalFunction> avoided;
  /// Further generators, which are no equations to a residue or a Jacobian. They are high enough
  /// powers that they drop some roots, and leave the others whole.
  std::vector<RationalFunction> selectors;
  /// The parameters that are algebraic numbers, with their minimal polynomials. No CompiledJob has
  /// any.
  Substitution algebraic;
  /// The degrees of the algebraic numbers that have become the last variables.
  std::vector<std::size_t> adjoined = {};

  /// How many roots stand for each one of the system over those numbers.
  std::size_t conjugates() const {
    return std::accumulate(adjoined.begin(), adjoined.end(), std::size_t{1}, std::multiplies());
  }
};

inline std::vector<RationalFunction> expanded_equations(const System& system) {
  std::vector<RationalFunction> functions;
  functions.reserve(system.equations.size());
  for (const Expression& equation : system.equations) {
    functions.push_back(expanded_function(equation, "an equation"));
  }
  return functions;
}

struct Job {
  Quantity quantity = Quantity::root_count;
  System system;
  /// The forms are all over the system's constants, and in its symbols.
  std::vector<Expression> forms;
  /// The parameters that have a differential.
  Symbols varying;
  Method method = Method::automatic;
  /// The standard monomials in the user's ordering, where `needs_basis` says so.
  Monomials basis;
  /// The generic result is wanted at these values, which may hold parameters themselves.
  Substitution at;
  /// Whether the roots come from path tracking, so that the equations are never expanded.
  bool is_tracked = false;

  bool is_multiplicative() const {
    return quantity == Quantity::product || quantity == Quantity::characteristic_polynomial;
  }
  bool needs_basis() const {
    return quantity == Quantity::pushforward
               ? method == Method::derivative
               : quantity != Quantity::root_count && quantity != Quantity::global_residue &&
                     !is_multiplicative();
  }
};

struct Result {
  /// The count of roots at generic parameters.
  std::size_t roots = 0;
  /// The items are as Quantity describes them.
  std::vector<Expression> items;
};

/// What the roots of a generic member of a system look like.
struct Structure {
  std::size_t roots = 0;
  /// The standard monomials, if an ordering was given.
  Monomials basis;

  friend bool operator==(const Structure& x, const Structure& y) = default;
};

} // namespace pushforward
