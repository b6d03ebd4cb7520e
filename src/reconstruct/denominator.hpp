// The common denominator of a black box, from its mixture.
#pragma once

#include "reconstruct/chart.hpp"
#include "reconstruct/primes.hpp"

namespace pushforward {

/// The product of the factors makes each output a polynomial within the bounds. A factor that all
/// numerators share may be among the factors, with a negative exponent.
struct Denominator {
  std::vector<Factor> factors;
  DegreeBounds numerator;
  /// Whether the bounds on the single variables were measured, or are just the total degree.
  bool axes_known = false;
};

/// When the factors of a numerator are sought, as those of a denominator are.
enum class Zeros {
  never,
  /// Unless a few lines show a large simple factor, whose growth would be long and in vain.
  if_small,
  always
};

/// What may be said of a function beforehand. It saves evaluations, and changes no value.
struct Prospects {
  /// Irreducible polynomials that may be zeros or poles.
  std::vector<Polynomial> likely_factors;
  Zeros zeros = Zeros::never;
};

/// Cheap factors first: symbols show on one line, and linear forms on a few lines through a
/// point or on those along the axes. Then come the factors of the box's hints, and the others one
/// at a time. A last factor that is large is interpolated.
Denominator find_denominator(const Chart& chart, const PrimeField& field, Primes& primes,
                             Random& random, const Prospects& prospects);

} // namespace pushforward
