#include "forms/parser.hpp"

#include <algorithm>
#include <climits>
#include <unordered_map>
#include <unordered_set>

#include "forms/calculus.hpp"
#include "forms/lexer.hpp"
#include "support/interrupt.hpp"
#include "support/limits.hpp"

namespace pushforward {

namespace {

using enum TokenKind;

/// Whether Singular would read the name as a product, as it reads x2y as x^2*y.
bool is_short_monomial(const std::string& name, const Symbols& known) {
  return !contains(known, Symbol(name)) && std::all_of(name.begin(), name.end(), [&](char letter) {
    return (letter >= '0' && letter <= '9') || contains(known, Symbol({letter}));
  });
}

/// A first pass over the text, so that all its polynomials share one ring.
Symbols symbols_of(const SourceText& source, const Symbols& known) {
  std::unordered_set<std::string> seen;
  Symbols symbols;
  Lexer lexer(source);
  for (Token token = lexer.next(); token.kind != end; token = lexer.next()) {
    poll_interrupt();
    if (token.kind != symbol || !seen.insert(token.text).second) {
      continue;
    }
    if (is_short_monomial(token.text, known)) {
      source.fail(token.offset, concat(abridged(token.text), " is no symbol of the basering but",
                                       " reads as a short monomial; write it with * and ^"));
    }
    if (symbols.size() == limits::symbols) {
      source.fail(token.offset,
                  concat("there are more symbols than the limit of ", symbols.size()));
    }
    symbols.emplace_back(token.text);
  }
  return symbols;
}

/// A product as it is read. Numbers and symbols, the bulk of a long text, need no Form.
struct Product {
  Term monomial;
  std::optional<Form> rest;
};

/// Recursive descent: sum → product → signed power → atom.
class Parser {
public:
  Parser(const SourceText& source, const Constants& constants, const Symbols& known)
      : source_(source), ring_(constants, symbols_of(source, known)), lexer_(source),
        d_is_known_(contains(known, Symbol("d"))), token_(lexer_.next()) {
    for (std::size_t slot = 0; slot < ring_.generator_slot(); ++slot) {
      slots_.emplace(ring_.symbol(slot).name(), slot);
    }
  }

  Form whole() {
    Form form = sum();
    take(semicolon);
    if (token_.kind != end) {
      unexpected("an operator or the end");
    }
    return form;
  }

private:
  Token advance() { return std::exchange(token_, lexer_.next()); }

  bool take(TokenKind kind) {
    const bool found = token_.kind == kind;
    if (found) {
      advance();
    }
    return found;
  }

  [[noreturn]] void unexpected(const std::string& wanted) const {
    if (token_.kind == comma) {
      source_.fail(token_.offset, "this comma is ambiguous; a decimal has a point, as in 1.5, and "
                                  "digits are not grouped");
    }
    source_.fail(token_.offset, concat("expected ", wanted, " but found ",
                                       token_.kind == end ? "the end" : abridged(token_.text)));
  }

  /// Gives an error of the arithmetic its place in the text.
  template <class Operation> auto at(std::size_t offset, const Operation& operation) const {
    try {
      return operation();
    } catch (const TextError&) {
      throw;
    } catch (const Error& failure) {
      source_.fail(offset, failure.what());
    }
  }

  Form polynomial(std::span<const Term> terms) const {
    return RationalFunction(Polynomial(ring_, terms));
  }

  Form as_form(const Product& product) const {
    const Form monomial = polynomial({&product.monomial, 1});
    return product.rest ? monomial * *product.rest : monomial;
  }

  Form sum() {
    constexpr std::size_t chunk = 1024;
    const std::size_t start = token_.offset;
    BalancedSum<Form> forms((Form(ring_.constants())));
    BalancedSum<Polynomial> chunks(Polynomial(ring_, 0));
    std::vector<Term> terms;
    int degree = -1;
    do {
      const std::size_t offset = token_.offset;
      Product next = product();
      at(offset, [&] {
        check_term(next, degree);
        if (next.rest) {
          forms.add(as_form(next));
        } else {
          terms.push_back(std::move(next.monomial));
        }
        if (terms.size() == chunk) {
          chunks.add(Polynomial(ring_, std::exchange(terms, {})));
        }
      });
    } while (token_.kind == plus || token_.kind == minus);
    return at(start, [&] {
      return forms.total() + RationalFunction(chunks.total() + Polynomial(ring_, terms));
    });
  }

  void check_term(const Product& term, int& degree) {
    poll_interrupt();
    const int own = term.rest ? term.rest->degree() : 0;
    if (own >= 0 && !term.monomial.coefficient.is_zero()) {
      if (degree >= 0 && own != degree) {
        throw Error("cannot add a form of degree ", degree, " and one of degree ", own);
      }
      degree = own;
    }
    if (static_cast<double>(++terms_read_ * ring_.slots()) > 2 * limits::polynomial_bytes) {
      throw Error("the text has too many terms for its ", ring_.symbols().size(),
                  " symbols: terms times symbols is past the limit of ",
                  2 * limits::polynomial_bytes);
    }
  }

