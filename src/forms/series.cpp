// The powers of x are taken out of all parts first (pole_order.hpp). What is left is a power
// series, and so is each of its parts. Their truncated series are then added, multiplied and
// inverted.
#include "forms/series.hpp"

#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "forms/pole_order.hpp"
#include "support/limits.hpp"

namespace pushforward {

namespace {

/// The first terms of power series. A coefficient is a RationalFunction or an Expression.
template <class Coefficient> using Terms = std::vector<Coefficient>;

RationalFunction tidied(RationalFunction coefficient) { return coefficient; }
Expression tidied(const Expression& coefficient) { return shortened(coefficient); }

RationalFunction zero_like(const RationalFunction& coefficient) { return {coefficient.ring(), 0}; }
Expression zero_like(const Expression& coefficient) { return Expression(coefficient.constants()); }

/// Σ x[j]·y[k − j], for j from `first` on.
template <class Coefficient>
Coefficient convolved(const Terms<Coefficient>& x, const Terms<Coefficient>& y, std::size_t k,
                      std::size_t first) {
  Coefficient total = zero_like(x[0]);
  for (std::size_t j = first; j <= k; ++j) {
    poll_interrupt();
    total = total + x[j] * y[k - j];
  }
  return total;
}

template <class Coefficient>
Terms<Coefficient> times(const Terms<Coefficient>& x, const Terms<Coefficient>& y) {
  Terms<Coefficient> product;
  for (std::size_t k = 0; k < x.size(); ++k) {
    product.push_back(tidied(convolved(x, y, k, 0)));
  }
  return product;
}

/// The first coefficient is not 0 if the exponent is negative.
template <class Coefficient> Terms<Coefficient> raised(const Terms<Coefficient>& x, long exponent) {
  if (exponent < 0) {
    Terms<Coefficient> inverse{x[0].power(-1)};
    for (std::size_t k = 1; k < x.size(); ++k) {
      inverse.push_back(tidied(-convolved(x, inverse, k, 1) * inverse[0]));
    }
    return raised(inverse, -exponent);
  }
  if (exponent == 1) {
    return x;
  }
  const Terms<Coefficient> half = raised(x, exponent / 2);
  return exponent % 2 == 0 ? times(half, half) : times(times(half, half), x);
}

/// The series of 0-forms that have no pole at x = 0 in any part.
class Taylor {
public:
  Taylor(const Symbol& x, const Substitution& origin, std::size_t count)
      : x_(x), origin_(origin), count_(count) {}

  Terms<Expression> operator()(const Expression& function) {
    return known_(function, [&] { return of_node(function); });
  }

private:
  Terms<Expression> of_node(const Expression& node) {
    Terms<Expression> terms(count_, Expression(node.constants()));
    if (!contains(node.symbols(), x_)) {
      terms[0] = node;
    } else if (node.kind() == Expression::Kind::sum) {
      for (const Expression& summand : node.operands()) {
        std::ranges::transform(terms, (*this)(summand), terms.begin(), std::plus<>());
      }
    } else if (node.kind() == Expression::Kind::product) {
      std::ranges::copy(of_function(node.function()), terms.begin());
      for (const Expression& operand : node.operands()) {
        terms = times(terms, (*this)(operand));
      }
    } else if (node.kind() == Expression::Kind::power) {
      terms = raised((*this)(node.operands()[0]), node.exponent());
    } else {
      terms = of_matrix(node);
    }
    return terms;
  }

  /// Each factor that has a constant term is divided by it, which then stays a factor of all terms.
  Terms<RationalFunction> of_function(const RationalFunction& function) const {
    const RationalFunction zero(function.ring(), 0);
    RationalFunction scale = function.unit();
    Terms<RationalFunction> terms(count_, zero);
    terms[0] = scale.power(0);
    const std::optional<std::size_t> slot = function.ring().slot(x_);
    for (const auto& [base, exponent] : function.factors()) {
      if (!slot || base.degrees()[*slot] == 0) {
        scale = scale * RationalFunction(base).power(exponent);
        continue;
      }
      const std::map<Exponents, Polynomial> parts = base.coefficients_in({&*slot, 1});
      const RationalFunction lowest = parts.begin()->second;
      Terms<RationalFunction> own(count_, zero);
      for (const auto& [power, part] : parts) {
        if (power[0] < count_) {
          own[power[0]] = part / lowest;
        }
      }
      scale = scale * lowest.power(exponent);
      terms = times(terms, raised(own, exponent));
    }
    for (RationalFunction& term : terms) {
      term = term * scale;
    }
    return terms;
  }

  /// A derivative of a determinant is a sum of determinants, and so is that of a Pfaffian.
  Terms<Expression> of_matrix(Expression derivative) const {
    const Word prime = derivative.constants().characteristic();
    if (prime != 0 && prime < count_) { // It divides a factorial.
      const Terms<RationalFunction> terms = of_function(expanded_function(derivative, "a matrix"));
      return {terms.begin(), terms.end()};
    }
    Terms<Expression> terms{evaluated(derivative, origin_)};
    for (long k = 1; terms.size() < count_; ++k) {
      derivative = partial_derivative(derivative, x_) / RationalFunction(origin_.at(x_).ring(), k);
      terms.push_back(evaluated(derivative, origin_));
    }
    return terms;
  }

  const Symbol& x_;
  const Substitution& origin_;
  std::size_t count_;
  NodeMemo<Terms<Expression>> known_;
};

} // namespace

std::map<long, Expression> laurent_coefficients(const Expression& function, const Symbol& x,
                                                long last) {
  const RationalFunction local = RationalFunction::symbol(Ring(function.constants(), {}), x);
  const Substitution origin{{x, RationalFunction(local.ring(), 0)}};
  PoleAlong along_x(local,
                    [&](const Expression& part) { return is_zero(evaluated(part, origin)); });
  std::map<long, Expression> found;
  // Each summand has an order of its own, and needs only as many terms as that calls for.
  for (const Expression& summand : function.summands()) {
    const auto [order, regular] = along_x(summand);
    if (order + last >= limits::series_terms) {
      throw TooLarge("the series would have ", order + last + 1, " terms from the power ", -order,
                     " on, past the limit of ", limits::series_terms);
    }
    if (order + last >= 0) {
      for (long power = -order;
           const Expression& term : Taylor(x, origin, order + last + 1)(regular)) {
        Expression& total = found.try_emplace(power++, function.constants()).first->second;
        total = total + term;
      }
    }
  }
  std::erase_if(found, [](const auto& entry) { return is_zero(entry.second); });
  return found;
}

Expression series(const Expression& form, const Symbol& x,
                  const std::optional<RationalFunction>& place, long last) {
  if (place && contains(place->symbols(), x)) {
    throw Error("the place of the series must not contain ", x.name());
  }
  const RationalFunction symbol = RationalFunction::symbol(Ring(form.constants(), {}), x);
  const RationalFunction local = place ? symbol - *place : symbol.inverse();
  const Substitution shift{{x, place ? symbol + *place : local}};
  const Symbols symbols = form.symbols();
  Expression total(local.ring().constants());
  for (const auto& [subset, coefficient] :
       coefficients(form, coframe_of(form.constants(), symbols))) {
    for (const auto& [power, factor] :
         laurent_coefficients(evaluated(coefficient, shift), x, last)) {
      const Expression monomial(local.power(power), picked(symbols, subset));
      for (const Expression& summand : factor.summands()) {
        total = total + summand * monomial;
      }
    }
  }
  return total;
}

} // namespace pushforward
