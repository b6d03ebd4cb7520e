// A form that is written in dlogs, or equals a combination of them, stays such a combination.
// Any other form is written in the differentials of independent linear poles, and each coefficient
// is decomposed (decomposition.cpp). A pole that has its own differential beside it then makes a
// dlog.
#include "fractions/partial_fractions.hpp"

#include <algorithm>

#include "forms/calculus.hpp"
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/wedges.hpp"
#include "forms/word_points.hpp"
#include "fractions/combination.hpp"
#include "fractions/decomposition.hpp"
#include "fractions/dlog_forms.hpp"
#include "fractions/expression_box.hpp"
#include "fractions/shape_search.hpp"
#include "support/budget.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// A 0-form with its products multiplied out, as far as that adds no fractions together.
Expression distributed(const Expression& function) {
  const auto times = [](const Expression& x, const Expression& y) {
    Expression total(x.constants());
    check_coefficient_count(static_cast<double>(x.summands().size() * y.summands().size()));
    for (const Expression& left : x.summands()) {
      for (const Expression& right : y.summands()) {
        total = total + left * right;
      }
    }
    return total;
  };
  Expression result = function.function();
  if (function.kind() == Expression::Kind::sum) {
    result = Expression(function.constants());
    for (const Expression& summand : function.operands()) {
      result = result + distributed(summand);
    }
  } else if (function.kind() == Expression::Kind::product) {
    for (const Expression& operand : function.operands()) {
      result = times(result, distributed(operand));
    }
  } else if (function.kind() == Expression::Kind::power && function.exponent() > 0) {
    const Expression base = distributed(function.operands()[0]);
    for (long k = 0; k < function.exponent(); ++k) {
      result = times(result, base);
    }
  } else {
    result = expanded(function);
  }
  return result;
}

bool has_pole(const RationalFunction& term, const Polynomial& pole) {
  return (term.denominator() / pole).is_polynomial();
}

/// Fractions with this sum. An expanded fraction with many linear poles may be a short sum, which
/// its values show with far less work than the relations between all those poles.
std::vector<Expression> apart_by_values(const Expression& term) {
  const std::vector<Factor>& factors = term.function().factors();
  long below = 0;
  double words = 0;
  for (const auto& [base, exponent] : factors) {
    below += exponent < 0 ? base.total_degree() : 0;
    words += exponent > 0 ? base.words() : 0;
  }
  const Symbols symbols = term.symbols();
  if (below < tuning::many_poles_of_a_fraction || words < static_cast<double>(below) ||
      symbols.size() < 2 || !can_be_sampled(term.constants())) {
    return {term};
  }
  const auto search = [&]() -> std::optional<Expression> {
    const std::vector<Polynomial> poles = apparent_poles(term);
    if (std::ssize(poles) < tuning::many_poles_of_a_fraction) {
      return std::nullopt;
    }
    Random random(term.digest());
    DerivedBox box = coefficient_of(box_of(term, symbols), {}, tuning::most_for_a_given_form);
    Primes primes(term.constants().characteristic(), random.fork());
    const Reconstruction single(box, symbols, primes, random, {poles});
    Expression sum = shortest_shape(box, {}, single, Shape::fractions, primes, random,
                                    tuning::most_for_a_given_form)
                         .items[0];
    return sum == term ? std::optional(sum) : std::nullopt;
  };
  const auto found =
      within_budget(tuning::values_over_expansion * tuning::work_for_a_character * words *
                        static_cast<double>(below),
                    [&] { return unless<CannotSample>([&] { return unless_unlucky(search); }); });
  return found && *found ? (*found)->summands() : std::vector{term};
}

class PartialFractions {
public:
  PartialFractions(const Kernel& kernel, const Expression& form)
      : kernel_(kernel), form_(form), ring_(form.constants(), form.symbols()),
        poles_(poles_of(form)), all_(true_poles_first()), decomposition_(&kernel, ring_, all_) {}

  Expression result() {
    if (form_.degree() == 0) {
      const std::vector<RationalFunction> terms = of_function(form_);
      return Expression::sum(ring_.constants(), {terms.begin(), terms.end()});
    }
    if (std::optional<Expression> combination = as_written_in_dlogs(form_, poles_)) {
      return *combination;
    }
    const PoleCoordinates frame = PoleCoordinates::greedy(ring_, poles_);
    if (frame.poles().size() < poles_.size()) {
      if (std::optional<Expression> combination = dlog_combination(form_, poles_)) {
        return *combination;
      }
    }
    // Curved poles that cancel would go through each step, and are gone from the expansion.
    if (all_.size() > poles_.size() && !has_only_linear_poles() && written_dlogs(form_)) {
      if (const std::optional<Form> whole = try_to_expand(form_, Effort::great)) {
        return partial_fractions(kernel_, *whole);
      }
    }
    // The differentials of the poles suit most forms. Those of the symbols may suit one that was
    // written in them.
    Expression in_poles = in_frame(frame);
    const std::vector<Expression> given = form_.summands();
    if (!std::ranges::all_of(given, std::mem_fn(&Expression::is_term)) ||
        as_written_in_dlogs(in_poles, poles_)) {
      return in_poles;
    }
    const Expression in_symbols = in_frame(PoleCoordinates::greedy(ring_, {}));
    return in_poles.summands().size() < in_symbols.summands().size() ? in_poles : in_symbols;
  }

private:
  bool has_only_linear_poles() const {
    return std::ranges::all_of(poles_,
                               [](const Factor& pole) { return pole.base.total_degree() == 1; });
  }

