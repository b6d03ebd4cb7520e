// The coordinates in which a black box is interpolated. If its outputs are homogeneous of one
// degree, the last symbol is set to 1 and put back at the end.
#pragma once

#include "reconstruct/grid.hpp"
#include "symbolic/rational_function.hpp"

namespace pushforward {

class Chart {
public:
  /// `symbols` name the coordinates of the box's points.
  Chart(BlackBox& box, const Symbols& symbols, const PrimeField& field, Word characteristic,
        Random& random);

  /// The same chart for a box with the same outputs.
  Chart(const Chart& other, BlackBox& box)
      : box_(box), ring_(other.ring_), symbols_(other.symbols_), seed_(other.seed_),
        slots_(other.slots_), degree_(other.degree_) {}

  bool is_homogeneous() const { return degree_.has_value(); }
  /// Throws Unlucky if the outputs were homogeneous only modulo the first prime.
  void confirm(const PrimeField& field, Random& random) const;

  BlackBox& box() const { return box_; }
  const Symbols& symbols() const { return symbols_; }
  ModularBox values(const PrimeField& field) const;
  ModularBox mixture(const PrimeField& field) const;
  /// As the box gives them, with one constant factor.
  ModularBox gradients(const PrimeField& field) const;
  ModularBox hint(std::size_t index, const PrimeField& field) const;

  Polynomial polynomial(const std::vector<Exponents>& support,
                        std::span<const Rational> coefficients) const;
  Polynomial variable(std::size_t index) const;
  /// From a polynomial in all symbols.
  Polynomial restricted(const Polynomial& polynomial) const;
  Exponent degree(const Polynomial& polynomial, std::size_t index) const;
  /// What multiplies a numerator of this total degree, once that is homogenised.
  RationalFunction cofactor(long numerator_degree, const std::vector<Factor>& below) const;
  /// numerator/∏ base^exponent, as a function of all symbols.
  RationalFunction function(const Polynomial& numerator, const std::vector<Factor>& below) const;

private:
  using Evaluate = std::function<Samples(std::span<const Point>)>;

  /// Evaluates at scale·(point, 1), and takes scale^degree out again.
  ModularBox on_slice(const PrimeField& field, Word scale, Evaluate evaluate) const;
  /// The box may fail wherever its last symbol is 1, though its outputs have no pole there.
  Word random_scale(const PrimeField& field) const;
  RationalFunction times_cofactor(RationalFunction result, long reached,
                                  const std::vector<Factor>& below) const;
  Polynomial homogenised(const Polynomial& polynomial) const;

  BlackBox& box_;
  Ring ring_;
  Symbols symbols_;
  std::uint64_t seed_;
  std::vector<std::size_t> slots_;
  std::optional<long> degree_;
};

/// The box with each output times ∏ bases[j]^exponents[output][j], where the last row of
/// exponents also serves all later outputs. It fails where a base is 0.
ModularBox cleared(const ModularBox& modular, const Symbols& symbols,
                   const std::vector<Polynomial>& bases, std::vector<std::vector<long>> exponents);
/// The same with one product for all outputs.
ModularBox cleared(const ModularBox& modular, const Symbols& symbols,
                   const std::vector<Factor>& factors);

} // namespace pushforward
