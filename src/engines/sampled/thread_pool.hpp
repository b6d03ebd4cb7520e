// Threads for the length of one command. Their work keeps to words and balls, and calls no kernel.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "support/isolation.hpp"
#include "support/parallel.hpp"

namespace pushforward {

class ThreadPool {
public:
  using Work = std::function<void(std::size_t)>;
  using Numbers = SpareThreads::Numbers;

  /// The caller counts as one. The others start when they are first needed.
  explicit ThreadPool(std::size_t threads) : threads_(threads), most_helpers_(threads - 1) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool() { stop(); }

  /// The count of threads that was asked for, however many have started. It sets the size of
  /// batches, and so the points, on which all ranks must agree.
  std::size_t size() const { return threads_; }
  /// Does work(0), …, work(count − 1). The first exception stops the rest and is thrown here.
  void run(std::size_t count, const Work& work, Numbers numbers = Numbers::words);
  /// Offers the threads to the loops within one evaluation.
  SpareThreads as_spare() { return {most_helpers_ + 1, std::bind_front(&ThreadPool::run, this)}; }

private:
  void start(std::size_t helpers);
  void stop();
  void serve(std::size_t round);
  /// These two go on until the work is done, or the coarse clock has passed this time.
  void run_until(double until);
  void take_part(double until);
  void take_part_by_deputy(double until);

  std::size_t threads_;
  std::size_t most_helpers_;
  std::vector<std::thread> helpers_;
  std::mutex mutex_;
  std::condition_variable changed_;
  const Work* work_ = nullptr;
  Numbers numbers_ = Numbers::words;
  std::size_t count_ = 0;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> is_pausing_ = false;
  std::size_t round_ = 0;
  std::size_t busy_ = 0;
  bool closing_ = false;
  std::exception_ptr failure_;
  AroundFork fork_{[this] { stop(); }, [] {}};
};

} // namespace pushforward
