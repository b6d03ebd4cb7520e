// A square system H(z; w) = 0 of rational equations, compiled for path tracking as it was written.
//
// Near a divisor p(z) = 0 that is not linear, a path bends sharply and its steps collapse, whatever
// the precision. So each divisor's value y = p(z) is carried as a further coordinate, and the
// equations divide by y. The linear solve eliminates dy again, so it stays of the size of z.
#pragma once

#include "tracking/function_compiler.hpp"

namespace pushforward {

class Homotopy {
public:
  /// The parameters w are so many weights of summands, and then the named ones.
  Homotopy(const std::vector<WrittenSum>& equations, const Symbols& variables, std::size_t weights,
           const Symbols& parameters);

  std::size_t variables() const { return variables_; }
  std::size_t parameters() const { return parameters_; }
  /// A point of a path has the variables z and then the divisors y.
  std::size_t coordinates() const { return coordinates_; }

  /// The linearisation at a point. Its inputs are the coordinates, the parameters w, a direction ẇ,
  /// and a switch κ. Euler's method sets κ to 0, and Newton's sets κ to 1 and ẇ to 0.
  ///
  /// It has a row of n + 1 outputs (A, b) for each coordinate. The rows of the equations ask for
  /// A·dz + b = 0, and those of the divisors give dy = A·dz + b.
  const Program& linearisation() const { return linearisation_; }

  /// These two take z and w, and carry no divisor. The first gives H and then y, and the second
  /// ∂H/∂z row by row.
  const Program& values() const { return values_; }
  const Program& jacobian() const { return jacobian_; }

private:
  std::size_t variables_;
  std::size_t parameters_;
  std::size_t coordinates_ = 0;
  Program linearisation_;
  Program values_;
  Program jacobian_;
};

} // namespace pushforward
