#include "tracking/findings.hpp"

#include <bit>

namespace pushforward {

namespace {

void put_long(Words& words, std::uint64_t bits) {
  words.insert(words.end(), {static_cast<Word>(bits), static_cast<Word>(bits >> 32)});
}

Word take_word(std::span<const Word>& words) {
  if (words.empty()) {
    throw Error("the saved roots end too soon");
  }
  return std::exchange(words, words.subspan(1)).front();
}

std::uint64_t take_long(std::span<const Word>& words) {
  const std::uint64_t low = take_word(words);
  return low | std::uint64_t{take_word(words)} << 32;
}

} // namespace

void Findings::append_to(Words& words) const {
  put_long(words, key);
  const std::vector<PathEnd>& roots = generic.roots;
  words.insert(words.end(), {design, is_plain ? 1U : 0U, generic.is_proved ? 1U : 0U,
                             static_cast<Word>(roots.size()),
                             static_cast<Word>(roots.empty() ? 0 : roots[0].point.size())});
  for (const PathEnd& root : roots) {
    for (const std::complex<double> x : root.point) {
      put_long(words, std::bit_cast<std::uint64_t>(x.real()));
      put_long(words, std::bit_cast<std::uint64_t>(x.imag()));
    }
  }
}

std::vector<Findings> Findings::all_in(std::span<const Word> words) {
  std::vector<Findings> all;
  while (!words.empty()) {
    Findings& own =
        all.emplace_back(Findings{take_long(words), take_word(words), take_word(words) != 0, {}});
    own.generic.is_proved = take_word(words) != 0;
    const Word count = take_word(words);
    const Word variables = std::max(take_word(words), 1U);
    while (own.generic.roots.size() < count) {
      RoughPoint& point = own.generic.roots.emplace_back().point;
      while (point.size() < variables) {
        const auto re = std::bit_cast<double>(take_long(words));
        point.emplace_back(re, std::bit_cast<double>(take_long(words)));
      }
    }
  }
  return all;
}

} // namespace pushforward
