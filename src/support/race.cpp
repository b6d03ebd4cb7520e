#include "support/race.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <deque>
#include <vector>

#include "support/interrupt.hpp"
#include "support/parallel.hpp"
#include "support/progress.hpp"
#include "support/signals.hpp"
#include "support/tuning.hpp"
#include "support/wire.hpp"

namespace pushforward {

namespace {

/// A runner's process, which ends with this object.
class Lane {
public:
  Lane(const Runner& runner, std::size_t index) : runner_(runner), index_(index) {}
  Lane(const Lane&) = delete;
  Lane& operator=(const Lane&) = delete;
  ~Lane() { end(); }

  std::size_t index() const { return index_; }
  bool is_new() const { return process_ == 0 && !is_out_; }
  bool is_out() const { return is_out_; }
  int pipe() const { return pipe_; }
  double load() const { return seconds_ / runner_.share; }
  void charge(double seconds) { seconds_ += seconds; }

  void let_run(bool runs) {
    if (runs && is_new()) {
      start();
    } else if (process_ > 0) {
      kill(process_, runs ? SIGCONT : SIGSTOP);
    }
  }

  /// Once its pipe is ready.
  std::optional<Finish> outcome() {
    let_run(true);
    std::string bytes;
    std::array<char, 4096> buffer{};
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
      count = read(pipe_, buffer.data(), buffer.size());
      bytes.append(buffer.data(), std::max<ssize_t>(count, 0));
    }
    end();
    WireReader reader(bytes);
    const auto size = reader.take<std::size_t>();
    if (bytes.size() != sizeof size + size) {
      return std::nullopt;
    }
    return Finish{index_, size > 0 ? std::optional(bytes.substr(sizeof size)) : std::nullopt};
  }

private:
  void start() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
      end();
      return;
    }
    const pid_t parent = getpid();
    process_ = fork();
    if (process_ == 0) {
      run(parent, ends[1]);
    }
    close(ends[1]);
    pipe_ = ends[0]; // If the fork has failed, it reads as empty.
  }

  [[noreturn]] void run(pid_t parent, int pipe) const noexcept {
    // A group with a stopped member is hung up when its shell ends, so that must not be Singular's.
    setpgid(0, 0);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    become_child(parent, nowhere);
    const SpareThreads none_after_a_fork;
    WireWriter writer;
    try {
      const std::string answer = runner_.work();
      if (answer.empty()) {
        _exit(0);
      }
      writer.put_text(answer);
    } catch (const Error&) {
      writer.put_text("");
    } catch (...) {
      _exit(1);
    }
    const std::string bytes = writer.finish();
    if (FILE* stream = fdopen(pipe, "w")) {
      std::fwrite(bytes.data(), 1, bytes.size(), stream);
      std::fflush(stream);
    }
    _exit(0);
  }

  void end() {
    if (process_ > 0) {
      kill(process_, SIGKILL);
      while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
      }
    }
    if (pipe_ >= 0) {
      close(pipe_);
    }
    process_ = 0;
    pipe_ = -1;
    is_out_ = true;
  }

  const Runner& runner_;
  std::size_t index_;
  pid_t process_ = 0;
  int pipe_ = -1;
  double seconds_ = 0;
  bool is_out_ = false;
};

/// Those that are still in the race, the furthest behind its share first.
std::vector<Lane*> by_claim(std::deque<Lane>& lanes, bool is_at_start) {
  std::vector<Lane*> waiting;
  for (Lane& lane : lanes) {
    if (!lane.is_out() && (waiting.empty() || !is_at_start)) {
      waiting.push_back(&lane);
    }
  }
  std::ranges::stable_sort(waiting, {}, &Lane::load);
  return waiting;
}

} // namespace

std::optional<Finish> race(std::span<const Runner> runners, std::size_t cores,
                           const std::function<void(std::size_t)>& on_start, double most_seconds) {
  isolate();
  const StayInProcess from_now;
  const SignalsBlocked blocked({SIGCHLD}); // Singular's handler would reap the runners.
  std::deque<Lane> lanes;
  for (const Runner& runner : runners) {
    lanes.emplace_back(runner, lanes.size());
  }
  for (const Stopwatch clock; clock.seconds() < most_seconds;) {
    poll_interrupt();
    const std::vector<Lane*> waiting =
        by_claim(lanes, clock.seconds() < tuning::seconds_of_head_start);
    if (waiting.empty()) {
      break;
    }
    std::vector<pollfd> pipes;
    for (Lane* lane : waiting) {
      const bool runs = pipes.size() < cores;
      if (runs && lane->is_new()) {
        on_start(lane->index());
      }
      lane->let_run(runs);
      pipes.push_back({lane->pipe(), POLLIN, 0});
    }
    const Stopwatch turn;
    poll(pipes.data(), pipes.size(), tuning::milliseconds_of_turn);
    for (std::size_t k = 0; k < waiting.size(); ++k) {
      waiting[k]->charge(k < cores ? turn.seconds() : 0);
      if (auto finish = pipes[k].revents != 0 ? waiting[k]->outcome() : std::nullopt) {
        return finish;
      }
    }
  }
  return std::nullopt;
}

} // namespace pushforward
