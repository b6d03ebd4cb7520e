// Ctrl-C: a signal handler raises the flag, and long loops poll it.
#pragma once

#include <atomic>

#include "support/error.hpp"

namespace pushforward {

inline std::atomic<bool> interrupt_requested = false;

inline void poll_interrupt() {
  if (interrupt_requested.load(std::memory_order_relaxed)) {
    throw Interrupted();
  }
}

} // namespace pushforward
