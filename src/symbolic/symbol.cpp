#include "symbolic/symbol.hpp"

#include <algorithm>
#include <string_view>

namespace pushforward {

namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Takes the leading number off the text, and returns it without leading zeros.
std::string_view take_number(std::string_view& text) {
  std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  return digits;
}

} // namespace

std::strong_ordering operator<=>(const Symbol& x, const Symbol& y) {
  std::string_view left = x.name_;
  std::string_view right = y.name_;
  while (!left.empty() && !right.empty()) {
    if (is_digit(left[0]) && is_digit(right[0])) {
      const std::string_view first = take_number(left);
      const std::string_view second = take_number(right);
      if (first != second) {
        return std::pair(first.size(), first) <=> std::pair(second.size(), second);
      }
    } else if (left[0] != right[0]) {
      return left[0] <=> right[0];
    } else {
      left.remove_prefix(1);
      right.remove_prefix(1);
    }
  }
  return left.size() != right.size() ? left.size() <=> right.size() : x.name_ <=> y.name_;
}

Symbols sorted_set(Symbols symbols) {
  if (!std::ranges::is_sorted(symbols)) {
    std::ranges::sort(symbols);
  }
  symbols.erase(std::unique(symbols.begin(), symbols.end()), symbols.end());
  return symbols;
}

bool contains(const Symbols& symbols, const Symbol& symbol) {
  return place_of(symbols, symbol) < symbols.size();
}

std::size_t place_of(const Symbols& symbols, const Symbol& symbol) {
  return std::ranges::find(symbols, symbol) - symbols.begin();
}

} // namespace pushforward
