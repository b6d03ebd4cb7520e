// One root as an algebra whose arithmetic is not done but written down, as a program.
//
// The methods run once on it, and the program then runs on every root, in place and on all threads.
// The methods choose pivots and refuse poles, so each value is also known at one sample root.
#pragma once

#include "quotient/algebra.hpp"
#include "tracking/ball.hpp"

namespace pushforward {

/// The values of a builder's nodes at the sample, each computed when it is first needed.
class SampleValues {
public:
  /// The builder outlives it, and has no other inputs than these.
  SampleValues(const ProgramBuilder& builder, const Values& inputs, const BallVector& values);

  /// Up to its sign, at the working precision.
  const Ball& operator()(Value value);

private:
  const ProgramBuilder& builder_;
  std::map<std::uint32_t, Ball> inputs_;
  BallVector known_;
};

/// An inexact field whose scalars are values of a program.
struct Recording {
  using Scalar = Value;

  static Value zero() { return {}; }
  static Value one() { return ProgramBuilder::one(); }
  Value integer(std::uint64_t value) const { return builder->constant(static_cast<long>(value)); }
  static bool is_zero(Value x) { return x.is_zero(); }
  double least_size(Value x) const;

  static Value negate(Value x) { return -x; }
  Value add(Value x, Value y) const { return builder->add(x, y); }
  Value subtract(Value x, Value y) const { return builder->add(x, -y); }
  Value multiply(Value x, Value y) const { return builder->multiply(x, y); }
  Value inverse(Value x) const { return builder->invert(x); }
  Value dot(std::span<const Value> x, std::span<const Value> y) const;
  void combine(std::span<Value> out, std::span<const Value> weights,
               std::span<const Value* const> rows) const;

  ProgramBuilder* builder;
  SampleValues* sample;
};

/// An element that may be 0 at the sample has no inverse.
class OneRecordedRoot final : public Algebra<Recording> {
public:
  OneRecordedRoot(const Recording& field, Values variables)
      : Algebra(field, 1), variables_(std::move(variables)) {}

  Element one() const override { return {Recording::one()}; }
  Element multiply(const Element& x, const Element& y) const override {
    return {field().multiply(x[0], y[0])};
  }
  std::optional<Element> inverse(const Element& x) const override {
    if (field().least_size(x[0]) == 0) {
      return std::nullopt;
    }
    return Element{inverses_.emplace_back(field().inverse(x[0]))};
  }
  Matrix<Recording> matrix(const Element& x) const override { return {1, 1, x}; }
  Element trace() const override { return one(); }
  bool is_generated_by_variables() const override { return true; }

  /// Each must be finite at a root, also where the outputs do not depend on it.
  const Values& inverses_taken() const { return inverses_; }

private:
  Element times_own_variable(const Element& x, std::size_t variable) const override {
    return multiply(x, {variables_[variable]});
  }

  Values variables_;
  mutable Values inverses_;
};

} // namespace pushforward
