// Primes that a test chooses, followed by random ones.
#pragma once

#include "reconstruct/primes.hpp"

namespace pushforward {

class ScriptedPrimes final : public Primes {
public:
  ScriptedPrimes(Word characteristic, Words first)
      : Primes(characteristic, Random(1)), first_(std::move(first)) {}

  PrimeField next() override {
    return taken_ < first_.size() ? PrimeField(first_[taken_++]) : Primes::next();
  }

private:
  Words first_;
  std::size_t taken_ = 0;
};

} // namespace pushforward
