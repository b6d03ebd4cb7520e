// Derivatives, pullbacks and residues of forms.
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

/// det ∂f_i/∂x_j, for at least one function.
RationalFunction jacobian(const std::vector<RationalFunction>& functions, const Symbols& symbols);

/// Substitutes in the coefficients; the differentials stay.
Form evaluated(const Form& form, const Substitution& values);

/// Substitutes in coefficients and differentials. The constants have the differential 0.
Form pullback(const Form& form, const Substitution& images, const Symbols& constants = {});

/// η at x = v, where the form is dlog(x − v)∧η plus terms that are regular there. The
/// constants have the differential 0.
Form residue(const Form& form, const Symbol& x, const RationalFunction& v,
             const Symbols& constants = {});

} // namespace pushforward
