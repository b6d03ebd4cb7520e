// The shape of a polynomial system, which is the same at all values of its parameters.
#pragma once

#include <algorithm>

#include "linear/subsets.hpp"
#include "quotient/staircase.hpp"
#include "support/tuning.hpp"

namespace pushforward {

/// The monomials of the generators of an ideal. Their coefficients come apart, in one list.
struct Generators {
  /// If so, they are their own Gröbner basis.
  bool have_coprime_leads() const {
    std::vector<int> uses(variables);
    for (const Monomials& support : supports) {
      const Exponents& lead = leading_monomial(support);
      for (std::size_t i = 0; i < variables; ++i) {
        if (lead[i] > 0 && ++uses[i] > 1) {
          return false;
        }
      }
    }
    return true;
  }

  /// Bézout's bound on the isolated roots of the first so many, which by default are all.
  double product_of_degrees(std::size_t count = SIZE_MAX) const {
    double product = 1;
    for (const Monomials& support : std::span(supports).first(std::min(count, supports.size()))) {
      product *= static_cast<double>(total_degree(leading_monomial(support)));
    }
    return product;
  }

  /// How many monomials lie within Macaulay's bound on the degrees in a basis.
  double macaulay_columns() const {
    std::size_t degree = 1;
    for (const Monomials& support : supports) {
      degree += std::max(total_degree(leading_monomial(support)) - 1, 0L);
    }
    return binomial(variables + degree, variables);
  }
  /// Whether a basis modulo a prime is sure to take a moment only.
  bool is_small() const { return macaulay_columns() <= tuning::few_modular_columns; }

  /// The variable of the first generator that holds no other and is not linear. An algebraic number
  /// is such a one.
  std::optional<std::size_t> algebraic_variable() const {
    for (const Monomials& support : supports) {
      const Exponents& lead = leading_monomial(support);
      const auto place = static_cast<std::size_t>(std::ranges::max_element(lead) - lead.begin());
      const auto is_power = [&](const Exponents& m) { return m[place] == total_degree(m); };
      if (lead[place] > 1 && std::ranges::all_of(support, is_power)) {
        return place;
      }
    }
    return std::nullopt;
  }

  std::size_t terms() const {
    std::size_t count = 0;
    for (const Monomials& support : supports) {
      count += support.size();
    }
    return count;
  }
  void reverse_variables() {
    for (Monomials& support : supports) {
      std::ranges::for_each(support, std::ranges::reverse);
    }
  }

  std::size_t variables = 0;
  std::vector<Monomials> supports;
};

} // namespace pushforward
