#include "sources/by_tracking/recording.hpp"

namespace pushforward {

SampleValues::SampleValues(const ProgramBuilder& builder, const Values& inputs,
                           const BallVector& values)
    : builder_(builder) {
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    inputs_.emplace(inputs[k].node, values[k]);
  }
}

const Ball& SampleValues::operator()(Value value) {
  using enum ProgramBuilder::Node::Kind;
  while (known_.size() <= value.node) {
    const auto node = static_cast<std::uint32_t>(known_.size());
    const auto [kind, left, right] = builder_.nodes()[node];
    if (kind == input || kind == constant) {
      known_.push_back(kind == input ? inputs_.at(node) : Ball(builder_.number(node)));
      continue;
    }
    const Ball& x = known_[left.node];
    const Ball& y = known_[right.node];
    Ball result;
    if (kind == sum) {
      result = right.is_negative ? x - y : x + y;
    } else if (kind == product) {
      result = x * y;
    } else {
      result.set_inverse(x, WorkingPrecision::bits());
    }
    known_.push_back(std::move(result));
  }
  return known_[value.node];
}

double Recording::least_size(Value x) const {
  const Ball& ball = (*sample)(x);
  return ball.may_be_zero() ? 0 : std::exp2(std::clamp(ball.log_size() - 2, -1e3, 1e3));
}

Value Recording::dot(std::span<const Value> x, std::span<const Value> y) const {
  Value sum;
  for (std::size_t k = 0; k < x.size(); ++k) {
    sum = add(sum, multiply(x[k], y[k]));
  }
  return sum;
}

void Recording::combine(std::span<Value> out, std::span<const Value> weights,
                        std::span<const Value* const> rows) const {
  for (std::size_t j = 0; j < out.size(); ++j) {
    Value sum;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      sum = add(sum, multiply(weights[k], rows[k][j]));
    }
    out[j] = sum;
  }
}

} // namespace pushforward
