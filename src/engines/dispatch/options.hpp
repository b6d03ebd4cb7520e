// How a job is to be done. None of this changes the value of its result.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "forms/expression.hpp"
#include "fractions/shape.hpp"
#include "job/formulation.hpp"

namespace pushforward {

enum class Engine { automatic, exact, sampled, homotopy };
inline constexpr std::array<std::string_view, 4> engine_names{"auto", "exact", "sampled",
                                                              "homotopy"};

/// Who computes Gröbner bases and normal forms.
enum class Bases { automatic, kernel };
inline constexpr std::array<std::string_view, 2> bases_names{"auto", "kernel"};

struct Options {
  Shape shape = Shape::automatic;
  /// Whether the result is to become a number of Singular, which is one expanded fraction.
  bool needs_number = false;
  /// Functions whose factors may be poles of the result, or factors of a product.
  std::vector<RationalFunction> likely_poles;
  /// The items that the result is claimed to have. The sampled engine only checks them.
  std::vector<Expression> claimed;
  /// If not 0, sums over tracked roots at a point need be right only to so many bits.
  long bits = 0;
  Engine engine = Engine::automatic;
  /// Whether the engine "auto" must do without the exact one, as a worker does.
  bool only_samples = false;
  Bases bases = Bases::automatic;
  Formulation formulation = Formulation::automatic;
  /// By default the cores that the job may use, and one for each rank of a launcher.
  std::optional<std::size_t> threads;
  std::uint64_t seed = 0;
  std::optional<std::filesystem::path> checkpoint;
  /// The words before the worker program, if there is a launcher.
  std::vector<std::string> launcher;
  std::filesystem::path worker;
};

} // namespace pushforward
