// Reading forms from text. docs/input.md has the grammar.
#pragma once

#include <string_view>

#include "forms/form.hpp"

namespace pushforward {

/// `known` are the symbols of the user's ring. They settle what a text alone leaves ambiguous.
Form parse_form(std::string_view bytes, const Constants& constants, const Symbols& known = {});

/// A text that is one symbol, in any of its spellings.
Symbol parse_symbol(std::string_view text);

} // namespace pushforward
