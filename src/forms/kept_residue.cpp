// The residue of an expression at x = v. After a shift the pole is at x = 0. Summands that have a
// logarithmic pole of their own give their residue as they stand. The others give the principal
// parts of their Laurent series.
#include <algorithm>

#include "forms/calculus.hpp"
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "forms/series.hpp"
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

  /// The coefficient of dx/x in any form. There is none unless the terms with dx have a pole of a
  /// higher order than the others, as they have in a closed form.
  std::optional<Expression> residue_of_any(const Expression& expression) const {
    Symbols symbols = expression.symbols();
    std::erase(symbols, x_);
    symbols.insert(symbols.begin(), x_);
    Expression total(expression.constants());
    long with_dx = 1;
    long without_dx = 0;
    for (const auto& [subset, coefficient] :
         coefficients(expression, coframe_of(expression.constants(), symbols))) {
      const bool has_dx = !subset.empty() && subset[0] == 0;
      const std::map<long, Expression> principal = laurent_coefficients(coefficient, x_, -1);
      long& order = has_dx ? with_dx : without_dx;
      order = std::max(order, principal.empty() ? 0 : -principal.begin()->first);
      if (has_dx && principal.contains(-1)) {
        total = total +
                distributed(principal.at(-1),
                            {local_.power(0), picked(symbols, {subset.begin() + 1, subset.end()})});
      }
    }
    return without_dx < with_dx ? std::optional(total) : std::nullopt;
  }

private:
  static Expression distributed(const Expression& sum, const Expression& factor) {
    Expression total(sum.constants());
    for (const Expression& summand : sum.summands()) {
      total = total + summand * factor;
    }
    return total;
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
  const std::optional<Form> form = try_to_expand(rest, Effort::slight);
  const std::optional<Expression> value = pole.residue_of_any(form ? Expression(*form) : rest);
  if (!value) {
    refuse_pole(x, v);
  }
  return total + *value;
}

} // namespace pushforward
