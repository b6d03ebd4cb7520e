// A job with algebraic numbers, done with those numbers as further parameters.
#pragma once

#include "engines/sampled/context.hpp"

namespace pushforward {

/// The count of parameters that the result may hold, without the algebraic numbers.
std::size_t free_parameters(const Job& job);

/// Whether that is likely to be cheaper than making the numbers variables, and can be right.
bool suits_numbers_as_symbols(const Job& job);
Job with_numbers_as_symbols(Job job);

/// Whether one evaluation shows that the job keeps this count of roots at its numbers, and has no
/// pole on any. Its result is then the generic one at those numbers.
bool is_ordinary_at_numbers(const Job& job, std::size_t roots, const SamplingContext& context,
                            Random random);

/// The form with each number in no denominator, and below the degree of its polynomial. Throws
/// Degenerate if a summand has a pole at the numbers.
Expression at_numbers(const Expression& form, const Substitution& numbers);

} // namespace pushforward
