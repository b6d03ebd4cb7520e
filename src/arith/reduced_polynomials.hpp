// Polynomials over Q or F_p, laid out for evaluation at many points modulo a prime.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "arith/monomial_chain.hpp"
#include "arith/rational_function.hpp"

namespace pushforward {

class ReducedPolynomials {
public:
  /// Points list the values of `symbols`. Throws Degenerate if p divides a denominator.
  ReducedPolynomials(const PrimeField& field, const Symbols& symbols,
                     std::span<const Polynomial> polynomials);

  /// Whether p divides no coefficient.
  bool keeps_all_terms() const { return keeps_all_terms_; }
  /// The value of each. Threads may call this.
  Words operator()(std::span<const Word> point) const;

private:
  PrimeField field_;
  MonomialChain monomials_;
  std::vector<std::size_t> ends_;
  std::vector<MonomialChain::Index> terms_;
  Words coefficients_;
  bool keeps_all_terms_ = true;
};

/// The value modulo p, unless there is a pole.
std::optional<Word> value_at(const PrimeField& field, const RationalFunction& function,
                             const Symbols& symbols, std::span<const Word> point);

} // namespace pushforward
