// Runs a source of values in batches: from the checkpoint, on the ranks and on the threads.
#pragma once

#include "engines/sampled/context.hpp"
#include "reconstruct/primes.hpp"
#include "support/rival.hpp"

namespace pushforward {

class Evaluator {
public:
  Evaluator(const SamplingContext& context, const CompiledJob& compiled)
      : context_(context), compiled_(compiled),
        source_(context.source_for(compiled, context.progress)) {}
  /// For a job with the same system and some of the forms, which its `name` tells from the others
  /// in a checkpoint. The evaluator of the whole outlives this one.
  Evaluator(Evaluator& whole, const CompiledJob& part, std::uint64_t name);

  /// While it lives, the meter is told before each batch how many points have been asked for since,
  /// of this evaluator and its parts. Points that the meter asks for itself are not counted.
  class Watch {
  public:
    Watch(Evaluator& evaluator, WorkMeter meter)
        : evaluator_(evaluator), meter_(std::move(meter)),
          outer_(std::exchange(evaluator.watch_, this)) {}
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch() { evaluator_.watch_ = outer_; }

    void count(std::size_t points);

  private:
    Evaluator& evaluator_;
    WorkMeter meter_;
    Watch* outer_;
    double points_ = 0;
    bool is_metering_ = false;
  };

  /// What the body returns, unless it asks for more points than this.
  template <class Body>
  auto within(double points, const Body& body) -> std::optional<decltype(body())> {
    struct Spent {}; // It is no Error, so nothing on the way takes it for a failure.
    const Watch watch(*this, [points](double count) {
      if (count > points) {
        throw Spent();
      }
    });
    try {
      return body();
    } catch (const Spent&) {
      return std::nullopt;
    }
  }

  const CompiledJob& compiled() const { return compiled_; }
  const SamplingContext& context() const { return context_; }
  const Source& source() const { return *source_; }
  std::size_t batch_size() const;
  /// The next prime that suits the source.
  PrimeField suitable_prime(Primes& primes);

  /// The count of roots at a point, with the standard monomials if an ordering is given. Throws
  /// Degenerate if there are infinitely many roots.
  Structure structure(const PrimeField& field, const Point& point,
                      const MonomialOrder& order = nullptr);

  /// Sets the generic count of roots, which is not 0. Evaluations fail at points that have another.
  void expect_roots(std::size_t roots) { roots_ = roots; }
  std::size_t roots() const { return roots_; }
  void expect_denominator(const RationalFunction& poles) { source_->expect_denominator(poles); }
  /// The next evaluation may be the only one, so the source need not learn from it.
  void expect_one_evaluation() { is_alone_ = true; }

  /// The samples come from the checkpoint where it has them, and else from all threads and ranks.
  Samples evaluate(const Outputs& outputs, const PrimeField& field, std::span<const Point> points);
  /// Solves the point from scratch. Throws Degenerate with the cause of a failure.
  Words evaluate_afresh(const Outputs& outputs, const PrimeField& field, const Point& point);

  /// As Source::continues_to, and the same on all ranks.
  bool continues_to(const PrimeField& field, std::span<const Point> generic, const Point& special);

  /// How many evaluations took what the source had learned.
  std::size_t replayed() const { return replayed_; }

private:
  struct Batch;

  Words solve(const Request& request, const Point& point, bool learns);
  std::vector<std::size_t> evaluate_on_threads(Batch& batch, std::span<const std::size_t> indices);
  void evaluate_here(Batch& batch, std::span<const std::size_t> indices);
  void evaluate_on_ranks(Batch& batch, std::vector<std::size_t> missing);
  void finish(Batch& batch, std::size_t index, Sample sample) const;

  const SamplingContext& context_;
  const CompiledJob& compiled_;
  std::unique_ptr<Source> source_;
  Evaluator* whole_ = nullptr;
  std::optional<std::uint64_t> name_;
  Watch* watch_ = nullptr;
  std::size_t roots_ = 0;
  bool is_alone_ = false;
  std::size_t replayed_ = 0;
  /// The time that the last batch took for each of its points. It decides no point and no value.
  double seconds_each_ = 1;
  /// How many evaluations each thread does in a round, which an exchange between the ranks ends.
  std::size_t round_length_ = 1;
};

} // namespace pushforward
