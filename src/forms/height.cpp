// Bounds that are carried from the leaves of a form to its root, without expanding anything. A
// fraction is held as its poles, each with its highest power, and the excess of its numerator over
// them. Adding takes the maximum of both, so that shared poles are not counted twice.
#include "forms/height.hpp"

#include <cmath>
#include <numeric>
#include <unordered_map>

namespace pushforward {

Height Height::of(const Polynomial& polynomial, const Symbols& variables) {
  const fmpq_mpoly_struct* raw = polynomial.raw();
  const Ring& ring = polynomial.ring();
  std::vector<std::size_t> slots;
  for (const Symbol& variable : variables) {
    if (const std::optional<std::size_t> slot = ring.slot(variable)) {
      slots.push_back(*slot);
    }
  }
  Height height;
  std::vector<ulong> exponents(ring.slots());
  for (slong k = 0; k < raw->zpoly->length; ++k) {
    fmpq_mpoly_get_term_exp_ui(exponents.data(), raw, k, ring.context());
    ulong own = 0;
    for (const std::size_t slot : slots) {
      own += exponents[slot];
    }
    const ulong all = std::accumulate(exponents.begin(), exponents.end() - 1, 0UL);
    height = max(height, {static_cast<double>(own), static_cast<double>(all - own), 0});
  }
  height.bits = static_cast<double>(std::labs(fmpz_mpoly_max_bits(raw->zpoly)) +
                                    2 * fmpq_height_bits(raw->content)) +
                3 * (height.in_variables + height.in_parameters) *
                    std::log2(static_cast<double>(ring.slots() + 1));
  return height;
}

FractionHeight::FractionHeight(std::uint64_t number, const Height& base, long exponent)
    : excess_(static_cast<double>(exponent) * base) {
  if (exponent < 0) {
    poles_.emplace(number, static_cast<double>(-exponent) * base);
  }
}

FractionHeight FractionHeight::power(long exponent, std::uint64_t number) const {
  if (exponent < 0) { // The numerator becomes a pole.
    FractionHeight inverse(number, numerator(), exponent);
    inverse.excess_ = static_cast<double>(exponent) * excess_;
    return inverse;
  }
  FractionHeight result = *this;
  result.excess_ = static_cast<double>(exponent) * excess_;
  for (auto& pole : result.poles_) {
    pole.second = static_cast<double>(exponent) * pole.second;
  }
  return result;
}

FractionHeight FractionHeight::of_node(const Expression& node, const Symbols& variables,
                                       const std::vector<const FractionHeight*>& operands) {
  using enum Expression::Kind;
  FractionHeight result(0, Height::of(node.function().unit(), variables), 1);
  for (const auto& [base, exponent] : node.function().factors()) {
    const Height own = Height::of(base, variables);
    FractionHeight factor(base.digest(), own, node.kind() == dlog ? -1 : exponent);
    if (node.kind() == dlog) { // Its derivative stands above it.
      factor.excess_ = {0, 0, own.bits + std::log2(std::labs(exponent))};
    }
    result = std::move(result) * factor;
  }
  if (node.kind() == Expression::Kind::power) {
    return operands[0]->power(node.exponent(), node.operands()[0].digest());
  }
  // The terms of a determinant or Pfaffian are among those of the product of the sums of its rows.
  const std::size_t row =
      node.kind() == product ? 1 : (node.kind() == sum ? operands.size() : node.rows().size());
  for (std::size_t start = 0; start < operands.size(); start += row) {
    FractionHeight total = node.kind() == pfaffian ? FractionHeight() : *operands[start];
    for (std::size_t k = 1; k < row; ++k) {
      total = std::move(total) + *operands[start + k];
    }
    result = std::move(result) * total;
  }
  return result;
}

FractionHeight FractionHeight::of(const Expression& form, const Symbols& variables) {
  std::unordered_map<const void*, FractionHeight> known;
  for (const Expression& node : form.nodes()) {
    std::vector<const FractionHeight*> operands;
    for (const Expression& operand : node.operands()) {
      operands.push_back(&known.at(operand.address()));
    }
    known.emplace(node.address(), of_node(node, variables, operands));
  }
  return known.at(form.address());
}

Height FractionHeight::denominator() const {
  Height sum;
  for (const auto& pole : poles_) {
    sum = sum + pole.second;
  }
  return sum;
}

FractionHeight operator*(FractionHeight x, const FractionHeight& y) {
  for (const auto& [number, power] : y.poles_) {
    x.poles_[number] = x.poles_[number] + power;
  }
  x.excess_ = x.excess_ + y.excess_;
  return x;
}

FractionHeight operator+(FractionHeight x, const FractionHeight& y) {
  for (const auto& [number, power] : y.poles_) {
    x.poles_[number] = max(x.poles_[number], power);
  }
  // The bits add, since the numbers in the two may have different denominators.
  const double bits = std::max(x.excess_.bits, 0.0) + std::max(y.excess_.bits, 0.0) + 1;
  x.excess_ = max(x.excess_, y.excess_);
  x.excess_.bits = bits;
  return x;
}

} // namespace pushforward
