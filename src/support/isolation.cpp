#include "support/isolation.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <mutex>
#include <new>
#include <thread>
#include <utility>
#include <vector>

#include "support/interrupt.hpp"
#include "support/memory.hpp"
#include "support/signals.hpp"
#include "support/subprocess.hpp"
#include "support/tuning.hpp"

namespace pushforward {

const char* const out_of_memory_message =
    "out of memory; all objects are as they were. Try fewer parameters (the option \"at\"), the "
    "engine \"sampled\", fewer \"threads\", or a higher cap on memory";

namespace {

/// The head of what a child sends. So many bytes follow it.
struct Message {
  enum class Kind { print, print_if_left, path, grace, result, failure };

  Kind kind;
  std::size_t size;
  /// Both processes have the same addresses.
  Printer print;
};

/// Unwinds the parent. It is no std::exception, so nothing on the way takes it for its own failure.
struct Moved {};

std::optional<Channel> to_parent;
std::thread::id command_thread = std::this_thread::get_id();
double started_at = 0;
double next_look = 0;
std::optional<double> bytes_at_first_look;
std::vector<const AroundFork*> fork_observers;

/// Allocates nothing, so it works when memory has run out. Threads may call this.
void send_to_parent(Message::Kind kind, std::string_view text, Printer print = nullptr) {
  static std::mutex mutex;
  if (!to_parent || to_parent->descriptor() < 0) {
    return;
  }
  const std::lock_guard lock(mutex);
  const Message head{kind, text.size(), print};
  if (!to_parent->send({reinterpret_cast<const char*>(&head), sizeof head}) ||
      !to_parent->send(text)) {
    _exit(1);
  }
}

[[noreturn]] void end_child(Message::Kind kind, std::string_view text) {
  std::fflush(stdout); // The kernel may have printed the cause of a failure.
  send_to_parent(kind, text);
  _exit(0);
}

/// The parent's side. When it ends, so has the child, and what that left is removed.
class IsolatedWork {
public:
  IsolatedWork() = default;
  IsolatedWork(const IsolatedWork&) = delete;
  IsolatedWork& operator=(const IsolatedWork&) = delete;
  ~IsolatedWork() {
    child_.end();
    for (const std::string& path : paths_) {
      std::error_code ignored;
      std::filesystem::remove_all(path, ignored);
    }
  }

  const Subprocess& child() const { return child_; }

  /// Waits for the child's result, and throws its failure.
  std::string outcome(const std::function<void()>& attend_host) {
    for (Message head{}; receive({reinterpret_cast<char*>(&head), sizeof head}, attend_host);) {
      std::string text(head.size, '\0');
      if (!receive(text, attend_host)) {
        break;
      }
      switch (head.kind) {
      case Message::Kind::print:
        head.print(text.c_str());
        break;
      case Message::Kind::print_if_left:
        last_words_ = [print = head.print, text] { print(text.c_str()); };
        break;
      case Message::Kind::path:
        paths_.push_back(std::move(text));
        break;
      case Message::Kind::grace:
        grace_ = tuning::seconds_of_grace;
        break;
      case Message::Kind::result:
        return text;
      case Message::Kind::failure:
        throw Error(text);
      }
    }
    fail(child_.end());
  }

private:
  /// False if the child has died, or is to be killed after Ctrl-C or at the limit on memory.
  bool receive(std::span<char> room, const std::function<void()>& attend_host) {
    while (!room.empty()) {
      const double now = platform().coarse_seconds();
      if (interrupt_requested && !killed_at_) {
        child_.send_signal(SIGINT);
        killed_at_ = now + grace_;
      } else if (!killed_at_ && attend_host && HeldSignals::are_urgent()) {
        child_.unless_abandoned(attend_host);
        HeldSignals::hold_all();
      }
      if (now != watched_at_) {
        watched_at_ = now;
        watch_ = MemoryWatch(1);
      }
      if (watch_.is_at_limit || (killed_at_ && now >= *killed_at_)) {
        return false;
      }
      const Channel& channel = child_.channel();
      if (channel.is_ready(watch_.milliseconds_to_next_look) && !channel.receive_some(room)) {
        return false;
      }
    }
    return true;
  }

