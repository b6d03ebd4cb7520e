// The generic result at the values of "at", as a function of the parameters that stay free.
#pragma once

#include <map>

#include "engines/sampled/sampler.hpp"

namespace pushforward {

/// Evaluates at the point itself. That gives the generic result wherever n equations keep their
/// generic count of roots: each root of the special system then belongs to roots nearby.
class Oracle {
public:
  Oracle(Sampler& sampler, const Substitution& at);
  virtual ~Oracle() = default;

  Sampler& sampler() const { return sampler_; }
  /// The coordinates of the points that are asked for.
  const Symbols& free() const { return free_; }

  virtual Samples ask(const Question& question, const PrimeField& field,
                      std::span<const Point> points);
  /// Rests on a new basis from the kernel. Throws Degenerate with the cause of a failure.
  virtual Words ask_afresh(const Question& question, const PrimeField& field, const Point& point);

  /// Whether the next function applies.
  virtual bool has_gradients() const;
  /// Of the one item: its value, and then its derivatives by the free parameters.
  Samples gradients(const PrimeField& field, std::span<const Point> points);

protected:
  /// The values of all the compiled job's parameters. Throws Degenerate at a pole of one.
  Point whole(const PrimeField& field, const Point& point) const;

private:
  Sampler& sampler_;
  Symbols free_;
  /// For each parameter of the compiled job its value, or its place among the free ones.
  std::vector<std::optional<RationalFunction>> values_;
  std::vector<std::size_t> places_;
};

/// Takes the limit along a random line through the point, which needs nothing of the point but that
/// the result has no pole there. It costs a line of evaluations for each value.
class LimitOracle final : public Oracle {
public:
  LimitOracle(Sampler& sampler, const Substitution& at, std::uint64_t seed)
      : Oracle(sampler, at), seed_(seed) {}

  Samples ask(const Question& question, const PrimeField& field,
              std::span<const Point> points) override;
  Words ask_afresh(const Question& question, const PrimeField& field, const Point& point) override;
  bool has_gradients() const override { return false; }

private:
  Words limit(const Question& question, const PrimeField& field, const Point& point);

  std::uint64_t seed_;
  /// Of the common denominator of the answers to each question.
  std::map<std::uint64_t, long> degrees_;
};

} // namespace pushforward
