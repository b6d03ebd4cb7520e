// Each point gives a linear equation for the constants.
#include "fractions/combination.hpp"

#include "forms/identity.hpp"
#include "forms/reduced_form.hpp"
#include "forms/word_points.hpp"
#include "reconstruct/lifting.hpp"
#include "reconstruct/sampled_system.hpp"
#include "support/budget.hpp"

namespace pushforward {

namespace {

/// The constants with which functions add up to their own sum, if the later ones are to be 0.
Words constants_modulo(const PrimeField& field, const std::vector<Expression>& functions,
                       const Symbols& symbols, Random& random) {
  std::vector<ReducedForm> reduced;
  reduced.reserve(functions.size());
  for (const Expression& function : functions) {
    reduced.emplace_back(field, function, symbols);
  }
  const Contractions no_vectors = Contractions::one(field, random, symbols.size(), 0);
  const auto equation = [&] {
    const Point point = field.random_units(random, symbols.size());
    Words row;
    for (const ReducedForm& function : reduced) {
      row.push_back(function(point, no_vectors)[0]);
    }
    row.push_back(field.dot(row, Words(row.size(), 1)));
    return row;
  };
  const auto equations = [&](std::size_t /*missing*/) {
    return unless_degenerate([&] {
             return std::vector{equation(), equation()};
           })
        .value_or(std::vector<Words>());
  };
  return solve_by_sampling(field, functions.size(), 1, equations).value().front();
}

Expression sampled_combination(const Expression& sum, const std::vector<Expression>& functions,
                               Random random) {
  const Symbols symbols = sum.symbols();
  Primes primes(sum.constants().characteristic(), random.fork());
  const PrimeField first = primes.next();
  const auto residues = [&](const PrimeField& field) {
    return as_bad_luck(
        [&] { return Residues{constants_modulo(field, functions, symbols, random)}; });
  };
  const Residues known = residues(first);
  if (std::ranges::count(known[0], 1U) == std::ssize(functions)) {
    return sum;
  }
  const auto agrees = [&](const PrimeField& field, const Residues& guess) {
    return residues(field) == guess;
  };
  const Lifted numbers = lift(first, known, primes, {residues, agrees});
  Expression total(sum.constants());
  for (std::size_t k = 0; k < functions.size(); ++k) {
    total = total + RationalFunction(Ring(sum.constants(), {}), numbers[0][k]) * functions[k];
  }
  return total;
}

} // namespace

/// The solution is unique on the pivots, so it lies in the constants if the form is a combination.
std::optional<Expression> exact_combination(const Expression& form,
                                            const std::vector<Expression>& terms, Random random) {
  const Constants& constants = form.constants();
  const Random same_field = random.fork();
  const FunctionField field =
      generic_point(constants, tuning::bits_of_a_guessing_point, same_field).field();
  const auto one_equation = [&](std::size_t /*missing*/) {
    PointValues<FunctionField> point =
        generic_point(constants, tuning::bits_of_a_guessing_point, same_field, {}, random.next());
    point.draw_vectors(form.degree());
    Interpreter value_of(point, form.degree());
    Vector<FunctionField> equation;
    for (const Expression& term : terms) {
      equation.push_back(value_of.only_coefficient(term));
    }
    equation.push_back(value_of.only_coefficient(form));
    return std::vector(1, equation);
  };
  const auto found = solve_by_sampling(field, terms.size(), 1, one_equation);
  const auto is_number = [&](const RationalFunction& number) {
    return number.is_constant() && (constants.is_extension() || number.as_rational());
  };
  if (!found || !std::ranges::all_of(found->front(), is_number)) {
    return std::nullopt;
  }
  Expression total(constants);
  for (std::size_t k = 0; const RationalFunction& number : found->front()) {
    total = total + RationalFunction(number.unit().in(Ring(constants, {}))) * terms[k++];
  }
  return total;
}

std::vector<RationalFunction>
independent_fractions(const std::vector<RationalFunction>& fractions) {
  if (fractions.size() < 3 ||
      static_cast<double>(fractions.size()) > tuning::terms_of_a_quick_ansatz) {
    return fractions;
  }
  const std::vector<Expression> terms(fractions.rbegin(), fractions.rend());
  const Expression sum = Expression::sum(terms[0].constants(), terms);
  Random random(sum.digest());
  const auto guess = [&] {
    const std::optional<Expression> found =
        can_be_sampled(sum.constants()) ? sampled_combination(sum, terms, random.fork())
                                        : within_budget(tuning::moderate_effort, [&] {
                                            return exact_combination(sum, terms, random.fork());
                                          }).value_or(sum);
    if (!found || !(*found == sum)) {
      throw Unlucky("a guessed combination of fractions differs from their sum");
    }
    return *found;
  };
  const std::vector<Expression> fewer =
      unless_unlucky([&] {
        return with_attempts(tuning::attempts_at_a_part, [&] { return as_bad_luck(guess); });
      })
          .value_or(sum)
          .summands();
  std::vector<RationalFunction> independent;
  std::transform(fewer.rbegin(), fewer.rend(), std::back_inserter(independent),
                 std::mem_fn(&Expression::function));
  return independent;
}

} // namespace pushforward
