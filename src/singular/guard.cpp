#include "singular/guard.hpp"

#include <csignal>

#include "support/interrupt.hpp"

#include "singular/handles.hpp"

namespace pushforward {

namespace {

class InterruptHandler {
public:
  InterruptHandler() : outermost_(depth++ == 0) {
    if (outermost_) {
      struct sigaction action {};
      action.sa_handler = [](int /*signal*/) {
        interrupt_requested = true;
        KernelScope::cut_short();
      };
      interrupt_requested = siCntrlc != 0; // The user has told the interpreter to abort.
      sigaction(SIGINT, &action, &saved_);
    }
  }
  InterruptHandler(const InterruptHandler&) = delete;
  InterruptHandler& operator=(const InterruptHandler&) = delete;
  ~InterruptHandler() {
    --depth;
    if (outermost_) {
      sigaction(SIGINT, &saved_, nullptr);
      interrupt_requested = false;
    }
  }

private:
  static inline int depth = 0;
  bool outermost_;
  struct sigaction saved_ {};
};

} // namespace

bool fails(std::string_view name, const std::function<void()>& body) noexcept {
  const auto report = [&](const char* cause) {
    WerrorS(concat(name, ": ", interrupt_requested ? "interrupted" : cause).c_str());
    return true;
  };
  const InterruptHandler handler;
  try {
    body();
    poll_interrupt();
    return false;
  } catch (const std::bad_alloc&) {
    return report("out of memory");
  } catch (const std::exception& failure) {
    return report(failure.what());
  }
}

} // namespace pushforward
