#include "engines/dispatch/scout.hpp"

#include <unistd.h>

#include "support/budget.hpp"
#include "support/interrupt.hpp"
#include "support/memory.hpp"
#include "support/race.hpp"
#include "support/tracking_tuning.hpp"
#include "support/tuning.hpp"
#include "support/wire.hpp"

namespace pushforward {

Scout::Scout(Progress& progress, std::size_t free_parameters, Exploration explore)
    : progress_(progress), free_parameters_(free_parameters), explore_(std::move(explore)),
      alarm_(tuning::seconds_before_scouting, [this] {
        take_turn();
        const double patience = std::min(expected_evaluations() / tuning::share_of_a_sure_scout,
                                         has_many_roots_ ? tuning::share_of_a_first_evaluation
                                                         : tuning::evaluations_for_a_first_basis);
        if (report_ && own_seconds() > patience * report_->seconds) {
          throw Overtaken();
        }
        return is_retired_ && !report_ ? HUGE_VAL : 10e-3 * tuning::milliseconds_of_turn;
      }) {}

double Scout::expected_evaluations() const {
  const double least =
      tuning::evaluations_for_a_parameter * static_cast<double>(free_parameters_ + 2);
  return std::max(least, batches_ ? static_cast<double>(batches_->evaluations) : 0);
}

void Scout::note(const BatchTime& batch) {
  Alarm::cancel();
  if (!batches_) {
    batches_ = {batch.roots, 0, 0};
    return;
  }
  batches_->evaluations += batch.evaluations;
  batches_->seconds += batch.seconds;
  const double each = batches_->seconds / static_cast<double>(batches_->evaluations);
  const double least = tuning::least_seconds_for_a_root * static_cast<double>(batch.roots) /
                       (free_parameters_ > 0 ? 1 : expected_evaluations() / 4);
  if (each > least && own_seconds() > tuning::seconds_before_scouting) {
    take_turn();
    if (report_ &&
        report_->seconds * (has_many_roots_ ? tuning::share_of_a_first_evaluation : 1) < each) {
      throw Overtaken();
    }
  }
}

void Scout::retire() {
  is_retired_ = true;
  child_.reset();
  report_.reset();
}

/// The child sends a byte for each piece of news, and then its report.
void Scout::start() {
  isolate();
  const Subprocess& child = child_.emplace();
  if (!child.is_child()) {
    if (!child.has_started()) {
      retire();
    }
    return;
  }
  become_silent_child();
  work_left = HUGE_VAL;
  const SpareThreads none_after_a_fork;
  try {
    const auto announce = [&](News news) {
      if (!has_roots_ && (news == News::all_roots || !has_many_roots_)) {
        take(news);
        child.channel().send(std::string(1, static_cast<char>(news)));
      }
    };
    const ScoutReport report = explore_(announce);
    announce(News::all_roots);
    WireWriter body;
    body.put(report.seconds);
    body.put(report.is_proved);
    body.put_list(report.findings);
    body.put_text(report.result);
    body.put(static_cast<long>(Platform::peak_bytes()) >> 20);
    WireWriter message;
    message.put_text(body.finish());
    child.channel().send(message.finish());
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

void Scout::receive() {
  const Channel& channel = child_.value().channel();
  std::string bytes(has_roots_ ? sizeof(std::size_t) : 1, '\0');
  bool is_whole = channel.receive(bytes);
  if (is_whole && !has_roots_) {
    take(static_cast<News>(bytes[0]));
    return;
  }
  bytes.resize(is_whole ? WireReader(bytes).take<std::size_t>() : 0);
  is_whole = is_whole && channel.receive(bytes);
  retire();
  if (is_whole) {
    WireReader reader(bytes);
    report_ = {reader.take<double>(), reader.take<bool>(), reader.take_list<Word>(),
               reader.take_text()};
    progress_.report(concat("peak memory ", reader.take<long>(), " MB in the scout"));
  } else {
    progress_.report(way_ + " does not serve this job");
  }
}

void Scout::take_turn() {
  const auto is_owed = [&] {
    const double share = has_many_roots_ ? tuning::share_for_many_roots
                         : has_roots_    ? tuning::share_of_a_sure_scout
                                         : share_;
    return !is_retired_ &&
           scouted_ < share * (own_seconds() - 0.75 * tuning::seconds_before_scouting);
  };
  if (!child_ && is_owed()) {
    start();
  }
  pause_race();
  const Progress::Activity activity(progress_, "trying " + way_);
  for (; is_owed(); poll_interrupt()) {
    const Stopwatch turn;
    child_.value().let_run(true);
    if (MemoryWatch(2).is_at_limit) {
      retire();
    } else if (child_.value().channel().is_ready(tuning::milliseconds_of_turn)) {
      receive();
    }
    scouted_ += turn.seconds();
  }
  if (child_) {
    child_->let_run(false);
  }
}

} // namespace pushforward
