// The name of a variable or parameter, such as `a2` or `X(1)(3)`.
#pragma once

#include <compare>
#include <string>
#include <utility>
#include <vector>

namespace pushforward {

class Symbol {
public:
  explicit Symbol(std::string name) : name_(std::move(name)) {}

  const std::string& name() const { return name_; }

  friend bool operator==(const Symbol& x, const Symbol& y) = default;
  /// The natural order, in which runs of digits count as numbers: a2 comes before a10.
  friend std::strong_ordering operator<=>(const Symbol& x, const Symbol& y);

private:
  std::string name_;
};

using Symbols = std::vector<Symbol>;

/// Sorted, without repeats.
Symbols sorted_set(Symbols symbols);
bool contains(const Symbols& symbols, const Symbol& symbol);
/// The place of the first occurrence, or the size if there is none.
std::size_t place_of(const Symbols& symbols, const Symbol& symbol);

} // namespace pushforward
