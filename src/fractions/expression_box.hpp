// A form that is written down, as a black box. The searches for a short shape then serve it as they
// serve a sum over roots.
#pragma once

#include "dlogs/form_box.hpp"
#include "forms/expression.hpp"

namespace pushforward {

/// The `symbols` include those of the form. They name the coordinates and all have a differential.
FormBox box_of(const Expression& form, const Symbols& symbols);

/// The box whose one output is the value of a form on the vectors, which it gets modulo each prime.
DerivedBox on_vectors(FormBox form, std::function<Contractions(const PrimeField&)> vectors);
/// The same on random vectors, which is the function itself for a 0-form.
DerivedBox mixture_of(const FormBox& form, Random& random);

} // namespace pushforward
