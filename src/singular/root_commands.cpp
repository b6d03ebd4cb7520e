// The sums over the roots, and the steps that lead to them.
#include <algorithm>

#include "engines/dispatch/dispatcher.hpp"
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "fractions/partial_fractions.hpp"
#include "fractions/short_form.hpp"
#include "singular/claims.hpp"
#include "singular/commands.hpp"
#include "singular/job_builder.hpp"
#include "singular/singular_kernel.hpp"

namespace pushforward::commands {

namespace {

using Functions = std::vector<RationalFunction>;

/// What a command returns decides which shapes it can take.
enum class Returns { sums, products, others };

Settings settings_from(Arguments& arguments, Returns returns) {
  Settings settings(arguments.take_rest("the options"));
  if (returns != Returns::sums && settings.options.shape == Shape::fractions) {
    throw Error(R"(the result "fractions" is for sums, residues and pushforwards only)");
  }
  if (returns == Returns::others && settings.options.shape == Shape::shortest) {
    throw Error(R"(the result "short" is for sums, residues, pushforwards, products and )",
                "characteristic polynomials only");
  }
  settings.refuse_positive();
  if (returns == Returns::others) {
    settings.refuse_equals();
  }
  return settings;
}

JobBuilder builder_from(Arguments& arguments, Returns returns = Returns::others) {
  const Argument equations = arguments.take("the equations");
  return {arguments.basering(), equations, settings_from(arguments, returns)};
}

/// A first argument that is one form or several, for each of which a value is returned.
class Subjects {
public:
  Subjects(Arguments& arguments, bool functions_only)
      : given_(arguments.take("the first argument")), forms_(given_.forms()) {
    if (given_.type() == MATRIX_CMD) {
      given_.refuse("a form, or a list or an ideal of them");
    }
    for (std::size_t k = 0; functions_only && k < forms_.size(); ++k) {
      forms_[k] = forms_[k].scalar(role(k));
    }
  }

  const std::vector<Expression>& forms() const { return forms_; }

  void add_to(JobBuilder& builder) const {
    for (std::size_t k = 0; k < forms_.size(); ++k) {
      builder.add_form(forms_[k], role(k));
    }
  }

  Returned each(const std::function<Returned(std::size_t)>& value) const {
    if (!is_several()) {
      return value(0);
    }
    std::vector<Returned> values;
    for (std::size_t k = 0; k < forms_.size(); ++k) {
      values.push_back(value(k));
    }
    return values;
  }

private:
  bool is_several() const { return given_.is_list() || given_.type() == IDEAL_CMD; }
  std::string role(std::size_t k) const {
    return is_several() ? concat("entry ", k + 1, " of ", given_.role()) : given_.role();
  }

