// Each distinct polynomial, power and node of the form becomes one variable of the C function. The
// function calls nothing, so it needs no header and no library.
#include <cstdio>

#include "forms/export.hpp"
#include "support/interrupt.hpp"

namespace pushforward {

namespace {

/// The keywords up to C23, and the macros that compilers and the common headers define.
bool is_reserved_in_c(const std::string& name) {
  constexpr std::string_view words =
      " alignas alignof asm auto bool break case char complex const constexpr continue default do"
      " double else enum errno extern false float for goto if imaginary inline int linux long "
      "nullptr"
      " register restrict return short signed sizeof static static_assert stderr stdin stdout "
      "struct"
      " switch thread_local true typedef typeof typeof_unqual union unix unsigned void volatile "
      "while"
      " EOF HUGE_VAL I INFINITY M_E M_PI NAN NULL ";
  return words.find(" " + name + " ") != std::string_view::npos;
}

std::string literal(const Rational& number) {
  constexpr long range = 1020;
  const long magnitude =
      static_cast<long>(number.numerator().bits()) - static_cast<long>(number.denominator().bits());
  if (std::labs(magnitude) > range) {
    throw Error("a coefficient of about 2^", magnitude, " lies outside the range of a double");
  }
  std::array<char, 32> digits{};
  const std::string text(digits.data(), std::snprintf(digits.data(), digits.size(), "%.17g",
                                                      fmpq_get_d(number.raw())));
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

class CFunction {
public:
  explicit CFunction(Spellings names) : names_(std::move(names)) {
    while (std::ranges::any_of(names_, [&](const auto& entry) {
      return entry.second.size() > stem_.size() && entry.second.starts_with(stem_);
    })) {
      stem_ += 't';
    }
  }

  std::string body(const Expression& function) {
    std::unordered_map<const void*, std::string> values;
    for (const Expression& node : function.nodes()) {
      Syntax::Texts operands;
      for (const Expression& operand : node.operands()) {
        operands.push_back(values.at(operand.address()));
      }
      values.emplace(node.address(), node.kind() == Expression::Kind::sum ? sum(operands)
                                     : node.kind() == Expression::Kind::power
                                         ? power(operands[0], node.exponent())
                                         : product(node.function(), operands));
    }
    return statements_ + "  return " + values.at(function.address()) + ";\n";
  }

private:
  /// The variable that holds this value.
  std::string variable(const std::string& value) {
    poll_interrupt();
    const auto [entry, is_new] =
        variables_.try_emplace(value, concat(stem_, variables_.size() + 1));
    if (is_new) {
      statements_ += concat("  const double ", entry->second, " = ", value, ";\n");
    }
    return entry->second;
  }

  /// A long sum is taken in parts, since compilers limit the length of a statement.
  std::string sum(const Syntax::Texts& summands) {
    constexpr std::size_t in_a_statement = 8;
    std::string text;
    for (std::size_t k = 0; k < summands.size(); ++k) {
      text = k > 0 && k % in_a_statement == 0 ? variable(text) : text;
      text += k == 0                  ? summands[k]
              : summands[k][0] == '-' ? " - " + summands[k].substr(1)
                                      : " + " + summands[k];
    }
    return variable(text);
  }

  std::string power(const std::string& base, long exponent) {
    if (exponent < 0) {
      return variable("1.0/" + power(base, -exponent));
    }
    if (exponent == 1) {
      return base;
    }
    const std::string half = power(base, exponent / 2);
    return variable(concat(half, '*', half, exponent % 2 == 0 ? "" : "*" + base));
  }

  static std::string scaled(const Rational& coefficient, const Syntax::Texts& factors) {
    if (factors.empty()) {
      return literal(coefficient);
    }
    return (coefficient == 1    ? ""
            : coefficient == -1 ? "-"
                                : literal(coefficient) + "*") +
           joined(factors, "*");
  }

  /// The polynomial over `scale`. That is set to its first coefficient if this is long, which keeps
  /// the integers of a primitive polynomial within the range of a double.
  std::string polynomial(const Polynomial& base, Rational& scale) {
    constexpr std::size_t bits_of_a_double = 53;
    scale = base.term(0).coefficient.bits() > bits_of_a_double ? base.term(0).coefficient : 1;
    Syntax::Texts summands;
    for (const auto& [coefficient, exponents] : base.terms()) {
      Syntax::Texts factors;
      for (std::size_t slot = 0; slot < exponents.size(); ++slot) {
        if (exponents[slot] > 0) {
          factors.push_back(power(names_.at(base.ring().symbol(slot)), exponents[slot]));
        }
      }
      summands.push_back(scaled(coefficient / scale, factors));
    }
    return summands.size() == 1 ? summands[0] : sum(summands); // One term is a symbol.
  }

  std::string product(const RationalFunction& function, Syntax::Texts factors) {
    Rational coefficient = function.is_zero() ? 0 : function.unit().term(0).coefficient;
    for (const auto& [base, exponent] : function.factors()) {
      Rational scale;
      factors.push_back(power(polynomial(base, scale), exponent));
      coefficient = coefficient * scale.power(exponent);
    }
    return coefficient == 1 && factors.size() == 1 ? factors[0]
                                                   : variable(scaled(coefficient, factors));
  }

  Spellings names_;
  std::string stem_ = "t";
  std::unordered_map<std::string, std::string> variables_;
  std::string statements_;
};

} // namespace

std::string c_text(const Expression& function, const Spellings& spellings) {
  if (!function.constants().is_rationals()) {
    throw Error("a C function computes in real doubles, but the form is over ",
                function.constants().name());
  }
  const Symbols symbols = function.scalar("a form that is written in C").symbols();
  const Spellings names = identifiers(symbols, spellings, is_reserved_in_c);
  Syntax::Texts arguments;
  for (const Symbol& symbol : symbols) {
    arguments.push_back("double " + names.at(symbol));
  }
  return concat("double f(", arguments.empty() ? "void" : joined(arguments, ", "), ")\n{\n",
                CFunction(names).body(without_matrices(function)), "}");
}

} // namespace pushforward
