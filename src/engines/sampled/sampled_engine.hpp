// The sampled engine: evaluate modulo primes, reconstruct, and verify at fresh primes and points.
#pragma once

#include "engines/sampled/guess.hpp"
#include "engines/sampled/root_count.hpp"
#include "job/job.hpp"
#include "reconstruct/primes.hpp"

namespace pushforward {

class SampledEngine {
public:
  /// The compiled job's field can be sampled. All references outlive the engine.
  SampledEngine(const SamplingContext& context, const CompiledJob& compiled, Primes& primes,
                Random random);

  /// The count of roots that enough random points agree on. The basis is left out without an
  /// ordering.
  Structure structure(const MonomialOrder& order) { return count_.confirmed(order); }

  /// Throws Degenerate if the result is not defined, and CannotSample if it is out of reach.
  Result run();
  /// Whether that result may be another function that agrees with the true one on all of F_p.
  bool aliases() const { return aliases_; }
  /// Whether the result is one evaluation, and so is right if the generic count of roots is.
  bool is_one_evaluation() const { return is_one_evaluation_; }

private:
  Result attempt();
  Result at_values();
  Result at_a_special_point(const std::vector<Expression>& divisors, const std::string& cause);
  void refuse_plain_poles(const std::vector<Expression>& divisors, const std::string& cause);
  Result completed(Guess& guess);
  Result verified(Specialisation& specialisation, Result result);
  Result verified(Specialisation& specialisation, Guess& guess);
  Result checked(Specialisation& specialisation);
  bool has_values() const;
  std::size_t tries() const;

  const SamplingContext& context_;
  const CompiledJob& compiled_;
  Primes& primes_;
  Random random_;
  Evaluator evaluator_;
  RootCount count_;
  Specialisation direct_;
  /// No parameter is left free and there is only one prime, so nothing is to be interpolated.
  bool is_one_point_;
  /// Whether the roots at the values of "at", if as many as in general, are limits of generic ones.
  std::optional<bool> is_ordinary_;
  int verifications_ = 0;
  bool aliases_ = false;
  bool is_one_evaluation_ = false;
};

} // namespace pushforward
