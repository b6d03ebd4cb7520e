// Lets one long evaluation use the threads that are idle while it is the only one.
#pragma once

#include <functional>
#include <utility>

#include "support/tuning.hpp"

namespace pushforward {

/// While it lives, the loops of this thread are spread by `run`.
class SpareThreads {
public:
  using Work = std::function<void(std::size_t)>;
  /// What the work computes with. Arb's numbers may outlive it, but no integer of FLINT's or GMP's
  /// may enter or leave it.
  enum class Numbers { words, balls };
  using Run = std::function<void(std::size_t count, const Work&, Numbers)>;

  SpareThreads(std::size_t count, Run run)
      : count_(count), run_(std::move(run)), before_(std::exchange(current, this)) {}
  /// Has none to offer.
  SpareThreads() : SpareThreads(1, nullptr) {}
  SpareThreads(const SpareThreads&) = delete;
  SpareThreads& operator=(const SpareThreads&) = delete;
  ~SpareThreads() { current = before_; }

  /// The count of threads, this one included.
  static std::size_t available() { return current != nullptr ? current->count_ : 1; }

  /// Does work(0), …, work(count − 1). It stays on this thread if all of it is too few operations
  /// to pay for waking another.
  static void spread(std::size_t count, double operations, const Work& work,
                     Numbers numbers = Numbers::words) {
    if (available() > 1 && operations >= tuning::operations_worth_a_thread) {
      const Run& run = current->run_;
      const SpareThreads none_within;
      run(count, work, numbers);
      return;
    }
    for (std::size_t k = 0; k < count; ++k) {
      work(k);
    }
  }

private:
  static inline thread_local const SpareThreads* current = nullptr;

  std::size_t count_;
  Run run_;
  const SpareThreads* before_;
};

} // namespace pushforward
