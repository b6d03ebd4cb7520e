// A straight-line program: a list of arithmetic steps on numbered registers, without any branch. It
// is compiled once and then runs in any kind of number, also on many points side by side.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "linear/subsets.hpp"
#include "symbolic/rational.hpp"

namespace pushforward {

using Register = std::uint32_t;

/// The registers hold the inputs first, then the constants, and then intermediate values. The first
/// constant is 0.
struct Program {
  /// The last two are third + left·right and third − left·right.
  enum class Operation : std::uint8_t {
    add,
    subtract,
    multiply,
    invert,
    add_product,
    subtract_product
  };
  struct Step {
    Operation operation;
    Register target;
    Register left;
    Register right;
    Register third;
  };

  /// The registers before a run, with the constants in their places.
  template <class Number> std::vector<Number> registers() const {
    std::vector<Number> values(size);
    for (std::size_t k = 0; k < constants.size(); ++k) {
      values[inputs + k] = Number(constants[k]);
    }
    return values;
  }

  template <class Number> void run(std::span<Number> values) const {
    for (const auto& [operation, target, left, right, third] : steps) {
      switch (operation) {
      case Operation::add:
        values[target] = values[left] + values[right];
        break;
      case Operation::subtract:
        values[target] = values[left] - values[right];
        break;
      case Operation::multiply:
        values[target] = values[left] * values[right];
        break;
      case Operation::invert:
        values[target] = inverse(values[left]);
        break;
      case Operation::add_product:
        values[target] = values[third] + values[left] * values[right];
        break;
      case Operation::subtract_product:
        values[target] = values[third] - values[left] * values[right];
      }
    }
  }

  /// One run, on registers of its own.
  template <class Number> std::vector<Number> outputs_at(const std::vector<Number>& given) const {
    std::vector<Number> values = registers<Number>();
    std::ranges::copy(given, values.begin());
    run(std::span(values));
    return picked(values, outputs);
  }

  std::size_t inputs = 0;
  std::size_t size = 0;
  std::vector<Rational> constants;
  std::vector<Step> steps;
  /// So many steps at the start read only the fixed inputs, and need not be run again.
  std::size_t prelude = 0;
  std::vector<Register> outputs;
  /// So many of the last outputs are there only to show whether they are finite.
  std::size_t guards = 0;
};

/// A number that a program will compute: a node of its builder, or the negative of one.
struct Value {
  std::uint32_t node = 0;
  bool is_negative = false;

  bool is_zero() const { return node == 0; }
  Value operator-() const { return {node, !is_negative && !is_zero()}; }
  friend bool operator==(const Value& x, const Value& y) = default;
};
using Values = std::vector<Value>;

/// Collects arithmetic on values that are not known yet. Equal steps are done once, and steps with
/// 0 or ±1 not at all.
class ProgramBuilder {
public:
  /// Its operands come before it. Only the right operand of a sum may be negative.
  struct Node {
    enum class Kind : std::uint8_t { input, constant, sum, product, inverse };

    Kind kind;
    Value left;
    Value right;
  };

  ProgramBuilder();

  Values inputs(std::size_t count);
  Value constant(const Rational& number);
  static Value one() { return {1, false}; }

  Value add(Value x, Value y);
  Value multiply(Value x, Value y);
  Value invert(Value x);
  Value power(Value x, long exponent);

  const std::vector<Node>& nodes() const { return nodes_; }
  /// The number in a node that is a constant.
  const Rational& number(std::uint32_t node) const { return numbers_.at(node); }

  /// The program for these outputs, whose inputs are the `moving` ones and then the `fixed` ones.
  Program program(const Values& moving, const Values& fixed, const Values& outputs) const;
  /// A program for each list of outputs. All have their inputs and constants in the same places,
  /// and the same size, so that they can take turns on one set of registers.
  std::vector<Program> programs(const Values& inputs, const std::vector<Values>& outputs) const;

private:
  Value node(Node::Kind kind, Value left, Value right);
  bool is_constant(Value x) const { return nodes_[x.node].kind == Node::Kind::constant; }
  Rational signed_number(Value x) const { return x.is_negative ? -number(x.node) : number(x.node); }

  std::vector<Node> nodes_;
  std::map<std::uint32_t, Rational> numbers_;
  std::unordered_map<std::string, std::uint32_t> nodes_of_numbers_;
  std::unordered_map<std::uint64_t, std::uint32_t> nodes_of_steps_;
};

} // namespace pushforward
