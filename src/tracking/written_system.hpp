// A system over Q as path tracking takes it: its equations are sums that were never expanded.
#pragma once

#include "support/random.hpp"
#include "tracking/function_compiler.hpp"

namespace pushforward {

struct WrittenSystem {
  /// The parameters that it holds, sorted.
  Symbols parameters() const;

  /// A square system that has all isolated points of this one on so many random hyperplanes. Where
  /// there are too many equations it takes random combinations, and the surplus ones select.
  WrittenSystem cut(std::size_t hyperplanes, Random& random) const;

  Symbols variables;
  /// So many of the last variables are algebraic numbers, and the last equations theirs.
  std::size_t adjoined = 0;
  std::vector<WrittenSum> equations;
  /// No root lies where one of these is 0. The poles of the equations are among them.
  std::vector<Polynomial> avoided;
  /// Only those roots count at which all these are 0.
  std::vector<WrittenSum> selectors;
};

/// The sum as one fraction.
RationalFunction over_one_denominator(const WrittenSum& sum);

/// The degree in the variables of the numerator that the sum would have, or a bound on it.
long cleared_degree(const WrittenSum& sum, const Symbols& variables);

} // namespace pushforward
