// Identity testing by evaluation (Schwartz, "Fast probabilistic algorithms for verification of
// polynomial identities", 1980). Each question goes from the cheapest step to the dearest: a point
// modulo a prime, a slight expansion, and so many more such points that a bound on the size of the
// form makes an error negligible. Where that bound is too high for a word, a longer expansion
// follows, and then one point in a very large field.
#include "forms/identity.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "forms/expansion.hpp"
#include "forms/point_values.hpp"
#include "forms/reduced_form.hpp"
#include "forms/wedges.hpp"
#include "forms/word_points.hpp"
#include "support/budget.hpp"
#include "support/limits.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

/// Bounds the degree of the numerator plus that of the denominator.
double degree_bound_of(const Expression& expression) {
  std::unordered_map<const void*, double> degrees;
  for (const Expression& node : expression.nodes()) {
    double degree = node.degree();
    for (const auto& [base, exponent] : node.function().factors()) {
      degree += 2 * static_cast<double>(std::labs(exponent) * base.total_degree());
    }
    for (const Expression& operand : node.operands()) {
      degree += 2 * static_cast<double>(std::labs(node.exponent())) * degrees.at(operand.address());
    }
    degrees.emplace(node.address(), degree);
  }
  return degrees.at(expression.address());
}

/// What `look` sees at a point that is generic for so many polynomials of the expression's degree.
template <class Look>
auto at_a_generic_point(const Expression& expression, double polynomials,
                        const std::optional<Symbol>& line, const Look& look) {
  const double safety_bits = error_bits + std::log2(2 * tuning::tries_for_a_point);
  const double bits = safety_bits + std::log2(polynomials * (degree_bound_of(expression) + 1));
  Random random(~expression.digest());
  return Redraws(tuning::tries_for_a_point)([&] {
    PointValues<FunctionField> point =
        generic_point(expression.constants(), bits, random.fork(), line);
    return look(point);
  });
}

bool is_too_large(const std::vector<Factor>& factors) {
  return !within_budget(HUGE_VAL, [&] { return check_expansion(factors); });
}

std::vector<Factor> each_once(const std::vector<Polynomial>& bases) {
  std::vector<Factor> factors;
  factors.reserve(bases.size());
  for (const Polynomial& base : bases) {
    factors.push_back({base, 1});
  }
  return factors;
}

/// A 0-form itself, and otherwise a few of the coefficients.
std::vector<Expression> some_coefficients(const Expression& expression) {
  const Symbols symbols = expression.symbols();
  const auto degree = static_cast<std::size_t>(expression.degree());
  if (degree == 0) {
    return {expression};
  }
  Random random(expression.digest());
  std::vector<Expression> found;
  for (int k = 0; k < tuning::coefficients_to_look_at && degree <= symbols.size(); ++k) {
    Symbols chosen = symbols;
    while (chosen.size() > degree) {
      chosen.erase(chosen.begin() + static_cast<std::ptrdiff_t>(random.below(chosen.size())));
    }
    found.push_back(coefficient(expression, chosen));
  }
  return found;
}

bool looks_too_large(const Expression& expression) {
  return is_too_large(each_once(apparent_poles(expression)));
}

/// Adding fractions whose common denominator is too large would only use up the budget.
std::optional<Form> expansion_within_reach(const Expression& expression) {
  const auto hopeless = within_budget(HUGE_VAL, [&] {
    return looks_too_large(expression) &&
           std::ranges::any_of(some_coefficients(expression), looks_too_large);
  });
  return hopeless.value_or(true) ? std::nullopt : try_to_expand(expression, Effort::moderate);
}

/// The support of a sum of terms that all have other differentials, so that none can cancel.
std::optional<std::vector<Symbols>> support_of_unlike_terms(const Expression& expression) {
  std::vector<Symbols> support;
  for (const Expression& summand : expression.summands()) {
    if (!summand.is_term()) {
      return std::nullopt;
    }
    support.push_back(summand.differentials());
  }
  std::ranges::sort(support);
  return std::ranges::adjacent_find(support) == support.end() ? std::optional(std::move(support))
                                                              : std::nullopt;
}

