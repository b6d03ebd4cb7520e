// Singular's kernel behind the interface that the layers use.
#pragma once

#include "quotient/kernel.hpp"

namespace pushforward {

const Kernel& singular_kernel();

/// For a program of its own: starts the library, with the resources of this Singular executable.
void start_singular(const char* executable);

} // namespace pushforward
