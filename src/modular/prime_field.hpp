// F_p for p < 2^31, on machine words. Nothing here allocates through GMP, so threads may use it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "support/random.hpp"

namespace pushforward {

using Word = std::uint32_t;
using Words = std::vector<Word>;

class PrimeField {
public:
  using Scalar = Word;

  explicit PrimeField(Word prime) : prime_(prime), reciprocal_(UINT64_MAX / prime) {}

  Word prime() const { return prime_; }

  Word reduce(std::uint64_t value) const {
    const auto quotient = static_cast<std::uint64_t>((__uint128_t{value} * reciprocal_) >> 64);
    const auto rest = static_cast<Word>(value - quotient * prime_);
    return rest >= prime_ ? rest - prime_ : rest;
  }

  static Word zero() { return 0; }
  static Word one() { return 1; }
  static bool is_zero(Word x) { return x == 0; }
  Word integer(std::uint64_t value) const { return reduce(value); }

  // What is out of range wraps around to a large word, so these need no branch.
  Word add(Word x, Word y) const { return std::min(x + y, x + y - prime_); }
  Word subtract(Word x, Word y) const { return std::min(x - y, x - y + prime_); }
  Word negate(Word x) const { return subtract(0, x); }
  Word multiply(Word x, Word y) const { return reduce(std::uint64_t{x} * y); }
  /// Throws Degenerate for 0.
  Word inverse(Word x) const;
  Word divide(Word x, Word y) const { return multiply(x, inverse(y)); }
  Word power(Word x, std::uint64_t exponent) const;

  Word dot(std::span<const Word> x, std::span<const Word> y) const;
  /// out = Σ weights[k]·rows[k], where each row is as long as `out`.
  void combine(std::span<Word> out, std::span<const Word> weights,
               std::span<const Word* const> rows) const;

  Word random_unit(Random& random) const { return static_cast<Word>(1 + random.below(prime_ - 1)); }
  Words random_units(Random& random, std::size_t count) const;

private:
  Word prime_;
  std::uint64_t reciprocal_;
};

} // namespace pushforward
