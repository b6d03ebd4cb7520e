#include "singular/arguments.hpp"

#include <set>

#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "forms/printing.hpp"
#include "reader/parser.hpp"
#include "singular/ratform_type.hpp"
#include "support/error.hpp"

namespace pushforward {

namespace {

constexpr const char* a_symbol = "a variable, a parameter, or the name of a symbol";

Symbol as_symbol(const Expression& given, const std::string& role) {
  const Symbols inside = shortened(given).symbols();
  if (inside.size() != 1 ||
      !(given == RationalFunction::symbol(Ring(Constants(), {}), inside[0]))) {
    throw Error(role, " must be ", a_symbol, ", but it is ", inside.empty() ? "the constant " : "",
                abridged(factored_text(given)));
  }
  return inside[0];
}

} // namespace

const RingView& Basering::view() const {
  if (currRing == nullptr) {
    throw Error("there is no basering; define a ring first");
  }
  if (!view_) {
    view_.emplace(currRing);
  }
  return *view_;
}

Symbols Basering::symbols() const {
  Symbols all = usable() ? view().polynomials().symbols() : Symbols();
  if (constants().is_extension()) {
    all.push_back(constants().generator());
  }
  return all;
}

void Argument::refuse(const std::string& expected) const {
  if (type() == NONE || type() == DEF_CMD || type() == UNKNOWN) {
    const bool is_named = value_->name != nullptr;
    throw Error(role_, " must be ", expected, ", but ", is_named ? value_->name : "it",
                " is not defined");
  }
  throw Error(role_, " must be ", expected, ", but it is of type ", Tok2Cmdname(type()));
}

Expression Argument::operand() const {
  if (type() == INT_CMD || type() == BIGINT_CMD) {
    const Rational value =
        type() == INT_CMD ? integer() : to_rational(data<number>(), coeffs_BIGINT);
    return RationalFunction(Ring(Constants(), {}), value);
  }
  if (type() == NUMBER_CMD) {
    return basering_->narrowed(basering_->view().from_number(data<number>()));
  }
  if (type() == POLY_CMD) {
    return basering_->narrowed(basering_->view().from_poly(data<poly>()));
  }
  if (type() == BUCKET_CMD) { // A sum of polynomials that the interpreter has not finished.
    return basering_->narrowed(basering_->view().from_poly(sBucketPeek(data<sBucket_pt>())));
  }
  if (type() != ratform_type()) {
    refuse("a ratform, int, bigint, number or poly");
  }
  return form_in(data<void*>());
}

Expression Argument::form() const {
  switch (type()) {
  case STRING_CMD:
    return basering_->narrowed(
        parse_form(data<const char*>(), basering_->constants(), basering_->symbols()));
  case INT_CMD:
  case BIGINT_CMD:
    return basering_->narrowed(over(operand(), basering_->constants()));
  case NUMBER_CMD:
  case POLY_CMD:
  case BUCKET_CMD:
    return operand();
  default:
    if (type() != ratform_type()) {
      refuse("a ratform, int, bigint, number, poly or string");
    }
    return operand();
  }
}

RationalFunction Argument::image() const {
  return expanded_function(type() == STRING_CMD ? form() : operand(), role_);
}

Symbol Argument::symbol() const {
  if (type() == STRING_CMD) {
    return parse_symbol(text());
  }
  if (type() != NUMBER_CMD && type() != POLY_CMD && type() != BUCKET_CMD &&
      type() != ratform_type()) {
    refuse(a_symbol);
  }
  return as_symbol(operand(), role_);
}

std::string Argument::text() const {
  if (type() != STRING_CMD) {
    refuse("a string");
  }
  return data<const char*>();
}

long Argument::integer() const {
  if (type() != INT_CMD) {
    refuse("an int");
  }
  return reinterpret_cast<long>(data<void*>());
}

std::vector<Argument> Argument::entries() const {
  if (!is_list()) {
    refuse("a list");
  }
  std::vector<Argument> result;
  for (sleftv& entry : std::span(data<lists>()->m, data<lists>()->nr + 1)) {
    result.emplace_back(&entry, concat("entry ", result.size() + 1, " of ", role_), *basering_);
  }
  return result;
}

std::vector<Expression> Argument::forms() const {
  std::vector<Expression> result;
  if (is_ideal()) {
    const int count = MATROWS(data<matrix>()) * MATCOLS(data<matrix>()); // An ideal has one row.
    for (poly generator : std::span(data<matrix>()->m, count)) {
      result.push_back(basering_->narrowed(basering_->view().from_poly(generator)));
    }
  } else {
    for (const Argument& entry : is_list() ? entries() : std::vector{*this}) {
      result.push_back(entry.form());
    }
  }
  return result;
}

std::vector<Expression> Argument::scalars() const {
  std::vector<Expression> result;
  for (const Argument& entry : is_list() ? entries() : std::vector{*this}) {
    if (entry.is_list()) {
      entry.refuse("a polynomial, a rational function or an ideal");
    }
    for (const Expression& form : entry.forms()) {
      result.push_back(form.scalar(entry.role()));
    }
  }
  return result;
}

std::vector<RationalFunction> Argument::functions() const {
  std::vector<RationalFunction> result;
  for (const Expression& scalar : scalars()) {
    result.push_back(expanded_function(scalar, role_));
  }
  return result;
}

Square<Expression> Argument::rows(bool is_antisymmetric) const {
  Square<Expression> result;
  if (type() == MATRIX_CMD) {
    const std::vector<Expression> all = forms();
    for (auto row = all.begin(); row != all.end(); row += MATCOLS(data<matrix>())) {
      result.emplace_back(row, row + MATCOLS(data<matrix>()));
    }
    return result;
  }
  for (const Argument& row : entries()) {
    if (!row.is_list()) {
      row.refuse("a list, since a square matrix is given as a list of lists");
    }
    std::vector<Expression>& own = result.emplace_back();
    for (const Argument& entry : row.entries()) {
      const bool is_unset = entry.type() == NONE || entry.type() == DEF_CMD;
      own.push_back(is_antisymmetric && is_unset && own.size() < result.size()
                        ? Expression(Constants())
                        : entry.form());
    }
  }
  return result;
}

Symbols Argument::symbols() const {
  Symbols result;
  if (type() == IDEAL_CMD) {
    for (const Expression& generator : forms()) {
      result.push_back(as_symbol(generator, "each generator of " + role_));
    }
    return result;
  }
  for (const Argument& entry : is_list() ? entries() : std::vector{*this}) {
    result.push_back(entry.symbol());
  }
  return result;
}

std::vector<std::pair<Symbol, Argument>> Argument::pairs() const {
  const std::vector<Argument> list = entries();
  if (list.size() % 2 != 0) {
    throw Error(role_, " must hold pairs, as in list(x, value, ...), but it has ", list.size(),
                " entries");
  }
  std::vector<std::pair<Symbol, Argument>> result;
  std::set<Symbol> names;
  for (std::size_t k = 0; k < list.size(); k += 2) {
    const Symbol& name = result.emplace_back(list[k].symbol(), list[k + 1]).first;
    if (!names.insert(name).second) {
      throw Error(role_, " gives ", name.name(), " two values");
    }
  }
  return result;
}

Substitution Argument::substitution() const {
  Substitution result;
  for (const auto& [name, value] : pairs()) {
    result.emplace(name, value.image());
  }
  return result;
}

Argument Arguments::take(const std::string& role) {
  if (next_ == nullptr) {
    throw Error(role, " is missing");
  }
  return {std::exchange(next_, next_->next), role, basering_};
}

std::vector<Argument> Arguments::take_rest(const std::string& role) { return take(role).entries(); }

} // namespace pushforward