/// How often a polynomial on a line divides the denominator of a function.
long order_in_denominator(const Polynomial& divisor, const RationalFunction& function,
                          const Symbol& line) {
  RationalFunction rest = function.denominator();
  long order = 0;
  for (; !contains((rest = rest / divisor).denominator().symbols(), line); ++order) {
  }
  return order;
}

using LineValues = PointValues<FunctionField>;

/// Shows `look` so many lines modulo primes that not all can err on one of so many `questions`,
/// where each does with this chance. It may say no to further lines. The field can be sampled.
template <class Look>
void on_random_lines(const Expression& expression, const Symbol& parameter, double chance,
                     std::size_t questions, const Look& look) {
  Random random(expression.digest());
  for (double bits = -std::log2(std::max<std::size_t>(questions, 1)); bits < error_bits;) {
    const Word prime = word_prime(expression.constants().characteristic(), random);
    LineValues line = generic_point(Constants(prime), 1, random.fork(), parameter);
    bits += look(line) ? -std::log2(chance) : HUGE_VAL;
  }
}

/// A form on a line and on random vectors. Determinants of functions are slow, so a combination of
/// products of dlogs is interpolated from its values where the field allows that.
RationalFunction form_on(LineValues& line, const Expression& form, const Symbol& parameter) {
  const Ring ring(line.field().ring().constants(), {parameter});
  if (form.degree() < 2 || ring.constants().is_rationals() || !can_be_sampled(ring.constants()) ||
      !written_dlogs(form)) {
    return line.contracted(form);
  }
  const PrimeField field(ring.constants().characteristic());
  const Symbols symbols = form.symbols();
  Words base;
  Words direction;
  for (const Symbol& symbol : symbols) {
    const RationalFunction own =
        line.function(RationalFunction::symbol(form.function().ring(), symbol));
    if (own.symbols() != ring.symbols()) { // The line is not one over the prime field.
      return line.contracted(form);
    }
    base.push_back(value_at(field, own, {parameter}, Words{0}).value());
    direction.push_back(
        field.subtract(value_at(field, own, {parameter}, Words{1}).value(), base.back()));
  }
  Random random(Digest().add(base).value());
  const auto [top, bottom] =
      ReducedForm(field, form, symbols)
          .dlogs_on_line(base, direction,
                         Contractions::one(field, random, symbols.size(), form.degree()));
  const auto written = [&](const Univariate& polynomial) {
    const Words words = polynomial.coefficients(polynomial.degree() + 1);
    return RationalFunction(
        Polynomial::univariate(ring, std::vector<Rational>(words.begin(), words.end())));
  };
  return written(top) / written(bottom);
}

/// On a generic line the irreducible factors stay coprime, and keep their orders. Lines modulo
/// primes are far quicker, and serve if they all agree.
std::vector<Factor> poles_on_a_line(const Expression& expression,
                                    const std::vector<Polynomial>& candidates) {
  const Symbol parameter("#line");
  std::set<std::vector<long>> votes;
  const auto vote = [&](LineValues& line) {
    const RationalFunction restricted = form_on(line, expression, parameter);
    std::vector<long> orders;
    orders.reserve(candidates.size());
    for (const Polynomial& candidate : candidates) {
      const Polynomial divisor = line.function(candidate).expanded();
      if (!RationalFunction(divisor).holds_any({parameter})) {
        throw Degenerate("a pole is constant on a random line");
      }
      orders.push_back(order_in_denominator(divisor, restricted, parameter));
    }
    votes.insert(std::move(orders));
    return votes.size() == 1;
  };
  // A line errs on a candidate if its resultant with the other factors is 0.
  const FractionHeight own = FractionHeight::of(expression, {});
  const Height others = max(own.numerator(), Height()) + own.denominator();
  Height most;
  for (const Polynomial& candidate : candidates) {
    most = max(most, Height::of(candidate, {}));
  }
  const double chance = chance_of_a_zero(expression.constants(),
                                         most.in_parameters * others + others.in_parameters * most);
  const auto on_lines = [&] {
    on_random_lines(expression, parameter, chance, candidates.size(), vote);
  };
  if (!can_be_sampled(expression.constants()) || chance > 0.25 || !unless_degenerate(on_lines) ||
      votes.size() > 1) {
    at_a_generic_point(expression, std::pow(degree_bound_of(expression) + 1, 2), parameter,
                       [&](LineValues& line) {
                         votes.clear();
                         return vote(line);
                       });
  }
  std::vector<Factor> poles;
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    if (const long order = (*votes.begin())[k]; order > 0) {
      poles.push_back({candidates[k], order});
    }
  }
  return poles;
}

