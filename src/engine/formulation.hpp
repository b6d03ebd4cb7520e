// Replaces rational equations by polynomial ones, where that is proved to change no result.
#pragma once

#include "methods/job.hpp"
#include "sampling/context.hpp"

namespace pushforward {

/// A job with the same result and no denominator in its equations, or else the job itself. Standard
/// monomials need it to keep its variables.
Job reformulated(const Job& job, bool keeps_variables, const Context& context);

} // namespace pushforward
