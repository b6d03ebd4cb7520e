// A result at values of "at" where the job cannot be evaluated, and some parameters stay free.
#pragma once

#include "engines/sampled/guess.hpp"

namespace pushforward {

/// Returns its guess, or throws Unlucky.
using Verification = std::function<Result(Specialisation&, Result)>;

/// `symbolic` is a guess on `generic`, which has no values.
Result symbolic_or_by_limits(Guess& symbolic, Specialisation& generic, SpecialisationByLimit& limit,
                             Random random, const Verification& verified);

} // namespace pushforward