  Product product() {
    Product result{{1, Exponents(ring_.slots())}, std::nullopt};
    bool dividing = false;
    while (true) {
      at(token_.offset, [&] { factor(result, dividing); });
      dividing = token_.kind == divide;
      const bool juxtaposed = token_.kind == number || token_.kind == symbol ||
                              token_.kind == function || token_.text == "(";
      if (!juxtaposed && !take(times) && !take(divide)) {
        return result;
      }
    }
  }

  bool signs() {
    bool negative = false;
    while (token_.kind == plus || token_.kind == minus) {
      negative = negative != (advance().kind == minus);
    }
    return negative;
  }

  void factor(Product& product, bool dividing) {
    Rational& coefficient = product.monomial.coefficient;
    if (signs()) {
      coefficient = -coefficient;
    }
    std::optional<Form> base;
    long raised = 1;
    if (token_.kind == number) {
      const Rational value = plain_number();
      raised = exponent();
      if (raised == 1 && coefficient.bits() < long_coefficient && !dividing) {
        coefficient = coefficient * value;
        return;
      }
      base = RationalFunction(ring_, value);
    } else if (token_.kind == symbol) {
      const std::size_t slot = plain_symbol();
      raised = exponent();
      Exponent& held = product.monomial.exponents[slot];
      if (!dividing && raised >= 0 && held + raised <= limits::exponent &&
          slot != ring_.generator_slot()) {
        held += static_cast<Exponent>(raised);
        return;
      }
      base = RationalFunction(Polynomial::variable(ring_, slot));
    } else {
      base = bracket();
      raised = exponent();
    }
    const Form value = raised == 1 ? *base : base->power(raised);
    const Form before = product.rest.value_or(RationalFunction(ring_, 1));
    product.rest = dividing ? before / value : before * value;
  }

  Rational plain_number() {
    const Token digits = advance();
    if (token_.kind == number) {
      source_.fail(token_.offset, "two numbers in a row are ambiguous; digits are not grouped, "
                                  "and a product of numbers needs a *");
    }
    return value_of(digits);
  }

  std::size_t plain_symbol() {
    const Token name = advance();
    if (name.text == "d" && token_.text == "(" && !d_is_known_) {
      source_.fail(name.offset, "d, a space and a bracket are ambiguous; write d(...) or d*(...)");
    }
    const auto found = slots_.find(name.text);
    return found == slots_.end() ? ring_.generator_slot() : found->second;
  }

  long exponent() {
    if (!take(power)) {
      return 1;
    }
    const std::size_t offset = token_.offset;
    bool negative = signs();
    const bool bracketed = token_.text == "(" && take(open);
    negative = negative != signs();
    const std::optional<Rational> value =
        token_.kind == number ? std::optional(plain_number()) : std::nullopt;
    if (!value || !value->is_integer() || (bracketed && (token_.text != ")" || !take(close)))) {
      source_.fail(offset, "an exponent must be an integer; the wedge product is *");
    }
    const long size = value->to_long().value_or(LONG_MAX);
    if (size > limits::exponent) {
      source_.fail(offset, concat("the exponent is past the limit of ", limits::exponent));
    }
    if (token_.kind == power) {
      source_.fail(token_.offset, "a power of a power is ambiguous; set brackets");
    }
    return negative ? -size : size;
  }

  /// (sum), d(sum), dlog(sum) or Wedge[sum, …].
  Form bracket() {
    if (token_.kind != function && token_.text != "(") {
      unexpected("a number, a symbol or (");
    }
    if (++depth_ > limits::nesting) {
      source_.fail(token_.offset,
                   concat("brackets nest deeper than the limit of ", limits::nesting));
    }
    const std::string head = token_.kind == function ? advance().text : "";
    const std::string closer = advance().text == "(" ? ")" : "]";
    Form inside = sum();
    while (head == "Wedge" && take(comma)) {
      inside = inside * sum();
    }
    if (token_.text != closer) {
      unexpected(closer);
    }
    advance();
    --depth_;
    if (head == "dlog") {
      return dlog(inside.function("the argument of dlog"));
    }
    return head == "d" ? exterior_derivative(inside) : inside;
  }

  /// Past so many bits a product of numbers goes the way on which sizes are checked.
  static constexpr std::size_t long_coefficient = 1024;

  const SourceText& source_;
  Ring ring_;
  std::unordered_map<std::string, std::size_t> slots_;
  Lexer lexer_;
  bool d_is_known_;
  Token token_;
  int depth_ = 0;
  std::size_t terms_read_ = 0;
};

} // namespace

Form parse_form(std::string_view bytes, const Constants& constants, const Symbols& known) {
  const SourceText source(bytes);
  return Parser(source, constants, known).whole();
}

Symbol parse_symbol(std::string_view text) {
  const SourceText source(text);
  Lexer lexer(source);
  const Token name = lexer.next();
  if (name.kind != symbol || lexer.next().kind != end) {
    throw Error("\"", abridged(std::string(text)), "\" is not the name of a symbol");
  }
  return Symbol(name.text);
}

} // namespace pushforward
