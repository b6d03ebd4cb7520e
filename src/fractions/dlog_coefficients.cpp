// A coefficient of a product of dlogs is a minor of their gradients. For the cells of a positive
// geometry that is a product of powers of the arguments' own factors, which one line shows, while
// an expansion of the minor has millions of terms on its way. So each minor is reconstructed from
// its values, and then compared with them at enough other points.
#include "fractions/dlog_coefficients.hpp"

#include "forms/expansion.hpp"
#include "forms/word_points.hpp"
#include "fractions/expression_box.hpp"
#include "reconstruct/reconstruct.hpp"
#include "support/budget.hpp"
#include "symbolic/factor_table.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

namespace {

/// The minors of linear arguments are short as they stand.
bool has_curved_dlogs(const Expression& summand) {
  const std::vector<Expression>& operands = summand.operands();
  const auto is_dlog = [](const Expression& operand) {
    return operand.kind() == Expression::Kind::dlog;
  };
  const auto is_curved = [](const Expression& dlog) {
    return std::ranges::any_of(dlog.function().factors(),
                               [](const Factor& factor) { return factor.base.total_degree() > 1; });
  };
  return summand.kind() == Expression::Kind::product && operands.size() > 1 &&
         std::ranges::all_of(operands, is_dlog) && std::ranges::any_of(operands, is_curved);
}

/// The wanted minors of one product of dlogs and differentials.
class DlogMinors {
public:
  DlogMinors(const Expression& product, const std::vector<Symbols>& wanted, FactorTable& table)
      : product_(product), wanted_(wanted), table_(table), symbols_(product.symbols()),
        random_(product.digest()) {
    for (const Symbols& differentials : wanted) {
      symbols_.insert(symbols_.end(), differentials.begin(), differentials.end());
    }
    symbols_ = sorted_set(symbols_);
    box_ = box_of(product, symbols_);
    needed_for_zero_ = word_points_needed(product, static_cast<double>(wanted.size()));
  }

  Expression operator()(std::size_t index) {
    std::optional<RationalFunction> found;
    if (needed_for_zero_ && can_be_sampled(product_.constants())) {
      found = unless_unlucky(
          [&] { return within_budget(tuning::great_effort, [&] { return from_values(index); }); });
    }
    return found ? Expression(*found) : as_determinant(wanted_[index]);
  }

private:
  /// All wanted minors at a point.
  struct Check {
    PrimeField field;
    Point point;
    Words values;
  };

  /// Throws Unlucky or TooLarge.
  RationalFunction from_values(std::size_t index) {
    RationalFunction zero(Ring(product_.constants(), symbols_), 0);
    if (agrees(zero, index, needed_for_zero_.value())) {
      return zero;
    }
    for (const Expression& dlog : product_.operands()) {
      table_.factors_of(dlog.function());
    }
    Prospects prospects{table_.all(), Zeros::if_small};
    std::erase_if(prospects.likely_factors, [&](const Polynomial& factor) {
      return !std::ranges::includes(symbols_, RationalFunction(factor).symbols());
    });
    DerivedBox box = coefficient_of(box_, wanted_[index], tuning::most_for_a_minor);
    Primes primes(product_.constants().characteristic(), random_.fork());
    RationalFunction guess =
        table_.factored(reconstruct(box, symbols_, primes, random_, prospects)[0]);
    const std::optional<std::size_t> needed = word_points_needed(
        product_ - Expression(guess, wanted_[index]), static_cast<double>(wanted_.size()));
    if (!needed || !agrees(guess, index, *needed)) {
      throw Unlucky("a guessed minor differs from its values");
    }
    return guess;
  }

  bool agrees(const RationalFunction& guess, std::size_t index, std::size_t count) {
    for (int failures = 0; checks_.size() < count;) {
      const PrimeField field(word_prime(product_.constants().characteristic(), random_));
      Point point = field.random_units(random_, symbols_.size());
      if (Sample values = box_.evaluate(field, {&point, 1}, on_axes(field, symbols_, wanted_))[0]) {
        checks_.push_back({field, std::move(point), std::move(*values)});
      } else if (++failures == tuning::tries_for_a_point) {
        throw Unlucky("most points lie on a pole");
      }
    }
    return std::ranges::all_of(checks_, [&](const Check& check) {
      return value_at(check.field, guess, symbols_, check.point) == check.values[index];
    });
  }

  Expression as_determinant(const Symbols& differentials) const {
    std::vector<Expression> one_forms = product_.operands();
    for (const Symbol& symbol : product_.differentials()) {
      one_forms.emplace_back(product_.function(), Symbols{symbol});
    }
    Square<Expression> rows;
    for (const Expression& one_form : one_forms) {
      std::vector<Expression>& row = rows.emplace_back();
      for (const Symbol& symbol : differentials) {
        row.push_back(coefficient(one_form, {symbol}));
      }
    }
    return shortened(Expression::determinant(product_.constants(), rows));
  }

  Expression product_;
  const std::vector<Symbols>& wanted_;
  FactorTable& table_;
  Symbols symbols_;
  Random random_;
  FormBox box_{};
  std::optional<std::size_t> needed_for_zero_;
  std::vector<Check> checks_;
};

/// The coefficients as the wedge products give them, of which many share their work.
std::vector<Expression> plain_coefficients(const Expression& form,
                                           const std::vector<Symbols>& wanted) {
  if (wanted.size() == 1) {
    return {coefficient(form, wanted[0])};
  }
  const Symbols symbols = form.symbols();
  std::map<Symbols, Expression> all;
  for (const auto& [subset, own] : coefficients(form, coframe_of(form.constants(), symbols))) {
    all.emplace(picked(symbols, subset), own);
  }
  std::vector<Expression> found;
  for (Symbols differentials : wanted) {
    const int sign = sort_with_sign(differentials);
    const auto own = all.find(differentials);
    found.push_back(own == all.end() ? Expression(form.constants())
                                     : (sign > 0 ? own->second : -own->second));
  }
  return found;
}

} // namespace

std::vector<Expression> short_coefficients(const Expression& form,
                                           const std::vector<Symbols>& wanted) {
  std::vector<Expression> curved = form.summands();
  const auto others = std::stable_partition(curved.begin(), curved.end(), has_curved_dlogs);
  const Expression rest = Expression::sum(form.constants(), {others, curved.end()});
  curved.erase(others, curved.end());
  std::vector<Expression> found = plain_coefficients(curved.empty() ? form : rest, wanted);
  FactorTable table;
  for (const Expression& summand : curved) {
    const RationalFunction& function = summand.function();
    DlogMinors minors(
        Expression::product({function.power(0), summand.operands(), summand.differentials()}),
        wanted, table);
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      poll_interrupt();
      found[k] = found[k] + function * minors(k);
    }
  }
  // The wedge products leave a tangle of minors, which no one built.
  for (std::size_t k = 0; k < found.size() && form.degree() > 0; ++k) {
    found[k] = shortened(found[k]);
  }
  return found;
}

} // namespace pushforward
