// Recognises a given form as a constant combination of products of dlogs.
#pragma once

#include "forms/expression.hpp"

namespace pushforward {

/// The combination that equals a form with these poles, if there is one.
std::optional<Expression> dlog_combination(const Expression& form,
                                           const std::vector<Factor>& poles);

/// The sums that the routes find for the form, with any arguments. Its field can be sampled.
std::vector<Expression> short_sums_of_dlogs(const Expression& form);

/// For a form that is written as such a combination: the same form with each dlog split into those
/// of irreducible factors. Returns nothing if one of these factors is not among the poles.
std::optional<Expression> as_written_in_dlogs(const Expression& form,
                                              const std::vector<Factor>& poles);

} // namespace pushforward
