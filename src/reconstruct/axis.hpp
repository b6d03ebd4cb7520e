// Lines parallel to one axis, on which the zeros and poles of a function in that variable show.
#pragma once

#include <map>

#include "reconstruct/grid.hpp"
#include "reconstruct/line.hpp"

namespace pushforward {

/// A factor of the function modulo a prime, in which some variables may have fixed values.
struct Slice {
  /// The factor as a polynomial in one variable, with the others at the point.
  Univariate along(const PrimeField& field, std::size_t variable, Point point) const;
  Exponent degree(std::size_t variable) const;
  long total_degree() const;

  /// The order of the pole, which is negative for a zero.
  long order;
  Image image;
};

/// The product of two factors of one order.
Slice joined(const PrimeField& field, const Slice& x, const Slice& y);

/// A function on a line: for each order, the monic product of the factors that have it.
using Layers = std::map<long, Univariate>;

class Axis {
public:
  /// Fits the function on the line through the base. Zeros are left out unless `has_zeros`.
  Axis(ModularBox modular, std::size_t variable, Point base, bool has_zeros, Random& random);

  const ModularBox& modular() const { return modular_; }
  std::size_t variable() const { return variable_; }
  const Point& base() const { return base_; }
  const Layers& at_base() const { return at_base_; }

  /// How many evaluations a line takes when these factors are known.
  std::size_t line_cost(std::span<const Slice> known) const;
  /// On the line through each point, the function without the factors that are known there. A line
  /// that is special gives nothing.
  std::vector<std::optional<Layers>> layers(std::span<const Point> points,
                                            std::span<const Slice> known) const;

private:
  /// The degrees of the numerator and of the denominator without these factors.
  std::pair<std::size_t, std::size_t> degrees(std::span<const Slice> known) const;
  Line line_through(Point point) const;
  Layers layers_of(const Fraction& fraction) const;
  std::optional<Layers> layers_on(Line line, std::span<const Slice> known) const;

  ModularBox modular_;
  std::size_t variable_;
  Point base_;
  bool has_zeros_;
  /// The variable is this multiple of a line's parameter, since small values are often special.
  Word stride_;
  long top_ = 0;
  long bottom_ = 0;
  Layers at_base_;
};

} // namespace pushforward
