// Computes a value for the interpreter, in a child process if that takes long, and brings it back.
#pragma once

#include <functional>

#include "singular/returned.hpp"

namespace pushforward {

/// The computation must not change any object of Singular's, since it may be a copy that it sees.
Returned isolated(const std::function<Returned()>& compute);

} // namespace pushforward
