// For libFuzzer: any bytes give an Error, or a form that its own text gives back.
#include <cstdlib>

#include "forms/parser.hpp"
#include "forms/storage.hpp"
#include "support/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) { // NOLINT: its name
  using namespace pushforward;
  const std::string_view text(bytes, size);
  const Constants::Gcd coprime = [](const Polynomial& x, const Polynomial&) {
    return Polynomial(x.ring(), 1);
  };
  std::optional<Form> form;
  try {
    form = is_stored(text) ? read_stored(text, coprime)
                           : parse_form(text, Constants(size % 4 == 0 ? 7 : 0), {Symbol("q")});
  } catch (const Error&) {
    return 0;
  }
  if (!(read_stored(stored_text(*form), coprime) == *form)) {
    std::abort();
  }
  return 0;
}
