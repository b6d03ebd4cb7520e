// Which entries of a list are to be reconstructed together.
#pragma once

#include "engines/sampled/specialisation.hpp"

namespace pushforward {

/// Sets of the job's forms, each ascending, which hold every form once. It takes at most one line
/// of evaluations, as long as that of the largest entry.
std::vector<Subset> list_parts(Specialisation& specialisation, Random random);

} // namespace pushforward
