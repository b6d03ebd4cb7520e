// Laurent series of forms in one symbol, whose coefficients are kept as they were built.
#pragma once

#include "forms/expression.hpp"

namespace pushforward {

/// The coefficients of the powers of x up to `last`, where they are not 0. The function is a
/// 0-form.
std::map<long, Expression> laurent_coefficients(const Expression& function, const Symbol& x,
                                                long last);

/// The Laurent polynomial of each coefficient about x = place, up to (x − place)^last. Without a
/// place it is the one in 1/x.
Expression series(const Expression& form, const Symbol& x,
                  const std::optional<RationalFunction>& place, long last);

} // namespace pushforward
