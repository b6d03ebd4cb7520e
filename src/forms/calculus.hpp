// Derivatives and values of expanded forms, and the steps of a residue.
#pragma once

#include <vector>

#include "forms/form.hpp"

namespace pushforward {

/// The constants have the differential 0.
Form exterior_derivative(const Form& form, const Symbols& constants = {});

/// df/f, where the constants have the differential 0.
Form dlog(const RationalFunction& function, const Symbols& constants = {});

/// Differentiates the coefficients.
Form partial_derivative(const Form& form, const Symbol& symbol);

/// The field in which a form over `constants` meets the images.
Constants field_of(Constants constants, const Substitution& images);

/// Substitutes in the coefficients; the differentials stay.
Form evaluated(const Form& form, const Substitution& values);

void check_place_of_residue(const Symbol& x, const RationalFunction& v, const Symbols& constants);
/// The order at x = 0, which is negative for a zero.
long order_of_pole(const RationalFunction& function, const Symbol& x);
/// The residue of a form in which x + v has been put for x.
Form residue_at_zero(const Form& centred, const Symbol& x, const RationalFunction& v);
[[noreturn]] void refuse_pole(const Symbol& x, const RationalFunction& v);

} // namespace pushforward
