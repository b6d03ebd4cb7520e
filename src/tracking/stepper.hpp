// The arithmetic of one step along a path, in all lanes at once: a prediction by the Runge–Kutta
// method of order four, and two corrections by Newton's method. The matrix of the second correction
// also gives the velocity with which the next step starts. tracker.cpp judges the step.
#pragma once

#include <functional>

#include "support/tracking_tuning.hpp"
#include "tracking/arc.hpp"
#include "tracking/homotopy.hpp"

namespace pushforward {

/// Gaussian elimination on n rows (A, B), after which B has become the X with A·X = B.
/// Each lane takes its own pivots, so rows are exchanged by blends and not by their addresses.
template <class Real> void solve_in_place(std::span<Complex<Real>> rows, std::size_t n) {
  const std::size_t width = rows.size() / std::max<std::size_t>(n, 1);
  const auto entry = [&](std::size_t i, std::size_t j) -> auto& { return rows[i * width + j]; };
  const Real advantage(tuning::advantage_of_a_pivot);
  for (std::size_t k = 0; k < n; ++k) {
    Real held = advantage * norm(entry(k, k));
    for (std::size_t i = k + 1; i < n; ++i) {
      if (const Real offered = norm(entry(i, k)); is_anywhere_above(offered, held)) {
        for (std::size_t j = k; j < width; ++j) {
          Complex<Real> upper = if_above(offered, held, entry(i, j), entry(k, j));
          entry(i, j) = if_above(offered, held, entry(k, j), entry(i, j));
          entry(k, j) = std::move(upper);
        }
        held = advantage * norm(entry(k, k));
      }
    }
    const Complex<Real> scale = inverse(entry(k, k));
    for (std::size_t j = k + 1; j < width; ++j) {
      const Complex<Real> factor = entry(k, j) * scale;
      entry(k, j) = factor;
      for (std::size_t i = k + 1; i < n; ++i) {
        entry(i, j) = entry(i, j) - entry(i, k) * factor;
      }
    }
  }
  for (std::size_t j = n; j < width; ++j) {
    for (std::size_t k = n; k-- > 0;) {
      for (std::size_t i = 0; i < k; ++i) {
        entry(i, j) = entry(i, j) - entry(i, k) * entry(k, j);
      }
    }
  }
}

/// The coordinates of a point of a path, and their derivatives by the arc's s.
template <class Real> struct PathPoint {
  void copy_lane(std::size_t lane, const PathPoint& other, std::size_t its_lane) {
    for (const auto part : {&PathPoint::place, &PathPoint::velocity}) {
      for (std::size_t i = 0; i < place.size(); ++i) {
        (this->*part)[i].re.copy_lane(lane, (other.*part)[i].re, its_lane);
        (this->*part)[i].im.copy_lane(lane, (other.*part)[i].im, its_lane);
      }
    }
  }

  Coordinates<Real> place;
  Coordinates<Real> velocity = place;
};

/// Only the main thread makes one. Each other thread works on a copy.
template <class Real> class Stepper {
public:
  using Doubles = typename Real::Doubles;

  Stepper(const Homotopy& homotopy, const Arc& arc)
      : point{Coordinates<Real>(homotopy.coordinates())}, trial(point),
        programs_(homotopy.linearisation()), variables_(homotopy.variables()),
        start_(rounded_to<Real>(arc.start)), end_(rounded_to<Real>(arc.end)),
        early_(rounded_to<Real>(arc.early)), late_(rounded_to<Real>(arc.late)),
        registers_(programs_.divisors.template registers<Complex<Real>>()),
        rows_(variables_ * (variables_ + 2)), floor_(Rational(2).power(-Real::bits() / 2)) {
    for (std::size_t k = 0; k < end_.size(); ++k) {
      rates()[k] = start_[k] - end_[k];
    }
  }

  /// From `point` to `trial`. Without a prediction it starts from the point's variables alone, and
  /// only corrects them. One loop serves all five linear solves, so that their code is inlined
  /// once.
  /// `run` runs a program on registers, and is compiled apart for the same reason.
  template <class Run> void step(bool predicts, const Run& run) {
    const Real length(lengths);
    const Real half = Real(0.5) * length;
    const Real third = length / Real(3.0);
    const Real sixth = Real(0.5) * third;
    const int first = predicts ? 0 : 3;
    for (int stage = first; stage < 5; ++stage) {
      if (stage == first || stage == 2) {
        move_parameters(stage == 0 ? half : length);
      }
      if (stage == first) {
        predicts ? start_prediction(half, sixth) : find_divisors(run);
      }
      const Program& system = system_of(stage);
      run(system, registers_);
      solve(system);
      const std::size_t width = stage == 4 ? variables_ + 2 : variables_ + 1;
      for (std::size_t side = variables_; side < width; ++side) {
        const bool is_correction = stage >= 3 && side + 1 == width;
        const Program& of_divisors =
            is_correction ? programs_.correction_of_divisors : programs_.velocity_of_divisors;
        take_solution(side, width);
        run(of_divisors, registers_);
        if (is_correction) {
          corrections[stage - 3] = correct(of_divisors);
        } else {
          take_velocity(stage, stage == 0 ? half : length, stage < 2 ? third : sixth);
        }
      }
    }
    std::copy_n(registers_.begin(), trial.place.size(), trial.place.begin());
  }

  PathPoint<Real> point;
  PathPoint<Real> trial;
  /// The arc's s and r = 1 − s. The smaller counts, so that both ends are resolved finely.
  Doubles to_go{};
  Doubles gone{};
  /// By how much the step lowers s.
  Doubles lengths{};
  /// The squares of the relative lengths of Newton's two corrections.
  std::array<Real, 2> corrections;

private:
  // The first registers hold the coordinates, and these inputs follow.
  Complex<Real>* parameters() { return registers_.data() + point.place.size(); }
  Complex<Real>* rates() { return parameters() + end_.size(); }
  Complex<Real>* changes() { return rates() + end_.size(); }
  /// That of a coordinate, after a run of this program.
  const Complex<Real>& change(const Program& of_divisors, std::size_t i) {
    return i < variables_ ? changes()[i] : registers_[of_divisors.outputs[i - variables_]];
  }

  void move_parameters(const Real& reach) {
    const Real one(1.0);
    const Real before(to_go);
    const Real behind(gone);
    const Real s = if_above(before, behind, one - (behind + reach), before - reach);
    const Real r = if_above(before, behind, behind + reach, one - (before - reach));
    Complex<Real>* values = parameters();
    for (std::size_t k = 0; k < end_.size(); ++k) {
      values[k] = s * start_[k] + r * end_[k];
    }
    const Real both = s * r;
    for (std::size_t k = 0; k < early_.size(); ++k) {
      const Complex<Real> bulge = s * early_[k] + r * late_[k];
      values[k] = values[k] + both * bulge;
      rates()[k] = start_[k] - end_[k] + (r - s) * bulge + both * (early_[k] - late_[k]);
    }
  }

  template <class Run> void find_divisors(const Run& run) {
    std::copy_n(point.place.begin(), variables_, registers_.begin());
    run(programs_.divisors, registers_);
    for (std::size_t i = variables_; i < point.place.size(); ++i) {
      registers_[i] = change(programs_.divisors, i);
    }
  }

  void start_prediction(const Real& reach, const Real& weight) {
    for (std::size_t i = 0; i < point.place.size(); ++i) {
      registers_[i] = point.place[i] - reach * point.velocity[i];
      trial.place[i] = point.place[i] - weight * point.velocity[i];
    }
  }

  /// Three stages predict, the fourth corrects, and the last corrects and finds the new velocity.
  const Program& system_of(int stage) const {
    if (stage < 3) {
      return programs_.for_velocity;
    }
    return stage == 3 ? programs_.for_correction : programs_.for_both;
  }

  /// After a run of this program.
  void solve(const Program& system) {
    for (std::size_t k = 0; k < system.outputs.size(); ++k) {
      rows_[k] = registers_[system.outputs[k]];
    }
    solve_in_place(std::span(rows_).first(system.outputs.size()), variables_);
  }

  /// The changes of the variables are this column of the solved rows.
  void take_solution(std::size_t side, std::size_t width) {
    for (std::size_t i = 0; i < variables_; ++i) {
      changes()[i] = rows_[i * width + side];
    }
  }

  /// The velocity enters the prediction with this weight, and the registers move to where the next
  /// stage looks. The last velocity is the trial point's own.
  void take_velocity(int stage, const Real& reach, const Real& weight) {
    for (std::size_t i = 0; i < point.place.size(); ++i) {
      const Complex<Real>& velocity = change(programs_.velocity_of_divisors, i);
      if (stage == 4) {
        trial.velocity[i] = velocity;
      } else {
        trial.place[i] = trial.place[i] - weight * velocity;
        registers_[i] = stage < 2 ? point.place[i] - reach * velocity : trial.place[i];
      }
    }
  }

  /// Each coordinate is measured against itself, but a variable may be 0.
  Real correct(const Program& of_divisors) {
    Real square;
    for (std::size_t i = 0; i < point.place.size(); ++i) {
      const Real size = norm(registers_[i]);
      square = square + norm(change(of_divisors, i)) / (i < variables_ ? size + floor_ : size);
      registers_[i] = registers_[i] + change(of_divisors, i);
    }
    return square;
  }

  const Linearisation& programs_;
  std::size_t variables_;
  Coordinates<Real> start_;
  Coordinates<Real> end_;
  Coordinates<Real> early_;
  Coordinates<Real> late_;
  Coordinates<Real> registers_;
  Coordinates<Real> rows_;
  Real floor_;
};

inline void take_step(Stepper<BigFloat>& stepper, bool predicts) {
  stepper.step(predicts, std::mem_fn(&Program::run<Complex<BigFloat>>));
}
/// These two take the widest vector instructions that the processor has.
void take_step(Stepper<Lanes>& stepper, bool predicts);
void take_step(Stepper<DoubleDouble>& stepper, bool predicts);

} // namespace pushforward
