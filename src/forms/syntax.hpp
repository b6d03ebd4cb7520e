// How Singular, LaTeX and Mathematica spell the parts of a form.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "arith/text.hpp"

namespace pushforward {

class Syntax : public Notation {
public:
  virtual std::string bracketed(const std::string& text) const { return "(" + text + ")"; }
  virtual std::string fraction(const std::string& top, bool top_is_sum, const std::string& bottom,
                               bool bottom_is_compound) const;
  virtual std::string wedge(const Symbols& differentials) const;
};

/// It needs no package.
class LatexSyntax final : public Syntax {
public:
  std::string symbol(const Symbol& symbol) const override;
  std::string number(const Rational& magnitude) const override;
  std::string power(const std::string& base, long exponent) const override;
  std::string times() const override { return "\\,"; }
  std::string bracketed(const std::string& text) const override;
  std::string fraction(const std::string& top, bool top_is_sum, const std::string& bottom,
                       bool bottom_is_compound) const override;
  std::string wedge(const Symbols& differentials) const override;
};

class MathematicaSyntax final : public Syntax {
public:
  /// Letters of Singular's names that are operators in Mathematica, and what stands for them.
  static constexpr std::array<std::pair<char, std::string_view>, 3> letters{
      {{'_', "$"}, {'@', "\\[Section]"}, {'\'', "\\[Prime]"}}};

  std::string symbol(const Symbol& symbol) const override;
  std::string wedge(const Symbols& differentials) const override;
};

} // namespace pushforward
