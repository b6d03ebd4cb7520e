// The shortest shape that is found for a given form.
#pragma once

#include "forms/expression.hpp"

namespace pushforward {

/// The same form, whose readable text is no longer. Its summands may have poles that cancel.
Expression short_form(const Expression& form);

/// A 0-form that is a product, with its irreducible factors as far as they are quick to find.
Expression factored_product(const Expression& product);

} // namespace pushforward
