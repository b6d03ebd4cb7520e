// Which letters are poles of a logarithmic form, from its values on one random line.
#pragma once

#include "dlogs/dlog_sum.hpp"

namespace pushforward {

/// The form is no sum of products of dlogs, or none that the search reaches.
class NotLogarithmic : public Error {
public:
  using Error::Error;
};

/// The outputs of `forms` are forms of one degree on the same vectors. Returns the poles of each,
/// which are among the letters in the `components`. The line is shorter if most of the `likely`
/// letters are poles. Throws NotLogarithmic.
std::vector<Subset> poles_on_a_line(const Alphabet& alphabet, const ModularBox& forms,
                                    std::size_t degree, const Subset& likely,
                                    const Subset& components, Random& random);

Subset poles_of(const Alphabet& alphabet, const ModularForm& form, const Subset& likely,
                const Subset& components, Random& random);

} // namespace pushforward
