// The arithmetic of one step along a path, in all lanes at once: a prediction by the Runge–Kutta
// method of order four, and two corrections by Newton's method. tracker.cpp judges the step.
#pragma once

#include "tracking/arc.hpp"
#include "tracking/homotopy.hpp"

namespace pushforward {

/// Gaussian elimination on n rows (A, b), after which the last column holds the x with A·x = b.
/// Each lane takes its own pivots, so rows are exchanged by blends and not by their addresses.
template <class Real> void solve_in_place(std::span<Complex<Real>> rows, std::size_t n) {
  const auto entry = [&](std::size_t i, std::size_t j) -> auto& { return rows[i * (n + 1) + j]; };
  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t i = k + 1; i < n; ++i) {
      const Real offered = norm(entry(i, k));
      const Real held = norm(entry(k, k));
      for (std::size_t j = k; j <= n; ++j) {
        Complex<Real> upper = if_above(offered, held, entry(i, j), entry(k, j));
        entry(i, j) = if_above(offered, held, entry(k, j), entry(i, j));
        entry(k, j) = std::move(upper);
      }
    }
    const Complex<Real> scale = inverse(entry(k, k));
    for (std::size_t j = k + 1; j <= n; ++j) {
      entry(k, j) = entry(k, j) * scale;
      for (std::size_t i = k + 1; i < n; ++i) {
        entry(i, j) = entry(i, j) - entry(i, k) * entry(k, j);
      }
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t i = 0; i < k; ++i) {
      entry(i, n) = entry(i, n) - entry(i, k) * entry(k, n);
    }
  }
}

/// Only the main thread makes one. Each other thread works on a copy.
template <class Real> class Stepper {
public:
  using Doubles = typename Real::Doubles;

  Stepper(const Homotopy& homotopy, const Arc& arc)
      : point(homotopy.coordinates()), trial(point), program_(homotopy.linearisation()),
        variables_(homotopy.variables()), start_(rounded_to<Real>(arc.start)),
        end_(rounded_to<Real>(arc.end)), early_(rounded_to<Real>(arc.early)),
        late_(rounded_to<Real>(arc.late)), registers_(program_.registers<Complex<Real>>()),
        rows_(variables_ * (variables_ + 1)), change_(point),
        floor_(Rational(2).power(-Real::bits() / 2)) {}

  /// From `point` to `trial`, which without a prediction only corrects the point. One loop serves
  /// all six linear solves, so that their code is inlined once.
  void step(bool predicts) {
    constexpr std::array<double, 6> parts{0, 0.5, 0.5, 1, 1, 1};
    const Real length(lengths);
    trial = point;
    for (std::size_t stage = predicts ? 0 : 4; stage < parts.size(); ++stage) {
      const bool is_newton = stage >= 4;
      const Real reach = Real(parts[stage]) * length;
      for (std::size_t i = 0; i < point.size(); ++i) {
        registers_[i] = is_newton || stage == 0 ? trial[i] : point[i] - reach * change_[i];
      }
      if (stage != 2 && stage != 5) {
        move_parameters(reach, is_newton);
      }
      solve();
      if (is_newton) {
        corrections[stage - 4] = correct();
      } else {
        advance(length / Real(parts[stage] == 0.5 ? 3.0 : 6.0));
      }
    }
  }

  /// Moves to the trial point in the lanes where `is_accepted` is 1.
  void accept(const Doubles& is_accepted) {
    const Real mask(is_accepted);
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] = if_above(mask, Real(), trial[i], point[i]);
    }
  }

  Coordinates<Real> point;
  Coordinates<Real> trial;
  /// The arc's s and r = 1 − s. The smaller counts, so that both ends are resolved finely.
  Doubles to_go{};
  Doubles gone{};
  /// By how much the step lowers s.
  Doubles lengths{};
  /// The squares of the relative lengths of Newton's two corrections.
  std::array<Real, 2> corrections;

private:
  void move_parameters(const Real& reach, bool is_newton) {
    const Real one(1.0);
    const Real before(to_go);
    const Real behind(gone);
    const Real s = if_above(before, behind, one - (behind + reach), before - reach);
    const Real r = if_above(before, behind, behind + reach, one - (before - reach));
    Complex<Real>* values = &registers_[point.size()];
    Complex<Real>* rates = values + end_.size();
    for (std::size_t k = 0; k < end_.size(); ++k) {
      values[k] = s * start_[k] + r * end_[k];
      rates[k] = is_newton ? Complex<Real>() : start_[k] - end_[k];
    }
    const Real both = s * r;
    for (std::size_t k = 0; k < early_.size(); ++k) {
      const Complex<Real> bulge = s * early_[k] + r * late_[k];
      values[k] = values[k] + both * bulge;
      if (!is_newton) {
        rates[k] = rates[k] + (r - s) * bulge + both * (early_[k] - late_[k]);
      }
    }
    rates[end_.size()] = is_newton ? one : Real();
  }

  /// From the inputs in the registers to the change of the coordinates.
  void solve() {
    const std::size_t n = variables_;
    program_.run(std::span(registers_));
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      rows_[k] = registers_[program_.outputs[k]];
    }
    solve_in_place(std::span(rows_), n);
    for (std::size_t i = 0; i < n; ++i) {
      change_[i] = Complex<Real>() - rows_[i * (n + 1) + n];
    }
    const std::size_t zero = program_.inputs;
    for (std::size_t i = n; i < change_.size(); ++i) {
      const Register* row = &program_.outputs[i * (n + 1)];
      Complex<Real> sum = registers_[row[n]];
      for (std::size_t j = 0; j < n; ++j) {
        if (row[j] != zero) {
          sum = sum + registers_[row[j]] * change_[j];
        }
      }
      change_[i] = std::move(sum);
    }
  }

  void advance(const Real& length) {
    for (std::size_t i = 0; i < trial.size(); ++i) {
      trial[i] = trial[i] - length * change_[i];
    }
  }

  /// Each coordinate is measured against itself, but a variable may be 0.
  Real correct() {
    Real square;
    for (std::size_t i = 0; i < trial.size(); ++i) {
      const Real size = norm(trial[i]);
      square = square + norm(change_[i]) / (i < variables_ ? size + floor_ : size);
      trial[i] = trial[i] + change_[i];
    }
    return square;
  }

  const Program& program_;
  std::size_t variables_;
  Coordinates<Real> start_;
  Coordinates<Real> end_;
  Coordinates<Real> early_;
  Coordinates<Real> late_;
  Coordinates<Real> registers_;
  Coordinates<Real> rows_;
  Coordinates<Real> change_;
  Real floor_;
};

inline void take_step(Stepper<BigFloat>& stepper, bool predicts) { stepper.step(predicts); }
/// These two take the widest vector instructions that the processor has.
void take_step(Stepper<Lanes>& stepper, bool predicts);
void take_step(Stepper<DoubleDouble>& stepper, bool predicts);

} // namespace pushforward
