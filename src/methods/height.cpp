#include "methods/height.hpp"

#include <cmath>
#include <numeric>

namespace pushforward {

Height Height::of(const Polynomial& polynomial, std::span<const std::size_t> variables) {
  const fmpq_mpoly_struct* raw = polynomial.raw();
  const Ring& ring = polynomial.ring();
  Height height;
  std::vector<ulong> exponents(ring.slots());
  for (slong k = 0; k < raw->zpoly->length; ++k) {
    fmpq_mpoly_get_term_exp_ui(exponents.data(), raw, k, ring.context());
    ulong own = 0;
    for (const std::size_t slot : variables) {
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

FractionHeight::FractionHeight(std::size_t number, const Height& base, long exponent)
    : excess_(static_cast<double>(exponent) * base) {
  if (exponent < 0) {
    poles_.emplace(number, static_cast<double>(-exponent) * base);
  }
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
