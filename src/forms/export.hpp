// Forms as input for other programs: SymPy, FORM and a C compiler.
#pragma once

#include "forms/expression.hpp"
#include "forms/syntax.hpp"

namespace pushforward {

/// For SymPy's `sympify`.
std::string python_text(const Expression& form, const Spellings& spellings = {});
/// An expression for FORM, in which `den` is the inverse.
std::string form_program_text(const Expression& form, const Spellings& spellings = {});
/// A function `f` of the 0-form's symbols in their natural order, which computes each part once.
std::string c_text(const Expression& function, const Spellings& spellings = {});

/// The same form with each determinant and Pfaffian expanded along its rows. Minors are shared.
Expression without_matrices(const Expression& form);

/// The user's spellings, and for each other symbol a name of letters, digits and underscores, such
/// as X_1_3 for X(1)(3). One that is taken or `is_reserved` gets further underscores.
Spellings identifiers(const Symbols& symbols, Spellings given,
                      const std::function<bool(const std::string&)>& is_reserved);

} // namespace pushforward
