// Interpolation along lines, where everything is a function of one variable t.
#pragma once

#include "modular/univariate.hpp"
#include "reconstruct/black_box.hpp"
#include "symbolic/polynomial.hpp"

namespace pushforward {

/// base + t·direction, with the samples taken so far at t = 1, 2, … where the box did not fail.
struct Line {
  Line(Point origin, Point step) : base(std::move(origin)), direction(std::move(step)) {}

  Point at(const PrimeField& field, Word t) const;
  Words column(std::size_t output) const;
  /// For each output, the value at t = 0 of the polynomial through its samples over t^power.
  Words at_zero(const PrimeField& field, std::size_t power) const;

  Point base;
  Point direction;
  Words nodes;
  std::vector<Words> values;
  Word tried = 0;
  /// Whether the samples are gradients. A fit then matches their slopes along the line too, and
  /// needs half as many.
  bool holds_gradients = false;
};

Line random_line(const ModularBox& modular, Random& random);

/// Brings each line to `count` samples. Throws Unlucky if the box fails on most of a line.
void sample(const ModularBox& modular, std::span<Line> lines, std::size_t count);
inline void sample(const ModularBox& modular, Line& line, std::size_t count) {
  sample(modular, {&line, 1}, count);
}

struct Fraction {
  Univariate numerator;
  Univariate denominator;
};

/// The fraction that fits the samples which the line has, if `spare` of them were not needed.
std::optional<Fraction> settled_fraction(const PrimeField& field, const Line& line,
                                         std::size_t spare);
/// Samples until the first output is known as a fraction in lowest terms.
Fraction fit_fraction(const ModularBox& modular, Line& line);
/// Returns nothing if the fit takes more than `most_samples`.
std::optional<Fraction> fit_fraction(const ModularBox& modular, Line& line,
                                     std::size_t most_samples);

/// Samples until the first output is known as a polynomial, whose degree is at most `most_degree`.
Univariate fit_polynomial(const ModularBox& modular, Line& line, std::size_t most_degree);

/// The fraction that fits the samples which the line has, if its numerator has at most the degree
/// `top` and its denominator exactly the degree `bottom`.
std::optional<Fraction> fraction_of_degrees(const PrimeField& field, const Line& line,
                                            std::size_t top, std::size_t bottom);

/// A polynomial in `symbols` on a line. Throws Unlucky if its degree drops there.
Univariate restricted(const PrimeField& field, const Polynomial& polynomial, const Symbols& symbols,
                      const Line& line);

/// A box for polynomials that never fails: the value at a bad point comes from a line through it.
ModularBox never_failing(const ModularBox& modular, std::size_t degree, Random& random);

} // namespace pushforward
