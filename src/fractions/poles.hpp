// The poles of a black box, and the arrangement of the linear ones modulo a prime.
#pragma once

#include "linear/matrix.hpp"
#include "linear/subsets.hpp"
#include "reconstruct/black_box.hpp"
#include "symbolic/rational_function.hpp"

namespace pushforward {

/// Each output of the box is a polynomial over the product of these irreducible factors.
struct Poles {
  /// From all factors, which are sorted for reading.
  Poles(Symbols coordinates, const std::vector<Factor>& factors, std::size_t top_degree);

  std::vector<Factor> all() const;
  /// That of the numerator minus that of the linear factors.
  long degree_over_linear() const;
  bool are_simple() const;

  /// They name the coordinates of a point.
  Symbols symbols;
  std::vector<Factor> linear;
  std::vector<Factor> nonlinear;
  std::size_t numerator_degree;
  /// Whether all outputs and poles are homogeneous.
  bool is_homogeneous = false;
};

/// Where some linear poles vanish. Its coordinates are the values of a basis of these, which are 0
/// on it, and the symbols that they leave.
struct Flat {
  Subset basis;
  /// All that vanish on it.
  Subset poles;
  /// The sum of their orders.
  std::size_t multiplicity = 0;
  Subset free_symbols;
  /// Row by row: a point, the steps along the free symbols, and those that raise a pole of the
  /// basis.
  Matrix<PrimeField> frame;
};

class Arrangement {
public:
  /// Throws Degenerate if the prime divides a denominator.
  Arrangement(const PrimeField& field, const Poles& poles);

  const PrimeField& field() const { return field_; }
  std::size_t size() const { return rows_.rows(); }
  std::size_t order(std::size_t pole) const { return orders_[pole]; }
  Words values(const Point& point) const;
  /// How fast the values change along a vector.
  Words slopes(const Point& direction) const;
  /// Nothing unless the linear parts of these poles are independent.
  std::optional<Flat> flat(const Subset& basis) const;
  /// The first poles whose linear parts are independent.
  Subset greedy_basis() const;

  Point point_on(const Flat& flat, std::span<const Word> free) const;
  Point direction_off(const Flat& flat, std::span<const Word> rates) const;

private:
  PrimeField field_;
  Matrix<PrimeField> rows_;
  Words constants_;
  std::vector<std::size_t> orders_;
};

} // namespace pushforward
