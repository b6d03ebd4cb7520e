#include "tracking/program.hpp"

#include <array>

#include "support/interrupt.hpp"

namespace pushforward {

namespace {

using Node = ProgramBuilder::Node;

/// Turns the nodes that some outputs need into steps. A product that only one sum reads joins that
/// sum. A register is used again once its value has served, so that all stay in the nearest cache.
class Assembler {
public:
  Assembler(const ProgramBuilder& builder, const Values& moving, const Values& fixed,
            const Values& outputs, bool has_all_constants)
      : nodes_(builder.nodes()), readers_(nodes_.size()), moves_(nodes_.size()),
        places_(nodes_.size()) {
    count_readers(outputs);
    mark_what_moves(moving);
    for (const Values* inputs : {&moving, &fixed}) {
      for (const Value input : *inputs) {
        places_[input.node] = new_register();
      }
    }
    program.inputs = program.size;
    for (std::uint32_t k = 0; k < nodes_.size(); ++k) {
      if (nodes_[k].kind == Node::Kind::constant &&
          (k == 0 || readers_[k] > 0 || has_all_constants)) {
        places_[k] = new_register();
        program.constants.push_back(builder.number(k));
      }
    }
    add_steps(false);
    program.prelude = program.steps.size();
    add_steps(true);
    for (const Value output : outputs) {
      program.outputs.push_back(output.is_negative ? negated(output.node) : places_[output.node]);
    }
  }

  Program program;

private:
  bool is_step(std::size_t k) const { return nodes_[k].kind > Node::Kind::constant; }
  Register new_register() { return static_cast<Register>(program.size++); }

  /// An output counts as two readers, which never finish.
  void count_readers(const Values& outputs) {
    for (const Value output : outputs) {
      readers_[output.node] += 2;
    }
    for (std::size_t k = nodes_.size(); k-- > 0;) {
      if (readers_[k] > 0 && is_step(k)) {
        ++readers_[nodes_[k].left.node];
        ++readers_[nodes_[k].right.node];
      }
    }
  }

  void mark_what_moves(const Values& moving) {
    for (const Value input : moving) {
      moves_[input.node] = true;
    }
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
      moves_[k] = is_step(k) ? moves_[nodes_[k].left.node] || moves_[nodes_[k].right.node]
                             : static_cast<bool>(moves_[k]);
    }
  }

  /// The operand of a sum that is computed within it, or else the node 0.
  std::uint32_t fused_product(const Node& sum) const {
    const auto fits = [&](Value x) {
      return nodes_[x.node].kind == Node::Kind::product && readers_[x.node] == 1 && moves_[x.node];
    };
    if (sum.kind != Node::Kind::sum || fits(sum.right)) {
      return sum.kind == Node::Kind::sum ? sum.right.node : 0;
    }
    return fits(sum.left) && !sum.right.is_negative ? sum.left.node : 0;
  }

  void add_steps(bool moving) {
    std::vector<std::uint32_t> fused(nodes_.size());
    std::vector<bool> is_fused(nodes_.size());
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
      fused[k] = readers_[k] > 0 ? fused_product(nodes_[k]) : 0;
      is_fused[fused[k]] = true;
    }
    for (std::uint32_t k = 0; k < nodes_.size(); ++k) {
      if (readers_[k] > 0 && is_step(k) && moves_[k] == moving && !is_fused[k]) {
        add_step(k, fused[k]);
      }
    }
  }

  void add_step(std::uint32_t k, std::uint32_t product) {
    using enum Program::Operation;
    const auto& [kind, left, right] = nodes_[k];
    Program::Operation operation = kind == Node::Kind::product ? multiply : invert;
    std::array operands{left.node, right.node, 0U};
    if (product != 0) {
      operation = right.is_negative ? subtract_product : add_product;
      operands = {nodes_[product].left.node, nodes_[product].right.node,
                  product == right.node ? left.node : right.node};
    } else if (kind == Node::Kind::sum) {
      operation = right.is_negative ? subtract : add;
    }
    for (const std::uint32_t operand : operands) {
      if (is_step(operand) && moves_[operand] && --readers_[operand] == 0) {
        vacant_.push_back(places_[operand]);
      }
    }
    if (vacant_.empty()) {
      vacant_.push_back(new_register());
    }
    places_[k] = vacant_.back();
    vacant_.pop_back();
    program.steps.push_back(
        {operation, places_[k], places_[operands[0]], places_[operands[1]], places_[operands[2]]});
  }

