// Derivatives, pullbacks and residues of expanded forms.
#pragma once

#include <vector>

#include "forms/form.hpp"

namespace pushforward {

/// Over all symbols but the constants.
Form exterior_derivative(const Form& form, const Symbols& constants = {});

/// df/f
Form dlog(const RationalFunction& function);

/// Of the coefficients.
Form partial_derivative(const Form& form, const Symbol& symbol);

/// The field in which a form over `constants` meets the images.
Constants field_of(Constants constants, const Substitution& images);

/// Substitutes in the coefficients; the differentials stay.
Form evaluated(const Form& form, const Substitution& values);

/// Substitutes in coefficients and differentials. The constants have the differential 0.
Form pullback(const Form& form, const Substitution& images, const Symbols& constants = {});

/// η at x = v, where the form is dlog(x − v)∧η plus terms that are regular there. The
/// constants have the differential 0.
Form residue(const Form& form, const Symbol& x, const RationalFunction& v,
             const Symbols& constants = {});

// The steps of a residue, which forms that keep their shape share.
void check_place_of_residue(const Symbol& x, const RationalFunction& v, const Symbols& constants);
/// At x = 0, and negative for a zero.
long order_of_pole(const RationalFunction& function, const Symbol& x);
/// Of a form in which x + v has been put for x.
Form residue_at_zero(const Form& centred, const Symbol& x, const RationalFunction& v);
/// `order` is 0 where it is not known.
[[noreturn]] void refuse_pole(long order, const Symbol& x, const RationalFunction& v);

} // namespace pushforward
