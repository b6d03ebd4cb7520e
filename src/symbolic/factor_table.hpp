// The irreducible factors of many polynomials, of which many are equal: each is factored once.
#pragma once

#include <unordered_map>

#include "symbolic/rational_function.hpp"

namespace pushforward {

/// The order in which people read factors: short ones first, and then by their text.
void sort_for_reading(std::vector<Factor>& factors);

/// Equal factors that it returns are copies of one polynomial, so that `raw()` tells them apart.
class FactorTable {
public:
  const std::vector<Factor>& factors_of(const Polynomial& base);
  /// All irreducible factors, with negative exponents for those of the denominator, sorted for
  /// reading.
  std::vector<Factor> factors_of(const RationalFunction& function);
  /// The same function, which holds those factors in that order.
  RationalFunction factored(const RationalFunction& function);
  /// The irreducible factors met so far, sorted for reading.
  std::vector<Polynomial> all() const;

private:
  struct Entry {
    Polynomial base;
    std::vector<Factor> factors;
  };
  /// Returns null if the polynomial is new.
  const Entry* find(const Polynomial& base) const;

  std::unordered_multimap<std::uint64_t, Entry> entries_;
  std::vector<Factor> irreducibles_;
};

} // namespace pushforward
