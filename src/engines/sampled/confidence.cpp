#include "engines/sampled/confidence.hpp"

#include <cmath>

#include "reconstruct/primes.hpp"
#include "support/limits.hpp"
#include "support/luck.hpp"

namespace pushforward {

std::optional<std::string> obstacle_to_sampling(const CompiledJob& compiled) {
  const Constants& constants = compiled.job().system.constants;
  if (constants.is_extension()) {
    return concat("the sampled engine cannot sample the algebraic extension ", constants.name());
  }
  if (!constants.is_rationals() && constants.characteristic() < limits::least_prime_to_sample &&
      !compiled.parameters().empty()) {
    return concat("the field ", constants.name(), " is too small to sample; that takes at least ",
                  limits::least_prime_to_sample, " elements");
  }
  return std::nullopt;
}

double chance_of_vanishing(Word characteristic, const Bound& bound) {
  if (characteristic != 0) {
    return bound.degree / (characteristic - 1);
  }
  // Each prime that divides a coefficient takes at least log2(least) of its bits.
  return bound.degree / Primes::least + bound.bits / std::log2(Primes::least) / Primes::available;
}

bool is_proof(Word characteristic, const Bound& bound) {
  return chance_of_vanishing(characteristic, bound) < 0.5;
}

bool may_alias(Word characteristic, const Bound& bound) {
  return characteristic != 0 && !is_proof(characteristic, bound);
}

std::size_t checks_needed(Word characteristic, const Bound& bound) {
  const double bits = error_bits + std::log2(most_verifications);
  constexpr std::size_t without_proof = 15; // Enough for any true degree below 2^26.
  const double chance = chance_of_vanishing(characteristic, bound);
  if (!is_proof(characteristic, bound)) {
    return without_proof;
  }
  return chance == 0 ? 1 : static_cast<std::size_t>(std::ceil(-bits / std::log2(chance)));
}

} // namespace pushforward