  [[noreturn]] void fail(int status) const {
    if (last_words_) {
      last_words_();
    }
    if (watch_.is_at_limit) {
      throw Error("the job has reached its limit, and so ran ", out_of_memory_message);
    }
    const bool was_killed = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    throw Error("the computation ", was_killed ? "was killed" : "crashed", ": it ",
                ending_of(status), ", most likely because it ran ", out_of_memory_message);
  }

  MemoryWatch watch_{1};
  double watched_at_ = 0;
  Subprocess child_;
  std::vector<std::string> paths_;
  std::function<void()> last_words_;
  double grace_ = 0;
  std::optional<double> killed_at_;
};

/// It lies on no stack, so that the next command can clear it up after a host's `longjmp`.
std::optional<IsolatedWork> isolated_work;

/// Returns false in the parent of a child that has taken over.
bool runs_to_its_end(const std::function<void()>& body,
                     const std::function<std::string()>& encode) {
  const StayInProcess afterwards;
  may_isolate = true;
  try {
    body();
    if (to_parent) {
      end_child(Message::Kind::result, encode());
    }
    return true;
  } catch (const Moved&) {
    return false;
  } catch (const std::exception& failure) {
    if (to_parent) {
      const bool is_memory = dynamic_cast<const std::bad_alloc*>(&failure) != nullptr;
      end_child(Message::Kind::failure, is_memory ? out_of_memory_message : failure.what());
    }
    throw;
  }
}

void report_to(Channel parent) {
  to_parent = parent;
  may_isolate = false;
  std::set_new_handler(out_of_memory);
}

} // namespace

void become_silent_child() {
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  Alarm::cancel();
  report_to(Channel(-1));
}

std::optional<std::string> run_isolable(const std::function<void()>& body,
                                        const std::function<std::string()>& encode,
                                        const std::function<void()>& attend_host) {
  if (to_parent || may_isolate) { // An outer call is in charge.
    body();
    return std::nullopt;
  }
  isolated_work.reset();
  command_thread = std::this_thread::get_id();
  started_at = platform().coarse_seconds();
  next_look = started_at + tuning::seconds_in_process;
  bytes_at_first_look.reset();
  if (runs_to_its_end(body, encode)) {
    return std::nullopt;
  }
  struct ClearUp {
    ~ClearUp() { isolated_work.reset(); }
  } const afterwards;
  return isolated_work.value().outcome(attend_host);
}

double seconds_in_command() {
  return to_parent || may_isolate ? platform().coarse_seconds() - started_at : 0;
}

void isolate() {
  if (!may_isolate.exchange(false)) {
    return;
  }
  HeldSignals::hold_all();
  for (const AroundFork* observer : fork_observers) {
    observer->before_();
  }
  std::fflush(stdout);
  const Subprocess& child = isolated_work.emplace().child();
  if (child.is_child()) {
    report_to(child.channel());
  } else if (child.has_started()) {
    throw Moved();
  } else { // The system grants no process, so the work goes on here.
    HeldSignals::let_them_interrupt();
  }
  for (const AroundFork* observer : fork_observers) {
    observer->in_child_();
  }
}

void isolate_if_late() {
  const double now = platform().coarse_seconds();
  if (now <= next_look) {
    return;
  }
  HeldSignals::hold_all();
  next_look = now + tuning::seconds_in_process / 10;
  const double bytes = platform().resident_bytes();
  bytes_at_first_look = bytes_at_first_look.value_or(bytes);
  if (now >= started_at + tuning::most_seconds_in_process || HeldSignals::are_urgent() ||
      bytes > *bytes_at_first_look + tuning::bytes_in_process) {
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
  if (to_parent) {
    end_child(Message::Kind::failure, out_of_memory_message);
  }
  throw std::bad_alloc();
}

void print_from_parent(Printer print, const std::string& text) {
  if (to_parent) {
    send_to_parent(Message::Kind::print, text, print);
  } else if (std::this_thread::get_id() == command_thread) {
    print(text.c_str());
  }
}

void print_if_left(Printer print, std::string_view text) {
  send_to_parent(Message::Kind::print_if_left, text, print);
}

void remove_if_left(const std::filesystem::path& path) {
  send_to_parent(Message::Kind::path, path.native());
}

void ask_for_grace() { send_to_parent(Message::Kind::grace, ""); }

} // namespace pushforward
