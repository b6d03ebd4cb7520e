// A call from the midst of long work, once that work has taken so long.
#pragma once

#include <atomic>
#include <functional>
#include <utility>

#include "support/platform.hpp"

namespace pushforward {

/// At most one is set at a time. Once it is due, it rings at each poll of the command's thread.
class Alarm {
public:
  /// While it lives no alarm rings, as none may while other threads poll.
  class Muted {
  public:
    Muted() : saved_(current.exchange(nullptr)) {}
    Muted(const Muted&) = delete;
    Muted& operator=(const Muted&) = delete;
    ~Muted() { current = saved_; }

  private:
    Alarm* saved_;
  };

  /// `ring` may throw, and returns the seconds until it is due again.
  Alarm(double seconds, std::function<double()> ring)
      : due_(platform().coarse_seconds() + seconds), ring_(std::move(ring)) {
    current = this;
  }
  Alarm(const Alarm&) = delete;
  Alarm& operator=(const Alarm&) = delete;
  ~Alarm() { cancel(); }

  /// Also for a forked child, to which its parent's alarm means nothing.
  static void cancel() { current = nullptr; }

  static void ring_if_due() {
    Alarm* alarm = current.load(std::memory_order_relaxed);
    if (alarm != nullptr && platform().coarse_seconds() >= alarm->due_) {
      const Muted within;
      const double seconds = alarm->ring_();
      alarm->due_ = platform().coarse_seconds() + seconds;
    }
  }

private:
  static inline std::atomic<Alarm*> current = nullptr;

  double due_;
  std::function<double()> ring_;
};

} // namespace pushforward
