// The values of forms on tangent vectors modulo a prime. Those of a product of 1-forms are minors.
#pragma once

#include "linear/matrix.hpp"
#include "linear/subsets.hpp"
#include "modular/prime_field.hpp"

namespace pushforward {

/// Tangent vectors, and the sets of them that a form is to be evaluated on.
struct Contractions {
  /// `count` random vectors, on each `degree` of which a form is evaluated.
  static Contractions all(const PrimeField& field, Random& random, std::size_t components,
                          std::size_t count, std::size_t degree);
  static Contractions one(const PrimeField& field, Random& random, std::size_t components,
                          std::size_t degree) {
    return all(field, random, components, degree, degree);
  }

  /// Each row is a vector, with a component for each symbol that has a differential.
  Matrix<PrimeField> vectors;
  std::vector<Subset> chosen;
};

/// The minor in the named rows and columns.
Word minor_of(const PrimeField& field, const Matrix<PrimeField>& matrix, const Subset& rows,
              const Subset& columns);
/// The minors in the named columns and in each set of rows. Sets that start with the same rows as
/// the one before share that part of the work.
Words minors_of(const PrimeField& field, const Matrix<PrimeField>& matrix,
                std::span<const Subset> rows, const Subset& columns);

} // namespace pushforward