/// Whether a function on a line has zeros, and all are zeros of a polynomial.
bool has_zeros_among(const RationalFunction& function, const RationalFunction& polynomial,
                     const Symbol& line) {
  const RationalFunction zeros = function.numerator();
  return zeros.holds_any({line}) && std::ranges::none_of(zeros.factors(), [&](const Factor& zero) {
           RationalFunction rest = zero.base;
           for (RationalFunction last = polynomial * rest; !(rest == last);) {
             last = std::exchange(rest, (rest / polynomial).numerator());
           }
           return rest.holds_any({line});
         });
}

} // namespace

bool is_zero(const Expression& expression) {
  if (expression.is_term()) {
    return expression.is_visibly_zero();
  }
  WordPoints points(expression);
  const auto vanishes = [&](PointValues<PrimeField>& point) {
    return point.contracted(expression) == 0;
  };
  if (!points.at_the_next(vanishes).value_or(true)) {
    return false;
  }
  if (const std::optional<Form> form = try_to_expand(expression, Effort::slight)) {
    return form->is_zero();
  }
  if (const std::optional<bool> always = points.holds_everywhere(1, vanishes)) {
    return *always;
  }
  if (const std::optional<Form> form = expansion_within_reach(expression)) {
    return form->is_zero();
  }
  return at_a_generic_point(expression, 1, {},
                            [&](auto& point) { return point.contracted(expression).is_zero(); });
}

bool operator==(const Expression& x, const Expression& y) {
  if (x.is_term() && y.is_term()) {
    return Form(x.function(), x.differentials()) == Form(y.function(), y.differentials());
  }
  if (x.degree() != y.degree()) {
    const Expression zero(common_constants(x.constants(), y.constants()));
    return is_zero(x + zero) && is_zero(y + zero);
  }
  return is_zero(x - y);
}

std::vector<Symbols> support_of(const Expression& expression) {
  if (expression.degree() == 0 || expression.is_term()) {
    return is_zero(expression) ? std::vector<Symbols>()
                               : std::vector(1, expression.differentials());
  }
  if (std::optional<std::vector<Symbols>> support = support_of_unlike_terms(expression)) {
    return std::move(*support);
  }
  const Symbols symbols = expression.symbols();
  std::set<Subset> seen;
  const auto read_off = [&](auto& point) {
    point.take_axes(symbols);
    for (const auto& [subset, value] : Interpreter(point, symbols.size())(expression)) {
      if (!point.field().is_zero(value)) {
        seen.insert(subset);
      }
    }
    return true;
  };
  const double possible = binomial(symbols.size(), expression.degree());
  std::optional<Form> form = try_to_expand(expression, Effort::slight);
  if (!form && !WordPoints(expression).holds_everywhere(possible, read_off)) {
    if (form = expansion_within_reach(expression); !form) {
      at_a_generic_point(expression, possible, {}, read_off);
    }
  }
  std::vector<Symbols> support;
  if (form) {
    for (const auto& term : form->terms()) {
      support.push_back(term.first);
    }
  } else {
    for (const Subset& subset : seen) {
      support.push_back(picked(symbols, subset));
    }
  }
  return support;
}

std::vector<Polynomial> apparent_poles(const Expression& expression) {
  FactorTable table;
  for (const Expression& node : expression.nodes()) {
    const bool is_inverse = node.kind() == Expression::Kind::power && node.exponent() < 0;
    const RationalFunction function =
        is_inverse ? expanded_function(node.operands()[0], "a divisor").inverse() : node.function();
    for (const auto& [base, exponent] : function.factors()) {
      if (exponent < 0 || node.kind() == Expression::Kind::dlog) {
        table.factors_of(base);
      }
    }
  }
  return table.all();
}

