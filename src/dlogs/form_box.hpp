// Forms that can only be evaluated modulo primes, on tangent vectors.
#pragma once

#include "forms/contractions.hpp"
#include "reconstruct/black_box.hpp"
#include "symbolic/symbol.hpp"

namespace pushforward {

struct FormBox {
  std::size_t degree;
  /// The symbols that have a differential.
  Symbols varying;
  std::size_t batch_size;
  /// At each point, a value for each chosen set of vectors.
  std::function<Samples(const PrimeField&, std::span<const Point>, const Contractions&)> evaluate;
};

} // namespace pushforward
