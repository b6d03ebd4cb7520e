// The coefficients of a form, in which each product of dlogs leaves one product of factors.
#pragma once

#include "forms/expression.hpp"

namespace pushforward {

/// The coefficient of each list of differentials, whose order gives the sign.
std::vector<Expression> short_coefficients(const Expression& form,
                                           const std::vector<Symbols>& wanted);

} // namespace pushforward
