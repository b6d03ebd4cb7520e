#include "support/progress.hpp"

#include <sys/resource.h>

#include <cstdio>
#include <iomanip>
#include <utility>

#include "support/error.hpp"
#include "support/signals.hpp"
#include "support/tuning.hpp"

namespace pushforward {

Progress::Progress(Reporter reporter, bool show_line, Reporter warner)
    : reporter_(std::move(reporter)), warner_(std::move(warner)) {
  if (show_line) {
    start_painter();
    fork_.emplace([this] { stop_painter(); }, [this] { start_painter(); });
  }
}

Progress::~Progress() {
  // Without a painter this is the parent of a child, which may have died with its line drawn.
  const bool is_parent = fork_ && !painter_.joinable();
  stop_painter();
  drawn_ = drawn_ || (is_parent && age_.seconds() >= tuning::seconds_before_line);
  erase_line();
}

std::string Progress::Activity::set(std::string text) {
  const std::lock_guard lock(progress_.mutex_);
  return std::exchange(progress_.activity_, std::move(text));
}

void Progress::start_painter() {
  finished_ = false;
  try {
    const SignalsBlocked blocked;
    painter_ = std::thread([this] { keep_drawing(); });
  } catch (const std::system_error&) { // The work can do without its line.
    return;
  }
}

void Progress::stop_painter() {
  {
    const std::lock_guard lock(mutex_);
    finished_ = true;
  }
  wake_.notify_all();
  if (painter_.joinable()) {
    painter_.join();
  }
}

void Progress::stage(const std::string& name, std::size_t expected) {
  std::string summary;
  {
    const std::lock_guard lock(mutex_);
    if (name == stage_) {
      expected_ = expected > 0 ? in_stage_ + expected : 0;
      return;
    }
    if (reporter_ && !stage_.empty()) {
      summary = concat("  ", stage_, ": ", std::fixed, std::setprecision(3), stage_time_.seconds(),
                       " s", in_stage_ > 0 ? concat(", ", in_stage_, " evaluations") : "");
    }
    stage_ = name;
    stage_time_ = Stopwatch();
    expected_ = expected;
    in_stage_ = 0;
  }
  if (!summary.empty()) {
    report(summary);
  }
}

void Progress::report(const std::string& line) {
  if (reporter_) {
    const std::lock_guard lock(mutex_);
    erase_line();
    reporter_(line);
  }
}

void Progress::warn(const std::string& line) {
  if (const Reporter warner = std::exchange(warner_, nullptr)) {
    const std::lock_guard lock(mutex_);
    erase_line();
    warner(line);
  }
}

void Progress::expect_batch(std::size_t evaluations) {
  const std::lock_guard lock(mutex_);
  batch_end_ = total_ + evaluations;
}

void Progress::end_job() {
  constexpr long kilobytes_in_one = 1024;
  end_stage();
  if (rusage usage{}; reporter_ && getrusage(RUSAGE_SELF, &usage) == 0) {
    report(concat("peak memory ", usage.ru_maxrss / kilobytes_in_one, " MB"));
  }
}

void Progress::count_evaluation() {
  const std::lock_guard lock(mutex_);
  ++in_stage_;
  ++total_;
}

std::size_t Progress::evaluations() const {
  const std::lock_guard lock(mutex_);
  return total_;
}

void Progress::keep_drawing() {
  using namespace std::chrono_literals;
  std::unique_lock lock(mutex_);
  std::chrono::duration<double> pause(tuning::seconds_before_line);
  while (!wake_.wait_for(lock, pause, [this] { return finished_; })) {
    std::fputs(("\r" + status() + "\033[K").c_str(), stderr);
    drawn_ = true;
    pause = 200ms;
  }
}

void Progress::erase_line() {
  if (std::exchange(drawn_, false)) {
    std::fputs("\r\033[K", stderr);
  }
}

std::string Progress::status() const {
  std::string line = concat("// ", stage_.empty() ? "working" : stage_, ": ", total_,
                            " evaluations in ", static_cast<long>(age_.seconds()), " s");
  const auto seconds_for = [&](std::size_t evaluations) {
    const double each = stage_time_.seconds() / static_cast<double>(in_stage_);
    return static_cast<long>(each * static_cast<double>(evaluations)) + 1;
  };
  if (in_stage_ > 0 && in_stage_ < expected_) {
    line += concat(", about ", seconds_for(expected_ - in_stage_), " s left in this stage");
  } else if (in_stage_ > 0 && total_ + 1 < batch_end_) {
    line += concat(", about ", seconds_for(batch_end_ - total_), " s for the next ",
                   batch_end_ - total_);
  } else if (!activity_.empty()) {
    line += "; " + activity_;
  }
  return line;
}

} // namespace pushforward
