// The inner loops modulo p: sums of products with delayed reduction, in the widest vector
// instructions that the processor has. `out` must not overlap what is read.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "modular/prime_field.hpp"

namespace pushforward::simd {

struct Modulus {
  /// The constants of a field. They are kept for the field that this thread used last.
  static const Modulus& of(const PrimeField& field);
  explicit Modulus(const PrimeField& prime_field);

  PrimeField field;
  /// How many products fit into 64 bits on top of a 32-bit rest.
  std::size_t run;
  /// The same on top of a word times 2^32 modulo p.
  std::size_t short_run;
  /// 1, 2^32 and 2^64 modulo p, each with its Shoup quotient ⌊radix·2^32/p⌋.
  std::array<Word, 3> radix{};
  std::array<Word, 3> radix_quotient{};
};

/// A term `pool[weight]·rows[row]` of a sparse sum.
struct Entry {
  std::uint32_t row;
  std::uint32_t weight;
};

Word dot(const Modulus& modulus, std::span<const Word> x, const Word* y);

/// The words in a cache line, and in the widest vector that these loops are laid out for.
inline constexpr std::size_t line = 16;
/// How many rows `dots` takes.
inline constexpr std::size_t tile = 4;
/// out[v·tile + r] = rows[r]·vectors[v], for one vector or `tile` of them. Each word that is loaded
/// then serves several products.
void dots(const Modulus& modulus, Word* out, const Word* const* rows,
          std::span<const Word* const> vectors, std::size_t length);

/// out = Σ weights[k]·rows[k]
void combine_rows(const Modulus& modulus, std::span<Word> out, std::span<const Word> weights,
                  const Word* const* rows);

/// out = Σ weights[k]·(first + k·stride)
void combine_strided(const Modulus& modulus, std::span<Word> out, std::span<const Word> weights,
                     const Word* first, std::ptrdiff_t stride);

/// out = Σ pool[entry.weight]·(rows + entry.row·out.size())
void combine_entries(const Modulus& modulus, std::span<Word> out, std::span<const Entry> entries,
                     const Word* pool, const Word* rows);

} // namespace pushforward::simd
