// Which fields can be sampled, and how many random points make a result safe.
#pragma once

#include "methods/job.hpp"
#include "methods/program.hpp"

namespace pushforward {

inline constexpr Word least_prime_to_sample = 1U << 14;

/// Why the program's field cannot be sampled, if it cannot.
std::optional<std::string> obstacle_to_sampling(const Program& program);

/// By Bézout's theorem, how high a degree in the parameters the norm of one factor of the input can
/// have.
double degree_bound(const Program& program, const Substitution& at);

/// Whether that degree is near p, so that different functions may agree on all of F_p, as a^p and
/// a do. Random points of F_p then prove nothing.
bool may_alias(const Program& program, const Substitution& at);

/// How many fresh points must agree for a wrong result of this degree to pass with a chance below
/// 2^−40, by the lemma of Schwartz and Zippel.
std::size_t checks_needed(const Program& program, const Substitution& at, double result_degree);

} // namespace pushforward
