// Ctrl-C: a signal handler raises the flag, and long loops poll it.
#pragma once

#include <atomic>

#include "support/alarm.hpp"
#include "support/error.hpp"
#include "support/isolation.hpp"

namespace pushforward {

inline std::atomic<bool> interrupt_requested = false;

/// Also the place at which a command that has taken long moves to a child process, and at which an
/// alarm rings.
inline void poll_interrupt() {
  if (interrupt_requested.load(std::memory_order_relaxed)) {
    throw Interrupted();
  }
  if (may_isolate.load(std::memory_order_relaxed)) {
    isolate_if_late();
  }
  Alarm::ring_if_due();
}

} // namespace pushforward
