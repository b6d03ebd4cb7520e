// Splits the text of a form into tokens, whichever syntax it came in.
#pragma once

#include <optional>
#include <string>

#include "arith/rational.hpp"
#include "forms/source_text.hpp"

namespace pushforward {

enum class TokenKind {
  number,
  symbol,
  /// `d`, `dlog` or `Wedge`, directly before a bracket.
  function,
  plus,
  minus,
  times,
  divide,
  power,
  open,
  close,
  comma,
  semicolon,
  end
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::size_t offset = 0;
  /// A symbol in Singular's spelling, and all else as written.
  std::string text;
};

class Lexer {
public:
  explicit Lexer(const SourceText& source) : source_(source), text_(source.text()) {}

  Token next();

private:
  bool take(std::string_view word);
  bool at_digit() const;
  void skip_space();
  std::optional<char> take_letter();
  Token number();
  Token name();
  std::optional<std::string> take_indices();
  [[noreturn]] void refuse_character() const;

  const SourceText& source_;
  std::string_view text_;
  std::size_t at_ = 0;
};

/// Of a number token, which may be a decimal.
Rational value_of(const Token& number);

} // namespace pushforward
