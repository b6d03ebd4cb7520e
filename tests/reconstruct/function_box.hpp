// A black box that holds known functions.
#pragma once

#include "helpers.hpp"
#include "reconstruct/black_box.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

class FunctionBox final : public BlackBox {
public:
  /// With `failing_one_in`, that share of the points fails for no reason.
  FunctionBox(Symbols symbols, const std::vector<RationalFunction>& functions,
              std::uint64_t failing_one_in)
      : symbols_(std::move(symbols)), failing_one_in_(failing_one_in) {
    for (const RationalFunction& function : functions) {
      parts_.push_back(function.numerator().expanded());
      parts_.push_back(function.denominator().expanded());
    }
  }

  std::size_t evaluations() const { return evaluations_; }
  std::size_t outputs() const override { return parts_.size() / 2; }

  Samples values(const PrimeField& field, std::span<const Point> points) override {
    if (prime_ != field.prime()) {
      reduced_.emplace(field, symbols_, parts_);
      prime_ = field.prime();
    }
    Samples samples;
    for (const Point& point : points) {
      ++evaluations_;
      const bool fails = failing_one_in_ > 0 && Digest().add(point).value() % failing_one_in_ == 0;
      samples.push_back(fails ? std::nullopt : quotients(field, (*reduced_)(point)));
    }
    return samples;
  }

  Samples mixture(const PrimeField& field, std::span<const Point> points) override {
    Random random(field.prime());
    const Words weights = field.random_units(random, outputs());
    Samples samples = values(field, points);
    for (Sample& sample : samples) {
      if (sample) {
        sample = Words{field.dot(weights, *sample)};
      }
    }
    return samples;
  }

private:
  static Sample quotients(const PrimeField& field, const Words& parts) {
    Words values;
    for (std::size_t k = 0; k < parts.size(); k += 2) {
      if (parts[k + 1] == 0) {
        return std::nullopt;
      }
      values.push_back(field.divide(parts[k], parts[k + 1]));
    }
    return values;
  }

  Symbols symbols_;
  std::uint64_t failing_one_in_;
  std::vector<Polynomial> parts_;
  Word prime_ = 0;
  std::optional<ReducedPolynomials> reduced_;
  std::size_t evaluations_ = 0;
};

} // namespace pushforward