  Register negated(std::uint32_t node) {
    const auto [entry, is_new] = negatives_.try_emplace(node);
    if (is_new) {
      const Register zero = places_[0];
      entry->second = new_register();
      program.steps.push_back(
          {Program::Operation::subtract, entry->second, zero, places_[node], zero});
    }
    return entry->second;
  }

  const std::vector<Node>& nodes_;
  std::vector<std::size_t> readers_;
  std::vector<bool> moves_;
  std::vector<Register> places_;
  std::vector<Register> vacant_;
  std::map<std::uint32_t, Register> negatives_;
};

Value with_sign(bool is_negative, Value x) { return is_negative ? -x : x; }

} // namespace

ProgramBuilder::ProgramBuilder() {
  constant(0);
  constant(1);
}

Values ProgramBuilder::inputs(std::size_t count) {
  Values added;
  while (added.size() < count) {
    added.push_back({static_cast<std::uint32_t>(nodes_.size())});
    nodes_.push_back({Node::Kind::input, {}, {}});
  }
  return added;
}

Value ProgramBuilder::constant(const Rational& number) {
  if (number.sign() < 0) {
    return -constant(-number);
  }
  const auto [entry, is_new] = nodes_of_numbers_.try_emplace(number.text(), nodes_.size());
  if (is_new) {
    numbers_.emplace(entry->second, number);
    nodes_.push_back({Node::Kind::constant, {}, {}});
  }
  return {entry->second};
}

Value ProgramBuilder::node(Node::Kind kind, Value left, Value right) {
  constexpr std::uint64_t most_nodes = 1U << 26;
  if (nodes_.size() == most_nodes) {
    throw TooLarge("an evaluation at one root would take more than ", most_nodes, " steps");
  }
  const std::uint64_t key = (left.node * most_nodes + right.node) * 16 +
                            static_cast<std::uint64_t>(kind) * 2 + (right.is_negative ? 1 : 0);
  const auto [entry, is_new] = nodes_of_steps_.try_emplace(key, nodes_.size());
  if (is_new) {
    poll_interrupt();
    nodes_.push_back({kind, left, right});
  }
  return {entry->second};
}

Value ProgramBuilder::add(Value x, Value y) {
  if (x.node > y.node) {
    std::swap(x, y);
  }
  if (x.is_zero() || x == -y) {
    return x.is_zero() ? y : Value();
  }
  if (is_constant(x) && is_constant(y)) {
    return constant(signed_number(x) + signed_number(y));
  }
  return with_sign(x.is_negative, node(Node::Kind::sum, {x.node}, with_sign(x.is_negative, y)));
}

Value ProgramBuilder::multiply(Value x, Value y) {
  if (x.node > y.node) {
    std::swap(x, y);
  }
  if (x.node <= one().node) {
    return x.is_zero() ? x : with_sign(x.is_negative, y);
  }
  if (is_constant(x) && is_constant(y)) {
    return constant(signed_number(x) * signed_number(y));
  }
  return with_sign(x.is_negative != y.is_negative, node(Node::Kind::product, {x.node}, {y.node}));
}

Value ProgramBuilder::invert(Value x) {
  if (is_constant(x) && !x.is_zero()) {
    return constant(1 / signed_number(x));
  }
  return with_sign(x.is_negative, node(Node::Kind::inverse, {x.node}, {}));
}

Value ProgramBuilder::power(Value x, long exponent) {
  if (exponent <= 1) {
    return exponent < 0 ? power(invert(x), -exponent) : exponent == 0 ? one() : x;
  }
  const Value half = power(x, exponent / 2);
  return multiply(multiply(half, half), power(x, exponent % 2));
}

Program ProgramBuilder::program(const Values& moving, const Values& fixed,
                                const Values& outputs) const {
  return Assembler(*this, moving, fixed, outputs, false).program;
}

std::vector<Program> ProgramBuilder::programs(const Values& inputs,
                                              const std::vector<Values>& outputs) const {
  std::vector<Program> all;
  std::size_t size = 0;
  for (const Values& own : outputs) {
    size = std::max(size, all.emplace_back(Assembler(*this, inputs, {}, own, true).program).size);
  }
  std::ranges::for_each(all, [&](Program& program) { program.size = size; });
  return all;
}

} // namespace pushforward
