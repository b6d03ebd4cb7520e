#include "forms/printing.hpp"

#include <algorithm>

#include "forms/calculus.hpp"
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "support/budget.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

/// A product of powers as text, and whether it must be bracketed as a factor or as a divisor.
struct Piece {
  std::string text;
  bool is_sum = false;
  bool is_product = false;
};

Piece whole(const Syntax& syntax, const Polynomial& polynomial) {
  const std::string text = syntax.polynomial(polynomial);
  return {text, polynomial.size() > 1, text.find_first_of("*/") != std::string::npos};
}

Piece in_factors(const Syntax& syntax, const Polynomial& unit, const std::vector<Factor>& factors) {
  if (factors.empty() || (unit.is_one() && factors.size() == 1 && factors[0].exponent == 1)) {
    return whole(syntax, factors.empty() ? unit : factors[0].base);
  }
  const auto as_factor = [&](const Polynomial& polynomial) {
    const std::string text = syntax.polynomial(polynomial);
    return polynomial.size() > 1 ? syntax.bracketed(text) : text;
  };
  Piece piece{as_factor(unit), false, factors.size() > 1 || !unit.is_one()};
  const bool is_sign = piece.text == "1" || piece.text == "-1";
  if (is_sign) {
    piece.text.pop_back();
  }
  for (const Factor& factor : factors) {
    piece.text += is_sign && &factor == factors.data() ? "" : syntax.times();
    const std::string base = as_factor(factor.base);
    piece.text += factor.exponent == 1 ? base : syntax.power(base, factor.exponent);
  }
  return piece;
}

enum class Style {
  /// Numerators and denominators are multiplied out.
  canonical,
  /// Numerators and denominators have the factors that they hold.
  held,
  /// Denominators are factored, and dx/x is dlog x.
  readable,
  /// Readable, with a numerator multiplied out where that is no longer, and no shared parts, for
  /// other programs.
  exported
};

/// The large parts that a form holds more than once. Written out each time, they could make its
/// text exponentially longer than the form.
std::unordered_map<const void*, std::size_t> shared_parts(const Expression& form) {
  std::unordered_map<const void*, double> sizes;
  std::unordered_map<const void*, std::size_t> uses;
  for (const Expression& node : form.nodes()) {
    double size = 1;
    for (const Expression& operand : node.operands()) {
      const double own = sizes.at(operand.address());
      size += own;
      uses[operand.address()] += own >= tuning::nodes_worth_a_name ? 1 : 0;
    }
    sizes.emplace(node.address(), size);
  }
  std::erase_if(uses, [](const auto& entry) { return entry.second < 2; });
  for (auto& entry : uses) {
    entry.second = 0; // A part gets its number where it is first written.
  }
  return uses;
}

class FormPrinter {
public:
  FormPrinter(const Syntax& syntax, Style style) : syntax_(syntax), style_(style) {}

  std::string operator()(const Expression& form, const std::string& separator) {
    if (style_ == Style::held || style_ == Style::readable) {
      parts_ = shared_parts(form);
    }
    return sum(form, separator);
  }

private:
  std::string sum(const Expression& form, const std::string& separator = "") {
    std::string text;
    for (const Expression& summand : form.summands()) {
      const std::string own =
          parts_.contains(summand.address()) && summand.address() != form.address()
              ? factor(summand)
              : product(summand.factors());
      if (!text.empty()) {
        text += own[0] == '-' ? separator : separator + "+";
      }
      text += own;
      if (!summand.is_term() && text.size() > limits::text_bytes) {
        throw TooLarge("the text would be larger than the limit of ", limits::text_bytes >> 20,
                       " MB");
      }
    }
    return text.empty() ? "0" : text;
  }

  std::string product(Expression::Factors factors) {
    std::vector<std::string> scalars;
    std::vector<std::string> forms;
    for (const Expression& operand : factors.operands) {
      (operand.degree() == 0 ? scalars : forms).push_back(factor(operand));
    }
    for (const Symbol& symbol : factors.differentials) {
      const bool is_dlog = is_for_people() && order_of_pole(factors.function, symbol) == 1;
      if (is_dlog) {
        factors.function =
            factors.function * RationalFunction::symbol(factors.function.ring(), symbol);
      }
      forms.push_back(is_dlog ? syntax_.dlog(syntax_.symbol(symbol), true)
                              : syntax_.differential(symbol));
    }
    if (!forms.empty()) {
      scalars.push_back(syntax_.wedge(forms));
    }
    return fraction_times(factors.function, scalars);
  }

