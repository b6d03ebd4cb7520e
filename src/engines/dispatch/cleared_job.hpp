// Replaces rational equations by polynomial ones, where that is proved to change no result.
#pragma once

#include "engines/sampled/context.hpp"
#include "job/job.hpp"

namespace pushforward {

/// A job with the same result and no denominator in its equations, or else the job itself.
Job cleared(const Job& job, const SamplingContext& context);

} // namespace pushforward
