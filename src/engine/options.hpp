// How a job is to be done. None of this changes its result.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pushforward {

enum class Engine { automatic, exact, sampled };
inline constexpr std::array<std::string_view, 3> engine_names{"auto", "exact", "sampled"};

struct Options {
  Engine engine = Engine::automatic;
  /// By default the cores that the process may use, and one for each rank of a launcher.
  std::optional<std::size_t> threads;
  std::uint64_t seed = 0;
  std::optional<std::filesystem::path> checkpoint;
  /// The words before the worker program, if there is a launcher.
  std::vector<std::string> launcher;
  std::filesystem::path worker;
};

} // namespace pushforward
