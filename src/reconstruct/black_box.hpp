// Rational functions that can only be evaluated modulo primes.
//
// The term is that of Kaltofen and Trager, "Computing with polynomials given by black boxes for
// their evaluations" (1990).
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "modular/prime_field.hpp"
#include "support/error.hpp"
#include "support/memory.hpp"
#include "support/tuning.hpp"

namespace pushforward {

using Point = Words;
/// The values at a point, or nothing where the evaluation fails.
using Sample = std::optional<Words>;
using Samples = std::vector<Sample>;

/// The first samples minus the second ones, at the points where both have values.
inline Samples differences(const PrimeField& field, Samples first, const Samples& second) {
  for (std::size_t k = 0; k < first.size(); ++k) {
    Sample& own = first[k];
    const Sample& other = second[k];
    if (own && other) {
      std::ranges::transform(*own, *other, own->begin(),
                             [&](Word x, Word y) { return field.subtract(x, y); });
    } else {
      own.reset();
    }
  }
  return first;
}

/// Random units for a box that serves coordinates of `cheap_bits` more cheaply than others. They
/// have so many bits and the `extra` ones. For a box without that preference, they are any units.
inline Words cheap_units(const PrimeField& field, Random& random, std::size_t count,
                         unsigned cheap_bits, int extra = 0) {
  if (cheap_bits == 0) {
    return field.random_units(random, count);
  }
  const Word range = 1U << std::max(static_cast<int>(cheap_bits) + extra, 1);
  Words units(count);
  std::ranges::generate(units, [&] { return static_cast<Word>(1 + random.below(range)); });
  return units;
}

/// A black box modulo one prime.
struct ModularBox {
  PrimeField field;
  std::size_t variables;
  std::size_t batch_size;
  std::function<Samples(std::span<const Point>)> evaluate;
  /// As BlackBox::cheap_bits.
  unsigned cheap_bits = 0;
  /// The cheap points are those of small integers, times this number.
  Word cheap_factor = 1;

  Point cheap_point(Random& random, int extra_bits = 0) const {
    Point point = cheap_units(field, random, variables, cheap_bits, extra_bits);
    std::ranges::transform(point, point.begin(),
                           [&](Word x) { return field.multiply(cheap_factor, x); });
    return point;
  }

  /// How many values beyond those that fix a fit must agree with the fit.
  std::size_t spare() const {
    return field.prime() > tuning::large_prime ? 1 : tuning::spare_values;
  }

  /// How many more points to ask for when `taken` points have not been enough.
  std::size_t next_batch(std::size_t taken) const {
    return (taken / tuning::growth_divisor / batch_size + 1) * batch_size;
  }

  /// This box with `change` applied to the values at each point where it does not fail.
  ModularBox mapped(std::function<Sample(const Point&, Words)> change) const {
    return {field,
            variables,
            batch_size,
            [plain = evaluate, change = std::move(change)](std::span<const Point> points) {
              Samples samples = plain(points);
              for (std::size_t k = 0; k < points.size(); ++k) {
                samples[k] = samples[k] ? change(points[k], std::move(*samples[k])) : Sample();
              }
              return samples;
            },
            cheap_bits,
            cheap_factor};
  }
};

class BlackBox {
public:
  /// One of `values`, `mixture` and `gradients`.
  using Evaluation = Samples (BlackBox::*)(const PrimeField&, std::span<const Point>);

  virtual ~BlackBox() = default;

  virtual std::size_t outputs() const = 0;
  /// A box may know this without counting its outputs.
  virtual bool has_one_output() const { return outputs() == 1; }
  virtual Samples values(const PrimeField& field, std::span<const Point> points) = 0;
  /// One value: a random linear combination of the outputs, the same for all points modulo one
  /// prime. Its denominator is the common denominator, and it may cost far less than `values`.
  virtual Samples mixture(const PrimeField& field, std::span<const Point> points) = 0;

  /// Whether derivatives come nearly free: of the one output, or else of some mixture.
  virtual bool has_gradients() const { return false; }
  /// The value, and then the derivative by each coordinate. A gradient may fail where `values` does
  /// not.
  virtual Samples gradients(const PrimeField& /*field*/, std::span<const Point> points) {
    return Samples(points.size());
  }

  /// Hints are further functions whose zeros and poles may be poles of the outputs. Interpolating a
  /// few small hints costs far less than interpolating their product in a denominator.
  virtual std::size_t hints() const { return 0; }
  virtual Samples hint(std::size_t /*index*/, const PrimeField& /*field*/,
                       std::span<const Point> points) {
    return Samples(points.size());
  }

  /// How many points cost no more time than one.
  virtual std::size_t batch_size() const { return 1; }
  /// Coordinates of so many bits cost far less than others, or 0 if all cost the same.
  virtual unsigned cheap_bits() const { return 0; }
  /// About the operations on words that one evaluation takes. It is the same on every machine.
  virtual double operations() const { return 0; }
  /// The bytes that the work can still get, on whichever rank has the fewest.
  virtual double memory() { return memory_within_reach(); }
  /// Announces a stage of the work, and its count of evaluations where that is known.
  virtual void stage(const std::string& /*name*/, std::size_t /*evaluations*/) {}

  ModularBox modulo(const PrimeField& field, std::size_t variables, Evaluation which) {
    return {field, variables, batch_size(),
            [this, field, which](auto points) { return (this->*which)(field, points); },
            cheap_bits()};
  }
};

/// A black box without gradients or hints, whose values and mixture come from one function.
class DerivedBox final : public BlackBox {
public:
  using Evaluate = std::function<Samples(Evaluation, const PrimeField&, std::span<const Point>)>;

  /// The stages are announced to `listener`, if there is one, whose cheap points and costs it
  /// shares.
  DerivedBox(std::size_t outputs, std::size_t batch_size, Evaluate evaluate,
             BlackBox* listener = nullptr)
      : outputs_(outputs), batch_size_(batch_size), evaluate_(std::move(evaluate)),
        listener_(listener) {}

  std::size_t outputs() const override { return outputs_; }
  Samples values(const PrimeField& field, std::span<const Point> points) override {
    return evaluate_(&BlackBox::values, field, points);
  }
  Samples mixture(const PrimeField& field, std::span<const Point> points) override {
    return evaluate_(&BlackBox::mixture, field, points);
  }
  std::size_t batch_size() const override { return batch_size_; }
  unsigned cheap_bits() const override {
    return listener_ != nullptr ? listener_->cheap_bits() : 0;
  }
  double operations() const override { return listener_ != nullptr ? listener_->operations() : 0; }
  double memory() override {
    return listener_ != nullptr ? listener_->memory() : BlackBox::memory();
  }
  void stage(const std::string& name, std::size_t evaluations) override {
    if (listener_ != nullptr) {
      listener_->stage(name, evaluations);
    }
  }

private:
  std::size_t outputs_;
  std::size_t batch_size_;
  Evaluate evaluate_;
  BlackBox* listener_;
};

} // namespace pushforward
