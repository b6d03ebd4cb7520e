// The sampled engine: evaluate modulo primes, reconstruct, and verify at fresh primes and points.
#pragma once

#include "methods/job.hpp"
#include "reconstruct/primes.hpp"
#include "sampling/nonzero.hpp"

namespace pushforward {

class SampledEngine {
public:
  /// The program's field can be sampled. All references outlive the engine.
  SampledEngine(const Context& context, const Program& program, Primes& primes, Random random);

  /// What enough random points agree on. The basis is left out without an ordering.
  Structure structure(const MonomialOrder& order);

  /// Throws Degenerate if the result is not defined, and CannotSample if it is out of reach.
  Result run(const Substitution& at);
  /// Whether that result may be another function that agrees with the true one on all of F_p.
  bool aliases() const { return aliases_; }

private:
  PrimeField suitable_prime();
  bool is_bezout_number(std::size_t roots) const;
  std::size_t checks_for_count() const;
  Structure vote(const MonomialOrder& order, std::size_t needed);
  bool confirms_count(std::size_t roots);
  std::unique_ptr<Oracle> choose_oracle(const Substitution& at);
  void find_support(Oracle& oracle, std::size_t tries);
  void verify(Oracle& oracle, const Substitution& at, const std::vector<RationalFunction>& values);
  Result assembled(const std::vector<RationalFunction>& values) const;

  const Context& context_;
  const Program& program_;
  Primes& primes_;
  Random random_;
  Sampler sampler_;
  std::size_t roots_ = 0;
  bool aliases_ = false;
  /// The coefficients that were seen to be nonzero, with their values at the last such point.
  NonzeroCoefficients support_;
};

} // namespace pushforward
