#include "support/race.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <deque>
#include <vector>

#include "support/interrupt.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"
#include "support/progress.hpp"
#include "support/subprocess.hpp"
#include "support/tuning.hpp"
#include "support/wire.hpp"

namespace pushforward {

namespace {

/// A runner's process, which ends with this object.
class Lane {
public:
  Lane(const Runner& runner, std::size_t index) : runner_(runner), index_(index) {}

  std::size_t index() const { return index_; }
  bool is_new() const { return !process_ && !is_out_; }
  bool is_out() const { return is_out_; }
  int descriptor() const { return process_ ? process_->channel().descriptor() : -1; }
  double load() const { return seconds_ / runner_.share; }
  double bytes() const { return process_ ? platform().resident_bytes(process_->id()) : -1; }
  void charge(double seconds) { seconds_ += seconds; }

  void let_run(bool runs) {
    if (process_) {
      process_->let_run(runs);
    } else if (runs && is_new()) {
      const Subprocess& process = process_.emplace();
      if (process.is_child()) {
        run(process.channel());
      }
      if (!process.has_started()) {
        drop_out();
      }
    }
  }

  /// The runner's finish, if it has one, once its channel is ready.
  std::optional<Finish> outcome() {
    let_run(true);
    const Channel& channel = process_.value().channel();
    std::size_t size = 0;
    bool is_whole = channel.receive({reinterpret_cast<char*>(&size), sizeof size});
    std::string answer(is_whole ? size : 0, '\0');
    is_whole = is_whole && channel.receive(answer);
    drop_out();
    if (!is_whole) {
      return std::nullopt;
    }
    return Finish{index_, size > 0 ? std::optional(std::move(answer)) : std::nullopt};
  }

  void drop_out() {
    process_.reset();
    is_out_ = true;
  }

private:
  [[noreturn]] void run(const Channel& parent) const noexcept {
    become_silent_child();
    const SpareThreads none_after_a_fork;
    WireWriter writer;
    try {
      const std::string answer = runner_.work();
      if (answer.empty()) {
        _exit(0);
      }
      writer.put_text(answer);
    } catch (const Error&) {
      writer.put_text("");
    } catch (...) {
      _exit(1);
    }
    parent.send(writer.finish());
    _exit(0);
  }

  const Runner& runner_;
  std::size_t index_;
  std::optional<Subprocess> process_;
  double seconds_ = 0;
  bool is_out_ = false;
};

/// The lanes of the race that is under way in this process.
std::deque<Lane>* running_lanes = nullptr;

/// The lanes that are still in the race, the furthest behind its share first.
std::vector<Lane*> by_claim(std::deque<Lane>& lanes, bool is_at_start) {
  std::vector<Lane*> waiting;
  for (Lane& lane : lanes) {
    if (!lane.is_out() && (waiting.empty() || !is_at_start)) {
      waiting.push_back(&lane);
    }
  }
  std::ranges::stable_sort(waiting, {}, &Lane::load);
  return waiting;
}

} // namespace

void pause_race() {
  for (std::size_t k = 0; running_lanes != nullptr && k < running_lanes->size(); ++k) {
    (*running_lanes)[k].let_run(false);
  }
}

std::optional<Finish> race(std::span<const Runner> runners, std::size_t cores,
                           const std::function<void(std::size_t)>& on_start) {
  isolate();
  const StayInProcess from_now;
  struct Lanes : std::deque<Lane> {
    Lanes() { running_lanes = this; }
    ~Lanes() { running_lanes = nullptr; }
  } lanes;
  for (const Runner& runner : runners) {
    lanes.emplace_back(runner, lanes.size());
  }
  for (double seconds = 0;;) {
    poll_interrupt();
    // The largest runner must give way before the whole command has to, at one margin.
    const MemoryWatch watch(2);
    if (watch.is_at_limit && !lanes.empty()) {
      std::ranges::max_element(lanes, {}, &Lane::bytes)->drop_out();
    }
    const std::vector<Lane*> waiting = by_claim(lanes, seconds < tuning::seconds_of_head_start);
    if (waiting.empty()) {
      return std::nullopt;
    }
    std::vector<pollfd> pipes;
    for (Lane* lane : waiting) {
      const bool runs = pipes.size() < cores;
      if (runs && lane->is_new()) {
        on_start(lane->index());
      }
      lane->let_run(runs);
      pipes.push_back({lane->descriptor(), POLLIN, 0});
    }
    const Stopwatch turn;
    poll(pipes.data(), pipes.size(),
         std::min(tuning::milliseconds_of_turn, watch.milliseconds_to_next_look));
    // A turn that took far longer was stopped, as by Ctrl-Z, and the runners with it.
    const double spent = std::min(turn.seconds(), 10e-3 * tuning::milliseconds_of_turn);
    seconds += spent;
    for (std::size_t k = 0; k < waiting.size(); ++k) {
      waiting[k]->charge(k < cores ? spent : 0);
      if (auto finish = pipes[k].revents != 0 ? waiting[k]->outcome() : std::nullopt) {
        return finish;
      }
    }
  }
}

} // namespace pushforward
