#include "forms/syntax.hpp"

#include <algorithm>
#include <cctype>

#include "support/error.hpp"

namespace pushforward {

namespace {

bool is_greek(const std::string& word) {
  constexpr std::string_view names =
      " alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
      " upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ";
  return names.find(" " + word + " ") != std::string_view::npos;
}

std::string latex_word(const std::string& word) {
  if (word.size() == 1 && std::isalpha(static_cast<unsigned char>(word[0])) != 0) {
    return word;
  }
  if (is_greek(word)) {
    return "\\" + word;
  }
  std::string escaped;
  for (const char letter : word) {
    if (letter == '\'') {
      escaped += "{}'{}";
    } else if (std::string_view("_#$%&{}").find(letter) != std::string_view::npos) {
      escaped += {'\\', letter};
    } else {
      escaped += letter;
    }
  }
  return "\\mathit{" + escaped + "}";
}

std::string joined_rows(const std::vector<Syntax::Texts>& rows, const std::string& in_row,
                        const std::string& between_rows) {
  Syntax::Texts texts;
  for (const Syntax::Texts& row : rows) {
    texts.push_back(joined(row, in_row));
  }
  return joined(texts, between_rows);
}

} // namespace

IndexedName::IndexedName(const Symbol& symbol)
    : stem(symbol.name().substr(0, symbol.name().find('('))) {
  for (const char letter : symbol.name().substr(stem.size())) {
    if (letter == '(') {
      indices += indices.empty() ? "" : ",";
    } else if (letter != ')') {
      indices += letter;
    }
  }
}

std::string joined(const std::vector<std::string>& texts, const std::string& separator) {
  std::string all;
  for (const std::string& text : texts) {
    all += (all.empty() ? "" : separator) + text;
  }
  return all;
}

std::string Syntax::symbol(const Symbol& symbol) const {
  const auto given = spellings_.find(symbol);
  return given == spellings_.end() ? usual_spelling(symbol) : given->second;
}

std::string Syntax::fraction(const std::string& top, bool top_is_sum, const std::string& bottom,
                             bool bottom_is_compound) const {
  return (top_is_sum ? bracketed(top) : top) + "/" +
         (bottom_is_compound ? bracketed(bottom) : bottom);
}

std::string Syntax::wedge(const Texts& factors) const { return joined(factors, "*"); }

std::string Syntax::matrix(bool is_pfaffian, const std::vector<Texts>& rows) const {
  return call(is_pfaffian ? "Pfaffian" : "Det", "{{" + joined_rows(rows, ",", "},{") + "}}");
}

std::string LatexSyntax::usual_spelling(const Symbol& symbol) const {
  IndexedName name(symbol);
  const std::size_t digits = name.stem.find_last_not_of("0123456789") + 1;
  if (name.indices.empty() && digits > 0) {
    name.indices = name.stem.substr(digits);
    name.stem.resize(digits);
  }
  return latex_word(name.stem) + (name.indices.empty() ? "" : "_{" + name.indices + "}");
}

std::string LatexSyntax::number(const Rational& magnitude) const {
  return magnitude.is_integer()
             ? magnitude.text()
             : fraction(magnitude.numerator().text(), false, magnitude.denominator().text(), false);
}

std::string LatexSyntax::power(const std::string& base, long exponent) const {
  // A spelling may have a superscript of its own, and LaTeX takes no second one.
  const bool is_raised = !base.ends_with("\\right)") && base.find('^') != std::string::npos;
  return concat(is_raised ? bracketed(base) : base, "^{", exponent, "}");
}

std::string LatexSyntax::bracketed(const std::string& text) const {
  return "\\left(" + text + "\\right)";
}

std::string LatexSyntax::fraction(const std::string& top, bool /*top_is_sum*/,
                                  const std::string& bottom, bool /*bottom_is_compound*/) const {
  return "\\frac{" + top + "}{" + bottom + "}";
}

std::string LatexSyntax::dlog(const std::string& argument, bool is_symbol) const {
  return "\\mathrm{d}\\log " + (is_symbol ? argument : bracketed(argument));
}

std::string LatexSyntax::wedge(const Texts& factors) const { return joined(factors, "\\wedge"); }

std::string LatexSyntax::matrix(bool is_pfaffian, const std::vector<Texts>& rows) const {
  return (is_pfaffian ? "\\mathrm{Pf}" : "\\det") +
         bracketed(concat("\\begin{array}{", std::string(rows.size(), 'c'), '}',
                          joined_rows(rows, "&", "\\\\"), "\\end{array}"));
}

std::string MathematicaSyntax::usual_spelling(const Symbol& symbol) const {
  const IndexedName name(symbol);
  std::string text;
  for (const char letter : name.stem) {
    const auto* const special =
        std::ranges::find_if(letters, [&](const auto& entry) { return entry.first == letter; });
    text += special == letters.end() ? std::string_view(&letter, 1) : special->second;
  }
  return name.indices.empty() ? text : text + "[" + name.indices + "]";
}

std::string MathematicaSyntax::wedge(const Texts& factors) const {
  return factors.size() == 1 ? factors[0] : call("Wedge", joined(factors, ","));
}

} // namespace pushforward
