// The border between the interpreter and the layers, which no exception and no Ctrl-C jumps over.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace pushforward {

/// Runs the body with its own handlers for Ctrl-C and for memory, since Singular's skip all
/// destructors. Reports a failure as an error of Singular under this name, and returns whether
/// there was one.
bool fails(std::string_view name, const std::function<void()>& body) noexcept;

/// As a warning of Singular's.
void warn(const std::string& text);

} // namespace pushforward
