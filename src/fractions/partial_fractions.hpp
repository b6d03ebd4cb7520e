// Forms as sums of fractions and of products of dlogs.
#pragma once

#include "forms/expression.hpp"
#include "quotient/kernel.hpp"

namespace pushforward {

/// The same form with no new pole, and with independent linear factors in each denominator. No
/// summands cancel. A form that is a constant combination of products of dlogs of its poles comes
/// as one.
Expression partial_fractions(const Kernel& kernel, const Expression& expression);

/// The form as a combination of dlogs if that is quick to find and no longer, and else as it is.
Expression with_dlogs_shown(const Expression& expression);

} // namespace pushforward
