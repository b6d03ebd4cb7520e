// Shortens a sum of products of dlogs, without any evaluation of the form that it came from.
#pragma once

#include "dlogs/dlog_sum.hpp"

namespace pushforward {

/// Merges terms that differ in one dlog, and fuses those whose sum is one product of dlogs.
DlogSum fused(const Alphabet& alphabet, const DlogSum& sum, Random& random);

/// Writes each term in the shortest letters that are found for it.
DlogSum in_short_letters(const Alphabet& alphabet, DlogSum sum, Random& random);

} // namespace pushforward
