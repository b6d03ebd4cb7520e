// A form that is written down, as a black box. The searches for a short shape then serve it as they
// serve a sum over roots.
#pragma once

#include "dlogs/form_box.hpp"
#include "forms/expression.hpp"

namespace pushforward {

/// The `symbols` include those of the form. They name the coordinates and all have a differential.
/// Each value is charged to the budget of support/budget.hpp.
FormBox box_of(const Expression& form, const Symbols& symbols);

/// The value of the form on fixed random vectors, which is the function itself for a 0-form.
DerivedBox mixture_of(const FormBox& form, Random& random);

/// The axes of the `symbols`, with those of each list of differentials chosen.
Contractions on_axes(const PrimeField& field, const Symbols& symbols,
                     std::span<const Symbols> chosen);
/// One coefficient of the form, whose differentials are among the box's. Throws TooLarge after so
/// many values.
DerivedBox coefficient_of(const FormBox& form, const Symbols& differentials, double budget);

} // namespace pushforward
