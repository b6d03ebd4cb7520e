#include "checkpoint/job_text.hpp"

#include <algorithm>
#include <iterator>
#include <sstream>
#include <tuple>

#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/printing.hpp"
#include "reader/parser.hpp"
#include "reader/storage.hpp"
#include "support/random.hpp"

namespace pushforward {

namespace {

/// Lines of a key and a value, between a title and a checksum.
class Record {
public:
  explicit Record(std::string kind) : kind_(std::move(kind)) {}

  Record(const std::string& kind, const std::string& text) {
    const std::string first = text.substr(0, text.find('\n'));
    if (first.starts_with(title(kind)) && first != title(kind) + "1" &&
        first != title(kind) + "2") {
      throw Error("is in format ", abridged(first.substr(title(kind).size())),
                  ", and this release reads formats 1 and 2");
    }
    text_ = text.substr(0, text.rfind("\nchecksum ") + 1);
    if (!first.starts_with(title(kind)) || with_checksum(text_) != text) {
      throw Error("is damaged");
    }
    std::istringstream lines(text_);
    for (std::string line; std::getline(lines, line);) {
      const std::size_t space = line.find(' ');
      values_[line.substr(0, space)].push_back(line.substr(space + 1));
    }
  }

  void add(const std::string& key, const std::string& value) { text_ += key + " " + value + "\n"; }
  /// The text is written in the oldest format that can hold it.
  std::string sealed() const {
    const bool is_second = needs_format_2(text_) || text_.find("\nonly ") != std::string::npos ||
                           text_.find("\nalgebraic ") != std::string::npos;
    return with_checksum(concat(title(kind_), is_second ? 2 : 1, "\n", text_));
  }

  const std::vector<std::string>& all(const std::string& key) { return values_[key]; }
  const std::string& one(const std::string& key) {
    if (all(key).size() != 1) {
      throw Error("is damaged: it needs one line \"", key, "\"");
    }
    return all(key)[0];
  }

private:
  static std::string title(const std::string& kind) { return "pushforward " + kind + ", format "; }
  static std::string with_checksum(const std::string& text) {
    return concat(text, "checksum ", std::hex, Digest().add(text).value(), "\n");
  }

  std::string kind_;
  std::string text_;
  std::map<std::string, std::vector<std::string>> values_;
};

template <class Choice, class Names>
Choice choice_named(const Names& names, const std::string& name) {
  const auto* const found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw Error("asks for \"", abridged(name), "\", which this release does not know");
  }
  return static_cast<Choice>(found - names.begin());
}

} // namespace

std::string job_text(const Job& job) {
  Record record("job");
  record.add("field", job.system.constants.name());
  record.add("quantity", std::string(quantity_names[static_cast<std::size_t>(job.quantity)]));
  record.add("method", std::string(method_names[static_cast<std::size_t>(job.method)]));
  const auto add_symbols = [&](const std::string& key, const Symbols& symbols) {
    for (const Symbol& symbol : symbols) {
      record.add(key, symbol.name());
    }
  };
  const auto add_forms = [&](const std::string& key, const auto& forms) {
    for (const auto& form : forms) {
      record.add(key, factored_text(form));
    }
  };
  add_symbols("variable", job.system.variables);
  add_symbols("parameter", job.system.parameters);
  add_symbols("varying", job.varying);
  add_forms("equation", job.system.equations);
  add_forms("avoid", job.system.avoided);
  add_forms("only", job.system.selectors);
  add_forms("form", job.forms);
  for (const Exponents& monomial : job.basis) {
    std::string exponents;
    for (const Exponent exponent : monomial) {
      exponents += concat(exponents.empty() ? "" : " ", exponent);
    }
    record.add("basis", exponents);
  }
  for (const auto& [parameter, value] : job.at) {
    record.add("at", parameter.name() + " " + factored_text(value));
  }
  for (const auto& [parameter, minimal] : job.system.algebraic) {
    record.add("algebraic", parameter.name() + " " + factored_text(minimal));
  }
  return record.sealed();
}

Job parse_job(const std::string& text, Constants::Gcd gcd) {
  Record record("job", text);
  Job job;
  job.system.constants = parse_constants(record.one("field"), gcd);
  job.quantity = choice_named<Quantity>(quantity_names, record.one("quantity"));
  job.method = choice_named<Method>(method_names, record.one("method"));
  const auto symbols = [&](const std::string& key) {
    return Symbols(record.all(key).begin(), record.all(key).end());
  };
  const auto function = [&](const std::string& line) {
    return expanded_function(parse_stored_form(line, job.system.constants),
                             "a function of the job");
  };
  job.system.variables = symbols("variable");
  job.system.parameters = symbols("parameter");
  job.varying = symbols("varying");
  for (const std::string& line : record.all("equation")) {
    job.system.equations.push_back(
        parse_stored_form(line, job.system.constants).scalar("an equation"));
  }
  for (const std::string& line : record.all("avoid")) {
    job.system.avoided.push_back(function(line));
  }
  for (const std::string& line : record.all("only")) {
    job.system.selectors.push_back(function(line));
  }
  for (const std::string& line : record.all("form")) {
    job.forms.push_back(parse_stored_form(line, job.system.constants));
  }
  for (const std::string& line : record.all("basis")) {
    std::istringstream exponents(line);
    job.basis.emplace_back(std::istream_iterator<Exponent>(exponents),
                           std::istream_iterator<Exponent>());
  }
  const auto pairs = [&](const std::string& key) {
    Substitution found;
    for (const std::string& line : record.all(key)) {
      const std::size_t space = line.find(' ');
      found.emplace(line.substr(0, space), function(line.substr(space + 1)));
    }
    return found;
  };
  job.at = pairs("at");
  job.system.algebraic = pairs("algebraic");
  return job;
}

bool same_job(const Job& x, const Job& y) {
  const auto parts = [](const Job& job) {
    const System& system = job.system;
    return std::tie(system.constants, job.quantity, job.method, system.variables, system.parameters,
                    job.varying, job.basis, system.equations, system.avoided, system.selectors,
                    system.algebraic, job.forms, job.at);
  };
  return parts(x) == parts(y);
}

std::string poles_text(const std::vector<RationalFunction>& poles) {
  Record record("poles");
  for (const RationalFunction& pole : poles) {
    record.add("pole", factored_text(pole));
  }
  return record.sealed();
}

std::vector<RationalFunction> parse_poles(const std::string& text, const Constants& constants) {
  Record record("poles", text);
  std::vector<RationalFunction> poles;
  for (const std::string& line : record.all("pole")) {
    poles.push_back(expanded_function(parse_stored_form(line, constants), "a pole"));
  }
  return poles;
}

std::string result_text(const Result& result, std::uint64_t job_digest) {
  Record record("result");
  record.add("job", concat(std::hex, job_digest));
  record.add("roots", std::to_string(result.roots));
  for (const Expression& item : result.items) {
    record.add("item", factored_text(item));
  }
  return record.sealed();
}

Result parse_result(const std::string& text, std::uint64_t job_digest, const Constants& constants) {
  Record record("result", text);
  if (record.one("job") != concat(std::hex, job_digest)) {
    throw Error("belongs to another job");
  }
  Result result{std::stoul(record.one("roots")), {}};
  for (const std::string& line : record.all("item")) {
    result.items.push_back(parse_stored_form(line, constants));
  }
  return result;
}

} // namespace pushforward
