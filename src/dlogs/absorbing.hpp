// Moves a remainder into the first dlogs of the terms of a sum.
#pragma once

#include "dlogs/dlog_sum.hpp"

namespace pushforward {

/// The sum plus the remainder, if that is the sum with each first argument multiplied by powers of
/// these letters.
std::optional<DlogSum> absorbed(const Alphabet& alphabet, DlogSum sum, const ModularForm& remainder,
                                const Subset& letters, Random& random);

} // namespace pushforward
