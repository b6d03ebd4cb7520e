// Each way to rewrite the form gets a budget, and the one with the shortest readable text wins. The
// ways that see only the form's values are guesses, so a winner is first compared with the form.
#include "fractions/short_form.hpp"

#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/printing.hpp"
#include "forms/word_points.hpp"
#include "fractions/dlog_forms.hpp"
#include "fractions/expression_box.hpp"
#include "fractions/partial_fractions.hpp"
#include "fractions/splitting.hpp"
#include "support/budget.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

std::size_t text_length(const Expression& form) {
  return unless<TooLarge>([&] { return readable_text(form).size(); }).value_or(SIZE_MAX);
}

/// A polynomial of a high degree is left as it is, since nothing would end its factoring.
RationalFunction with_quick_factors(const RationalFunction& function, FactorTable& table) {
  RationalFunction quick = function.unit();
  RationalFunction slow = function.power(0);
  for (const auto& [base, exponent] : function.factors()) {
    RationalFunction& side = base.total_degree() <= tuning::degree_quick_to_factor ? quick : slow;
    side = std::move(side) * RationalFunction(base).power(exponent);
  }
  return within_budget(tuning::great_effort, [&] { return table.factored(quick) * slow; })
      .value_or(function);
}

class Shortest {
public:
  explicit Shortest(const Expression& form)
      : form_(form), best_(form), length_(text_length(form)) {}

  Expression result(const Kernel& kernel) {
    offer(form_);
    if (can_be_sampled(form_.constants()) && !form_.symbols().empty()) {
      attempt(effort_to_search(), [&] { try_dlogs(); });
      attempt(effort_to_search(), [&] { try_each_coefficient(); });
    }
    attempt(effort_to_expand(), [&] { try_expanding(); });
    attempt(effort_to_expand(), [&] { offer(partial_fractions(kernel, form_)); });
    return best_;
  }

private:
  double effort_to_search() const {
    return std::clamp(tuning::values_over_expansion * tuning::work_for_a_character *
                          static_cast<double>(length_),
                      tuning::moderate_effort, tuning::great_effort);
  }

  /// Where the values have been searched, a long expansion is unlikely to end in a shorter text.
  double effort_to_expand() const {
    return std::clamp(tuning::work_for_a_character * static_cast<double>(length_),
                      can_be_sampled(form_.constants()) ? tuning::slight_effort
                                                        : tuning::moderate_effort,
                      tuning::moderate_effort);
  }

  /// A way that fails leaves the best one so far.
  template <class Way> void attempt(double effort, const Way& way) {
    within_budget(effort,
                  [&] { return unless<CannotSample>([&] { return unless_unlucky(way); }); });
  }

  /// Each summand has its function factored where that is no longer.
  Expression with_factors(const Expression& form) {
    Expression total(form.constants());
    for (const Expression& summand : form.summands()) {
      Expression::Factors factors = summand.factors();
      factors.function = with_quick_factors(factors.function, table_);
      const Expression factored = Expression::product(std::move(factors));
      total = total + (text_length(factored) <= text_length(summand) ? factored : summand);
    }
    return total;
  }

  void offer(const Expression& candidate) {
    const Expression factored = with_factors(candidate);
    if (const std::size_t length = text_length(factored); length < length_ && factored == form_) {
      best_ = factored;
      length_ = length;
    }
  }

  void try_expanding() {
    const Form whole = expanded(form_);
    offer(whole);
    offer(whole.mapped([](const RationalFunction& function) {
      return function.numerator().expanded() / function.denominator();
    }));
  }

  void try_dlogs() {
    if (form_.degree() > 0) {
      for (const Expression& sum : short_sums_of_dlogs(form_)) {
        offer(sum);
      }
    }
  }

  /// Gives up as soon as the coefficients so far are longer than the best way.
  void try_each_coefficient() {
    const Symbols symbols = form_.symbols();
    const std::vector<Symbols> support = support_of(form_);
    if (support.size() > tuning::coefficients_to_shorten) {
      return;
    }
    const FormBox values = box_of(form_, symbols);
    const Prospects prospects{apparent_poles(form_), Zeros::if_small};
    Random random(form_.digest());
    Expression total(form_.constants());
    for (const Symbols& differentials : support) {
      DerivedBox box = coefficient_of(values, differentials, tuning::most_for_a_given_form);
      Primes primes(form_.constants().characteristic(), random.fork());
      const Reconstruction single(box, symbols, primes, random, prospects);
      const std::optional<Expression> sum =
          in_few_products(box, single, primes, random.fork(), HUGE_VAL);
      const Expression volume(RationalFunction(Ring(form_.constants(), {}), 1), differentials);
      for (const Expression& summand :
           (sum ? *sum : coefficient(form_, differentials)).summands()) {
        total = total + summand * volume;
      }
      if (total = with_factors(total); text_length(total) >= length_) {
        return;
      }
    }
    offer(total);
  }

  const Expression& form_;
  Expression best_;
  std::size_t length_;
  FactorTable table_;
};

} // namespace

Expression short_form(const Kernel& kernel, const Expression& form) {
  return is_zero(form) ? Expression(form.constants()) : Shortest(form).result(kernel);
}

Expression factored_product(const Kernel& kernel, const Expression& product) {
  FactorTable table;
  return product.is_term() ? Expression(with_quick_factors(product.function(), table))
                           : short_form(kernel, product);
}

} // namespace pushforward
