// Singular's own operators and functions on the type `ratform`.
#pragma once

#include "singular/arguments.hpp"

namespace pushforward {

BOOLEAN unary_operator(int operation, leftv result, leftv operand);
BOOLEAN binary_operator(int operation, leftv result, leftv left, leftv right);
BOOLEAN variadic_operator(int operation, leftv result, leftv operands);

} // namespace pushforward
