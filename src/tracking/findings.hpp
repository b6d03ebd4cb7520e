// What takes longest to find of a system, for a later run or another process. docs/formats.md
// describes its words.
#pragma once

#include "modular/prime_field.hpp"
#include "tracking/completeness.hpp"

namespace pushforward {

struct Findings {
  void append_to(Words& words) const;
  /// Throws Error unless the words are a row of whole findings.
  static std::vector<Findings> all_in(std::span<const Word> words);

  /// A digest of the family and of its member whose roots these are.
  std::uint64_t key = 0;
  /// Which of the families for the system has served.
  Word design = 0;
  /// Whether the system has all roots of its family, and reaches them without trouble.
  bool is_plain = false;
  GenericRoots generic;
};

} // namespace pushforward
