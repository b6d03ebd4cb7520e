// A given form as a constant combination of other given forms.
#pragma once

#include "forms/expression.hpp"

namespace pushforward {

/// Where the terms are dependent, the earlier ones are taken. The result is a guess, from generic
/// points in exact arithmetic, and so serves every field.
std::optional<Expression> exact_combination(const Expression& form,
                                            const std::vector<Expression>& terms, Random random);

/// The same sum from multiples of some of its fractions, which are linearly independent, so that no
/// part of the sum is 0. The later fractions stay where there is a choice.
std::vector<RationalFunction> independent_fractions(const std::vector<RationalFunction>& fractions);

} // namespace pushforward
