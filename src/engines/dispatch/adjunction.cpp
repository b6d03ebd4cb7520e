// Sums over K are traces of those over K(a), and a residue over K is the trace of that over K(a)
// divided by f′(a). The standard monomials over K are the e_α·a^k, so a matrix over K holds the
// coordinates of the entries over K(a). A product comes by its coordinates (methods/products.cpp).
#include "engines/dispatch/adjunction.hpp"

#include <algorithm>

#include "forms/kept_calculus.hpp"

namespace pushforward {

namespace {

Symbol generator_of(const System& system) {
  return system.constants.is_extension() ? system.constants.generator()
                                         : system.algebraic.rbegin()->first;
}

/// The generator's polynomial, with the leading coefficient 1.
RationalFunction minimal_polynomial(const System& system) {
  const Constants& field = system.constants;
  const Ring ring(Constants(field.characteristic()), {generator_of(system)});
  const Polynomial given = field.is_extension()
                               ? minimal_polynomial_of(field).in(ring)
                               : system.algebraic.rbegin()->second.in(ring).expanded();
  return RationalFunction(given) / RationalFunction(ring, given.term(0).coefficient);
}

/// The function with its numerator reduced by the minimal polynomials.
RationalFunction reduced(RationalFunction function, const Substitution& numbers) {
  for (const auto& number : numbers) {
    const Ring ring = common_ring(function.ring(), number.second.ring());
    const Polynomial divisor = number.second.in(ring).expanded().normalised();
    const Polynomial numerator = function.in(ring).numerator().expanded();
    function = numerator.divided_with_remainder(divisor).second / function.in(ring).denominator();
  }
  return function;
}

} // namespace

Adjunction::Adjunction(const Job& job)
    : given_(job), lower_(job), generator_(generator_of(job.system)),
      minimal_(minimal_polynomial(job.system)),
      degree_(static_cast<std::size_t>(minimal_.expanded().total_degree())) {
  const RationalFunction a = RationalFunction::symbol(minimal_.ring(), generator_);
  for (RationalFunction rest = minimal_; dual_.size() < degree_;) {
    rest = (rest - rest.substituted({{generator_, RationalFunction(a.ring(), 0)}})) / a;
    dual_.push_back(rest);
  }
  System& system = lower_.system;
  system.constants = minimal_.ring().constants();
  system.algebraic.erase(generator_);
  std::erase(system.parameters, generator_);
  std::erase(lower_.varying, generator_);
  system.variables.push_back(generator_);
  system.adjoined.push_back(degree_);
  move_values();
  for (Expression& equation : system.equations) {
    equation = mapped(equation, system.constants,
                      [&](const RationalFunction& function) { return lowered(function); });
  }
  for (auto* functions : {&system.avoided, &system.selectors}) {
    for (RationalFunction& function : *functions) {
      function = lowered(function);
    }
  }
  std::erase_if(system.equations, [&](const Expression& equation) {
    return equation.is_term() && vanishes(equation.function());
  });
  if (std::ranges::any_of(system.avoided, [&](const auto& avoided) { return vanishes(avoided); })) {
    throw Error("the option \"avoid\" is 0 at the algebraic numbers, which would drop every root");
  }
  system.equations.emplace_back(minimal_);
  add_forms();
  lower_.basis.clear();
  for (Exponents monomial : job.basis) {
    monomial.push_back(0);
    for (; monomial.back() < degree_; ++monomial.back()) {
      lower_.basis.push_back(monomial);
    }
  }
}

/// A value may not hold a variable. So x = v becomes x + u·v at x = 0 and u = 1, which leaves dx as
/// it is. The parameters within v get copies, which have no differential.
void Adjunction::move_values() {
  const Ring& ring = minimal_.ring();
  Symbols& parameters = lower_.system.parameters;
  const auto constant = [&](const RationalFunction& value) {
    parameters.emplace_back(concat("#", generator_.name(), "#", parameters.size()));
    lower_.at.emplace(parameters.back(), value);
    return RationalFunction::symbol(ring, parameters.back());
  };
  const Substitution& algebraic = given_.system.algebraic;
  for (const auto& [parameter, value] : given_.at) {
    if (!contains(value.symbols(), generator_)) {
      continue;
    }
    Substitution copies;
    for (const Symbol& symbol : value.symbols()) {
      if (contains(parameters, symbol) && !algebraic.contains(symbol)) {
        copies.emplace(symbol, constant(RationalFunction::symbol(ring, symbol)));
      }
    }
    shifts_.emplace(parameter, RationalFunction::symbol(ring, parameter) +
                                   constant(RationalFunction(ring, 1)) * value.substituted(copies));
    lower_.at.insert_or_assign(parameter, RationalFunction(ring, 0));
  }
}

/// Over a field, a product vanishes only if a factor does.
bool Adjunction::vanishes(const RationalFunction& function) const {
  const Substitution& numbers = given_.system.algebraic;
  return std::ranges::any_of(function.factors(), [&](const Factor& factor) {
    return reduced(factor.base, numbers).is_zero();
  });
}

RationalFunction Adjunction::lowered(const RationalFunction& function) const {
  Symbols symbols = function.ring().symbols();
  symbols.push_back(generator_);
  RationalFunction result =
      function.in(Ring(minimal_.ring().constants(), sorted_set(symbols))).substituted(shifts_);
  if (vanishes(result.denominator())) {
    throw Error("a denominator is 0 at the algebraic numbers");
  }
  return result;
}

Expression Adjunction::lowered(const Expression& form) const {
  return form.constants().is_extension() || !shifts_.empty()
             ? mapped(form, minimal_.ring().constants(),
                      [&](const RationalFunction& function) { return lowered(function); })
             : form;
}

void Adjunction::add_forms() {
  const Quantity quantity = given_.quantity;
  std::vector<Expression>& forms = lower_.forms;
  forms.clear();
  for (const Expression& given : given_.forms) {
    const Expression form = lowered(given);
    if (quantity != Quantity::pushforward && quantity != Quantity::global_residue) {
      forms.push_back(form);
      continue;
    }
    for (const RationalFunction& b : dual_) {
      forms.push_back(
          form * (quantity == Quantity::pushforward ? b / minimal_.derivative(generator_) : b));
    }
  }
}

MonomialOrder Adjunction::order(const MonomialOrder& given) {
  if (!given) {
    return nullptr;
  }
  return [given](Exponents x, Exponents y) {
    const bool is_lower_power = x.back() < y.back();
    x.pop_back();
    y.pop_back();
    return x == y ? is_lower_power : given(x, y);
  };
}

Structure Adjunction::structure(const Structure& lower) const {
  Structure found{lower.roots / degree_, {}};
  for (const Exponents& monomial : lower.basis) {
    if (monomial.back() == 0) {
      found.basis.emplace_back(monomial.begin(), monomial.end() - 1);
    }
  }
  return found;
}

Expression Adjunction::combined(const std::function<Expression(std::size_t)>& coordinate) const {
  const Constants& field = given_.system.constants;
  const auto raised = [&](const RationalFunction& function) {
    return function.in(Ring(field, function.symbols()));
  };
  const RationalFunction a = RationalFunction::symbol(Ring(field, {}), generator_);
  Expression total(field);
  for (std::size_t k = 0; k < degree_; ++k) {
    const Expression own = coordinate(k);
    for (const Expression& summand :
         (field.is_extension() ? mapped(own, field, raised) : own).summands()) {
      total = total + summand * a.power(static_cast<long>(k));
    }
  }
  return total;
}

/// The matrices over K(a). From each block of rows e_α·a^k over K they take the row with this k.
std::vector<Expression> Adjunction::matrices(const Result& lower, std::size_t power) const {
  const std::size_t size = lower.roots;
  std::vector<Expression> items;
  for (std::size_t row = power; row * size < lower.items.size(); row += degree_) {
    for (std::size_t column = 0; column < size; column += degree_) {
      items.push_back(
          combined([&](std::size_t k) { return lower.items[row * size + column + k]; }));
    }
  }
  return items;
}

Result Adjunction::result(const Result& lower) const {
  Result result{lower.roots / degree_, {}};
  if (result.roots == 0) {
    result.items.assign(lower.items.size() / degree_, Expression(given_.system.constants));
    return result;
  }
  switch (given_.quantity) {
  case Quantity::companion_matrix:
  case Quantity::companion_derivatives: // That of a comes last, and is 0.
    result.items = matrices(lower, 0);
    result.items.resize(given_.quantity == Quantity::companion_matrix
                            ? result.items.size()
                            : given_.system.variables.size() * result.roots * result.roots,
                        Expression(given_.system.constants));
    break;
  case Quantity::bezoutian: // That of f is Σ a^k·b_k(y), whose term in a^(m−1) has the factor 1.
    result.items = matrices(lower, degree_ - 1);
    break;
  case Quantity::root_count:
  case Quantity::pushforward:
  case Quantity::global_residue:
  case Quantity::residue_weights:
  case Quantity::normal_form:
  case Quantity::product:
  case Quantity::characteristic_polynomial: // Each item has come as its m coordinates.
    for (std::size_t first = 0; first < lower.items.size(); first += degree_) {
      const auto block = std::span(lower.items).subspan(first, degree_);
      result.items.push_back(combined([&](std::size_t k) {
        return given_.quantity == Quantity::residue_weights ? on_dual(block, k) : block[k];
      }));
    }
  }
  return result;
}

/// A functional on b_k, from its values on the powers of a.
Expression Adjunction::on_dual(std::span<const Expression> values, std::size_t k) const {
  Expression total(minimal_.ring().constants());
  for (const Term& term : dual_[k].expanded().terms()) {
    total = total + values[term.exponents[0]] * RationalFunction(minimal_.ring(), term.coefficient);
  }
  return total;
}

Job primitive_element_job(const System& system, long weight) {
  const Ring ring(system.constants, {});
  Job job;
  job.quantity = Quantity::characteristic_polynomial;
  job.system.constants = system.constants;
  RationalFunction element(ring, 0);
  for (const auto& [symbol, minimal] : system.algebraic) {
    job.system.variables.push_back(symbol);
    job.system.equations.emplace_back(minimal);
    element = element * RationalFunction(ring, weight) + RationalFunction::symbol(ring, symbol);
  }
  job.forms = {element};
  return job;
}

} // namespace pushforward
