// The commands that turn forms into text and files, and back.
#include "forms/export.hpp"
#include "forms/printing.hpp"
#include "reader/parser.hpp"
#include "reader/storage.hpp"
#include "support/files.hpp"
#include "support/limits.hpp"

#include "singular/commands.hpp"

namespace pushforward::commands {

namespace {

Expression form_in_text(std::string_view bytes, const Basering& basering) {
  return is_stored(bytes) ? read_stored(bytes, extension_gcd)
                          : parse_form(bytes, basering.constants(), basering.symbols());
}

/// A stored form is a list of one, over its own field.
Returned list_in_text(std::string_view bytes, const Basering& basering) {
  std::vector<Expression> forms =
      is_stored(bytes) ? std::vector{read_stored(bytes, extension_gcd)}
                       : pushforward::parse_forms(bytes, basering.constants(), basering.symbols());
  return std::vector<Returned>(std::make_move_iterator(forms.begin()),
                               std::make_move_iterator(forms.end()));
}

/// Reads the file that the next argument names, and puts its name before any error.
template <class Read> Returned from_file(Arguments& arguments, const Read& read) {
  const std::string file = arguments.take("the file").text();
  const std::string bytes = read_file(file, limits::text_bytes);
  try {
    return read(bytes, arguments.basering());
  } catch (const Error& failure) {
    throw Error(file, ": ", failure.what());
  }
}

} // namespace

Returned form_string(Arguments& arguments) {
  const Expression form = arguments.take("the first argument").form();
  const std::string syntax = arguments.take("the syntax").text();
  const std::map<std::string, std::string (*)(const Expression&, const Spellings&)> writers{
      {"plain", readable_text}, {"latex", latex_text},       {"mathematica", mathematica_text},
      {"python", python_text},  {"form", form_program_text}, {"c", c_text}};
  if (!writers.contains(syntax)) {
    throw Error(R"(the syntax is "plain", "latex" or "mathematica", or for a program "python", )",
                R"("form" or "c", not ")", abridged(syntax), '"');
  }
  Spellings spellings;
  for (const auto& [name, text] : arguments.take("the spellings").pairs()) {
    if (spellings.emplace(name, text.text()).first->second.empty()) {
      throw Error("the spelling of ", name.name(), " is empty");
    }
  }
  return writers.at(syntax)(form, spellings);
}

Returned write_form(Arguments& arguments) {
  const std::string file = arguments.take("the file").text();
  replace_file(file, stored_text(arguments.take("the second argument").form()));
  return {};
}

Returned read_form(Arguments& arguments) { return from_file(arguments, form_in_text); }

Returned parse_forms(Arguments& arguments) {
  return list_in_text(arguments.take("the text").text(), arguments.basering());
}

Returned read_forms(Arguments& arguments) { return from_file(arguments, list_in_text); }

} // namespace pushforward::commands
