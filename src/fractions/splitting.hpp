// A function as a product of irreducible factors, or as a short sum of such products.
#pragma once

#include "forms/expression.hpp"
#include "reconstruct/reconstruct.hpp"

namespace pushforward {

/// The box has one output, whose factors `single` has sought. The summands are a guess, and may
/// have poles that cancel. Returns nothing if the function stays one fraction with a large
/// numerator, or if the search takes more evaluations than the budget.
std::optional<Expression> in_few_products(BlackBox& box, const Reconstruction& single,
                                          Primes& primes, Random random, double budget);

/// The same for each output of a box by itself, if their expanded numerators could take longer.
std::optional<std::vector<Expression>> each_in_few_products(BlackBox& box,
                                                            const Reconstruction& common,
                                                            Zeros zeros, Primes& primes,
                                                            Random random);

} // namespace pushforward
