// The commands on forms.
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "forms/letters.hpp"
#include "forms/matrices.hpp"
#include "forms/series.hpp"
#include "fractions/dlog_coefficients.hpp"
#include "fractions/partial_fractions.hpp"
#include "fractions/short_form.hpp"
#include "singular/commands.hpp"
#include "singular/guard.hpp"
#include "singular/job_builder.hpp"
#include "singular/singular_kernel.hpp"

namespace pushforward::commands {

namespace {

Expression first_form(Arguments& arguments) { return arguments.take("the first argument").form(); }

/// A name that occurs nowhere is most likely misspelt.
void warn_if_unknown(const char* command, const Symbol& name, const Expression& form,
                     const Arguments& arguments) {
  if (!contains(arguments.basering().symbols(), name) && !contains(form.symbols(), name)) {
    warn(concat(command, ": ", name.name(), " is a symbol of neither the form nor the basering"));
  }
}

/// The one root of an ideal is its own sum over the roots.
Returned pullback_through_root(const Expression& form, JobBuilder builder,
                               const Symbols& constants) {
  const RingView& view = builder.view();
  if (const std::size_t roots = builder.structure(false).roots; roots != 1) {
    throw Error("the ideal must have exactly one root, but it has ", roots,
                "; pushforward sums over several");
  }
  for (const Symbol& variable : view.variables()) {
    builder.add_form(RationalFunction::symbol(view.polynomials(), variable), "");
  }
  return builder.run(Quantity::pushforward, [&](const Result& result) -> Returned {
    Substitution images;
    for (const Symbol& variable : view.variables()) {
      images.emplace(variable, expanded_function(result.items[images.size()], ""));
    }
    return pushforward::pullback(over(form, view.constants()), images, constants);
  });
}

} // namespace

Returned ext_diff(Arguments& arguments) { return exterior_derivative(first_form(arguments)); }

Returned dlog(Arguments& arguments) {
  return pushforward::dlog(first_form(arguments).scalar("the argument"));
}

Returned form_jacobian(Arguments& arguments) {
  const std::vector<Expression> functions = arguments.take("the first argument").scalars();
  const Symbols symbols = arguments.take("the second argument").symbols();
  if (functions.size() != symbols.size()) {
    throw Error("there must be as many functions as symbols, but there are ", functions.size(),
                " and ", symbols.size());
  }
  return jacobian(functions, symbols);
}

Returned form_coeff(Arguments& arguments) {
  const Expression form = first_form(arguments);
  const Symbols symbols = arguments.take("the symbols").symbols();
  if (static_cast<int>(symbols.size()) != form.degree() && !is_zero(form)) {
    throw Error("the form has degree ", form.degree(), ", so it takes as many symbols, not ",
                symbols.size());
  }
  for (const Symbol& symbol : symbols) {
    warn_if_unknown("formCoeff", symbol, form, arguments);
  }
  const bool is_visibly_zero = static_cast<int>(symbols.size()) != form.degree() ||
                               sorted_set(symbols).size() < symbols.size();
  return is_visibly_zero ? Expression(form.constants()) : short_coefficients(form, {symbols})[0];
}

Returned form_terms(Arguments& arguments) {
  const Expression form = first_form(arguments);
  std::vector<Returned> terms;
  const std::vector<Symbols> support = support_of(form);
  for (const Expression& coefficient : short_coefficients(form, support)) {
    std::vector<Returned> names;
    for (const Symbol& symbol : support[terms.size()]) {
      names.emplace_back(symbol.name());
    }
    std::vector<Returned> term;
    term.emplace_back(coefficient);
    term.emplace_back(std::move(names));
    terms.emplace_back(std::move(term));
  }
  return terms;
}

Returned form_at(Arguments& arguments) {
  const Expression form = first_form(arguments);
  const Substitution values = arguments.take("the second argument").substitution();
  for (const auto& entry : values) {
    warn_if_unknown("formAt", entry.first, form, arguments);
  }
  return evaluated(form, values);
}

Returned pullback(Arguments& arguments) {
  const Expression form = first_form(arguments);
  const Argument map = arguments.take("the second argument");
  Settings settings(arguments.take_rest("the options"));
  const Symbols constants = std::exchange(settings.constants, {});
  const bool is_ideal = map.type() == IDEAL_CMD || map.type() == POLY_CMD;
  if (!is_ideal && !map.is_list()) {
    map.refuse("a list(x, image, ...) or an ideal with one root");
  }
  for (const std::string& key : settings.keys) {
    if (key == "at" || key == "equals" || key == "positive" || (!is_ideal && key != "constants")) {
      throw Error("the option \"", key, R"(" does not apply to this pullback; "constants" does)");
    }
  }
  if (is_ideal) {
    return pullback_through_root(form, {arguments.basering(), map, std::move(settings)}, constants);
  }
  return pushforward::pullback(form, map.substitution(), constants);
}

Returned form_residue(Arguments& arguments) {
  const Expression form = first_form(arguments);
  const Symbol symbol = arguments.take("the second argument").symbol();
  std::vector<Argument> rest = arguments.take_rest("the place");
  RationalFunction place(Ring(Constants(), {}), 0);
  if (rest.size() % 2 == 1) {
    place = rest[0].named("the third argument").image();
    rest.erase(rest.begin());
  }
  if (rest.size() > 2 ||
      (!rest.empty() && (rest[0].type() != STRING_CMD || rest[0].text() != "constants"))) {
    throw Error(R"(it takes one place, and then only the option "constants")");
  }
  return residue(form, symbol, place, Settings(rest).constants);
}

Returned form_series(Arguments& arguments) {
  const Expression form = first_form(arguments);
  const Symbol symbol = arguments.take("the second argument").symbol();
  const Argument place = arguments.take("the place");
  const long last = arguments.take("the order").integer();
  warn_if_unknown("formSeries", symbol, form, arguments);
  const bool is_infinite = place.type() == STRING_CMD && place.text() == "infinity";
  return series(form, symbol, is_infinite ? std::nullopt : std::optional(place.image()), last);
}

Returned form_sum(Arguments& arguments) {
  const Argument summands = arguments.take("the argument");
  if (!summands.is_list() && summands.type() != IDEAL_CMD) {
    summands.refuse("a list of forms");
  }
  return Expression::sum(Constants(), summands.forms());
}

Returned form_summands(Arguments& arguments) {
  const std::vector<Expression> summands = first_form(arguments).summands();
  return std::vector<Returned>(summands.begin(), summands.end());
}

Returned form_determinant(Arguments& arguments) {
  return determinant_of(arguments.take("the matrix").rows(false));
}

Returned form_pfaffian(Arguments& arguments) {
  return pfaffian_of(arguments.take("the matrix").rows(true));
}

Returned form_poles(Arguments& arguments) {
  std::vector<Returned> poles;
  for (const auto& [base, order] : poles_of(first_form(arguments))) {
    std::vector<Returned> pole;
    pole.emplace_back(RationalFunction(base));
    pole.push_back(Returned::integer(order));
    poles.emplace_back(std::move(pole));
  }
  return poles;
}

Returned partial_fractions(Arguments& arguments) {
  return pushforward::partial_fractions(singular_kernel(), first_form(arguments));
}

Returned short_form(Arguments& arguments) {
  return pushforward::short_form(singular_kernel(), first_form(arguments));
}

Returned form_in_letters(Arguments& arguments) {
  const Expression form = first_form(arguments);
  std::vector<NamedPolynomial> letters;
  for (const auto& [name, value] : arguments.take("the second argument").pairs()) {
    letters.push_back({name, value.image()});
  }
  return in_letters(form, letters);
}

} // namespace pushforward::commands
