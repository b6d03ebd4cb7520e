// How Singular, LaTeX and Mathematica spell the parts of a form.
#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>

#include "symbolic/text.hpp"

namespace pushforward {

/// The user's own text for some symbols.
using Spellings = std::map<Symbol, std::string>;

/// X(1)(3) has the stem X and the indices 1,3.
struct IndexedName {
  explicit IndexedName(const Symbol& symbol);

  std::string stem;
  std::string indices;
};

std::string joined(const std::vector<std::string>& texts, const std::string& separator);

class Syntax : public Notation {
public:
  using Texts = std::vector<std::string>;

  explicit Syntax(Spellings spellings = {}) : spellings_(std::move(spellings)) {}

  std::string symbol(const Symbol& symbol) const final;
  virtual std::string bracketed(const std::string& text) const { return "(" + text + ")"; }
  virtual std::string fraction(const std::string& top, bool top_is_sum, const std::string& bottom,
                               bool bottom_is_compound) const;
  /// Without fractions, each factor of a denominator is written as a negative power.
  virtual bool has_fractions() const { return true; }
  virtual std::string differential(const Symbol& x) const { return call("d", symbol(x)); }
  virtual std::string dlog(const std::string& argument, bool /*is_symbol*/) const {
    return call("dlog", argument);
  }
  virtual std::string wedge(const Texts& factors) const;
  virtual std::string matrix(bool is_pfaffian, const std::vector<Texts>& rows) const;

private:
  virtual std::string usual_spelling(const Symbol& symbol) const { return symbol.name(); }
  virtual std::string call(const std::string& name, const std::string& argument) const {
    return name + "(" + argument + ")";
  }

  Spellings spellings_;
};

/// This LaTeX needs no package.
class LatexSyntax final : public Syntax {
public:
  using Syntax::Syntax;

  std::string number(const Rational& magnitude) const override;
  std::string power(const std::string& base, long exponent) const override;
  std::string times() const override { return "\\,"; }
  std::string bracketed(const std::string& text) const override;
  std::string fraction(const std::string& top, bool top_is_sum, const std::string& bottom,
                       bool bottom_is_compound) const override;
  std::string differential(const Symbol& x) const override { return "\\mathrm{d}" + symbol(x); }
  std::string dlog(const std::string& argument, bool is_symbol) const override;
  std::string wedge(const Texts& factors) const override;
  std::string matrix(bool is_pfaffian, const std::vector<Texts>& rows) const override;

private:
  std::string usual_spelling(const Symbol& symbol) const override;
};

class MathematicaSyntax final : public Syntax {
public:
  /// Letters of Singular's names that are operators in Mathematica, and what stands for them.
  static constexpr std::array<std::pair<char, std::string_view>, 3> letters{
      {{'_', "$"}, {'@', "\\[Section]"}, {'\'', "\\[Prime]"}}};

  using Syntax::Syntax;

  std::string wedge(const Texts& factors) const override;

private:
  std::string usual_spelling(const Symbol& symbol) const override;
  std::string call(const std::string& name, const std::string& argument) const override {
    return name + "[" + argument + "]";
  }
};

} // namespace pushforward
