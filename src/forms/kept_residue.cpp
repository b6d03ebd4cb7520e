// The residue of an expression at x = v. After a shift the pole is at x = 0. Summands that have a
// logarithmic pole of their own give their residue as they stand. The others are written as
// x^−m times an expression with no pole, whose Taylor coefficients at 0 are derivatives.
#include <algorithm>
#include <unordered_map>

#include "forms/calculus.hpp"
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"

namespace pushforward {

namespace {

/// x^−order·regular, where no part of `regular` has a pole at x = 0.
struct Laurent {
  long order;
  Expression regular;
};

class PoleAtZero {
public:
  PoleAtZero(const Constants& constants, const Symbol& x)
      : x_(x), local_(RationalFunction::symbol(Ring(constants, {}), x)),
        origin_{{x, RationalFunction(local_.ring(), 0)}} {}

  /// Of a term times dlogs, if its pole is logarithmic. Since dlog(x^k·g) = k dlog x + dlog g, the
  /// residue is again a sum of such products.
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

  /// Of any form, if its pole is logarithmic.
  std::optional<Expression> residue_of_any(const Expression& expression) {
    Symbols symbols = expression.symbols();
    std::erase(symbols, x_);
    symbols.insert(symbols.begin(), x_);
    Expression total(expression.constants());
    for (const auto& [subset, coefficient] :
         coefficients(expression, coframe_of(expression.constants(), symbols))) {
      const bool has_dx = !subset.empty() && subset[0] == 0;
      Laurent series = laurent(coefficient);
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

  Laurent laurent(const Expression& function) {
    auto found = known_.find(function.address());
    if (found == known_.end()) {
      found = known_.emplace(function.address(), std::pair(function, of_node(function))).first;
    }
    return found->second.second;
  }

  Expression with_order(const Expression& function, long order) {
    const Laurent own = laurent(function);
    return local_.power(order - own.order) * own.regular;
  }

  Laurent of_node(const Expression& function) {
    long order = 0;
    std::vector<Expression> operands;
    switch (function.kind()) {
    case Expression::Kind::product:
      order = order_of_pole(function.function(), x_);
      operands = {function.function() * local_.power(order)};
      for (const Expression& operand : function.operands()) {
        order += laurent(operand).order;
        operands[0] = operands[0] * laurent(operand).regular;
      }
      return {order, operands[0]};
    case Expression::Kind::power:
      return of_power(function);
    case Expression::Kind::sum:
      for (const Expression& summand : function.operands()) {
        order = std::max(order, laurent(summand).order);
      }
      for (const Expression& summand : function.operands()) {
        operands.push_back(with_order(summand, order));
      }
      return {order, function.with_operands(function.constants(), operands)};
    default:
      return of_matrix(function);
    }
  }

  /// A divisor that vanishes at 0 has its order found in its expansion.
  Laurent of_power(const Expression& power) {
    const Laurent base = laurent(power.operands()[0]);
    if (power.exponent() < 0 && is_zero(evaluated(base.regular, origin_))) {
      return laurent(expanded(power));
    }
    return {base.order * power.exponent(), base.regular.power(power.exponent())};
  }

  /// Scales row i by the least power of x that clears it, and for a Pfaffian column i with it.
  Laurent of_matrix(const Expression& matrix) {
    const bool is_pfaffian = matrix.kind() == Expression::Kind::pfaffian;
    const Square<Expression> rows = matrix.rows();
    std::vector<long> orders(rows.size());
    std::vector<Expression> entries;
    for (std::size_t i = rows.size(); i-- > 0;) {
      for (std::size_t j = 0; j < rows.size(); ++j) {
        orders[i] = std::max(orders[i], laurent(rows[i][j]).order - (is_pfaffian ? orders[j] : 0));
      }
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < rows.size(); ++j) {
        entries.push_back(with_order(rows[i][j], orders[i] + (is_pfaffian ? orders[j] : 0)));
      }
    }
    return {std::accumulate(orders.begin(), orders.end(), 0L),
            matrix.with_operands(matrix.constants(), entries)};
  }

  Symbol x_;
  RationalFunction local_;
  Substitution origin_;
  std::unordered_map<const void*, std::pair<Expression, Laurent>> known_;
};

} // namespace

Expression residue(const Expression& expression, const Symbol& x, const RationalFunction& v,
                   const Symbols& constants) {
  check_place_of_residue(x, v, constants);
  const Expression centred =
      pullback(expression, {{x, RationalFunction::symbol(v.ring(), x) + v}}, constants);
  PoleAtZero pole(centred.constants(), x);
  Expression total(centred.constants());
  Expression rest = total;
  for (const Expression& summand : centred.summands()) {
    const std::optional<Expression> own = pole.residue_of_plain(summand);
    (own ? total : rest) = (own ? total : rest) + own.value_or(summand);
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
