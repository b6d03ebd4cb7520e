// Gives an expression its value in an exterior algebra, node by node and each shared node once.
//
// `Semantics` says what the scalars are. It has the type `Value` with zero, negate,
// multiply, sum, power, determinant and pfaffian; `function`, which gives a rational function its
// value; `partial`, the value of ∂(log f)/∂x; and `differential`, the 1-form of a symbol. It
// `is_numeric` if a determinant costs it less than the minors do, and then it can `reduce` 1-forms.
#pragma once

#include "forms/expression.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"

namespace pushforward {

/// The coefficients, by the ascending numbers of basic 1-forms. Some may be 0.
template <class Value> using Exterior = std::map<Subset, Value>;

template <class Semantics> class Interpreter {
public:
  using Value = typename Semantics::Value;

  /// `dimension` is the count of basic 1-forms.
  Interpreter(Semantics& semantics, std::size_t dimension)
      : semantics_(semantics), dimension_(dimension) {}

  Exterior<Value> operator()(const Expression& expression) {
    poll_interrupt();
    if (expression.is_term()) {
      return of_product(expression);
    }
    return known_(expression, [&] { return of_node(expression); });
  }

  /// The coefficient of the product of all basic 1-forms, or the value of a 0-form.
  Value only_coefficient(const Expression& expression) { return only((*this)(expression)); }

private:
  using Summands = Exterior<std::vector<Value>>;

  Value only(const Exterior<Value>& value) const {
    return value.empty() ? semantics_.zero() : value.begin()->second;
  }

  Exterior<Value> added(const Summands& summands) {
    Exterior<Value> total;
    for (const auto& [subset, values] : summands) {
      total.emplace_hint(total.end(), subset,
                         values.size() == 1 ? values[0] : semantics_.sum(values));
    }
    return total;
  }

  Exterior<Value> of_node(const Expression& expression) {
    using enum Expression::Kind;
    if (expression.kind() == sum || expression.kind() == dlog) {
      return added(expression.kind() == sum ? of_sum(expression) : of_dlog(expression.function()));
    }
    if (expression.kind() == power) {
      return {
          {{},
           semantics_.power(only_coefficient(expression.operands()[0]), expression.exponent())}};
    }
    if (expression.kind() == product) {
      return of_product(expression);
    }
    Square<Value> entries;
    for (const std::vector<Expression>& row : expression.rows()) {
      entries.emplace_back();
      for (const Expression& entry : row) {
        entries.back().push_back(only_coefficient(entry));
      }
    }
    return {{{},
             expression.kind() == pfaffian ? semantics_.pfaffian(entries)
                                           : semantics_.determinant(entries)}};
  }

  Summands of_sum(const Expression& sum) {
    Summands summands;
    for (const Expression& summand : sum.operands()) {
      const bool is_product =
          summand.kind() == Expression::Kind::product; // Seldom shared, and large.
      for (auto& [subset, value] : is_product ? of_product(summand) : (*this)(summand)) {
        summands[subset].push_back(std::move(value));
      }
    }
    return summands;
  }

  Summands of_dlog(const RationalFunction& function) {
    Summands summands;
    for (const Symbol& symbol : function.symbols()) {
      if (const Exterior<Value>& differential = semantics_.differential(symbol);
          !differential.empty()) {
        const Value slope = semantics_.partial(function, symbol);
        for (const auto& [subset, value] : differential) {
          summands[subset].push_back(semantics_.multiply(slope, value));
        }
      }
    }
    return summands;
  }

  Exterior<Value> of_product(const Expression& expression) {
    poll_interrupt();
    Value scalar = semantics_.function(expression.function());
    std::vector<Exterior<Value>> factors;
    for (const Expression& operand : expression.operands()) {
      if (operand.degree() == 0) {
        scalar = semantics_.multiply(scalar, only_coefficient(operand));
      } else {
        factors.push_back((*this)(operand));
      }
    }
    for (const Symbol& symbol : expression.differentials()) {
      factors.push_back(semantics_.differential(symbol));
    }
    if constexpr (Semantics::is_numeric) {
      const bool are_many = expression.degree() == static_cast<int>(factors.size()) &&
                            factors.size() > tuning::most_wedges_for_a_volume;
      if (are_many && factors.size() == dimension_) {
        return {{first_subset(dimension_), semantics_.multiply(scalar, volume(factors))}};
      }
      if (are_many && !expression.is_term()) {
        scalar = semantics_.multiply(scalar, semantics_.reduce(factors, dimension_));
      }
    }
    Exterior<Value> result;
    for (std::size_t k = 0; k < factors.size(); ++k) {
      result = k == 0 ? factors[0] : wedge(result, factors[k]);
    }
    for (auto& entry : result) {
      entry.second = semantics_.multiply(scalar, entry.second);
    }
    return factors.empty() ? Exterior<Value>{{{}, scalar}} : result;
  }

  /// As many 1-forms as there are dimensions take a determinant, and not all its minors.
  Value volume(const std::vector<Exterior<Value>>& one_forms) {
    Square<Value> rows(dimension_, std::vector(dimension_, semantics_.zero()));
    for (std::size_t i = 0; i < dimension_; ++i) {
      for (const auto& [subset, value] : one_forms[i]) {
        rows[i][subset[0]] = value;
      }
    }
    return semantics_.determinant(rows);
  }

  Exterior<Value> wedge(const Exterior<Value>& x, const Exterior<Value>& y) {
    Summands summands;
    for (const auto& [left, first] : x) {
      poll_interrupt();
      for (const auto& [right, second] : y) {
        Subset both = left;
        both.insert(both.end(), right.begin(), right.end());
        if (const int sign = sort_with_sign(both); sign != 0) {
          const Value value = semantics_.multiply(first, second);
          summands[both].push_back(sign > 0 ? value : semantics_.negate(value));
        }
      }
      if (std::min(x.size(), y.size()) > 1 && summands.size() > limits::wedge_terms) {
        throw TooLarge("the wedge product has more coefficients than the limit of ",
                       limits::wedge_terms);
      }
    }
    return added(summands);
  }

  Semantics& semantics_;
  std::size_t dimension_;
  NodeMemo<Exterior<Value>> known_;
};

} // namespace pushforward
