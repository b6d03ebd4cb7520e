// Which linear poles meet, which is to say that some fraction of a short result has them all.
#pragma once

#include "fractions/poles.hpp"

namespace pushforward {

/// The outputs of a box times their common denominator, which are polynomials.
ModularBox numerators_of(const ModularBox& modular, const Poles& poles);

/// How the numerators behave along a generic line that leaves a flat at t = 0.
struct Contact {
  /// Of the pole along the flat, and 0 if there is none.
  std::size_t order = 0;
  /// Of the numerators in t.
  std::size_t degree = 0;
};
/// It takes one line of evaluations.
Contact contact_with(const Flat& flat, const Arrangement& arrangement, const ModularBox& numerators,
                     std::size_t degree, Random& random);

class Crossings {
public:
  /// With all poles taken to meet.
  explicit Crossings(std::size_t poles) : meet_(poles, std::vector(poles, true)) {}
  /// From the numerators on one random plane.
  Crossings(const Poles& poles, const Arrangement& arrangement, const ModularBox& numerators,
            Random& random);
  /// In a third of the evaluations, from a box of a function with linear poles and its gradient.
  static Crossings from_gradients(const Poles& poles, const Arrangement& arrangement,
                                  const ModularBox& gradients, Random& random);
  /// From the coefficients of a 2-form in the differentials of the poles.
  explicit Crossings(const Matrix<PrimeField>& coefficients);
  /// How many evaluations the numerators on a plane take.
  static double cost(const Poles& poles) { return binomial(poles.numerator_degree + 2, 2); }

  /// Poles that are not linear come after the others, and meet all.
  bool meet(std::size_t first, std::size_t second) const {
    return std::max(first, second) >= meet_.size() || meet_[first][second];
  }
  /// Where ℓ_1 + ℓ_3 = ℓ_2 + ℓ_4, the double residue at ℓ_1 = ℓ_3 = 0 can cancel between fractions
  /// that have both. This lets all poles of such relations meet, and says whether any did not.
  bool add_hidden(const Arrangement& arrangement, std::size_t symbols, Random& random);

  /// The products of poles that meet, with from `least` to `most` factors and none more often than
  /// its order. Nothing if they are more than `limit`.
  std::optional<std::vector<Subset>> cliques(const std::vector<Factor>& poles, std::size_t least,
                                             std::size_t most, double limit) const;

private:
  class Plane;
  Crossings(const Arrangement& arrangement, const Plane& plane);

  std::vector<std::vector<bool>> meet_;
};

} // namespace pushforward
