// The quotient at one point modulo a prime: afresh from the kernel, or by a replay.
#pragma once

#include <memory>

#include "arith/reduced_polynomials.hpp"
#include "methods/program.hpp"
#include "quotient/algebra.hpp"
#include "replay/learning.hpp"
#include "sampling/basis_policy.hpp"

namespace pushforward {

/// An algebra, with the border that it may refer to.
struct Quotient {
  std::shared_ptr<const Border> border;
  std::unique_ptr<Algebra<PrimeField>> algebra;
};

/// All arguments named `coefficients` are the values of the program's at the point.
class PointSolver {
public:
  PointSolver(const Kernel& kernel, const Program& program, BasisPolicy& policy)
      : kernel_(kernel), program_(program), policy_(policy) {}

  /// Throws Degenerate if they are infinitely many.
  std::size_t count_roots(const PrimeField& field, const Words& coefficients);
  /// For at least one root. With `teach`, it makes a replay if there is none and one would pay.
  Quotient solve(const PrimeField& field, const Words& coefficients, bool teach);

  bool has_replay() const { return replay_.has_value(); }
  /// Nothing at a point where the replay does not hold. Threads may call this.
  std::optional<Quotient> replay(const PrimeField& field, const Words& coefficients) const;
  /// For one that was learned at a point too special to hold elsewhere.
  void forget_replay() { replay_.reset(); }

private:
  /// What the kernel has said about the last point.
  struct Survey {
    Word prime;
    Words coefficients;
    Staircase staircase;
    /// Null if the forms of top degree gave the staircase.
    std::unique_ptr<GroebnerBasis<PrimeField>> basis;
  };

  Survey& survey(const PrimeField& field, const Words& coefficients);
  Lesson normal_forms(const PrimeField& field, Survey& known, const Border& border, bool teach);
  std::optional<Replay> try_learning(const PrimeField& field, const Survey& known,
                                     const Border& border);

  const Kernel& kernel_;
  const Program& program_;
  BasisPolicy& policy_;
  std::optional<Survey> last_;
  std::optional<Replay> replay_;
  std::shared_ptr<const Border> replay_border_;
};

} // namespace pushforward
