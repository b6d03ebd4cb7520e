// Derivatives of the values of a program, as further values of the same program.
#pragma once

#include "tracking/program.hpp"

namespace pushforward {

/// Differentiation in forward mode: the derivatives of all values along one direction.
class Tangent {
public:
  explicit Tangent(ProgramBuilder& builder) : builder_(builder) {}

  /// The direction's component along an input, which is otherwise 0. It must be set before the
  /// derivative of a value that holds the input is asked for.
  void set(Value input, Value component);
  Value operator()(Value value);

private:
  Value known(Value value) const;

  ProgramBuilder& builder_;
  std::map<std::uint32_t, Value> components_;
  /// The derivatives of the first nodes.
  Values slopes_;
};

/// Differentiation in reverse mode: the derivatives of Σ weights[k]·values[k] by all the inputs,
/// for a fixed multiple of the steps. The weights count as constants.
Values weighted_gradient(ProgramBuilder& builder, const Values& values, const Values& weights,
                         const Values& inputs);

} // namespace pushforward
