// How precise a ball must be before it is believed to hold 0, or a simple fraction.
//
// A number can be very close to those and differ: 1 + x^1000 at x = 1/2. That takes high degrees or
// long numbers in the input, so the *full precision* follows both. The arithmetic Bézout theorem
// says how close the number can be at all, and where that is affordable it is the measure. For
// large systems it is out of reach, and the degrees count by their sum and not by their product.
#pragma once

#include "tracking/written_system.hpp"

namespace pushforward {

/// The size of a function of the roots, at one point of the parameters.
struct FunctionSize {
  /// The largest size among some polynomials, at a point whose coordinates have so many bits.
  static FunctionSize of(std::span<const Polynomial> polynomials, const Symbols& variables,
                         double point_bits);

  double degree = 0;
  double bits = 0;
};

class FullPrecision {
public:
  /// At points whose coordinates have so many bits.
  FullPrecision(const WrittenSystem& system, double point_bits);

  /// For values of a function at so many roots. Bézout's measure holds while the bits of all roots
  /// together stay within the allowance.
  long bits(const FunctionSize& function, std::size_t roots, double allowance) const;
  /// For deciding whether the system's avoided polynomials and selectors are 0 at so many roots.
  long bits_to_drop(std::size_t roots) const;
  /// The size that the product of a polynomial over the roots has in general.
  double bits_of_norm(const FunctionSize& polynomial, std::size_t roots) const;

private:
  /// The largest coefficient of the equations.
  double height_ = 1;
  /// The degrees of all distinct factors in the equations, added up.
  double written_degree_ = 0;
  /// Of the cleared degrees d: ∏ d, Σ (d − 1) and Σ 1/d.
  double product_ = 1;
  double socle_ = 0;
  double reciprocals_ = 0;
  FunctionSize conditions_;
};

} // namespace pushforward
