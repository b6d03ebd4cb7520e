#include "forms/letters.hpp"

#include <algorithm>
#include <climits>

#include "forms/calculus.hpp"
#include "forms/kept_calculus.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

class Naming {
public:
  Naming(const Constants& constants, const std::vector<NamedPolynomial>& letters) {
    for (const auto& [name, given] : letters) {
      const RationalFunction polynomial = Form(given).over(constants).coefficient({});
      if (!polynomial.is_constant()) {
        letters_.push_back({RationalFunction::symbol(Ring(constants, {}), name) / polynomial.unit(),
                            table_.factors_of(polynomial)});
      }
    }
    std::stable_partition(letters_.begin(), letters_.end(), [](const Letter& letter) {
      return letter.factors.size() == 1 && letter.factors[0].exponent == 1;
    });
  }

  Expression operator()(const Expression& expression) {
    poll_interrupt();
    return known_(expression, [&] { return of_node(expression); });
  }

private:
  /// The product of the factors is `symbol`, which is a constant times the name.
  struct Letter {
    RationalFunction symbol;
    std::vector<Factor> factors;
  };

  Expression of_node(const Expression& node) {
    if (node.kind() == Expression::Kind::dlog) {
      return Expression::dlog(named(node.function()));
    }
    std::vector<Expression> operands;
    for (const Expression& operand : node.operands()) {
      operands.push_back((*this)(operand));
    }
    if (node.kind() != Expression::Kind::product) {
      return node.with_operands(node.constants(), operands);
    }
    Expression product = named(node.function());
    for (const Expression& operand : operands) {
      product = product * operand;
    }
    for (const Symbol& symbol : node.differentials()) {
      product = product * Expression(exterior_derivative(Form(
                              named(RationalFunction::symbol(node.function().ring(), symbol)))));
    }
    return product;
  }

  /// Takes the highest power of a letter out of the numerator or the denominator, and returns its
  /// exponent.
  static long take_out(const Letter& letter, std::vector<Factor>& factors) {
    std::vector<long*> exponents;
    long least = LONG_MAX;
    long most = LONG_MIN;
    for (const Factor& own : letter.factors) {
      const auto found = std::ranges::find(factors, own.base.raw(),
                                           [](const Factor& factor) { return factor.base.raw(); });
      if (found == factors.end()) {
        return 0;
      }
      exponents.push_back(&found->exponent);
      least = std::min(least, found->exponent / own.exponent);
      most = std::max(most, found->exponent / own.exponent);
    }
    const long power = least > 0 ? least : std::min(most, 0L);
    for (std::size_t k = 0; k < exponents.size(); ++k) {
      *exponents[k] -= power * letter.factors[k].exponent;
    }
    return power;
  }

  RationalFunction named(const RationalFunction& function) {
    std::vector<Factor> factors = table_.factors_of(function);
    RationalFunction result = function.unit();
    for (const Letter& letter : letters_) {
      if (const long power = take_out(letter, factors); power != 0) {
        result = std::move(result) * letter.symbol.power(power);
      }
    }
    for (const auto& [base, exponent] : factors) {
      result = std::move(result) * RationalFunction(base).power(exponent);
    }
    return result;
  }

  FactorTable table_;
  std::vector<Letter> letters_;
  NodeMemo<Expression> known_;
};

} // namespace

Expression in_letters(const Expression& form, const std::vector<NamedPolynomial>& letters) {
  const Symbols symbols = form.symbols();
  Constants constants = form.constants();
  for (const auto& [name, polynomial] : letters) {
    constants = common_constants(constants, polynomial.ring().constants());
    if (constants.is_generator(name) ||
        (contains(symbols, name) &&
         !(polynomial == RationalFunction::symbol(polynomial.ring(), name)))) {
      throw Error("the name ", name.name(), " is taken, as the form has such a symbol already");
    }
  }
  return Naming(constants, letters)(over(form, constants));
}

} // namespace pushforward
