// The field of rational functions of a Ring, with the interface that PrimeField has.
#pragma once

#include <span>

#include "symbolic/rational_function.hpp"

namespace pushforward {

class FunctionField {
public:
  using Scalar = RationalFunction;

  explicit FunctionField(const Ring& ring) : zero_(ring, 0), one_(ring, 1) {}

  const Ring& ring() const { return zero_.ring(); }
  const Scalar& zero() const { return zero_; }
  const Scalar& one() const { return one_; }
  static bool is_zero(const Scalar& x) { return x.is_zero(); }
  Scalar integer(std::uint64_t value) const { return {ring(), static_cast<long>(value)}; }

  static Scalar add(const Scalar& x, const Scalar& y) { return x + y; }
  static Scalar subtract(const Scalar& x, const Scalar& y) { return x - y; }
  static Scalar negate(const Scalar& x) { return -x; }
  static Scalar multiply(const Scalar& x, const Scalar& y) { return x * y; }
  static Scalar inverse(const Scalar& x) { return x.inverse(); }
  static Scalar power(const Scalar& x, std::uint64_t exponent) {
    return x.power(static_cast<long>(exponent));
  }

  Scalar dot(std::span<const Scalar> x, std::span<const Scalar> y) const {
    return sum_of_products(x, [&](std::size_t k) -> const Scalar& { return y[k]; });
  }
  void combine(std::span<Scalar> out, std::span<const Scalar> weights,
               std::span<const Scalar* const> rows) const {
    for (std::size_t j = 0; j < out.size(); ++j) {
      out[j] = sum_of_products(weights, [&](std::size_t k) -> const Scalar& { return rows[k][j]; });
    }
  }

private:
  template <class Partner>
  Scalar sum_of_products(std::span<const Scalar> x, const Partner& partner) const {
    BalancedSum<Scalar> sum(zero_);
    for (std::size_t k = 0; k < x.size(); ++k) {
      if (!x[k].is_zero() && !partner(k).is_zero()) {
        sum.add(x[k] * partner(k));
      }
    }
    return sum.total();
  }

  Scalar zero_;
  Scalar one_;
};

} // namespace pushforward
