// The irreducible poles and zeros of a function that hold one variable, without their product.
#pragma once

#include "reconstruct/chart.hpp"
#include "reconstruct/primes.hpp"
#include "reconstruct/slice_growth.hpp"

namespace pushforward {

/// One function in the symbols of the chart, modulo any prime.
using FunctionModulo = std::function<ModularBox(const PrimeField&)>;

struct AxisSearch {
  std::size_t variable;
  bool wants_zeros;
  Growth growth;
};

/// The factors are guesses, and normalised. Throws Unlucky.
std::vector<Polynomial> factors_along(const AxisSearch& search, const Chart& chart,
                                      const FunctionModulo& function, const PrimeField& field,
                                      Primes& primes, Random& random);

/// Whether a few lines prove that a polynomial has at most one factor. `on_a_line` is the
/// polynomial on a random line, and `on_another` draws more.
bool is_irreducible(const Univariate& on_a_line, const std::function<Univariate()>& on_another);

} // namespace pushforward
