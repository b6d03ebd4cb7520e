// Maps that respect sums and products, and so act leaf by leaf: values, pullbacks, other fields.

#include "forms/calculus.hpp"
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "forms/pole_order.hpp"
#include "forms/wedges.hpp"
#include "support/budget.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

/// The image of a term or a dlog. Throws Degenerate at its poles.
using LeafMap = std::function<Expression(const Expression&)>;

/// The parameter by which a map is moved off a pole that cancels. It has no differential.
Symbol distance() { return Symbol("#distance"); }

LeafMap values_in_leaves(Substitution values);

class Homomorphism {
public:
  /// The map `nearby`, if there is one, becomes `of_leaf` where the `distance` is 0.
  Homomorphism(Constants constants, LeafMap of_leaf, std::function<LeafMap()> nearby = nullptr)
      : constants_(std::move(constants)), of_leaf_(std::move(of_leaf)), nearby_(std::move(nearby)) {
  }

  Expression operator()(const Expression& expression) {
    poll_interrupt();
    if (expression.is_term()) {
      return of_leaf_(expression);
    }
    return known_(expression, [&] { return of_node(expression); });
  }

private:
  Expression of_node(const Expression& expression) {
    if (expression.kind() == Expression::Kind::sum) {
      return of_sum(expression);
    }
    try {
      return by_parts(expression);
    } catch (const Degenerate& pole) {
      return after_cancelling(expression, pole);
    }
  }

  Expression by_parts(const Expression& expression) {
    if (expression.kind() == Expression::Kind::dlog) {
      return of_leaf_(expression);
    }
    std::vector<Expression> images;
    for (const Expression& operand : expression.operands()) {
      images.push_back((*this)(operand));
    }
    if (expression.kind() != Expression::Kind::product) {
      return expression.with_operands(constants_, images);
    }
    // The term goes last and whole, so that its own dlogs are seen.
    Expression result = RationalFunction(Ring(constants_, {}), 1);
    for (const Expression& image : images) {
      result = result * image;
    }
    return result * of_leaf_({expression.function(), expression.differentials()});
  }

  /// A pole can only cancel among the summands that have it.
  Expression of_sum(const Expression& sum) {
    Expression regular(constants_);
    Expression singular(sum.constants());
    std::optional<Degenerate> pole;
    for (const Expression& summand : sum.operands()) {
      try {
        regular = regular + (*this)(summand);
      } catch (const Degenerate& failure) {
        singular = singular + summand;
        pole.emplace(failure);
      }
    }
    return pole ? regular + after_cancelling(singular, *pole) : regular;
  }

  /// The same map, which gives up at a pole that no slight expansion cancels.
  std::optional<Expression> quick_image(const Expression& expression) const {
    Homomorphism quick(constants_, of_leaf_);
    quick.is_thorough_ = false;
    return unless_degenerate([&] { return quick(expression); });
  }

  bool vanishes(const Expression& function) const {
    const std::optional<Expression> image = quick_image(function);
    return image && is_zero(*image);
  }

  /// The irreducible polynomials that the expression is written with, and whose image is 0.
  std::vector<RationalFunction> vanishing_factors(const Expression& expression) const {
    FactorTable table;
    for (const Expression& node : expression.nodes()) {
      for (const Factor& factor : node.function().factors()) {
        if (vanishes(RationalFunction(factor.base))) {
          table.factors_of(factor.base);
        }
      }
    }
    std::vector<RationalFunction> factors;
    std::ranges::copy_if(table.all(), std::back_inserter(factors),
                         [&](const RationalFunction& factor) { return vanishes(factor); });
    return factors;
  }

  /// For a form without a true pole at the image. That is then the limit of nearby images, which
  /// is a Taylor coefficient of their regular part.
  std::optional<Expression> as_limit(const Expression& expression) const {
    const Ring numbers(constants_, {});
    const std::optional<Expression> moved =
        Homomorphism(constants_, nearby_()).quick_image(expression);
    if (!moved) {
      return std::nullopt;
    }
    OrderedPole series = PoleAlong(RationalFunction::symbol(numbers, distance()))(*moved);
    if (series.order > tuning::most_order_of_a_limit) {
      return std::nullopt;
    }
    for (long k = 1; k <= series.order; ++k) {
      series.regular =
          partial_derivative(series.regular, distance()) / RationalFunction(numbers, k);
    }
    const std::optional<Expression> limit =
        Homomorphism(constants_, values_in_leaves({{distance(), {numbers, 0}}}))
            .quick_image(series.regular);
    return limit && series.order < 0 ? Expression(constants_) : limit;
  }

  /// The `first` pole that was met may be one that cancels, so a true divisor names itself.
  [[noreturn]] void refuse_at(const Expression& divisor, const Degenerate& first) const {
    if (divisor.is_term()) {
      of_leaf_(divisor.function().inverse());
    }
    throw first;
  }