  /// Poles that cancel come last, so that no relation keeps them.
  std::vector<Polynomial> true_poles_first() const {
    std::vector<Polynomial> all;
    for (const Factor& pole : poles_) {
      all.push_back(pole.base.in(ring_));
    }
    for (const Polynomial& apparent : apparent_poles(form_)) {
      if (const Polynomial own = apparent.in(ring_); std::ranges::find(all, own) == all.end()) {
        all.push_back(own);
      }
    }
    return all;
  }

  std::vector<RationalFunction> of_function(const Expression& function) {
    std::vector<RationalFunction> terms;
    for (const Expression& whole : distributed(function).summands()) {
      for (const Expression& term : apart_by_values(whole)) {
        terms.push_back(term.function());
      }
    }
    terms = decomposition_(terms);
    // Beside curved poles, a pole that cancels may survive. Its fractions are then added.
    bool were_added = false;
    for (std::size_t j = poles_.size(); j < all_.size(); ++j) {
      const auto first =
          std::stable_partition(terms.begin(), terms.end(), [&](const RationalFunction& term) {
            return !has_pole(term, all_[j]);
          });
      if (first != terms.end()) {
        const RationalFunction sum = std::accumulate(first + 1, terms.end(), *first);
        terms.erase(first, terms.end());
        terms.push_back(sum);
        were_added = true;
      }
    }
    terms = were_added ? decomposition_(terms) : terms;
    return has_only_linear_poles() ? terms : independent_fractions(terms);
  }

  /// The form in the differentials of some independent linear poles, and of the symbols that stay.
  Expression in_frame(const PoleCoordinates& coordinates) {
    std::vector<RationalFunction> basis;
    for (const Polynomial& pole : coordinates.poles()) {
      basis.emplace_back(pole.in(ring_));
    }
    std::vector<std::size_t> slots = coordinates.new_slots();
    for (const std::size_t slot : coordinates.kept_slots()) {
      slots.push_back(slot);
      basis.emplace_back(Polynomial::variable(ring_, slot));
    }
    Coframe coframe;
    const std::vector<Polynomial> old = coordinates.old_symbols();
    for (std::size_t slot = 0; slot < old.size(); ++slot) {
      const Polynomial& symbol = old[slot];
      for (std::uint32_t k = 0; k < slots.size(); ++k) {
        if (symbol.degrees()[slots[k]] > 0) {
          coframe[ring_.symbol(slot)].emplace(
              Subset{k}, RationalFunction(symbol.derivative(slots[k]).in(ring_)));
        }
      }
    }
    Expression total(ring_.constants());
    for (const auto& [subset, coefficient] : coefficients(form_, coframe)) {
      for (const RationalFunction& fraction : of_function(coefficient)) {
        total = total + times_differentials(fraction, subset, basis);
      }
    }
    return total;
  }

  static Expression times_differentials(RationalFunction fraction, const Subset& subset,
                                        const std::vector<RationalFunction>& basis) {
    Expression volume = fraction.power(0);
    for (const std::uint32_t k : subset) {
      const bool is_pole = has_pole(fraction, basis[k].expanded());
      fraction = is_pole ? fraction * basis[k] : fraction;
      volume = volume * (is_pole ? Expression::dlog(basis[k])
                                 : Expression(exterior_derivative(Form(basis[k]))));
    }
    return fraction * volume;
  }

  const Kernel& kernel_;
  const Expression& form_;
  Ring ring_;
  std::vector<Factor> poles_;
  std::vector<Polynomial> all_;
  Decomposition decomposition_;
};

} // namespace

Expression partial_fractions(const Kernel& kernel, const Expression& expression) {
  return is_zero(expression) ? Expression(expression.constants())
                             : PartialFractions(kernel, expression).result();
}

Expression with_dlogs_shown(const Expression& expression) {
  // A product of p dlogs falls off like the inverse p-th power.
  bool has_compound_pole = false;
  for (const Expression& term : expression.summands()) {
    long degree = 0;
    for (const auto& [base, exponent] : term.function().factors()) {
      degree += exponent * base.total_degree();
      has_compound_pole = has_compound_pole || (exponent < 0 && base.size() > 1);
      if (exponent < -1 || (exponent < 0 && base.total_degree() > tuning::most_degree_to_show)) {
        return expression;
      }
    }
    if (!term.is_term() || term.degree() == 0 || degree > -term.degree()) {
      return expression;
    }
  }
  const auto found = within_budget(tuning::work_for_showing_dlogs, [&] {
    const std::vector<Factor> poles =
        has_compound_pole ? poles_of(expression) : std::vector<Factor>();
    return poles.empty() || binomial(poles.size(), expression.degree()) > tuning::most_dlogs_to_show
               ? std::nullopt
               : dlog_combination(expression, poles);
  });
  return found && *found && (*found)->summands().size() <= expression.summands().size()
             ? **found
             : expression;
}

} // namespace pushforward
