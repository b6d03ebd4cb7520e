// The border between the interpreter and the layers, which no exception and no Ctrl-C jumps over.
#pragma once

#include <functional>
#include <string_view>

namespace pushforward {

/// Runs the body with its own handler of Ctrl-C, since Singular's jumps out past all destructors.
/// Reports a failure as an error of Singular under this name, and returns whether there was one.
bool fails(std::string_view name, const std::function<void()>& body) noexcept;

} // namespace pushforward
