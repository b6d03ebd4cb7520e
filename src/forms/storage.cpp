#include "forms/storage.hpp"

#include <charconv>

#include "forms/parser.hpp"
#include "forms/printing.hpp"
#include "forms/source_text.hpp"

namespace pushforward {

namespace {

constexpr std::string_view header = "(* pushforward form, format ";
constexpr std::string_view version = "1";
constexpr std::string_view before_field = ", over ";
constexpr std::string_view header_end = " *)";

Word parse_characteristic(std::string_view name) {
  Word prime = 0;
  if (name.starts_with("F_")) {
    const auto [end, failure] = std::from_chars(name.begin() + 2, name.end(), prime);
    if (failure == std::errc() && end == name.end() && prime <= INT32_MAX &&
        n_is_prime(prime) != 0) {
      return prime;
    }
  }
  if (name != "Q") {
    throw Error("the coefficient field ", abridged(std::string(name)), " is not known");
  }
  return 0;
}

} // namespace

std::string stored_text(const Form& form) {
  return concat(header, version, before_field, form.constants().name(), header_end, "\n",
                factored_text(form, "\n"), ";\n");
}

Constants parse_constants(const std::string& name, Constants::Gcd gcd) {
  const std::size_t open = name.find('[');
  const std::size_t close = name.find("]/", open);
  const Word characteristic =
      parse_characteristic(close == std::string::npos ? name : name.substr(0, open));
  if (close == std::string::npos) {
    return Constants(characteristic);
  }
  const Symbol generator = parse_symbol(name.substr(open + 1, close - open - 1));
  const RationalFunction minimal = parse_form(name.substr(close + 2), Constants(characteristic))
                                       .function("a minimal polynomial");
  if (!minimal.is_polynomial() || minimal.symbols() != Symbols{generator}) {
    throw Error("the minimal polynomial must be a polynomial in ", generator.name());
  }
  return {minimal.expanded().in(Ring(Constants(characteristic), {generator})), gcd};
}

bool is_stored(std::string_view bytes) {
  // Loosely, so that a header that was edited is refused and not taken for a remark.
  const std::string text = decoded(bytes);
  constexpr std::string_view name = "pushforward";
  for (std::size_t word = text.find(name); word != std::string::npos;
       word = text.find(name, word + 1)) {
    if (text.substr(word, header.size()).find("form,") != std::string::npos) {
      return true;
    }
  }
  return false;
}

Form read_stored(std::string_view bytes, Constants::Gcd gcd) {
  const std::string text = decoded(bytes);
  const std::size_t start = text.find(header);
  const std::size_t end = text.find(header_end, start);
  const std::size_t field = text.find(before_field, start);
  if (end == std::string::npos || field == std::string::npos || field + before_field.size() > end ||
      text[text.find_last_not_of(" \t\r\n")] != ';') {
    throw Error("the stored form is cut short or edited: it lacks its header or its closing ;");
  }
  const std::string found = text.substr(start + header.size(), field - start - header.size());
  if (found != version) {
    throw Error("the form is stored in format ", abridged(found),
                ", and this release reads format ", version);
  }
  const std::size_t name = field + before_field.size();
  return parse_form(text, parse_constants(text.substr(name, end - name), gcd));
}

} // namespace pushforward
