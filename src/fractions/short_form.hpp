// The shortest shape that is found for a given form.
#pragma once

#include "forms/expression.hpp"
#include "quotient/kernel.hpp"

namespace pushforward {

/// The same form, whose readable text is no longer. Its summands may have poles that cancel.
Expression short_form(const Kernel& kernel, const Expression& form);

/// A 0-form that is a product, with its irreducible factors as far as they are quick to find.
Expression factored_product(const Kernel& kernel, const Expression& product);

} // namespace pushforward
