// Replaces rational equations by polynomial ones, where that is proved to change no result.
#pragma once

#include "methods/job.hpp"
#include "sampling/context.hpp"

namespace pushforward {

/// A job with the same result and no denominator in its equations, if one is found.
std::optional<Job> with_polynomial_equations(const Job& job, const Context& context);

} // namespace pushforward
