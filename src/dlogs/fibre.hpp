// A logarithmic form along the fibres of one variable x, in which all its poles are linear.
#pragma once

#include "dlogs/dlog_sum.hpp"

namespace pushforward {

/// A pole on the fibres: the zero of a letter, or without one the point at infinity.
using FibrePole = std::optional<Letter>;

/// The poles that hold a variable and are linear in it, and infinity if that is a pole too. Takes
/// one value for each, and one more. Throws NotLogarithmic unless the form has simple poles there.
std::vector<FibrePole> poles_on_fibres(const Alphabet& alphabet, const ModularForm& form,
                                       const Subset& poles, std::size_t component, Random& random);

/// The residues of a form at all poles of its fibres but the last one, at which they are minus the
/// sum of the others. The values of the first residue come first, and so on.
/// One point takes a value of the form for each residue.
ModularForm residues_of(const Alphabet& alphabet, const ModularForm& form,
                        std::vector<FibrePole> poles, std::size_t component, Random& random);

} // namespace pushforward
