// From a black box modulo primes to the shorter of two shapes: one fraction for each output, or a
// sum of fractions. The work follows the size of the shape that is found.
#pragma once

#include "fractions/dlog_forms.hpp"
#include "reconstruct/reconstruct.hpp"

namespace pushforward {

/// What is known of a box once it has its common denominator.
class ShapeSearch {
public:
  ShapeSearch(BlackBox& box, const Reconstruction& expanded, Primes& primes, Random random);

  const Poles& poles() const { return poles_; }
  /// For a box whose outputs are the coefficients of these forms. It asks for their mixture only.
  std::optional<std::vector<Expression>> as_dlogs(const std::vector<FormBox>& forms);
  /// Where no sum of fractions is found, the attempts add less than a fifth to the evaluations of
  /// the single fractions.
  std::vector<Expression> outputs();

private:
  /// Which function of the box is evaluated.
  enum class Source { values, mixture, gradients };

  bool looks_short();
  std::optional<std::vector<Expression>> from_gradients();
  const Crossings& crossings(BlackBox& box, Source source);
  std::optional<std::vector<Expression>> with_constant_numerators(BlackBox& box, double budget,
                                                                  Source source);
  std::optional<std::vector<Expression>> as_fractions(double budget);

  BlackBox& box_;
  const Reconstruction& expanded_;
  Primes& primes_;
  Random random_;
  Poles poles_;
  Arrangement arrangement_;
  std::optional<Crossings> crossings_;
  /// The values that the crossings were read from, which are equations for an ansatz too.
  std::vector<std::pair<Point, Words>> seen_;
  bool has_failed_ = false;
};

} // namespace pushforward
