// How large polynomials and fractions are, in the measures that bound the degree of a sum over
// roots and the chance that a random point is a zero.
#pragma once

#include <algorithm>
#include <map>

#include "forms/expression.hpp"

namespace pushforward {

/// The size of a polynomial. The height of a product is at most the sum of the heights.
struct Height {
  /// All symbols but the `variables` are parameters.
  static Height of(const Polynomial& polynomial, const Symbols& variables);

  friend Height operator+(const Height& x, const Height& y) {
    return {x.in_variables + y.in_variables, x.in_parameters + y.in_parameters, x.bits + y.bits};
  }
  friend Height operator*(double factor, const Height& x) {
    return {factor * x.in_variables, factor * x.in_parameters, factor * x.bits};
  }
  friend Height max(const Height& x, const Height& y) {
    return {std::max(x.in_variables, y.in_variables), std::max(x.in_parameters, y.in_parameters),
            std::max(x.bits, y.bits)};
  }

  double in_variables = 0;
  double in_parameters = 0;
  /// The bits of its coefficients, with room for the binomials that an elimination brings in.
  double bits = 0;
};

/// The height of a fraction whose denominator is a product of numbered factors. Fractions that are
/// added often share those, and each then counts once.
class FractionHeight {
public:
  /// The height of 1.
  FractionHeight() = default;
  explicit FractionHeight(const Height& polynomial) : excess_(polynomial) {}
  /// A bound for each coefficient of a form, and for any combination of them.
  static FractionHeight of(const Expression& form, const Symbols& variables);

  friend FractionHeight operator*(FractionHeight x, const FractionHeight& y);
  friend FractionHeight operator+(FractionHeight x, const FractionHeight& y);
  Height numerator() const { return excess_ + denominator(); }
  Height denominator() const;

private:
  /// The height of base^exponent. Equal bases have equal numbers.
  FractionHeight(std::uint64_t number, const Height& base, long exponent);
  static FractionHeight of_node(const Expression& node, const Symbols& variables,
                                const std::vector<const FractionHeight*>& operands);
  FractionHeight power(long exponent, std::uint64_t number) const;

  std::map<std::uint64_t, Height> poles_;
  /// The excess of the numerator over the denominator, which may be negative.
  Height excess_;
};

} // namespace pushforward
