// Several ways to one answer, each in a child process, where nobody can tell the quickest in
// advance.
//
// The runners take turns on the cores, so the race costs a fixed multiple of the winner's time. One
// that runs out of memory or crashes just drops out.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

namespace pushforward {

struct Runner {
  /// Returns its answer, or no bytes to drop out. It must not print, and must not use this
  /// process's other threads.
  std::function<std::string()> work;
  /// The runner's share of the time on the cores, relative to the others.
  double share = 1;
};

struct Finish {
  std::size_t runner;
  /// There is no answer if the work threw an Error, which it will do again when it is run here.
  std::optional<std::string> answer;
};

/// The first runner has a short start on the others. There is no finish if all drop out, or if
/// the system grants no process. `on_start` is told each runner that starts.
std::optional<Finish> race(std::span<const Runner> runners, std::size_t cores,
                           const std::function<void(std::size_t)>& on_start);

/// For an alarm that rings during a race and needs the cores. The runners go on when it returns.
void pause_race();

} // namespace pushforward
