// A step is accepted if Newton's first correction is small and the second much smaller, which is
// how Newton's method behaves near the right root. The length of the next step aims at a fixed
// first correction.
//
// Corrections are relative to each divisor, so a path may come as close to a pole as its precision
// allows. Each lane follows its own path at its own pace, and takes the next one when it ends.
#include "tracking/tracker.hpp"

#include "support/interrupt.hpp"
#include "support/parallel.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/parts.hpp"
#include "tracking/stepper.hpp"

namespace pushforward {

namespace {

template <class Real> constexpr std::size_t lanes_of = typename Real::Doubles().size();

template <class Real>
void load(std::span<Complex<Real>> variables, std::size_t lane, const PathEnd& from) {
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (from.precise.empty() || std::is_same_v<Real, Lanes>) {
      variables[i].re.set_lane(lane, from.point[i].real());
      variables[i].im.set_lane(lane, from.point[i].imag());
    } else {
      variables[i].re.set_lane(lane, from.precise[i].re);
      variables[i].im.set_lane(lane, from.precise[i].im);
    }
  }
}

template <class Real> std::complex<double> rough(const Complex<Real>& x, std::size_t lane) {
  return {x.re.leading()[lane], x.im.leading()[lane]};
}

template <class Real>
void store(std::span<const Complex<Real>> variables, std::size_t lane, PathEnd& to) {
  to.point.resize(variables.size());
  to.precise.resize(std::is_same_v<Real, Lanes> ? 0 : variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i) {
    to.point[i] = rough(variables[i], lane);
    if (!to.precise.empty()) {
      to.precise[i] = {variables[i].re.in_lane(lane), variables[i].im.in_lane(lane)};
    }
  }
}

/// A measure of size that needs no root, and overflows as late as the parts do.
double taxicab(std::complex<double> x) { return std::abs(x.real()) + std::abs(x.imag()); }

struct PathTask {
  const PathEnd* start;
  PathEnd* end;
};

template <class Real> class Tracker {
  using Doubles = typename Real::Doubles;

public:
  Tracker(const Homotopy& homotopy, const Arc& arc, const Ladder& ladder)
      : stepper_(homotopy, arc), starter_(stepper_), variables_(homotopy.variables()),
        tolerance_(-tuning::share_of_bits_to_converge * static_cast<double>(Real::bits())),
        aim_(std::log2(tuning::aimed_correction) * (ladder.least_bits > 0 ? 2 : 1)),
        first_length_(arc.is_hop ? 0.5 : tuning::most_correction),
        depth_(static_cast<double>(std::min(ladder.depth, std::max(Real::bits(), 200L)))) {}

  void run(std::span<const PathTask> tasks) {
    for (std::size_t open = tasks.size(); open > 0;) {
      poll_interrupt();
      for (std::size_t lane = 0; lane < paths_.size(); ++lane) {
        if (!paths_[lane] && !tasks.empty()) {
          begin(lane, tasks);
          tasks = tasks.subspan(1);
        }
      }
      step();
      for (std::size_t lane = 0; lane < paths_.size(); ++lane) {
        if (const std::optional<PathStatus> status = paths_[lane] ? ending(lane) : std::nullopt) {
          finish(lane, *status);
          --open;
        }
      }
    }
  }

private:
  struct Path : PathTask {
    double steps = 0;
    /// The ratio s/r when it had last halved, and the count of steps then.
    double milestone = HUGE_VAL;
    double steps_at_milestone = 0;
    bool was_rejected = false;
    bool has_converged = false;
  };

  /// The starts are corrected side by side too, and then wait for a free lane.
  void begin(std::size_t lane, std::span<const PathTask> tasks) {
    if (next_start_ == paths_.size()) {
      for (std::size_t k = 0; k < paths_.size(); ++k) {
        load(std::span(starter_.point.place).first(variables_), k,
             *tasks[std::min(k, tasks.size() - 1)].start);
      }
      starter_.to_go.fill(1);
      take_step(starter_, false);
      start_corrections_ = {starter_.corrections[0].logarithm(),
                            starter_.corrections[1].logarithm()};
      next_start_ = 0;
    }
    const std::size_t own = next_start_++;
    paths_[lane] = Path{tasks.front()};
    stepper_.point.copy_lane(lane, starter_.trial, own);
    sizes_at_start_[lane].clear();
    for (const Complex<Real>& coordinate : starter_.trial.place) {
      sizes_at_start_[lane].push_back(taxicab(rough(coordinate, own)));
    }
    stepper_.to_go[lane] = 1;
    stepper_.gone[lane] = 0;
    const bool is_a_root =
        converges(start_corrections_[0][own] / 2, start_corrections_[1][own] / 2);
    stepper_.lengths[lane] = is_a_root ? first_length_ : 0; // With 0 it stalls at once.
  }

  void finish(std::size_t lane, PathStatus status) {
    PathEnd& end = *std::exchange(paths_[lane], std::nullopt).value().end;
    const Coordinates<Real>& place = stepper_.point.place;
    store(std::span(place).first(variables_), lane, end);
    end.bits = Real::bits();
    end.status = status == PathStatus::ends_singular ? failure_at_the_end(lane) : status;
    end.mark = 0;
    for (std::size_t i = 0; i < place.size(); ++i) {
      const std::complex<double> x = rough(place[i], lane);
      end.mark +=
          (x.real() + 0.618 * x.imag()) / ((taxicab(x) + (i < variables_ ? size_of_zero : 0)) *
                                           (32.5 + 8 * static_cast<double>(i)));
    }
    stepper_.lengths[lane] = 0;
  }

  void step() {
    take_step(stepper_, true);
    const Doubles first = stepper_.corrections[0].logarithm();
    const Doubles second = stepper_.corrections[1].logarithm();
    std::swap(stepper_.point, stepper_.trial);
    for (std::size_t lane = 0; lane < paths_.size(); ++lane) {
      if (std::optional<Path>& path = paths_[lane];
          path && !judge(*path, lane, first[lane] / 2, second[lane] / 2)) {
        stepper_.point.copy_lane(lane, stepper_.trial, lane);
      }
    }
  }

  bool converges(double first, double second) const {
    const double most = std::log2(tuning::most_correction);
    return first < most && second < std::max(most + first, tolerance_);
  }

  /// Whether a lane's step is accepted, by the binary logarithms of its corrections, which may be
  /// NaN. Sets the length of its next step.
  bool judge(Path& path, std::size_t lane, double first, double second) {
    const bool accepts = converges(first, second);
    // The error of the prediction goes with the fifth power of the length.
    const double factor = std::exp2((aim_ - first) / 5);
    double& length = stepper_.lengths[lane];
    double& to_go = stepper_.to_go[lane];
    double& gone = stepper_.gone[lane];
    if (accepts) {
      const bool is_early = to_go > gone;
      gone += length;
      to_go = length == to_go ? 0 : is_early ? 1 - gone : to_go - length;
      length *= std::min(factor, path.was_rejected ? 1 : tuning::most_growth_of_a_step);
    } else {
      length *= factor > 0.2 ? std::min(factor, 0.5) : 0.2;
    }
    length = std::min(length, to_go);
    ++path.steps;
    if (to_go > gone) { // A step to the very end starts from s, which must then be the smaller.
      length = std::min(length, 0.6 * to_go);
    }
    if (2 * to_go < path.milestone * gone) {
      path.milestone = to_go / gone;
      path.steps_at_milestone = path.steps;
    }
    path.was_rejected = !accepts;
    path.has_converged = accepts && second < tolerance_;
    return accepts;
  }

  /// Why the lane's path ends now, if it does.
  std::optional<PathStatus> ending(std::size_t lane) const {
    const Path& path = paths_[lane].value();
    const double s = stepper_.to_go[lane];
    if (s == 0 && path.has_converged) {
      return PathStatus::arrived;
    }
    const double shortest = std::ldexp(std::clamp(stepper_.gone[lane], 0.0, s), -40);
    const bool goes_on =
        s == 0 ? !path.was_rejected : s > std::exp2(-depth_) && stepper_.lengths[lane] > shortest;
    const double patience = tuning::steps_to_halve * (s > tuning::end_of_an_arc ? 5 : 1);
    if (goes_on && path.steps < path.steps_at_milestone + patience) {
      return std::nullopt;
    }
    return s > tuning::end_of_an_arc ? PathStatus::stalls : PathStatus::ends_singular;
  }

  PathStatus failure_at_the_end(std::size_t lane) const {
    for (std::size_t i = 0; i < stepper_.point.place.size(); ++i) {
      const double before = sizes_at_start_[lane][i];
      const double after = taxicab(rough(stepper_.point.place[i], lane));
      if (i < variables_ && after * tuning::end_of_an_arc > 1 + before) {
        return PathStatus::escapes;
      }
      if (i >= variables_ && after < tuning::end_of_an_arc * before) {
        return PathStatus::meets_a_divisor;
      }
    }
    return PathStatus::ends_singular;
  }

  Stepper<Real> stepper_;
  Stepper<Real> starter_;
  std::size_t variables_;
  /// The logarithm of a correction that is noise, or as good as none.
  double tolerance_;
  double aim_;
  double first_length_;
  double depth_;
  std::array<std::optional<Path>, lanes_of<Real>> paths_;
  std::array<std::vector<double>, lanes_of<Real>> sizes_at_start_;
  /// The lane of the starter whose path comes next, and the logarithms of its corrections.
  std::size_t next_start_ = lanes_of<Real>;
  std::array<Doubles, 2> start_corrections_{};
};

/// Each thread gets a part at least, and each lane a few paths.
template <class Real> Parts parts_of_paths(std::size_t count) {
  const Communicator* ranks = JointWork::ranks();
  // Ranks may have been granted different counts of threads, and must cut the same parts.
  const std::size_t workers = ranks != nullptr ? 8 * ranks->size() : SpareThreads::available();
  const std::size_t even = (count - 1) / (workers * lanes_of<Real>)+1;
  const std::size_t rounds = (even - 1) / tuning::paths_for_a_lane + 1;
  return {count, ((even - 1) / rounds + 1) * lanes_of<Real>};
}

/// Tracks once more each path that has not arrived, if the ladder and its start allow.
template <class Real>
void attempt_open_paths(const Homotopy& homotopy, const Arc& arc, const Ladder& ladder,
                        std::span<const PathEnd> starts, std::vector<PathEnd>& ends) {
  std::vector<PathTask> tasks;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    if (ends[k].status != PathStatus::arrived &&
        Real::bits() >= std::max(ladder.least_bits, std::min(starts[k].bits, ladder.most_bits))) {
      tasks.push_back({&starts[k], &ends[k]});
    }
  }
  if (!tasks.empty() && Real::bits() <= ladder.most_bits) {
    const Tracker<Real> model(homotopy, arc, ladder);
    // A path takes some hundred runs of a program.
    parts_of_paths<Real>(tasks.size())
        .run([&](const Part& part) { Tracker<Real>(model).run(part.of(tasks)); },
             [&](const Part& part, Courier& courier) {
               std::ranges::for_each(part.of(tasks),
                                     [&](const PathTask& task) { courier.carry(*task.end); });
             },
             200 * static_cast<double>(homotopy.linearisation().for_both.steps.size()));
  }
}

} // namespace

