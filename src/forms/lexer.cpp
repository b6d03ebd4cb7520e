#include "forms/lexer.hpp"

#include <algorithm>
#include <array>
#include <iomanip>

#include "forms/syntax.hpp"

namespace pushforward {

namespace {

using enum TokenKind;

constexpr std::array<std::pair<std::string_view, TokenKind>, 15> punctuation{
    {{"+", plus},
     {"-", minus},
     {"**", power},
     {"*", times},
     {"/", divide},
     {"^", power},
     {"(", open},
     {")", close},
     {"[", open},
     {"]", close},
     {",", comma},
     {";", semicolon},
     {"\u2212", minus},
     {"\u2227", times},
     {"\\[Wedge]", times}}};

/// The no-break, thin and narrow spaces come along when text is copied from a page.
constexpr std::array<std::string_view, 3> wide_spaces{"\u00A0", "\u2009", "\u202F"};

bool is_one_of(std::string_view text, std::size_t at, std::string_view letters) {
  return at < text.size() && letters.find(text[at]) != std::string_view::npos;
}

} // namespace

bool Lexer::take(std::string_view word) {
  const bool found =
      at_ < text_.size() && text_[at_] == word[0] && text_.substr(at_).starts_with(word);
  at_ += found ? word.size() : 0;
  return found;
}

bool Lexer::at_digit() const {
  return at_ < text_.size() && text_[at_] >= '0' && text_[at_] <= '9';
}

void Lexer::skip_space() {
  while (at_ < text_.size()) {
    const std::size_t start = at_;
    if (is_one_of(text_, at_, " \t\r\n")) {
      ++at_;
    } else if (take("(*")) {
      at_ = text_.find("*)", at_);
      if (at_ == std::string_view::npos) {
        source_.fail(start, "this comment has no closing *)");
      }
      at_ += 2;
    } else if (std::none_of(wide_spaces.begin(), wide_spaces.end(),
                            [&](std::string_view space) { return take(space); })) {
      return;
    }
  }
}

std::optional<char> Lexer::take_letter() {
  const char letter = at_ < text_.size() ? text_[at_] : ' ';
  if ((letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z')) {
    ++at_;
    return letter;
  }
  for (const auto& [ours, theirs] : MathematicaSyntax::letters) {
    if (take({&ours, 1}) || take(theirs)) {
      return ours;
    }
  }
  return std::nullopt;
}

Token Lexer::next() {
  skip_space();
  const std::size_t start = at_;
  if (at_ == text_.size()) {
    return {end, start, ""};
  }
  if (at_digit() || (text_[at_] == '.' && is_one_of(text_, at_ + 1, "0123456789"))) {
    return number();
  }
  for (const auto& [spelling, kind] : punctuation) {
    if (take(spelling)) {
      return {kind, start, std::string(spelling)};
    }
  }
  return name();
}

Token Lexer::number() {
  const std::size_t start = at_;
  for (bool had_point = false; at_digit() || (!had_point && is_one_of(text_, at_, ".")); ++at_) {
    had_point = had_point || text_[at_] == '.';
  }
  const std::string digits(text_.substr(start, at_ - start));
  if (is_one_of(text_, at_, ".")) {
    source_.fail(at_, "a number has at most one decimal point");
  }
  if (const std::size_t after = at_; take_letter()) {
    source_.fail(after, concat("a letter directly after the number ", abridged(digits),
                               " is ambiguous; write * between all factors, and 10^k for a scale"));
  }
  return {TokenKind::number, start, digits};
}

Token Lexer::name() {
  const std::size_t start = at_;
  std::string word;
  while (true) {
    if (const std::optional<char> letter = take_letter()) {
      word += *letter;
    } else if (at_digit()) {
      word += text_[at_++];
    } else {
      break;
    }
  }
  if (word.empty()) {
    refuse_character();
  }
  const std::size_t stem_end = at_;
  while (const std::optional<std::string> indices = take_indices()) {
    word += *indices;
  }
  const std::size_t name_end = at_;
  skip_space();
  if (word.starts_with("dlog(") || take_indices()) {
    source_.fail(start, "integers in a bracket are ambiguous here; indices follow their name "
                        "without a space, a product needs a *, and dlog of a constant is 0");
  }
  if (word != "dlog" && word != "Wedge") {
    at_ = name_end;
  }
  if (!is_one_of(text_, at_, "([") || text_.substr(at_).starts_with("(*")) {
    return {symbol, start, word};
  }
  if (word != "d" && word != "dlog" && word != "Wedge") {
    source_.fail(at_ == stem_end ? start : at_,
                 concat(abridged(word), " is followed by a bracket that holds no integer indices;",
                        " the functions are d, dlog and Wedge, and a product needs a *"));
  }
  return {function, start, word};
}

/// One bracket of integers, such as [1,3], as (1)(3).
std::optional<std::string> Lexer::take_indices() {
  const std::size_t start = at_;
  const bool round = take("(");
  if (round || take("[")) {
    std::string indices;
    for (bool more = true; more; more = take(",")) {
      skip_space();
      const bool negative = take("-") || take("\u2212");
      const std::size_t first = at_;
      while (at_digit()) {
        ++at_;
      }
      std::string_view digits = text_.substr(first, at_ - first);
      if (digits.empty()) {
        break;
      }
      digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));
      indices.append(negative && digits != "0" ? "(-" : "(").append(digits).append(")");
      skip_space();
      if (take(round ? ")" : "]")) {
        return indices;
      }
    }
  }
  at_ = start;
  return std::nullopt;
}

void Lexer::refuse_character() const {
  const auto byte = [&](std::size_t i) {
    return at_ + i < text_.size() ? static_cast<unsigned char>(text_[at_ + i]) : 0U;
  };
  if (byte(0) > ' ' && byte(0) < 0x7F) {
    source_.fail(at_, concat("the character ", text_[at_], " has no meaning in a form"));
  }
  std::size_t length = 1;
  while (byte(0) >= 0xC2 && length < 4 && (byte(length) & 0xC0) == 0x80) {
    ++length;
  }
  if (length > 1) {
    source_.fail(at_, concat("the character ", text_.substr(at_, length),
                             " has no meaning in a form; names are in ASCII"));
  }
  source_.fail(at_, concat("the byte 0x", std::hex, std::setw(2), std::setfill('0'), byte(0),
                           " is not text in UTF-8 or UTF-16"));
}

Rational value_of(const Token& number) {
  const std::size_t point = number.text.find('.');
  if (point == std::string::npos) {
    return Rational::from_digits(number.text);
  }
  const std::string decimals = number.text.substr(point + 1);
  return Rational::from_digits(number.text.substr(0, point) + decimals) /
         Rational::from_digits("1" + std::string(decimals.size(), '0'));
}

} // namespace pushforward
