// Rational functions that can only be evaluated modulo primes.
//
// The term is that of Kaltofen and Trager, "Computing with polynomials given by black boxes for
// their evaluations" (1990).
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "modular/prime_field.hpp"
#include "support/error.hpp"
#include "support/tuning.hpp"

namespace pushforward {

using Point = Words;
/// The values at a point, or nothing where the evaluation fails.
using Sample = std::optional<Words>;
using Samples = std::vector<Sample>;

class BlackBox {
public:
  virtual ~BlackBox() = default;

  virtual std::size_t outputs() const = 0;
  /// It may be quicker to tell than their count.
  virtual bool has_one_output() const { return outputs() == 1; }
  virtual Samples values(const PrimeField& field, std::span<const Point> points) = 0;
  /// One value: a random linear combination of the outputs, the same for all points modulo one
  /// prime. Its denominator is the common one, and it may cost far less than `values`.
  virtual Samples mixture(const PrimeField& field, std::span<const Point> points) = 0;

  /// Whether derivatives come nearly free: of the one output, or else of some mixture.
  virtual bool has_gradients() const { return false; }
  /// The value, and then the derivative by each coordinate. It may fail where `values` does not.
  virtual Samples gradients(const PrimeField& /*field*/, std::span<const Point> points) {
    return Samples(points.size());
  }

  /// Further functions whose zeros and poles may be poles of the outputs. Interpolating a few
  /// small ones costs far less than interpolating their product in a denominator.
  virtual std::size_t hints() const { return 0; }
  virtual Samples hint(std::size_t /*index*/, const PrimeField& /*field*/,
                       std::span<const Point> points) {
    return Samples(points.size());
  }

  /// How many points cost no more time than one.
  virtual std::size_t batch_size() const { return 1; }
  /// Announces a stage of the work, and its count of evaluations where that is known.
  virtual void stage(const std::string& /*name*/, std::size_t /*evaluations*/) {}
};

/// A black box modulo one prime.
struct ModularBox {
  PrimeField field;
  std::size_t variables;
  std::size_t batch_size;
  std::function<Samples(std::span<const Point>)> evaluate;

  /// How many values beyond those that fix a fit must agree with it.
  std::size_t spare() const {
    return field.prime() > tuning::large_prime ? 1 : tuning::spare_values;
  }

  /// How many more points to ask for when `taken` have not been enough.
  std::size_t next_batch(std::size_t taken) const {
    return (taken / tuning::growth_divisor / batch_size + 1) * batch_size;
  }
};

} // namespace pushforward
