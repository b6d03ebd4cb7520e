// The factors of a function on planes that an axis x and one more variable z span.
#pragma once

#include "reconstruct/axis.hpp"

namespace pushforward {

/// For each power of x its coefficient, a polynomial in z.
using Bivariate = std::vector<Univariate>;

/// The degrees in z of a factor, and of its leading coefficient in x.
struct PlaneDegrees {
  static PlaneDegrees of(const Bivariate& factor);

  std::size_t whole = 0;
  std::size_t lead = 0;
};

/// What is sought on planes. Each passes through a point at which z has its value at the base.
struct PlaneRequest {
  const Axis& axis;
  std::size_t variable;
  /// The factors that are known on the whole plane, and those known where z is at the base.
  std::span<const Slice> closed;
  std::span<const Slice> open;
  /// The degrees of the open factors. Without them a plane takes more lines.
  std::span<const PlaneDegrees> degrees;
};

/// For each order of an open factor: the irreducible factors of that order which are not closed.
using PlaneFactors = std::map<long, std::vector<Bivariate>>;

/// Throws Unlucky where a plane is special.
std::vector<PlaneFactors> factors_on_planes(const PlaneRequest& request,
                                            std::span<const Point> points, Random& random);

/// The polynomial in x at a value of z.
Univariate at_value(const PrimeField& field, const Bivariate& factor, Word value);

} // namespace pushforward
