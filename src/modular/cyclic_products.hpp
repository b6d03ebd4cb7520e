// Products of polynomials modulo t^N − 1 by transforms. A prime without N-th roots of unity takes
// three that have them, and the Chinese remainder theorem.
#pragma once

#include "modular/simd_transform.hpp"

namespace pushforward {

class CyclicProducts {
public:
  /// A factor's transform modulo each prime. One that is used often is worth keeping.
  using Spectrum = std::vector<Words>;

  /// N is the least power of two that is at least `length`, and at least 128.
  CyclicProducts(const PrimeField& field, std::size_t length);

  /// Whether one transform does for products of this length.
  static bool suits(const PrimeField& field, std::size_t length);

  std::size_t size() const { return tables_[0].size; }
  Spectrum spectrum(std::span<const Word> coefficients) const;
  /// The first `count` coefficients.
  Words product(const Spectrum& x, const Spectrum& y, std::size_t count) const;

private:
  PrimeField field_;
  std::vector<simd::TransformTables> tables_;
};

} // namespace pushforward
