// The residue of an expression at x = v. After a shift the pole is at x = 0. Summands that have a
// logarithmic pole of their own give their residue as they stand. The others are written as
// x^−m times an expression with no pole, whose Taylor coefficients at 0 are derivatives.
#include <algorithm>

#include "forms/calculus.hpp"
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "forms/pole_order.hpp"
#include "forms/wedges.hpp"

namespace pushforward {

namespace {

class PoleAtZero {
public:
  PoleAtZero(const Constants& constants, const Symbol& x)
      : x_(x), local_(RationalFunction::symbol(Ring(constants, {}), x)),
        origin_{{x, RationalFunction(local_.ring(), 0)}} {}

  /// The residue of a term times dlogs, if its pole is logarithmic. Since dlog(x^k·g) = k dlog x +
  /// dlog g, the residue is again a sum of such products.
  std::optional<Expression> residue_of_plain(const Expression& summand) const {
    const Expression::Factors factors = summand.factors();
    const long order = order_of_pole(factors.function, x_);
    const bool has_dx = contains(factors.differentials, x_);
    const auto is_dlog = [](const Expression& operand) {
      return operand.kind() == Expression::Kind::dlog;
    };
    if (order > (has_dx ? 1 : 0) || !std::ranges::all_of(factors.operands, is_dlog)) {
      return std::nullopt;
    }
    // The product so far is dlog x∧polar + finite, at x = 0.
    Expression polar(summand.constants());
    Expression finite = local_.power(0);
    for (const Expression& operand : factors.operands) {
      const long power = -order_of_pole(operand.function(), x_);
      const Expression rest =
          Expression::dlog((operand.function() / local_.power(power)).substituted(origin_));
      polar = distributed(polar, rest) +
              RationalFunction(local_.ring(), finite.degree() % 2 == 0 ? power : -power) * finite;
      finite = finite * rest;
    }
    if (order == 1) {
      const Expression value =
          residue_at_zero(Form(factors.function, factors.differentials), x_, origin_.at(x_));
      return (finite.degree() % 2 == 0 ? finite : -finite) * value;
    }
    return distributed(polar, {has_dx ? origin_.at(x_) : factors.function.substituted(origin_),
                               factors.differentials});
  }

  /// The residue of any form, if its pole is logarithmic.
  std::optional<Expression> residue_of_any(const Expression& expression) const {
    PoleAlong along_x(local_,
                      [&](const Expression& part) { return is_zero(evaluated(part, origin_)); });
    Symbols symbols = expression.symbols();
    std::erase(symbols, x_);
    symbols.insert(symbols.begin(), x_);
    Expression total(expression.constants());
    for (const auto& [subset, coefficient] :
         coefficients(expression, coframe_of(expression.constants(), symbols))) {
      const bool has_dx = !subset.empty() && subset[0] == 0;
      OrderedPole series = along_x(coefficient);
      // The coefficients of x^−order up to x^−1, of which only the last may stay, and only with dx.
      for (long k = 0; k < series.order; ++k) {
        const Expression value = evaluated(series.regular, origin_);
        if (has_dx && k + 1 == series.order) {
          total = total + value * Expression(local_.power(0),
                                             picked(symbols, {subset.begin() + 1, subset.end()}));
        } else if (is_zero(value)) {
          series.regular = next_taylor_term(series.regular, k + 1);
        } else {
          return std::nullopt;
        }
      }
    }
    return total;
  }

private:
  static Expression distributed(const Expression& sum, const Expression& factor) {
    Expression total(sum.constants());
    for (const Expression& summand : sum.summands()) {
      total = total + summand * factor;
    }
    return total;
  }

  /// Throws Degenerate where the characteristic divides the factorial.
  Expression next_taylor_term(const Expression& term, long power) const {
    return partial_derivative(term, x_) / RationalFunction(local_.ring(), power);
  }

  Symbol x_;
  RationalFunction local_;
  Substitution origin_;
};

} // namespace

Expression residue(const Expression& expression, const Symbol& x, const RationalFunction& v,
                   const Symbols& constants) {
  check_place_of_residue(x, v, constants);
  const Expression centred =
      pullback(expression, {{x, RationalFunction::symbol(v.ring(), x) + v}}, constants);
  const PoleAtZero pole(centred.constants(), x);
  Expression total(centred.constants());
  Expression rest = total;
  for (const Expression& summand :
       with_pivots(centred, {RationalFunction::symbol(Ring(centred.constants(), {}), x)})
           .summands()) {
    const std::optional<Expression> own = pole.residue_of_plain(summand);
    (own ? total : rest) = (own ? total : rest) + own.value_or(summand);
  }
  if (is_zero(total)) { // The residues of the summands cancel where the pole does.
    total = Expression(total.constants());
  }
  std::optional<Form> form = try_to_expand(rest, Effort::slight);
  if (!form) {
    try {
      if (const std::optional<Expression> value = pole.residue_of_any(rest)) {
        return total + *value;
      }
      refuse_pole(0, x, v);
    } catch (const Degenerate&) {
      form = expanded(rest);
    }
  }
  return total + Expression(residue_at_zero(*form, x, v));
}

} // namespace pushforward
