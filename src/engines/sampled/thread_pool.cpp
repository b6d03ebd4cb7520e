#include "engines/sampled/thread_pool.hpp"

#include <cmath>
#include <cstdlib>

#include "modular/flint.hpp"
#include "support/interrupt.hpp"
#include "support/platform.hpp"
#include "support/signals.hpp"

namespace pushforward {

namespace {

/// Singular gives GMP an allocator that is not thread-safe, and FLINT's long products on words take
/// scratch space from GMP. No number outlives a run, so GMP can use malloc meanwhile.
class ThreadSafeGmp {
public:
  ThreadSafeGmp() {
    mp_get_memory_functions(&allocate_, &reallocate_, &free_);
    mp_set_memory_functions([](std::size_t size) { return granted(std::malloc(size)); },
                            [](void* old, std::size_t /*old_size*/, std::size_t size) {
                              return granted(std::realloc(old, size));
                            },
                            nullptr);
  }
  ThreadSafeGmp(const ThreadSafeGmp&) = delete;
  ThreadSafeGmp& operator=(const ThreadSafeGmp&) = delete;
  ~ThreadSafeGmp() { mp_set_memory_functions(allocate_, reallocate_, free_); }

private:
  void* (*allocate_)(std::size_t) = nullptr;
  void* (*reallocate_)(void*, std::size_t, std::size_t) = nullptr;
  void (*free_)(void*, std::size_t) = nullptr;
};

} // namespace

void ThreadPool::stop() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  for (std::thread& helper : helpers_) {
    helper.join();
  }
  helpers_.clear();
  closing_ = false;
}

void ThreadPool::start(std::size_t helpers) {
  try {
    while (helpers_.size() < std::min(helpers, most_helpers_)) {
      const SignalsBlocked blocked;
      helpers_.emplace_back([this, round = round_] { serve(round); });
    }
  } catch (const std::system_error&) { // The system grants no more threads, and these will do.
    most_helpers_ = helpers_.size();
  }
}

void ThreadPool::serve(std::size_t round) {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [&] { return closing_ || round_ != round; });
    if (closing_) {
      flint_cleanup();
      return;
    }
    round = round_;
    lock.unlock();
    take_part(HUGE_VAL);
    if (numbers_ == Numbers::balls) {
      flint_cleanup();
    }
    lock.lock();
    --busy_;
    changed_.notify_all();
  }
}

void ThreadPool::take_part(double until) {
  try {
    for (std::size_t index = 0; !is_pausing_ && (index = next_++) < count_;) {
      (*work_)(index);
      if (until < HUGE_VAL && platform().coarse_seconds() > until) {
        is_pausing_ = true;
      }
    }
  } catch (...) {
    next_ = count_;
    const std::lock_guard lock(mutex_);
    failure_ = failure_ ? failure_ : std::current_exception();
  }
}

/// Arb borrows integers from a pool that FLINT keeps for each thread. The pool of the command's
/// thread has Singular's memory, so a new thread takes its place, and all empty their pools before
/// the end.
void ThreadPool::take_part_by_deputy(double until) {
  std::thread deputy;
  try {
    const SignalsBlocked blocked;
    deputy = std::thread([&] {
      take_part(until);
      flint_cleanup();
    });
  } catch (const std::system_error&) { // The helpers then do all of the work.
    return;
  }
  deputy.join();
}

void ThreadPool::run(std::size_t count, const Work& work, Numbers numbers) {
  if (count <= 1 || most_helpers_ == 0) {
    for (std::size_t index = 0; index < count; ++index) {
      work(index);
    }
    return;
  }
  work_ = &work;
  numbers_ = numbers;
  count_ = count;
  // Threads cannot move to a child process, so they pause now and then until the command has moved.
  for (next_ = 0; next_ < count_; poll_interrupt()) {
    if (most_helpers_ == 0) { // The system has granted none.
      work(next_++);
      continue;
    }
    run_until(may_isolate ? platform().coarse_seconds() + tuning::seconds_in_process : HUGE_VAL);
  }
}

void ThreadPool::run_until(double until) {
  const SpareThreads none_within;
  const StayInProcess unforked;
  const Alarm::Muted no_alarm;
  const ThreadSafeGmp allocator;
  start(count_ - 1);
  std::unique_lock lock(mutex_);
  is_pausing_ = false;
  busy_ = helpers_.size();
  ++round_;
  lock.unlock();
  changed_.notify_all();
  numbers_ == Numbers::balls ? take_part_by_deputy(until) : take_part(until);
  lock.lock();
  changed_.wait(lock, [&] { return busy_ == 0; });
  if (failure_) {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }
}

} // namespace pushforward
