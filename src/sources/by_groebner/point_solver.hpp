// The quotient at one point modulo a prime: afresh by the quickest strategy, or by a replay.
#pragma once

#include <list>

#include "groebner/f4.hpp"
#include "quotient/quotient.hpp"
#include "reconstruct/black_box.hpp"
#include "sources/by_groebner/basis_policy.hpp"
#include "sources/by_groebner/strategy_race.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

/// The algebras that it returns have the compiled job's variables first, whatever the strategy.
class PointSolver {
public:
  PointSolver(const Kernel& kernel, Progress& progress, const CompiledJob& compiled,
              BasisPolicy& policy)
      : kernel_(kernel), progress_(progress), compiled_(compiled), policy_(policy) {
    policy.start_on(compiled);
  }

  /// Throws Degenerate if there are infinitely many roots.
  std::size_t count_roots(const PrimeField& field, const Point& point);
  /// The quotient at a point with at least one root. With `record`, it records a trace if there is
  /// none and one would pay. With `check`, the roots are put into the equations.
  Quotient solve(const PrimeField& field, const Point& point, bool record, bool check);

  /// Whether there is a trace for this prime. It precedes the calls of the next.
  bool prepare_replay(const PrimeField& field);
  /// The quotient by a replay, or nothing at a point where the replay does not hold. Threads may
  /// call this.
  std::optional<Quotient> replay(const PrimeField& field, const Point& point, bool check) const;
  /// Races the strategies over so many evaluations at the last point, and takes the winner.
  void race_again(std::size_t evaluations);
  /// Drops a trace that was learned at a point too special to hold elsewhere.
  void forget_trace() { trace_.reset(); }

private:
  /// A formulation, laid out for the prime that it was last used with.
  struct Layout {
    /// False if the prime divides a denominator.
    bool reduce(const PrimeField& field, const Symbols& parameters);
    View<PrimeField> of_generators(const Words& coefficients) const;
    View<PrimeField> of_dropped(const Words& coefficients) const;
    /// From the algebra of the generators to that of the compiled job.
    Quotient finished(Quotient quotient, const Words& coefficients) const;

    Formulation formulation;
    bool reversed;
    FormulatedSystem system;
    std::optional<ReducedPolynomials> reduced;
  };

  /// What a strategy has found at a point.
  struct Solved {
    Strategy strategy;
    Layout* layout;
    Words coefficients;
    Staircase staircase;
    /// The basis is null if the leading forms gave the staircase.
    std::unique_ptr<GroebnerBasis<PrimeField>> basis;
    std::size_t roots;
  };

  struct Recorded {
    GroebnerTrace trace;
    Layout* layout;
    std::shared_ptr<const Border> border;
  };

  Layout& layout_of(const Strategy& strategy);
  std::unique_ptr<GroebnerBasis<PrimeField>> basis_by(const Strategy& strategy,
                                                      const PrimeField& field, const Layout& layout,
                                                      const Words& coefficients) const;
  std::optional<Solved> attempt(const Strategy& strategy, const PrimeField& field,
                                const Point& point);
  void visit(const PrimeField& field, const Point& point);
  bool try_known_strategies();
  std::optional<Roots> run_in_race(const Strategy& strategy, std::size_t evaluations);
  void find_strategy();
  Solved& solved();
  Quotient quotient(const PrimeField& field, Solved& known, bool record);
  F4Result normal_forms(const PrimeField& field, Solved& known, const Border& border, bool record);
  std::optional<GroebnerTrace> try_learning(const PrimeField& field, const Solved& known,
                                            const Border& border);

  const Kernel& kernel_;
  Progress& progress_;
  const CompiledJob& compiled_;
  BasisPolicy& policy_;
  std::list<Layout> layouts_;
  /// The last point, and what is known of it. A race tells the count of roots and no more.
  PrimeField field_{2};
  Point point_;
  std::optional<std::size_t> roots_;
  std::optional<Solved> solved_;
  std::optional<Recorded> trace_;
};

} // namespace pushforward
