#include "runner/launcher.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <optional>
#include <thread>
#include <utility>

#include "support/interrupt.hpp"
#include "support/progress.hpp"
#include "support/signals.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// In the child. If the program cannot be run, the reason goes into the pipe.
[[noreturn]] void become(const std::vector<char*>& arguments, int output, int report) {
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO); // mpirun would read the script.
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  execvp(arguments[0], arguments.data());
  const int reason = errno;
  _exit(write(report, &reason, sizeof reason) > 0 ? 127 : 126);
}

int wait_for(pid_t child) {
  std::optional<Stopwatch> asked_to_end;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (interrupt_requested && !asked_to_end) {
      kill(child, SIGTERM);
      asked_to_end.emplace();
    } else if (asked_to_end && asked_to_end->seconds() > tuning::seconds_for_a_launcher) {
      kill(child, SIGKILL);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  poll_interrupt();
  return status;
}

} // namespace

std::vector<std::string> split_words(const std::string& text) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (const char letter : text) {
    if (quote == 0 && std::isspace(static_cast<unsigned char>(letter)) != 0) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) {
      words.emplace_back();
    }
    if (quote == 0 ? letter == '"' || letter == '\'' : letter == quote) {
      quote = quote == 0 ? letter : '\0';
    } else {
      words.back() += letter;
    }
  }
  if (quote != 0 || words.empty()) {
    throw Error("the launcher ", quote != 0 ? "has a quote that is not closed" : "is empty",
                "; it is a command such as \"mpirun -n 4\"");
  }
  return words;
}

std::string run_program(std::vector<std::string> words, const File& output) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) {
    arguments.push_back(word.data());
  }
  arguments.push_back(nullptr);
  ask_for_grace();
  const SignalsBlocked blocked({SIGCHLD}); // Singular's handler would take the exit status.
  std::array<int, 2> report{};
  if (pipe2(report.data(), O_CLOEXEC) != 0) {
    throw Error("cannot start ", words[0], ": ", std::strerror(errno));
  }
  const pid_t child = fork();
  if (child == 0) {
    blocked.restore();
    become(arguments, output.descriptor(), report[1]);
  }
  int reason = errno;
  close(report[1]);
  const bool failed = child < 0 || read(report[0], &reason, sizeof reason) > 0;
  close(report[0]);
  const int status = child < 0 ? 0 : wait_for(child);
  if (failed) {
    throw Error("cannot start the launcher ", words[0], ": ", std::strerror(reason));
  }
  return WIFSIGNALED(status) ? concat("was ended by signal ", WTERMSIG(status))
                             : concat("ended with status ", WEXITSTATUS(status));
}

ScratchFolder::ScratchFolder(const std::filesystem::path& parent) {
  std::string name = (parent / "pushforward-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) {
    throw Error("cannot make a folder in ", parent.string(), ": ", std::strerror(errno));
  }
  path_ = name;
  remove_if_left(path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

} // namespace pushforward
