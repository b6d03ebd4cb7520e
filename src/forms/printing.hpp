// Forms as text. `parse_form` reads all of these back but LaTeX.
#pragma once

#include <string>

#include "forms/form.hpp"

namespace pushforward {

/// Expanded and in lowest terms, so that equal forms have equal text.
std::string canonical_text(const Form& form);

/// With the factors that the form holds, so that nothing is expanded. `separator` precedes each
/// term after the first.
std::string factored_text(const Form& form, const std::string& separator = "");

/// These two factor the denominators.
std::string latex_text(const Form& form);
std::string mathematica_text(const Form& form);

} // namespace pushforward
