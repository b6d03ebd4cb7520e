// The routes of dlog_routes.cpp take the given form as a black box. Over a field that cannot be
// sampled, the linear system of the first route is solved in exact arithmetic.
#include "fractions/dlog_forms.hpp"

#include <algorithm>

#include "forms/identity.hpp"
#include "forms/word_points.hpp"
#include "fractions/combination.hpp"
#include "fractions/crossings.hpp"
#include "fractions/dlog_routes.hpp"
#include "fractions/expression_box.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

/// What `follow` finds in a search whose one form is the given one.
template <class Follow>
std::optional<Expression> by_sampling(const Expression& form, const std::vector<Factor>& factors,
                                      Shape shape, Random random, const Follow& follow) {
  long degree = -form.degree();
  for (const Factor& pole : factors) {
    degree += pole.base.total_degree();
  }
  const Poles poles(form.symbols(), factors, std::max(degree, 0L));
  const FormBox own = box_of(form, poles.symbols);
  DerivedBox box = mixture_of(own, random);
  Primes primes(form.constants().characteristic(), random.fork());
  const Arrangement arrangement(primes.next(), poles);
  return follow(Search{
      box, {&own, 1}, poles, arrangement, primes, random, shape, tuning::most_for_a_given_form});
}

std::optional<Expression> only_item(const Route& route, const Search& search) {
  const std::optional<Sums> sums = route.follow(search);
  return sums ? std::optional(sums->items[0]) : std::nullopt;
}

/// Repeats a guess that has bad luck or differs from the form.
template <class Guess>
std::optional<Expression> checked(const Expression& form, const Guess& guess) {
  Random random(form.digest());
  const auto attempt = [&] {
    std::optional<Expression> found = guess(random.fork());
    if (found && !(*found == form)) {
      throw Unlucky("a guessed combination of dlogs differs from the form");
    }
    return found;
  };
  return unless_unlucky([&] {
    return with_attempts(tuning::attempts_at_a_part, [&] { return as_bad_luck(attempt); });
  });
}

bool are_simple(const std::vector<Factor>& poles) {
  return std::ranges::all_of(poles, [](const Factor& pole) { return pole.exponent == 1; });
}

std::optional<Expression> in_exact_arithmetic(const Expression& form,
                                              const std::vector<Factor>& poles, Random random) {
  const auto products = Crossings().cliques(poles, form.degree(), form.degree(),
                                            tuning::terms_of_a_quick_ansatz / 10);
  if (!products) {
    return std::nullopt;
  }
  const DlogProducts write(poles);
  std::vector<Expression> terms;
  for (const Subset& product : *products) {
    terms.push_back(write(RationalFunction(Ring(form.constants(), {}), 1), product));
  }
  return exact_combination(form, terms, random);
}

} // namespace

std::optional<Expression> dlog_combination(const Expression& form,
                                           const std::vector<Factor>& poles) {
  if (!are_simple(poles)) {
    return std::nullopt;
  }
  return checked(form, [&](Random random) {
    return can_be_sampled(form.constants())
               ? by_sampling(form, poles, Shape::fractions, random,
                             std::bind_front(only_item, products_of_dlogs))
               : in_exact_arithmetic(form, poles, random);
  });
}

std::vector<Expression> short_sums_of_dlogs(const Expression& form) {
  std::vector<Expression> found;
  const auto add = [&](const std::vector<Factor>& poles, const auto& follow) {
    const auto guess = [&](Random random) {
      return by_sampling(form, poles, Shape::shortest, random, follow);
    };
    if (std::optional<Expression> sum = checked(form, guess)) {
      found.push_back(std::move(*sum));
    }
  };
  if (const std::optional<std::vector<WrittenDlogs>> written = written_dlogs(form)) {
    add({}, std::bind_front(with_fused_dlogs, *written));
  }
  if (const std::vector<Factor> poles = poles_of(form); are_simple(poles)) {
    for (const Route* route : {&products_of_dlogs, &fibration}) {
      add(poles, [route](const Search& search) {
        return std::isinf(route->cost(search)) ? std::nullopt : only_item(*route, search);
      });
    }
  }
  return found;
}

std::optional<Expression> as_written_in_dlogs(const Expression& form,
                                              const std::vector<Factor>& poles) {
  const std::optional<std::vector<WrittenDlogs>> written = written_dlogs(form);
  if (!written) {
    return std::nullopt;
  }
  FactorTable table;
  std::map<const void*, std::uint32_t> numbers;
  for (const Factor& pole : poles) {
    numbers.emplace(table.factors_of(pole.base)[0].base.raw(), numbers.size());
  }
  // As a form in the symbols of the dlogs, which are numbered like the poles.
  Form formal(form.constants());
  for (const auto& [coefficient, arguments] : *written) {
    Form product = coefficient;
    for (const RationalFunction& argument : arguments) {
      Form sum(form.constants());
      for (const auto& [base, exponent] : table.factors_of(argument)) {
        if (!numbers.contains(base.raw())) {
          return std::nullopt;
        }
        sum += Form(RationalFunction(coefficient.ring(), exponent),
                    {Symbol(std::to_string(numbers.at(base.raw())))});
      }
      product = product * sum;
    }
    formal += product;
  }
  const DlogProducts write(poles);
  Expression total(form.constants());
  for (const auto& [names, coefficient] : formal.terms()) {
    Subset product;
    for (const Symbol& name : names) {
      product.push_back(static_cast<std::uint32_t>(std::stoul(name.name())));
    }
    total = total + write(coefficient, product);
  }
  return total;
}

} // namespace pushforward
