// From a logarithmic form that can only be evaluated to a short sum of products of dlogs.
#pragma once

#include "dlogs/dlog_sum.hpp"

namespace pushforward {

/// The poles of the form are among the `poles`, and the alphabet gains the letters that the sum
/// needs. The sum is a guess. Throws NotLogarithmic.
DlogSum by_fibration(Alphabet& alphabet, const ModularForm& form, const Subset& poles,
                     Random& random);

} // namespace pushforward