  /// The image of a part that has a pole, if that shows without a long expansion. Throws the pole
  /// if it is a true one.
  std::optional<Expression> without_expanding(const Expression& expression,
                                              const Degenerate& pole) const {
    const std::vector<RationalFunction> zeros = vanishing_factors(expression);
    const Expression pivoted = with_pivots(expression, zeros);
    Expression rewritten = pivoted;
    for (const RationalFunction& zero : zeros) {
      rewritten = PoleAlong(zero).times_power(rewritten, 0);
    }
    if (std::optional<Expression> image = quick_image(rewritten)) {
      return image;
    }
    const std::vector<Expression> divisors = vanishing_divisors(rewritten);
    if (const std::optional<std::size_t> first = first_true_divisor(expression, divisors)) {
      refuse_at(divisors[*first], pole);
    }
    const auto poles =
        nearby_ ? within_budget(tuning::great_effort, [&] { return poles_of(expression); })
                : std::nullopt;
    for (const Factor& own : poles.value_or(std::vector<Factor>())) {
      if (vanishes(RationalFunction(own.base))) {
        refuse_at(RationalFunction(own.base), pole);
      }
    }
    const auto limit = [&] { return unless_degenerate([&] { return as_limit(pivoted); }); };
    return poles ? within_budget(tuning::great_effort, limit).value_or(std::nullopt) : std::nullopt;
  }

  std::vector<Expression> vanishing_divisors(const Expression& expression) const {
    std::vector<Expression> divisors;
    for (const Expression& node : expression.nodes()) {
      if (node.exponent() < 0) {
        divisors.push_back(node.operands()[0]);
      }
      for (const auto& [base, exponent] : node.function().factors()) {
        if (exponent < 0 || node.kind() == Expression::Kind::dlog) {
          divisors.emplace_back(RationalFunction(base));
        }
      }
    }
    std::erase_if(divisors, [&](const Expression& divisor) { return !vanishes(divisor); });
    return divisors;
  }

  /// A part has a pole. A long expansion is the last resort to tell whether the whole has one.
  Expression after_cancelling(const Expression& expression, const Degenerate& pole) {
    std::optional<Form> form = try_to_expand(expression, Effort::slight);
    if (!form) {
      if (!is_thorough_) {
        throw pole;
      }
      if (const std::optional<Expression> image = without_expanding(expression, pole)) {
        return *image;
      }
      form = has_too_large_a_denominator(expression) ? std::nullopt
                                                     : try_to_expand(expression, Effort::great);
    }
    if (!form) {
      throw Error("in a part of the form ", pole.what(),
                  ", and that part is too large to tell if this cancels");
    }
    Expression total(constants_);
    for (const Expression& term : Expression(*form).summands()) {
      total = total + of_leaf_(term);
    }
    return total;
  }

  Constants constants_;
  LeafMap of_leaf_;
  std::function<LeafMap()> nearby_;
  bool is_thorough_ = true;
  NodeMemo<Expression> known_;
};

/// dlog f, without the differentials of the constants.
Expression dlog_with_constants(const RationalFunction& function, const Symbols& constants) {
  if (function.is_zero()) {
    throw Degenerate("the argument of a dlog becomes 0");
  }
  if (!function.holds_any(constants)) {
    return Expression::dlog(function);
  }
  return dlog(function, constants);
}

/// The image of a polynomial times `cofactor`, with a summand for each term.
Expression term_by_term(const Polynomial& polynomial, const Substitution& images,
                        const RationalFunction& cofactor) {
  std::vector<Expression> summands;
  for (const Term& term : polynomial.terms()) {
    summands.emplace_back(
        RationalFunction(Polynomial(polynomial.ring(), {&term, 1})).substituted(images) * cofactor);
  }
  return Expression::sum(cofactor.ring().constants(), summands);
}

/// The image of a factor is multiplied out only if that is not much more work than to read it.
Expression composed(const RationalFunction& function, const Substitution& images) {
  RationalFunction plain = function.unit();
  std::vector<Factor> growing;
  for (const auto& [base, exponent] : function.factors()) {
    const RationalFunction factor = RationalFunction(base).power(exponent);
    if (const auto image = within_budget(tuning::work_for_an_image +
                                             tuning::work_for_a_word_of_an_image * base.words(),
                                         [&] { return factor.substituted(images); })) {
      plain = std::move(plain) * *image;
    } else {
      growing.push_back({base, exponent});
    }
  }
  if (growing.size() == 1 && growing[0].exponent == 1) {
    return term_by_term(growing[0].base, images, plain);
  }
  Expression result = plain;
  for (const auto& [base, exponent] : growing) {
    const Expression image = term_by_term(base, images, RationalFunction(plain.ring(), 1));
    if (exponent < 0 && is_zero(image)) {
      throw Degenerate("there is a pole at these values: a denominator becomes 0");
    }
    result = result * image.power(exponent);
  }
  return result;
}