  std::string fraction_times(const RationalFunction& function,
                             const std::vector<std::string>& factors) {
    if (!syntax_.has_fractions() && !function.is_polynomial()) {
      std::vector<std::string> all;
      RationalFunction rest = function;
      for (const auto& [base, exponent] : table_.factors_of(function.denominator())) {
        all.push_back(syntax_.power(syntax_.polynomial(base), -exponent));
        rest = rest * RationalFunction(base).power(exponent);
      }
      all.insert(all.end(), factors.begin(), factors.end());
      return fraction_times(rest, all);
    }
    const Piece top = numerator(function.numerator());
    const Piece bottom = denominator(function.denominator());
    const bool negative = !top.is_sum && top.text[0] == '-';
    std::string text = top.text.substr(negative ? 1 : 0);
    if (bottom.text != "1") {
      text = syntax_.fraction(text, top.is_sum, bottom.text, bottom.is_sum || bottom.is_product);
    } else if (top.is_sum && !factors.empty()) {
      text = syntax_.bracketed(text);
    }
    for (const std::string& factor : factors) {
      text = text == "1" ? factor : concat(text, syntax_.times(), factor);
    }
    return negative ? "-" + text : text;
  }

  /// The text as it may stand in a product or under an exponent.
  std::string factor(const Expression& operand) {
    const auto part = parts_.find(operand.address());
    if (part == parts_.end()) {
      return unshared(operand);
    }
    if (part->second != 0) {
      return concat('#', part->second);
    }
    part->second = ++parts_written_;
    return concat('#', part->second, '{', unshared(operand), '}');
  }

  std::string unshared(const Expression& operand) {
    switch (operand.kind()) {
    case Expression::Kind::dlog:
      return syntax_.dlog(fraction_times(operand.function(), {}), false);
    case Expression::Kind::power:
      return syntax_.power(factor(operand.operands()[0]), operand.exponent());
    case Expression::Kind::determinant:
    case Expression::Kind::pfaffian:
      return matrix(operand);
    default:
      return syntax_.bracketed(sum(operand));
    }
  }

  std::string matrix(const Expression& operand) {
    const bool is_pfaffian = operand.kind() == Expression::Kind::pfaffian;
    Square<Expression> rows = operand.rows();
    Square<std::string> entries(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < rows.size(); ++j) {
        const Expression entry =
            is_pfaffian && j < i && style_ == Style::exported ? -rows[j][i] : rows[i][j];
        entries[i].push_back(parts_.contains(entry.address()) ? factor(entry) : sum(entry));
      }
    }
    return syntax_.matrix(is_pfaffian, entries);
  }

  bool is_for_people() const { return style_ == Style::readable || style_ == Style::exported; }

  Piece numerator(const RationalFunction& polynomial) const {
    if (style_ == Style::canonical) {
      return whole(syntax_, polynomial.expanded());
    }
    const auto flat =
        style_ == Style::exported
            ? within_budget(tuning::work_for_an_export, [&] { return polynomial.expanded(); })
            : std::nullopt;
    const Piece held = in_factors(syntax_, polynomial.unit(), polynomial.factors());
    std::size_t terms = 0;
    for (const Factor& factor : polynomial.factors()) {
      terms += factor.base.size();
    }
    return flat && flat->size() <= terms ? whole(syntax_, *flat) : held;
  }

  Piece denominator(const RationalFunction& polynomial) {
    const auto is_slow = [&](const Factor& factor) {
      return style_ == Style::readable &&
             factor.base.total_degree() > tuning::degree_quick_to_factor;
    };
    if (!is_for_people() || std::ranges::any_of(polynomial.factors(), is_slow)) {
      return numerator(polynomial);
    }
    return in_factors(syntax_, polynomial.unit(), table_.factors_of(polynomial));
  }

  const Syntax& syntax_;
  Style style_;
  FactorTable table_;
  std::unordered_map<const void*, std::size_t> parts_;
  std::size_t parts_written_ = 0;
};

} // namespace

std::string canonical_text(const Expression& form) {
  const std::optional<Form> whole =
      has_too_large_a_denominator(form) ? std::nullopt : try_to_expand(form, Effort::great);
  const auto text =
      whole ? within_budget(HUGE_VAL,
                            [&] { return FormPrinter(Syntax(), Style::canonical)(*whole, ""); })
            : std::nullopt;
  return text ? *text : readable_text(form);
}

std::string readable_text(const Expression& form, const Spellings& spellings) {
  return FormPrinter(Syntax(spellings), Style::readable)(form, "\n");
}

std::string exported_text(const Expression& form, const Syntax& syntax) {
  return FormPrinter(syntax, Style::exported)(form, "");
}

std::string latex_text(const Expression& form, const Spellings& spellings) {
  return exported_text(form, LatexSyntax(spellings));
}

std::string mathematica_text(const Expression& form, const Spellings& spellings) {
  return exported_text(form, MathematicaSyntax(spellings));
}

std::string factored_text(const Expression& form, const std::string& separator) {
  return FormPrinter(Syntax(), Style::held)(form, separator);
}

} // namespace pushforward
