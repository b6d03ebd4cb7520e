// A sum of products F·Q, where the F are sums of fractions and the Q are polynomials in other
// symbols, written without its cancellations.
#pragma once

#include "forms/expression.hpp"

namespace pushforward {

struct SeparatedProduct {
  Expression fractions;
  Polynomial polynomial;
};

enum class Grouping {
  one_fraction,
  by_poles,
  /// By poles, or by the monomials of the polynomials if that is shorter.
  shorter
};

/// The ring has all symbols, and the polynomials hold only the `symbols`.
Expression regrouped(std::span<const SeparatedProduct> products, const Ring& ring,
                     const Symbols& symbols, Grouping grouping);

} // namespace pushforward
