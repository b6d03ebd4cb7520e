// A task with the values of the option "at", and its result.
#pragma once

#include "job/task.hpp"

namespace pushforward {

struct Job {
  Task task;
  /// The generic result is wanted at these values, which may hold parameters themselves.
  Substitution at;
};

struct Result {
  /// The generic count.
  std::size_t roots = 0;
  /// As Quantity describes them.
  std::vector<Expression> items;
};

/// What the roots of a generic member of a system look like.
struct Structure {
  std::size_t roots = 0;
  /// The standard monomials, if an ordering was given.
  Monomials basis;

  friend bool operator==(const Structure& x, const Structure& y) = default;
};

} // namespace pushforward