std::vector<Factor> poles_of(const Expression& expression) {
  const std::optional<Form> form =
      try_to_expand(expression, expression.is_term() ? Effort::great : Effort::slight);
  if (!form) {
    return poles_on_a_line(expression, apparent_poles(expression));
  }
  FactorTable table;
  std::map<const void*, long> orders;
  for (const auto& term : form->terms()) {
    for (const auto& [base, exponent] : table.factors_of(term.second.denominator())) {
      orders[base.raw()] = std::max(orders[base.raw()], exponent);
    }
  }
  std::vector<Factor> poles;
  for (const Polynomial& base : table.all()) {
    poles.push_back({base, orders.at(base.raw())});
  }
  return poles;
}

/// A zero of a divisor meets another pole on a line modulo p with a chance of about the product of
/// their degrees over p, so there are enough lines for degrees up to the square root of p.
std::optional<std::size_t> first_true_divisor(const Expression& expression,
                                              const std::vector<Expression>& divisors) {
  const Symbol parameter("#line");
  Subset candidates = first_subset(divisors.size());
  const auto sieve = [&](PointValues<FunctionField>& line) {
    const RationalFunction poles = form_on(line, expression, parameter).denominator();
    std::erase_if(candidates, [&](std::size_t k) {
      return !has_zeros_among(line.contracted(divisors[k]), poles, parameter);
    });
    return !candidates.empty();
  };
  const auto on_lines = [&] {
    const Word characteristic = expression.constants().characteristic();
    if (!can_be_sampled(expression.constants())) {
      return at_a_generic_point(expression, degree_bound_of(expression) + 1, parameter, sieve);
    }
    const double size = characteristic == 0 ? least_word_prime : characteristic;
    on_random_lines(expression, parameter, 1 / std::sqrt(size), 1, sieve);
    return true;
  };
  const bool is_done = !candidates.empty() && unless_degenerate([&] {
    return within_budget(tuning::great_effort, on_lines);
  });
  return is_done && !candidates.empty() ? std::optional(candidates[0]) : std::nullopt;
}

/// The other symbols get values, which can only make a pole vanish.
bool shows_pole_in(const Expression& function, const Symbols& symbols) {
  if (function.is_term()) {
    return function.function().denominator().holds_any(symbols);
  }
  if (function.constants().is_extension()) {
    return false;
  }
  Random random(function.digest());
  const Symbol parameter("#line");
  const Ring ring(Constants(word_prime(function.constants().characteristic(), random)),
                  {parameter});
  const auto draw = [&] { return RationalFunction(ring, static_cast<long>(random.next() >> 1)); };
  Substitution line;
  for (const Symbol& symbol : function.symbols()) {
    const RationalFunction base = draw();
    line.emplace(symbol, contains(symbols, symbol)
                             ? base + draw() * RationalFunction::symbol(ring, parameter)
                             : base);
  }
  const auto on_line = [&](const Polynomial& polynomial) {
    return RationalFunction(polynomial.in(Ring(ring.constants(), polynomial.ring().symbols())))
        .substituted(line)
        .in(ring);
  };
  PointValues<FunctionField> values(FunctionField(ring), on_line, draw);
  return unless_degenerate([&] {
           return within_budget(tuning::moderate_effort, [&] {
             return values.contracted(function).denominator().holds_any({parameter});
           });
         })
      .value_or(false);
}

bool has_too_large_a_denominator(const Expression& expression) {
  const auto is_past_limit = [](const Expression& function) {
    return looks_too_large(function) && is_too_large(poles_of(function));
  };
  const auto verdict = within_budget(HUGE_VAL, [&] {
    return !expression.is_term() && !try_to_expand(expression, Effort::slight) &&
           looks_too_large(expression) &&
           std::ranges::any_of(some_coefficients(expression), is_past_limit);
  });
  return verdict.value_or(false);
}

} // namespace pushforward
