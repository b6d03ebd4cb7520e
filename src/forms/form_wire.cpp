#include "forms/form_wire.hpp"

namespace pushforward {

void FormWriter::put_form(const Form& form) {
  put_constants(form.constants());
  put(form.terms().size());
  for (const auto& [differentials, coefficient] : form.terms()) {
    put_symbols(differentials);
    put_function(coefficient);
  }
}

Form FormReader::take_form() {
  Form form(take_constants());
  for (auto count = take<std::size_t>(); count > 0; --count) {
    Symbols differentials = take_symbols();
    form += Form(take_function(), std::move(differentials));
  }
  return form;
}

} // namespace pushforward
