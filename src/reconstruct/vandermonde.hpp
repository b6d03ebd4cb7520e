// The coefficients of known monomials, from values on a geometric sequence of points.
#pragma once

#include "modular/univariate.hpp"
#include "reconstruct/grid.hpp"
#include "support/interrupt.hpp"

namespace pushforward {

inline Words monomials_at(const PrimeField& field, const std::vector<Exponents>& support,
                          const Point& point) {
  Words values;
  values.reserve(support.size());
  for (const Exponents& monomial : support) {
    values.push_back(monomial_at(field, monomial, point));
  }
  return values;
}

/// Solves sequence[k] = Σ w_j·nodes[j]^k for the w_j, as the residues of its generating function.
class Vandermonde {
public:
  Vandermonde(const PrimeField& field, Words nodes)
      : field_(field), nodes_(std::move(nodes)), master_(Univariate::with_roots(field, nodes_)),
        slopes_(master_.derivative()(nodes_)) {}

  bool is_regular() const { return std::ranges::find(slopes_, 0) == slopes_.end(); }
  const Words& nodes() const { return nodes_; }

  Words weights(const Words& sequence) const {
    poll_interrupt();
    Words result = master_.numerator_of(sequence)(nodes_);
    for (std::size_t j = 0; j < result.size(); ++j) {
      result[j] = field_.divide(result[j], slopes_[j]);
    }
    return result;
  }

  /// Whether the term after those that fix the weights agrees with them.
  bool explains(const Words& sequence) const {
    return field_.dot(master_.coefficients(nodes_.size() + 1), sequence) == 0;
  }

private:
  PrimeField field_;
  Words nodes_;
  Univariate master_;
  Words slopes_;
};

} // namespace pushforward
