#include "reconstruct/primes.hpp"

#include <algorithm>

#include "arith/flint.hpp"

namespace pushforward {

namespace {

bool is_smooth(ulong number) {
  constexpr ulong small = 1U << 16;
  n_factor_t factors;
  n_factor_init(&factors);
  n_factor(&factors, number, 1);
  return *std::max_element(factors.p, factors.p + factors.num) < small;
}

} // namespace

PrimeField Primes::next() { return draw(true); }

PrimeField Primes::draw(bool smooth) {
  constexpr Word least = 1U << 29;
  while (characteristic_ == 0) {
    const auto candidate = static_cast<Word>(least + random_.below(least));
    if (n_is_prime(candidate) != 0 && (!smooth || is_smooth(candidate - 1)) &&
        used_.insert(candidate).second) {
      return PrimeField(candidate);
    }
  }
  return PrimeField(characteristic_);
}

} // namespace pushforward
