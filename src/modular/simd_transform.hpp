// The number-theoretic transform modulo a prime below 2^30, in vector instructions.
#pragma once

#include "modular/prime_field.hpp"

namespace pushforward::simd {

/// Constants with their Shoup quotients ⌊value·2^32/p⌋.
struct Multipliers {
  void add(const PrimeField& field, Word value) {
    values.push_back(value);
    quotients.push_back(static_cast<Word>((std::uint64_t{value} << 32) / field.prime()));
  }

  Words values;
  Words quotients;
};

/// For cyclic products of one length: a power of two from 128 on, which divides p − 1.
struct TransformTables {
  TransformTables(const PrimeField& prime_field, std::size_t length);

  /// No vector has more lanes.
  static constexpr std::size_t most_lanes = 64;

  PrimeField field;
  std::size_t size;
  /// 1/p modulo 2^32, for Montgomery's products.
  Word inverse_of_prime = 1;
  /// Stage s takes the first 2^s roots over and over. First come those of the short stages, each
  /// repeated to fill a vector, and then all.
  Multipliers roots;
  Multipliers inverse_roots;
  /// 2^32/size
  Multipliers scale;
};

/// Of words below 4p, in place. `scratch` is as long.
void transform(const TransformTables& tables, Words& values, Words& scratch);
/// From two transforms to the coefficients of the cyclic product.
void multiply_back(const TransformTables& tables, const Words& x, const Words& y, Words& product,
                   Words& scratch);

} // namespace pushforward::simd
