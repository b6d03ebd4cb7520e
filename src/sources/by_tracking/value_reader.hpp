// Reads all balls of one evaluation as rational numbers, which share most of their denominators.
#pragma once

#include "symbolic/rational_function.hpp"
#include "tracking/recognition.hpp"

namespace pushforward {

class ValueReader {
public:
  /// With the result's denominator, a value needs half the bits. It is one in these parameters.
  void expect_denominator(const RationalFunction& denominator, const Symbols& parameters);

  /// The balls of a gradient are the value, and then its derivatives by the parameters. Returns
  /// nothing unless all are read.
  std::optional<std::vector<Rational>> operator()(const BallVector& balls, const Parameters& point,
                                                  bool is_gradient, Recogniser& recognise) const;

private:
  /// The denominator and its gradient.
  std::optional<Program> denominator_;
};

} // namespace pushforward
