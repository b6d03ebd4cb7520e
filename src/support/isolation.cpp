#include "support/isolation.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <fstream>
#include <mutex>
#include <new>
#include <utility>
#include <vector>

#include "support/interrupt.hpp"
#include "support/signals.hpp"
#include "support/tuning.hpp"

namespace pushforward {

const char* const out_of_memory_message =
    "out of memory; all objects are as they were. Try fewer parameters (the option \"at\"), the "
    "engine \"sampled\", fewer \"threads\", or a higher cap on memory";

namespace {

/// The head of what a child sends. So many bytes follow it.
struct Message {
  enum class Kind { print, path, grace, result, failure };

  Kind kind;
  std::size_t size;
  /// Both processes have the same addresses.
  Printer print;
};

/// Unwinds the parent. It is no std::exception, so nothing on the way takes it for its own failure.
struct Moved {
  bool succeeded;
  std::string text;
};

int pipe_to_parent = -1;
double started_at = 0;
double next_look = 0;
std::optional<long> pages_at_first_look;
std::vector<const AroundFork*> fork_observers;

double coarse_seconds() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

std::optional<long> resident_pages() {
  long all = 0;
  long resident = 0;
  return std::ifstream("/proc/self/statm") >> all >> resident ? std::optional(resident)
                                                              : std::nullopt;
}

/// Allocates nothing, so it works when memory has run out. Threads may call this.
void send_to_parent(Message::Kind kind, std::string_view text, Printer print = nullptr) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  const Message head{kind, text.size(), print};
  for (std::string_view bytes : {{reinterpret_cast<const char*>(&head), sizeof head}, text}) {
    while (!bytes.empty()) {
      const ssize_t count = write(pipe_to_parent, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) {
        _exit(1);
      }
      bytes.remove_prefix(std::max<ssize_t>(count, 0));
    }
  }
}

[[noreturn]] void end_child(Message::Kind kind, std::string_view text) {
  std::fflush(stdout); // The kernel may have printed the cause of a failure.
  send_to_parent(kind, text);
  _exit(0);
}

/// The parent's side. When it ends, so has the child, and what that left is removed.
class Child {
public:
  Child(pid_t process, int pipe) : process_(process), pipe_(pipe) {}
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    end();
    close(pipe_);
    for (const std::string& path : paths_) {
      std::error_code ignored;
      std::filesystem::remove_all(path, ignored);
    }
  }

  Moved outcome() {
    for (Message head{}; receive(reinterpret_cast<char*>(&head), sizeof head);) {
      std::string text(head.size, '\0');
      if (!receive(text.data(), text.size())) {
        break;
      }
      if (head.kind == Message::Kind::print) {
        head.print(text.c_str());
      } else if (head.kind == Message::Kind::path) {
        paths_.push_back(std::move(text));
      } else if (head.kind == Message::Kind::grace) {
        grace_ = tuning::seconds_of_grace;
      } else {
        return {head.kind == Message::Kind::result, std::move(text)};
      }
    }
    return {false, cause_of_death(end())};
  }

private:
  /// False if the child has died, or is to be killed after Ctrl-C.
  bool receive(char* bytes, std::size_t size) {
    while (size > 0) {
      if (interrupt_requested && !killed_at_) {
        kill(process_, SIGINT);
        killed_at_ = coarse_seconds() + grace_;
      }
      if (killed_at_ && coarse_seconds() >= *killed_at_) {
        return false;
      }
      if (pollfd ready{pipe_, POLLIN, 0}; poll(&ready, 1, tuning::milliseconds_between_looks) > 0) {
        const ssize_t count = read(pipe_, bytes, size);
        if (count == 0 || (count < 0 && errno != EINTR)) {
          return false;
        }
        bytes += std::max<ssize_t>(count, 0);
        size -= std::max<ssize_t>(count, 0);
      }
    }
    return true;
  }

  /// Returns the status of `waitpid`.
  int end() {
    int status = 0;
    if (process_ != 0) {
      kill(process_, SIGKILL);
      while (waitpid(process_, &status, 0) < 0 && errno == EINTR) {
      }
    }
    process_ = 0;
    return status;
  }

