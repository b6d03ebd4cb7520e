// The unverified result of a job, from the values that one specialisation gives.
#pragma once

#include "engines/sampled/nonzero.hpp"
#include "engines/sampled/result_box.hpp"
#include "reconstruct/primes.hpp"

namespace pushforward {

class Guess {
public:
  /// Takes a first look, which shows whether the specialisation works and what is not 0. Throws
  /// Degenerate if that fails at so many random points. All references outlive the guess.
  Guess(Specialisation& specialisation, Primes& primes, Random& random, std::size_t tries);

  /// Where no parameter is free and there is one prime, the first look may have seen everything.
  std::optional<Result> from_the_first_look();
  /// Throws Unlucky after bad luck.
  Result reconstructed();

private:
  template <class Look> void at_a_random_point(std::size_t tries, const Look& look);
  void find_support(std::size_t tries);
  std::vector<CoefficientIndex> nonzero_indices();
  bool is_zero() const;
  Result part_by_part(const std::vector<Subset>& parts);
  Result as_a_whole();
  Result from_poles_on(ResultBox& box, Random& random);
  Result assembled(const std::vector<CoefficientIndex>& indices,
                   const std::vector<Expression>& values) const;

  Specialisation& specialisation_;
  Evaluator& evaluator_;
  const SamplingContext& context_;
  const CompiledJob& compiled_;
  Primes& primes_;
  Random& random_;
  /// The coefficients that were seen to be nonzero, with their values at the last such point.
  NonzeroCoefficients support_;
  /// The forms that were seen to be nonzero, where the search for their coefficients was put off.
  std::optional<Subset> nonzero_forms_;
};

/// The irreducible factors of the option "poles" at the specialisation's values, where they hold
/// only these symbols.
std::vector<Polynomial> likely_factors(const Specialisation& specialisation, const Symbols& free);

} // namespace pushforward
