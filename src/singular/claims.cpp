#include "singular/claims.hpp"

#include "engines/dispatch/numbers_as_symbols.hpp"
#include "forms/identity.hpp"
#include "forms/point_values.hpp"
#include "forms/printing.hpp"
#include "singular/guard.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// The constant that the found forms are of the claimed ones, if there is one.
std::optional<RationalFunction> constant_factor(const std::vector<Expression>& found,
                                                const std::vector<Expression>& claimed) {
  const auto first =
      std::ranges::find_if_not(claimed, [](const Expression& x) { return is_zero(x); });
  if (first == claimed.end()) {
    return std::nullopt;
  }
  const Expression& own = found[first - claimed.begin()];
  const Constants constants = common_constants(own.constants(), first->constants());
  const std::optional<RationalFunction> factor = unless<Error>([&] {
    PointValues<FunctionField> point = generic_point(constants, error_bits, Random(own.digest()));
    const RationalFunction bottom = point.contracted(*first);
    const RationalFunction quotient =
        Interpreter(point, first->degree()).only_coefficient(own) / bottom;
    return quotient.in(Ring(constants, {}));
  });
  const auto is_multiple = [&](const Expression& x, const Expression& y) {
    return x == factor.value() * y;
  };
  return factor && std::ranges::equal(found, claimed, is_multiple) ? factor : std::nullopt;
}

} // namespace

std::vector<Expression> claimed_forms(const JobBuilder& builder) {
  const std::optional<Argument>& given = builder.settings().equals;
  std::vector<Expression> forms = given ? given->forms() : std::vector<Expression>();
  if (given && forms.size() != builder.job().forms.size()) {
    throw Error(given->role(), " needs one form for each of the first argument, which has ",
                builder.job().forms.size(), ", but it has ", forms.size());
  }
  if (given && builder.settings().defer) {
    throw Error(R"(the option "equals" does not go with "defer", which returns no result)");
  }
  return forms;
}

Returned refutation(const std::optional<RationalFunction>& factor) {
  if (factor) {
    warn(concat("the result is ", readable_text(*factor), " times the claimed one"));
  }
  return Returned::integer(0);
}

Returned verdict(const JobBuilder& builder, const std::vector<Expression>& found,
                 const std::vector<Expression>& claimed) {
  const Substitution& numbers = builder.settings().algebraic;
  std::vector<Expression> reduced;
  for (const Expression& form : claimed) {
    const Expression own = builder.over_the_field(form);
    reduced.push_back(builder.over_the_ring(
        numbers.empty() ? own : at_numbers(own, builder.job().system.algebraic)));
  }
  const auto is_same = [](const Expression& x, const Expression& y) {
    return x.address() == y.address() || x == y;
  };
  return std::ranges::equal(found, reduced, is_same) ? Returned::integer(1)
                                                     : refutation(constant_factor(found, reduced));
}

} // namespace pushforward
