// A source of values: a way to evaluate a compiled job at a point modulo a prime.
//
// A source first solves points from scratch, and may learn from them. With what it has learned, it
// then evaluates further points as a const object, on many threads. Batches and checkpoints
// are not its concern. The model is the class Algorithm of Peraro's FiniteFlow.
#pragma once

#include <memory>

#include "quotient/standard_basis.hpp"
#include "sources/outputs.hpp"
#include "support/progress.hpp"

namespace pushforward {

inline constexpr const char* pole_at_values = R"(the result has a pole at the values of "at")";

/// What is wanted at each point of a batch.
struct Request {
  const Outputs& outputs;
  const PrimeField& field;
  /// The generic count of roots, which is not 0.
  std::size_t roots;
  Outputs::Choices choices = outputs.choices(field);
};

/// A point holds the values of the compiled job's parameters. Where the mathematics fails at a
/// point, a function throws Degenerate with the cause.
class Source {
public:
  virtual ~Source() = default;

  /// Whether the job can be evaluated modulo this prime at all.
  virtual bool suits(const PrimeField& field) = 0;
  virtual std::size_t count_roots(const PrimeField& field, const Words& point) = 0;
  /// The standard monomials at a point that has roots.
  virtual Monomials standard_basis(const PrimeField& field, const Words& point,
                                   const MonomialOrder& order) = 0;

  /// The outputs at a point with the generic count of roots, owing nothing to what was learned.
  /// With `learns`, more points will follow.
  virtual Words solve(const Request& request, const Words& point, bool learns) = 0;
  /// Whether `evaluate` can serve this prime with what has been learned. It precedes those calls.
  virtual bool is_ready(const PrimeField& field) = 0;
  /// The outputs, or nothing where what was learned does not hold. The point is then solved.
  virtual std::optional<Words> evaluate(const Request& request, const Words& point) const = 0;

  /// A source for a job with the same system and some of the forms, which shares what this one
  /// learns and does not outlive it. Null if a new source does as well.
  virtual std::unique_ptr<Source> for_part(const CompiledJob& /*part*/) { return nullptr; }
  /// Whether the quotient at the generic points, which has so many roots, is shown to continue to
  /// the special point. No root then escapes there. It precedes all work at special points.
  virtual bool continues_to(const PrimeField& /*field*/, std::span<const Words> /*generic*/,
                            const Words& /*special*/, std::size_t /*roots*/) {
    return false;
  }

  /// Is told the time of each batch, after which it may look for a quicker way to the same values.
  virtual void note_batch(std::size_t /*evaluations*/, double /*seconds*/) {}
  /// Is told the likely denominator of the result, in the free symbols. It changes no value.
  virtual void expect_denominator(const RationalFunction& /*denominator*/) {}

  /// Whether several threads may call `evaluate` at once.
  virtual bool is_thread_safe() const { return true; }
  /// Whether the ranks can solve one point together, which they then do within a JointWork.
  virtual bool splits_a_point() const { return false; }
  /// Whether it serves Outputs::gradient, for little more than the cost of a value.
  virtual bool has_gradient() const { return false; }
  /// Whether it serves Outputs::by_monomials.
  virtual bool has_monomials() const { return false; }
  /// It serves coordinates of so many bits more cheaply than others, or 0. Those are asked for
  /// where any generic point will do, and never for a check whose chance of error is promised.
  virtual unsigned cheap_bits() const { return 0; }
  /// Whether it computes at a point over Q that lies above the given one. The values of "at" must
  /// then hold exactly there. So a point with those values goes on with the coordinates of the
  /// `free_symbols` and a last 0.
  virtual bool lifts_points() const { return false; }
};

/// The symbols on which the compiled job's result depends at these values, sorted.
inline Symbols free_symbols(const CompiledJob& compiled, const Substitution& at) {
  Symbols free;
  for (const Symbol& parameter : compiled.parameters()) {
    const Symbols inside = at.contains(parameter) ? at.at(parameter).symbols() : Symbols{parameter};
    free.insert(free.end(), inside.begin(), inside.end());
  }
  return sorted_set(std::move(free));
}

/// Both arguments outlive the source.
using SourceFactory = std::function<std::unique_ptr<Source>(const CompiledJob&, Progress&)>;

} // namespace pushforward
