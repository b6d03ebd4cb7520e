// A square system H(z; w) = 0 of rational equations, compiled for path tracking as it was written.
//
// Near a divisor p(z) = 0 that is not linear, a path bends sharply and its steps collapse, whatever
// the precision. So each divisor's value y = p(z) is carried as a further coordinate, and the
// equations divide by y. The linear solve eliminates dy again, so it stays of the size of z.
#pragma once

#include "tracking/function_compiler.hpp"

namespace pushforward {

/// The programs of a step, which share their registers. Their inputs are the coordinates z and y,
/// the parameters w, their rates ẇ, and a change dz.
struct Linearisation {
  /// These three give the rows (A, b) of a system A·dz = b. Its solution is the velocity of the
  /// root, or Newton's correction. The third has both right sides, in that order.
  Program for_velocity;
  Program for_correction;
  Program for_both;
  /// These two give the dy that belongs to such a dz.
  Program velocity_of_divisors;
  Program correction_of_divisors;
  /// It gives y from z.
  Program divisors;
};

class Homotopy {
public:
  /// The parameters w are so many weights of summands, and then the named ones.
  Homotopy(const std::vector<WrittenSum>& equations, const Symbols& variables, std::size_t weights,
           const Symbols& parameters);

  std::size_t variables() const { return variables_; }
  std::size_t parameters() const { return parameters_; }
  /// A point of a path has the variables z and then the divisors y.
  std::size_t coordinates() const { return coordinates_; }

  const Linearisation& linearisation() const { return linearisation_; }

  /// These two take z and w, and carry no divisor. The first gives H, and the second ∂H/∂z row by
  /// row.
  const Program& values() const { return values_; }
  const Program& jacobian() const { return jacobian_; }

private:
  std::size_t variables_;
  std::size_t parameters_;
  std::size_t coordinates_ = 0;
  Linearisation linearisation_;
  Program values_;
  Program jacobian_;
};

} // namespace pushforward
