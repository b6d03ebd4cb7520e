// Forms as text. `parse_form` reads all of these back but LaTeX.
#pragma once

#include <string>

#include "forms/expression.hpp"
#include "forms/syntax.hpp"

namespace pushforward {

/// Expanded and in lowest terms, so that equal forms have equal text. Past the limits on expanding,
/// it is the readable text.
std::string canonical_text(const Expression& form);

/// For people: a summand on each line, with denominators factored and dlogs shown.
std::string readable_text(const Expression& form, const Spellings& spellings = {});
/// The same summands on one line, for another program.
std::string exported_text(const Expression& form, const Syntax& syntax);
std::string latex_text(const Expression& form, const Spellings& spellings = {});
std::string mathematica_text(const Expression& form, const Spellings& spellings = {});

/// With the shape and the factors that the form holds, so that nothing is expanded or factored.
/// `separator` precedes each summand after the first.
std::string factored_text(const Expression& form, const std::string& separator = "");

/// Whether such a text has matrices or shared parts, which format 1 of stored data lacks.
inline bool needs_format_2(std::string_view text) {
  return text.find('{') != std::string_view::npos;
}

} // namespace pushforward
