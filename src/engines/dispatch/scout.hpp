// Lets path tracking compete with Gröbner bases, where neither's cost can be told beforehand.
//
// The job runs on Gröbner bases as if nothing else existed. If it has no evaluation after a second,
// or its evaluations are slow, a child process scouts the other way: it finds the roots and times
// one evaluation. The two take turns on the cores, and neither loses its work when it pauses. The
// job is given up only once path tracking is known to work, and to be cheaper for the evaluations
// to come.
#pragma once

#include "engines/sampled/context.hpp"
#include "support/alarm.hpp"
#include "support/subprocess.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

struct ScoutReport {
  /// The time of one evaluation. It is 0 where the report has the result.
  double seconds = 0;
  bool is_proved = false;
  /// As TrackingSources and result_text give them. Either may be empty.
  Words findings;
  std::string result;
};

class Scout {
public:
  /// What the child learns on its way, in this order. Either wins it more of the time.
  enum class News : char { many_roots, all_roots };
  using Announce = std::function<void(News)>;
  /// Runs in the child. It drops out by throwing.
  using Exploration = std::function<ScoutReport(const Announce&)>;
  /// Unwinds the job. It is no std::exception, so nothing on the way takes it for a failure.
  struct Overtaken {};

  /// From now on any poll for Ctrl-C may throw Overtaken.
  Scout(Progress& progress, std::size_t free_parameters, Exploration explore);
  /// For another way than path tracking, which gets this share of the job's time.
  void explores(std::string way, double share) {
    way_ = std::move(way);
    share_ = share;
  }

  /// Is told of each batch of the job, and may throw Overtaken.
  void note(const BatchTime& batch);
  /// From now on it throws nothing.
  void retire();
  const std::optional<ScoutReport>& report() const { return report_; }

private:
  double own_seconds() const { return age_.seconds() - scouted_; }
  double expected_evaluations() const;
  void take_turn();
  void start();
  void receive();
  void take(News news) { (news == News::many_roots ? has_many_roots_ : has_roots_) = true; }

  Progress& progress_;
  std::size_t free_parameters_;
  Exploration explore_;
  std::string way_ = "path tracking";
  double share_ = tuning::share_of_a_searching_scout;
  Stopwatch age_;
  /// The time of the scout's turns.
  double scouted_ = 0;
  /// The batches of the job after its first, which also learns.
  std::optional<BatchTime> batches_;
  std::optional<Subprocess> child_;
  bool has_many_roots_ = false;
  bool has_roots_ = false;
  bool is_retired_ = false;
  std::optional<ScoutReport> report_;
  Alarm alarm_;
};

} // namespace pushforward
