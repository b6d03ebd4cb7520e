#include "tracking/derivatives.hpp"

namespace pushforward {

namespace {

using NodeKind = ProgramBuilder::Node::Kind;

} // namespace

void Tangent::set(Value input, Value component) { components_[input.node] = component; }

Value Tangent::known(Value value) const {
  const bool is_input = builder_.nodes()[value.node].kind == NodeKind::input;
  const Value slope = !is_input                          ? slopes_[value.node]
                      : components_.contains(value.node) ? components_.at(value.node)
                                                         : Value();
  return value.is_negative ? -slope : slope;
}

Value Tangent::operator()(Value value) {
  while (slopes_.size() <= value.node) {
    const Value own{static_cast<std::uint32_t>(slopes_.size())};
    const auto [kind, left, right] = builder_.nodes()[own.node];
    Value slope;
    if (kind == NodeKind::sum) {
      slope = builder_.add(known(left), known(right));
    } else if (kind == NodeKind::product) {
      const Value first = builder_.multiply(known(left), right);
      slope = builder_.add(first, builder_.multiply(left, known(right)));
    } else if (kind == NodeKind::inverse) {
      slope = -builder_.multiply(builder_.multiply(own, own), known(left));
    }
    slopes_.push_back(slope);
  }
  return known(value);
}

Values weighted_gradient(ProgramBuilder& builder, const Values& values, const Values& weights,
                         const Values& inputs) {
  Values adjoints(builder.nodes().size());
  const auto pass = [&](Value to, Value adjoint) {
    adjoints[to.node] = builder.add(adjoints[to.node], to.is_negative ? -adjoint : adjoint);
  };
  for (std::size_t k = 0; k < values.size(); ++k) {
    pass(values[k], weights[k]);
  }
  for (auto node = static_cast<std::uint32_t>(adjoints.size()); node-- > 0;) {
    const auto [kind, left, right] = builder.nodes()[node];
    const Value adjoint = adjoints[node];
    if (kind == NodeKind::sum) {
      pass(left, adjoint);
      pass(right, adjoint);
    } else if (kind == NodeKind::product) {
      pass(left, builder.multiply(adjoint, right));
      pass(right, builder.multiply(adjoint, left));
    } else if (kind == NodeKind::inverse) {
      pass(left, -builder.multiply(adjoint, builder.multiply({node}, {node})));
    }
  }
  Values gradient;
  for (const Value input : inputs) {
    gradient.push_back(adjoints[input.node]);
  }
  return gradient;
}

} // namespace pushforward
