// The shapes in which a result can be asked for.
#pragma once

#include <array>
#include <string_view>

namespace pushforward {

enum class Shape {
  /// The shape that is cheaper to find.
  automatic,
  /// One fraction for each coefficient.
  expanded,
  /// A sum that has no pole which the result lacks.
  fractions,
  /// The shortest shape that is found, whose summands may have poles that cancel.
  shortest
};
inline constexpr std::array<std::string_view, 4> shape_names{"auto", "expanded", "fractions",
                                                             "short"};

} // namespace pushforward
