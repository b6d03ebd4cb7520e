// Loops over many roots, in consecutive parts on the spare threads and on the ranks.
#pragma once

#include <functional>
#include <list>
#include <mutex>
#include <span>

#include "tracking/courier.hpp"

namespace pushforward {

struct Part {
  std::size_t number;
  std::size_t first;
  std::size_t end;

  /// The part's share of some items.
  template <class Items> auto of(Items& items) const {
    return std::span(items).subspan(first, end - first);
  }
};

class Parts {
public:
  /// Of the roots 0, …, count − 1. They do not depend on the count of threads, so that no ball
  /// does.
  explicit Parts(std::size_t count);
  /// All but the last have this length.
  Parts(std::size_t count, std::size_t length) : count_(count), length_(length) {}

  std::size_t size() const { return (count_ + length_ - 1) / length_; }
  Part operator[](std::size_t number) const {
    return {number, number * length_, std::min((number + 1) * length_, count_)};
  }

  using Work = std::function<void(const Part&)>;
  /// Hands all that the work has changed in a part to the courier.
  using Results = std::function<void(const Part&, Courier&)>;

  /// The work runs at this thread's precision. In a JointWork each rank does some of the parts, and
  /// all get the results. A root takes some hundred operations on balls, or else so many on words.
  void run(const Work& work, const Results& results, double operations = 0) const;

private:
  std::size_t count_;
  std::size_t length_;
};

/// Tools that are dear to set up, which the parts of one loop pass on to each other.
template <class Tools> class ToolBox {
public:
  /// Calls `use` with tools that no other thread holds. New ones are made from the arguments.
  template <class Use, class... Arguments>
  void lend(const Use& use, const Arguments&... arguments) {
    std::list<Tools> own;
    if (const std::lock_guard lock(mutex_); !idle_.empty()) {
      own.splice(own.end(), idle_, idle_.begin());
    }
    use(own.empty() ? own.emplace_back(arguments...) : own.front());
    const std::lock_guard lock(mutex_);
    idle_.splice(idle_.end(), own);
  }

private:
  std::mutex mutex_;
  std::list<Tools> idle_;
};

} // namespace pushforward
