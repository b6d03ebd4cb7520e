// Keeps signals away from a thread, and from the threads that it starts meanwhile.
#pragma once

#include <csignal>
#include <initializer_list>

namespace pushforward {

class SignalsBlocked {
public:
  explicit SignalsBlocked(std::initializer_list<int> signals) {
    sigset_t blocked;
    sigemptyset(&blocked);
    for (const int signal : signals) {
      sigaddset(&blocked, signal);
    }
    pthread_sigmask(SIG_BLOCK, &blocked, &saved_);
  }
  /// All of them. Every thread of ours starts so, since Singular's handlers belong on its own.
  SignalsBlocked() {
    sigset_t blocked;
    sigfillset(&blocked);
    pthread_sigmask(SIG_BLOCK, &blocked, &saved_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { restore(); }

  void restore() const { pthread_sigmask(SIG_SETMASK, &saved_, nullptr); }

private:
  sigset_t saved_{};
};

} // namespace pushforward
