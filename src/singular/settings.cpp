#include <algorithm>

#include "runner/launcher.hpp"
#include "singular/job_builder.hpp"
#include "support/limits.hpp"

namespace pushforward {

namespace {

template <class Names> std::string listed(const Names& names) {
  std::string text;
  for (const auto& name : names) {
    text += concat(text.empty() ? "" : ", ", '"', name, '"');
  }
  return text;
}

template <class Choice, class Names> Choice chosen(const Argument& value, const Names& names) {
  const auto* const found = std::ranges::find(names, value.text());
  if (found == names.end()) {
    throw Error(value.role(), " is one of ", listed(names), ", not \"", abridged(value.text()),
                '"');
  }
  return static_cast<Choice>(found - names.begin());
}

long in_range(const Argument& value, long least, long most) {
  if (value.integer() < least || value.integer() > most) {
    throw Error(value.role(), " must be from ", least, " to ", most, ", but it is ",
                value.integer());
  }
  return value.integer();
}

void set_avoided(Settings& settings, const Argument& value) {
  settings.avoided = value.functions();
  if (std::ranges::any_of(settings.avoided,
                          [](const RationalFunction& function) { return function.is_zero(); })) {
    throw Error(value.role(), " must not be 0, which would drop every root");
  }
}

void set_checkpoint(Settings& settings, const Argument& value) {
  if (value.text().empty()) {
    throw Error(value.role(), " must name a folder, but it is empty");
  }
  settings.options.checkpoint = value.text();
}

using Setter = void (*)(Settings&, const Argument&);

const std::map<std::string, Setter>& setters() {
  using Value = const Argument&;
  static const std::map<std::string, Setter> table{
      {"method", [](Settings& s, Value v) { s.method = chosen<Method>(v, method_names); }},
      {"engine", [](Settings& s, Value v) { s.options.engine = chosen<Engine>(v, engine_names); }},
      {"bases", [](Settings& s, Value v) { s.options.bases = chosen<Bases>(v, bases_names); }},
      {"formulation",
       [](Settings& s, Value v) {
         s.options.formulation = chosen<Formulation>(v, formulation_names);
       }},
      {"at", [](Settings& s, Value v) { s.at = v.substitution(); }},
      {"constants", [](Settings& s, Value v) { s.constants = v.symbols(); }},
      {"algebraic", [](Settings& s, Value v) { s.algebraic = v.substitution(); }},
      {"avoid", set_avoided},
      {"only", [](Settings& s, Value v) { s.only = v.functions(); }},
      {"poles", [](Settings& s, Value v) { s.options.likely_poles = v.functions(); }},
      {"positive", [](Settings& s, Value v) { s.positive = v.functions(); }},
      {"equals", [](Settings& s, Value v) { s.equals = v; }},
      {"threads",
       [](Settings& s, Value v) { s.options.threads = in_range(v, 1, limits::threads); }},
      {"result", [](Settings& s, Value v) { s.options.shape = chosen<Shape>(v, shape_names); }},
      {"seed", [](Settings& s, Value v) { s.options.seed = v.integer(); }},
      {"checkpoint", set_checkpoint},
      {"launcher", [](Settings& s, Value v) { s.options.launcher = split_words(v.text()); }},
      {"defer", [](Settings& s, Value v) { s.defer = in_range(v, 0, 1) == 1; }}};
  return table;
}

std::string known_options() {
  std::vector<std::string> names;
  for (const auto& entry : setters()) {
    names.push_back(entry.first);
  }
  return "the options are " + listed(names);
}

} // namespace

Settings::Settings(const std::vector<Argument>& pairs) {
  for (std::size_t k = 0; k < pairs.size(); k += 2) {
    if (pairs[k].type() != STRING_CMD) {
      pairs[k].named("the name of an option").refuse("a string (" + known_options() + ")");
    }
    const std::string key = pairs[k].text();
    const std::string role = concat("the option \"", abridged(key), '"');
    if (!setters().contains(key)) {
      throw Error(role, " is unknown; ", known_options());
    }
    if (k + 1 == pairs.size()) {
      throw Error(role, " has no value");
    }
    if (std::ranges::find(keys, key) != keys.end()) {
      throw Error(role, " is given twice");
    }
    keys.push_back(key);
    setters().at(key)(*this, pairs[k + 1].named(role));
  }
  if (defer && (!options.checkpoint || !options.launcher.empty())) {
    throw Error(
        R"(the option "defer" needs a "checkpoint" to write the job to, and no "launcher")");
  }
}

void Settings::refuse_equals() const {
  if (equals) {
    throw Error(R"(the option "equals" is for sums, residues, pushforwards, products and )",
                "characteristic polynomials only");
  }
}

void Settings::refuse_positive() const {
  if (std::ranges::find(keys, "positive") != keys.end()) {
    throw Error(R"(the option "positive" is for realRootCount only)");
  }
}

} // namespace pushforward
