// Which fields can be sampled, and how many random points make a result safe.
#pragma once

#include "engines/sampled/degree_bound.hpp"

namespace pushforward {

/// Why the compiled job's field cannot be sampled, if it cannot.
std::optional<std::string> obstacle_to_sampling(const CompiledJob& compiled);

/// By the lemma of Schwartz and Zippel, a bound on the chance that a polynomial of this size
/// vanishes at a random point, over Q modulo a random prime.
double chance_of_vanishing(Word characteristic, const Bound& bound);

/// Whether that chance is so low that more points make it as small as is wanted.
bool is_proof(Word characteristic, const Bound& bound);

/// Whether the degree is near p, so that different functions may agree on all of F_p, as a^p and a
/// do. Random points of F_p then prove nothing, and a check in an extension must follow.
bool may_alias(Word characteristic, const Bound& bound);

/// How many fresh points must agree, so that all attempts together let a nonzero polynomial of
/// this size pass for 0 with a chance below 2^−40. Where the bound says nothing, a fixed count.
std::size_t checks_needed(Word characteristic, const Bound& bound);

} // namespace pushforward