  Argument given_;
  std::vector<Expression> forms_;
};

/// The items of a result in block number `index`, where each block has `size` of them.
Functions block(const Result& result, std::size_t index, std::size_t size) {
  Functions functions;
  for (const Expression& item : std::span(result.items).subspan(index * size, size)) {
    functions.push_back(expanded_function(item, "an entry"));
  }
  return functions;
}

/// An element of the quotient, from its coordinates in the standard basis.
OwnedPoly element(const JobBuilder& builder, const Functions& coordinates) {
  const RingView& view = builder.view();
  PolyBuilder sum(view.get());
  for (std::size_t alpha = 0; alpha < coordinates.size(); ++alpha) {
    if (!coordinates[alpha].is_zero()) {
      sum.add(view.term(view.to_number(coordinates[alpha]), builder.basis()[alpha]));
    }
  }
  return sum.finish();
}

Returned matrix_in(const JobBuilder& builder, const Result& result, std::size_t index) {
  const RingView& view = builder.view();
  std::vector<OwnedPoly> entries;
  for (const RationalFunction& entry : block(result, index, result.roots * result.roots)) {
    entries.push_back(entry.is_zero() ? OwnedPoly(nullptr, view.get()) : view.to_poly(entry));
  }
  return Returned::square_matrix(result.roots, std::move(entries));
}

Returned one_matrix_for_each_variable(JobBuilder& builder, Quantity quantity) {
  return builder.run(quantity, [&](const Result& result) -> Returned {
    std::vector<Returned> matrices;
    for (std::size_t i = 0; i < builder.view().variables().size(); ++i) {
      matrices.push_back(matrix_in(builder, result, i));
    }
    return matrices;
  });
}

Returned as_number(const RingView& view, const Expression& item) {
  try {
    if (has_too_large_a_denominator(item)) {
      throw TooLarge("its denominator is too large to expand");
    }
    return view.to_number(expanded_function(item, "the result"));
  } catch (const TooLarge& failure) {
    refuse_as_number(failure.what());
  }
}

Expression in_shape(Shape shape, const Expression& item) {
  switch (shape) {
  case Shape::automatic:
    return with_dlogs_shown(item);
  case Shape::fractions:
    return pushforward::partial_fractions(singular_kernel(), item);
  case Shape::shortest:
    return pushforward::short_form(singular_kernel(), item);
  default:
    return expanded(item);
  }
}

Returned checked(JobBuilder& builder, Quantity quantity) {
  const std::vector<Expression> claimed = claimed_forms(builder);
  builder.expect(claimed);
  return builder.run(quantity, [&](const Result& result) {
    const Expression one = RationalFunction(builder.view().polynomials(), 1);
    const bool is_empty_product = quantity == Quantity::product && result.roots == 0;
    return verdict(builder, is_empty_product ? std::vector(claimed.size(), one) : result.items,
                   claimed);
  });
}

Returned numbers_over_roots(Arguments& arguments, Quantity quantity) {
  const Subjects subjects(arguments, true);
  JobBuilder builder = builder_from(arguments, Returns::sums);
  subjects.add_to(builder);
  if (builder.settings().equals) {
    return checked(builder, quantity);
  }
  const bool are_forms = builder.shape() == Shape::fractions || builder.shape() == Shape::shortest;
  if (!are_forms) {
    builder.expect_number();
  }
  return builder.run(quantity, [&](const Result& result) {
    return subjects.each([&](std::size_t k) -> Returned {
      const Expression item = quantity == Quantity::product && result.roots == 0
                                  ? RationalFunction(builder.view().polynomials(), 1)
                                  : result.items[k];
      if (quantity == Quantity::product && builder.shape() == Shape::shortest) {
        return factored_product(singular_kernel(), item);
      }
      return are_forms ? in_shape(builder.shape(), item) : as_number(builder.view(), item);
    });
  });
}

Returned normal_forms(JobBuilder& builder, const Subjects& subjects) {
  return builder.run(Quantity::normal_form, [&](const Result& result) {
    return subjects.each([&](std::size_t k) -> Returned {
      return element(builder, block(result, k, result.roots));
    });
  });
}

/// y(1), …, y(n), with a longer stem where the ring has such names.
Symbols further_variables(const RingView& view) {
  const auto is_taken = [&](const Symbol& symbol) {
    return view.polynomials().slot(symbol).has_value();
  };
  for (std::string stem = "y";; stem += "y") {
    Symbols further;
    while (further.size() < view.variables().size()) {
      further.emplace_back(concat(stem, "(", further.size() + 1, ")"));
    }
    if (std::ranges::none_of(further, is_taken)) {
      return further;
    }
  }
}

} // namespace

Returned push_forward(Arguments& arguments) {
  const Subjects subjects(arguments, false);
  JobBuilder builder = builder_from(arguments, Returns::sums);
  subjects.add_to(builder);
  if (builder.settings().equals) {
    return checked(builder, Quantity::pushforward);
  }
  return builder.run(Quantity::pushforward, [&](const Result& result) {
    return subjects.each(
        [&](std::size_t k) -> Returned { return in_shape(builder.shape(), result.items[k]); });
  });
}

Returned sum_over_roots(Arguments& arguments) {
  return numbers_over_roots(arguments, Quantity::pushforward);
}

Returned global_residue(Arguments& arguments) {
  return numbers_over_roots(arguments, Quantity::global_residue);
}

Returned product_over_roots(Arguments& arguments) {
  return numbers_over_roots(arguments, Quantity::product);
}

Returned characteristic_polynomial(Arguments& arguments) {
  const Subjects subjects(arguments, true);
  const Symbol name = arguments.take("the second argument").symbol();
  JobBuilder builder = builder_from(arguments, Returns::products);
  subjects.add_to(builder);
  const RationalFunction t = RationalFunction::symbol(builder.view().polynomials(), name);
  const std::vector<Expression> claimed = claimed_forms(builder);
  return builder.run(Quantity::characteristic_polynomial, [&](const Result& result) {
    std::vector<Expression> totals;
    for (std::size_t k = 0; k < subjects.forms().size(); ++k) {
      Expression& total = totals.emplace_back(t.power(static_cast<long>(result.roots)));
      for (std::size_t power = result.roots; power-- > 0;) {
        total = total + result.items[k * result.roots + power] * t.power(static_cast<long>(power));
      }
    }
    if (builder.settings().equals) {
      return verdict(builder, totals, claimed);
    }
    return subjects.each([&](std::size_t k) -> Returned {
      return builder.shape() == Shape::shortest
                 ? pushforward::short_form(singular_kernel(), totals[k])
                 : totals[k];
    });
  });
}

Returned root_count(Arguments& arguments) {
  return Returned::integer(static_cast<long>(builder_from(arguments).structure(false).roots));
}

Returned quotient_basis(Arguments& arguments) {
  JobBuilder builder = builder_from(arguments);
  const RingView& view = builder.view();
  std::vector<OwnedPoly> monomials;
  for (const Exponents& monomial : builder.structure(true).basis) {
    monomials.push_back(view.monomial(monomial));
  }
  return Returned::ideal_of(std::move(monomials));
}

Returned companion_matrices(Arguments& arguments) {
  JobBuilder builder = builder_from(arguments);
  for (const Symbol& variable : builder.view().variables()) {
    builder.add_form(RationalFunction::symbol(builder.view().polynomials(), variable), "");
  }
  return one_matrix_for_each_variable(builder, Quantity::companion_matrix);
}

Returned companion_matrix(Arguments& arguments) {
  const Subjects subjects(arguments, true);
  JobBuilder builder = builder_from(arguments);
  subjects.add_to(builder);
  return builder.run(Quantity::companion_matrix, [&](const Result& result) {
    return subjects.each([&](std::size_t k) { return matrix_in(builder, result, k); });
  });
}

Returned companion_derivatives(Arguments& arguments) {
  const Argument equations = arguments.take("the equations");
  const Argument parameter = arguments.take("the second argument");
  JobBuilder builder(arguments.basering(), equations, settings_from(arguments, Returns::others));
  builder.vary_only(parameter.symbol(), parameter.role());
  return one_matrix_for_each_variable(builder, Quantity::companion_derivatives);
}

Returned bezout_matrix(Arguments& arguments) {
  const JobBuilder builder = builder_from(arguments);
  const Symbols& z = builder.view().variables();
  const Symbols y = further_variables(builder.view());
  Functions equations = expanded_equations(builder.job().system);
  std::erase_if(equations, [](const RationalFunction& equation) { return equation.is_zero(); });
  if (equations.size() != z.size()) {
    throw Error("the Bezoutian matrix needs as many equations as variables, but there are ",
                equations.size(), " equations in ", z.size(), " variables");
  }
  const Ring& ring = builder.view().polynomials();
  std::vector<Expression> quotients;
  for (const RationalFunction& equation : equations) {
    if (equation.denominator().holds_any(z)) {
      throw Error("the Bezoutian matrix takes polynomials only; take the numerators of the",
                  " equations, or use bezoutian and dualBasis, which take rational ones");
    }
    RationalFunction before = equation.substituted(builder.job().at);
    for (std::size_t j = 0; j < z.size(); ++j) {
      const RationalFunction other = RationalFunction::symbol(ring, y[j]);
      const RationalFunction after = before.substituted({{z[j], other}});
      quotients.emplace_back((before - after) / (RationalFunction::symbol(ring, z[j]) - other));
      before = after;
    }
  }
  std::vector<Returned> entries;
  for (const Expression& entry : builder.reduced(std::move(quotients), y)) {
    entries.emplace_back(builder.over_the_ring(entry));
  }
  std::vector<Returned> names;
  for (const Symbol& symbol : y) {
    names.emplace_back(symbol.name());
  }
  std::vector<Returned> both;
  both.emplace_back(std::move(names));
  both.emplace_back(std::move(entries));
  return both;
}

Returned bezoutian(Arguments& arguments) {
  JobBuilder builder = builder_from(arguments);
  return builder.run(Quantity::bezoutian,
                     [&](const Result& result) { return matrix_in(builder, result, 0); });
}

Returned dual_basis(Arguments& arguments) {
  JobBuilder builder = builder_from(arguments);
  return builder.run(Quantity::bezoutian, [&](const Result& result) {
    std::vector<OwnedPoly> dual;
    for (std::size_t alpha = 0; alpha < result.roots; ++alpha) {
      dual.push_back(element(builder, block(result, alpha, result.roots)));
    }
    return Returned::ideal_of(std::move(dual));
  });
}

Returned residue_weights(Arguments& arguments) {
  JobBuilder builder = builder_from(arguments);
  return builder.run(Quantity::residue_weights, [&](const Result& result) {
    std::vector<OwnedPoly> weights;
    for (const RationalFunction& weight : block(result, 0, result.roots)) {
      weights.push_back(builder.view().to_poly(weight));
    }
    return Returned::ideal_of(std::move(weights));
  });
}

Returned quotient_inverse(Arguments& arguments) {
  const Subjects subjects(arguments, true);
  JobBuilder builder = builder_from(arguments);
  const Symbols& z = builder.view().variables();
  const std::string role = "the first argument";
  for (const Expression& form : subjects.forms()) {
    const Expression given = builder.over_the_field(form);
    builder.check_symbols(given, role);
    if (is_zero(given)) {
      throw Error("0 is a zero divisor and has no inverse");
    }
    const std::optional<RationalFunction> q =
        shows_pole_in(given, z) ? std::nullopt : std::optional(expanded_function(given, role));
    if (!q || q->denominator().holds_any(z)) {
      throw Error(role, " must be a polynomial; quotientReduce takes rational functions");
    }
    builder.add_form(q->inverse(), role);
  }
  return normal_forms(builder, subjects);
}

Returned quotient_reduce(Arguments& arguments) {
  const Subjects subjects(arguments, true);
  JobBuilder builder = builder_from(arguments);
  subjects.add_to(builder);
  return normal_forms(builder, subjects);
}

} // namespace pushforward::commands
