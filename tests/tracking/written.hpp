// Systems for the tests of path tracking.
#pragma once

#include "helpers.hpp"
#include "sources/by_tracking/as_written.hpp"
#include "tracking/homotopy.hpp"
#include "tracking/recognition.hpp"

namespace pushforward {

/// The symbols that start with x, y or z are the variables, and the others the parameters.
inline WrittenSystem written_of(const std::vector<std::string>& equations) {
  System system;
  for (const std::string& text : equations) {
    for (const Symbol& symbol : system.equations.emplace_back(kept_form_of(text)).symbols()) {
      if (symbol.name()[0] >= 'x' && !contains(system.variables, symbol)) {
        system.variables.push_back(symbol);
      }
    }
  }
  system.variables = sorted_set(system.variables);
  return as_written(system);
}

inline Homotopy homotopy_of(const std::vector<std::string>& equations) {
  const WrittenSystem system = written_of(equations);
  return {system.equations, system.variables, 0, system.parameters()};
}

inline Rational rational_of(const std::string& text) {
  return function_of(text).as_rational().value();
}

} // namespace pushforward
