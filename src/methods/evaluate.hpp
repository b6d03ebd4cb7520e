// The one entry to the methods: the selected coefficients of a job's result over one point.
#pragma once

#include "methods/fibre.hpp"
#include "methods/selection.hpp"

namespace pushforward {

/// Throws Degenerate where they are not defined.
template <class Field> Vector<Field> evaluate(Fibre<Field>& fibre, const Selection& selection);

} // namespace pushforward