/// Each simple pole x·dx of the term becomes the dlog of the image of x.
Expression pulled_back_term(const Expression& term, const Substitution& images,
                            const Symbols& constants) {
  RationalFunction rest = term.function();
  Expression volume = RationalFunction(rest.ring(), 1);
  for (const Symbol& symbol : term.differentials()) {
    const RationalFunction own = RationalFunction::symbol(rest.ring(), symbol);
    const auto found = images.find(symbol);
    const RationalFunction image =
        Form(found == images.end() ? own : found->second).over(term.constants()).coefficient({});
    if (order_of_pole(rest, symbol) == 1 && !image.is_zero()) {
      rest = rest * own;
      volume = volume * dlog_with_constants(image, constants);
    } else {
      volume = volume * Expression(exterior_derivative(Form(image), constants));
    }
  }
  return composed(rest, images) * volume;
}

/// Each factor gets its values before the sum, whose common denominator could be huge.
Form dlog_at(const RationalFunction& function, const Substitution& values) {
  Form total(function.ring().constants());
  for (const auto& [base, exponent] : function.factors()) {
    total += evaluated(dlog(RationalFunction(base).power(exponent)), values);
  }
  return total;
}

LeafMap values_in_leaves(Substitution values) {
  Symbols given;
  for (const auto& entry : values) {
    given.push_back(entry.first);
  }
  return [given, values = std::move(values)](const Expression& leaf) {
    if (!leaf.function().holds_any(given)) {
      return leaf;
    }
    const RationalFunction one(leaf.function().ring(), 1);
    return leaf.is_term()
               ? composed(leaf.function(), values) * Expression(one, leaf.differentials())
               : Expression(dlog_at(leaf.function(), values));
  };
}

LeafMap pullback_of_leaves(Substitution images, Symbols constants) {
  return [images = std::move(images), constants = std::move(constants)](const Expression& leaf) {
    return leaf.is_term() ? pulled_back_term(leaf, images, constants)
                          : dlog_with_constants(leaf.function().substituted(images), constants);
  };
}

/// Each image moves by a small multiple of the `distance`.
Substitution moved_off(Substitution images) {
  Random random(images.size());
  for (auto& [symbol, image] : images) {
    const RationalFunction slope(image.ring(), 1 + static_cast<long>(random.below(1000)));
    image = image + slope * RationalFunction::symbol(image.ring(), distance());
  }
  return images;
}

} // namespace

Expression over(const Expression& expression, const Constants& constants) {
  if (expression.constants() == constants) {
    return expression;
  }
  Form(expression.constants()).over(constants); // Refuses fields that do not mix.
  return Homomorphism(constants, [&](const Expression& leaf) {
    const RationalFunction image =
        leaf.function().in(Ring(constants, leaf.function().ring().symbols()));
    return leaf.is_term() ? Expression(image, leaf.differentials())
                          : dlog_with_constants(image, {});
  })(expression);
}

Expression mapped(const Expression& expression, const Constants& constants,
                  const std::function<RationalFunction(const RationalFunction&)>& map) {
  return Homomorphism(constants, [&](const Expression& leaf) {
    Expression image(constants);
    const Form form = expanded(leaf);
    for (const auto& [differentials, coefficient] : form.terms()) {
      image = image + Expression(map(coefficient), differentials);
    }
    return image;
  })(expression);
}

Expression evaluated(const Expression& expression, const Substitution& values) {
  const Constants constants = field_of(expression.constants(), values);
  const auto nearby = [&] { return values_in_leaves(moved_off(values)); };
  return with_numbers_reduced(
      Homomorphism(constants, values_in_leaves(values), nearby)(over(expression, constants)));
}

Expression pullback(const Expression& expression, const Substitution& images,
                    const Symbols& constants) {
  const Constants field = field_of(expression.constants(), images);
  const auto nearby = [&] {
    Symbols with_distance = constants;
    with_distance.push_back(distance());
    return pullback_of_leaves(moved_off(images), with_distance);
  };
  return Homomorphism(field, pullback_of_leaves(images, constants),
                      nearby)(over(expression, field));
}

bool depends_on(const Expression& expression, const Symbol& symbol) {
  const auto other = RationalFunction::symbol(Ring(expression.constants(), {}), Symbol("#other"));
  return !(pullback(expression, {{symbol, other}}) == expression);
}

Expression expanded_where_possible(const Expression& expression) {
  if (!has_too_large_a_denominator(expression)) {
    if (const std::optional<Form> form = try_to_expand(expression, Effort::great)) {
      return *form;
    }
  }
  std::vector<Expression> operands;
  for (const Expression& operand : expression.operands()) {
    operands.push_back(expanded_where_possible(operand));
  }
  return expression.with_operands(expression.constants(), operands);
}

} // namespace pushforward