std::string_view description(PathStatus status) {
  constexpr std::array<std::string_view, 5> texts{
      "arrives", "escapes to infinity", "runs into a denominator",
      "ends at a multiple root or on a curve of roots", "stalls on its way"};
  return texts[static_cast<std::size_t>(status)];
}

std::vector<PathEnd> track(const Homotopy& homotopy, const Arc& arc,
                           std::span<const PathEnd> starts, const Ladder& ladder) {
  std::vector ends(starts.size(), PathEnd{{}, 0, {}, PathStatus::ends_singular});
  long bits = 2 * DoubleDouble::bits();
  const WorkingPrecision for_rounding(bits);
  attempt_open_paths<Lanes>(homotopy, arc, ladder, starts, ends);
  attempt_open_paths<DoubleDouble>(homotopy, arc, ladder, starts, ends);
  for (; bits <= ladder.most_bits; bits *= 2) {
    const WorkingPrecision precision(bits);
    attempt_open_paths<BigFloat>(homotopy, arc, ladder, starts, ends);
  }
  return ends;
}

void polish(Stepper<DoubleDouble> stepper, std::span<PathEnd> ends,
            std::span<const std::uint32_t> some) {
  std::vector<PathEnd*> rough;
  for (const std::uint32_t k : some) {
    if (ends[k].status == PathStatus::arrived && ends[k].precise.empty()) {
      rough.push_back(&ends[k]);
    }
  }
  const WorkingPrecision precision(128);
  for (std::size_t first = 0; first < rough.size(); first += lanes_of<DoubleDouble>) {
    const std::size_t count = std::min(lanes_of<DoubleDouble>, rough.size() - first);
    const std::size_t variables = rough[first]->point.size();
    for (std::size_t lane = 0; lane < count; ++lane) {
      load(std::span(stepper.point.place).first(variables), lane, *rough[first + lane]);
    }
    take_step(stepper, false);
    for (std::size_t lane = 0; lane < count; ++lane) {
      store<DoubleDouble>(std::span(stepper.trial.place).first(variables), lane,
                          *rough[first + lane]);
    }
  }
}

} // namespace pushforward