  static std::string cause_of_death(int status) {
    const bool was_killed = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    return concat("the computation ", was_killed ? "was killed" : "crashed", " (",
                  WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited",
                  "), most likely because it ran ", out_of_memory_message);
  }

  pid_t process_;
  int pipe_;
  std::vector<std::string> paths_;
  double grace_ = 0;
  std::optional<double> killed_at_;
};

} // namespace

void become_child(pid_t parent, int pipe) {
  pipe_to_parent = pipe;
  may_isolate = false;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) {
    _exit(1);
  }
  // Singular's handlers would start its interpreter again, or close the parent's links.
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTERM, SIGPIPE, SIGCHLD}) {
    std::signal(signal, SIG_DFL);
  }
  if (const int score = open("/proc/self/oom_score_adj", O_WRONLY); score >= 0) {
    dprintf(score, "1000"); // Where the system must kill a process for memory, it takes this one.
    close(score);
  }
  std::set_new_handler(out_of_memory);
}

std::optional<std::string> run_isolable(const std::function<void()>& body,
                                        const std::function<std::string()>& encode) {
  if (pipe_to_parent >= 0 || may_isolate) { // An outer call is in charge.
    body();
    return std::nullopt;
  }
  const StayInProcess afterwards;
  started_at = coarse_seconds();
  next_look = started_at + tuning::seconds_in_process;
  pages_at_first_look.reset();
  may_isolate = true;
  try {
    body();
    if (pipe_to_parent >= 0) {
      end_child(Message::Kind::result, encode());
    }
    return std::nullopt;
  } catch (Moved& moved) {
    if (!moved.succeeded) {
      throw Error(moved.text);
    }
    return std::move(moved.text);
  } catch (const std::exception& failure) {
    if (pipe_to_parent >= 0) {
      const bool is_memory = dynamic_cast<const std::bad_alloc*>(&failure) != nullptr;
      end_child(Message::Kind::failure, is_memory ? out_of_memory_message : failure.what());
    }
    throw;
  }
}

void isolate() {
  std::array<int, 2> ends{};
  if (!may_isolate.exchange(false) || pipe2(ends.data(), O_CLOEXEC) != 0) {
    return;
  }
  for (const AroundFork* observer : fork_observers) {
    observer->before_();
  }
  std::fflush(stdout);
  const SignalsBlocked blocked({SIGCHLD}); // Singular's handler would take the child's status.
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child > 0) {
    close(ends[1]);
    throw Child(child, ends[0]).outcome();
  }
  close(ends[0]);
  if (child == 0) {
    become_child(parent, ends[1]);
  } else { // The system grants no process, so the work goes on here.
    close(ends[1]);
  }
  for (const AroundFork* observer : fork_observers) {
    observer->in_child_();
  }
}

void isolate_if_late() {
  const double now = coarse_seconds();
  if (now <= next_look) {
    return;
  }
  next_look = now;
  const std::optional<long> pages = resident_pages();
  pages_at_first_look = pages_at_first_look ? pages_at_first_look : pages;
  if (!pages || now >= started_at + tuning::most_seconds_in_process ||
      *pages > pages_at_first_look.value_or(0) + tuning::pages_in_process) {
    isolate();
  }
}

void expect_work(double operations) {
  if (operations > tuning::operations_in_process) {
    isolate();
  }
}

AroundFork::AroundFork(std::function<void()> before, std::function<void()> in_child)
    : before_(std::move(before)), in_child_(std::move(in_child)) {
  fork_observers.push_back(this);
}

AroundFork::~AroundFork() { std::erase(fork_observers, this); }

void out_of_memory() {
  if (pipe_to_parent >= 0) {
    end_child(Message::Kind::failure, out_of_memory_message);
  }
  throw std::bad_alloc();
}

void print_from_parent(Printer print, const std::string& text) {
  if (pipe_to_parent >= 0) {
    send_to_parent(Message::Kind::print, text, print);
  } else {
    print(text.c_str());
  }
}

void remove_if_left(const std::filesystem::path& path) {
  if (pipe_to_parent >= 0) {
    send_to_parent(Message::Kind::path, path.string());
  }
}

void ask_for_grace() {
  if (pipe_to_parent >= 0) {
    send_to_parent(Message::Kind::grace, "");
  }
}

} // namespace pushforward
