// Functions for the test of completeness whose sums stay short, however many roots there are.
#pragma once

#include "tracking/family.hpp"

namespace pushforward {

/// Its moving inputs are the variables, and its fixed ones a member. A sum over some of the roots
/// that is rational and not 0 has them all. There is none unless the family is one of likelihood
/// equations whose hyperplanes rule out a symmetry.
std::optional<Program> intersection_summands(const Family& family, Random& random);

} // namespace pushforward
