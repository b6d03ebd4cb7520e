// Evaluates a compiled job at points modulo primes. A point holds the values of its parameters.
#pragma once

#include "engines/sampled/context.hpp"
#include "engines/sampled/outputs.hpp"
#include "engines/sampled/point_solver.hpp"
#include "quotient/standard_basis.hpp"
#include "reconstruct/primes.hpp"

namespace pushforward {

class Evaluator {
public:
  Evaluator(const SamplingContext& context, const CompiledJob& compiled)
      : context_(context), compiled_(compiled),
        policy_(
            context.kernel_only, [clock = Stopwatch()] { return clock.seconds(); },
            context.formulation),
        solver_(context, compiled, policy_) {}
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  const CompiledJob& compiled() const { return compiled_; }
  const SamplingContext& context() const { return context_; }
  std::size_t batch_size() const;
  /// Whether the prime divides no numerator and no denominator among the compiled job's numbers.
  bool suits(const PrimeField& field);
  /// The next one that does.
  PrimeField suitable_prime(Primes& primes);

  /// These two throw Degenerate if there are infinitely many roots at the point.
  std::size_t count_roots(const PrimeField& field, const Point& point);
  Monomials standard_basis(const PrimeField& field, const Point& point, const MonomialOrder& order);

  /// The generic count of roots, which is not 0. Evaluations fail at points that have another.
  void expect_roots(std::size_t roots) { roots_ = roots; }
  void expect_one_evaluation() { policy_.expect_one_evaluation(); }

  /// From the checkpoint where it has them, and else on all threads and ranks.
  Samples evaluate(const Outputs& outputs, const PrimeField& field, std::span<const Point> points);
  /// From a new basis, without replay or checkpoint. Throws Degenerate with the cause of a failure.
  Words evaluate_afresh(const Outputs& outputs, const PrimeField& field, const Point& point);

  /// How many evaluations were replayed.
  std::size_t replayed() const { return replayed_; }

private:
  struct Batch;

  const ReducedPolynomials& coefficients(const PrimeField& field);
  Words afresh(const Batch& batch, const Point& point, bool record);
  /// The coefficients must have been reduced modulo the batch's prime.
  Words outputs_at(const Batch& batch, const Algebra<PrimeField>& algebra,
                   const Point& point) const;
  void evaluate_here(Batch& batch, std::span<const std::size_t> indices);
  void evaluate_on_ranks(Batch& batch, std::vector<std::size_t> missing);
  void finish(Batch& batch, std::size_t index, Sample sample) const;

  const SamplingContext& context_;
  const CompiledJob& compiled_;
  BasisPolicy policy_;
  PointSolver solver_;
  std::size_t roots_ = 0;
  std::optional<ReducedPolynomials> reduced_;
  std::size_t replayed_ = 0;
  /// How many evaluations each thread does in a round, which an exchange between the ranks ends.
  std::size_t round_length_ = 1;
};

} // namespace pushforward
