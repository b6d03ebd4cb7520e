// The failures of all layers. Their text is written for the user and names the cause. luck.hpp says
// who retries which.
#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

namespace pushforward {

/// Joins anything printable into one string.
template <class... Parts> std::string concat(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

/// A request that cannot be met.
class Error : public std::runtime_error {
public:
  template <class... Parts>
  explicit Error(const std::string& start, const Parts&... parts)
      : std::runtime_error(concat(start, parts...)) {}
};

/// The mathematics fails at the values at hand. At a random point this may be bad luck.
class Degenerate : public Error {
public:
  using Error::Error;
};

/// The Jacobian is not a unit, where a formula needs its inverse.
class MultipleRoot : public Degenerate {
public:
  using Degenerate::Degenerate;
};

/// The ideal is not zero-dimensional.
class InfinitelyManyRoots : public Degenerate {
public:
  using Degenerate::Degenerate;
};

/// A random choice was a bad one, and the work since then must be done again with another.
class Unlucky : public Error {
public:
  using Error::Error;
};

/// An expansion would pass a limit or a budget. The form may still be used as it stands.
class TooLarge : public Error {
public:
  using Error::Error;
};

/// Sampling cannot do this job, though the exact engine might.
class CannotSample : public Error {
public:
  using Error::Error;
};

/// Path tracking cannot account for all roots, though a Gröbner basis might.
class CannotTrack : public Error {
public:
  using Error::Error;
};

/// A path has not brought its root to a point. At a random point that may be bad luck.
class LostRoot : public Degenerate {
public:
  using Degenerate::Degenerate;
};

/// The user pressed Ctrl-C.
class Interrupted : public std::runtime_error {
public:
  Interrupted() : std::runtime_error("interrupted") {}
};

/// Cuts a text down to what fits into a message.
inline std::string abridged(const std::string& text) {
  constexpr std::size_t room = 80;
  return text.size() <= room ? text : text.substr(0, room) + "...";
}

} // namespace pushforward
