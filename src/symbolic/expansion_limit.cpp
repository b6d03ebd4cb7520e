// An upper bound on the size of a product of powers, found without expanding it.
#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "symbolic/polynomial.hpp"

namespace pushforward {

namespace {

/// The count of monomials of degree at most `degree` in `count` symbols.
double simplex(double count, double degree) {
  return std::exp(std::lgamma(count + degree + 1) - std::lgamma(count + 1) -
                  std::lgamma(degree + 1));
}

/// By how many bits a coefficient grows, at most, with each factor `base`.
double coefficient_bits(const Polynomial& base) {
  const fmpq_mpoly_struct* raw = base.raw();
  const auto content = static_cast<double>(fmpq_height_bits(raw->content));
  const auto largest = static_cast<double>(std::labs(fmpz_mpoly_max_bits(raw->zpoly)));
  return (content > 1 ? content : 0) + (largest > 1 ? largest : 0) +
         std::log2(static_cast<double>(base.size()));
}

} // namespace

double Polynomial::words() const {
  const auto largest = static_cast<double>(std::labs(fmpz_mpoly_max_bits(raw()->zpoly)));
  return static_cast<double>(size()) * (1 + largest / FLINT_BITS) +
         static_cast<double>(fmpq_height_bits(raw()->content)) / FLINT_BITS;
}

double Polynomial::dense_size() const {
  double box = 1;
  double symbols = 0;
  for (std::size_t slot = 0; slot < ring().generator_slot(); ++slot) {
    box *= static_cast<double>(degrees()[slot] + 1);
    symbols += degrees()[slot] > 0 ? 1 : 0;
  }
  return std::min(box, simplex(symbols, static_cast<double>(total_degree())));
}

double check_expansion(std::span<const Factor> factors) {
  if (factors.empty()) {
    return 0;
  }
  double by_terms = 1;
  double bits = 0;
  double total_degree = 0;
  for (const auto& [base, exponent] : factors) {
    if (base.is_zero()) {
      return 0;
    }
    const auto power = static_cast<double>(exponent);
    const auto size = static_cast<double>(base.size());
    by_terms *= exponent == 1 || size == 1 ? size : simplex(size - 1, power);
    bits += power * coefficient_bits(base);
    total_degree += power * static_cast<double>(base.total_degree());
  }
  const Ring& ring = factors.front().base.ring();
  const double coefficient_bytes = 8 + (ring.constants().characteristic() == 0 ? bits / 8 : 0);
  const double term_bytes = coefficient_bytes + 8 + 2 * static_cast<double>(ring.slots());
  if (by_terms * term_bytes <= limits::polynomial_bytes && total_degree <= limits::exponent) {
    return by_terms * term_bytes / sizeof(ulong);
  }

  double by_degrees = 1;
  double symbols = 0;
  for (std::size_t slot = 0; slot < ring.generator_slot(); ++slot) {
    double degree = 0;
    for (const auto& [base, exponent] : factors) {
      degree += static_cast<double>(exponent) * static_cast<double>(base.degrees()[slot]);
    }
    if (degree > limits::exponent) {
      throw TooLarge("the exponent of ", ring.symbol(slot).name(), " would pass the limit of ",
                     limits::exponent);
    }
    by_degrees *= degree + 1;
    symbols += degree > 0 ? 1 : 0;
  }
  const double terms = std::min({by_terms, by_degrees, simplex(symbols, total_degree)});
  if (terms * term_bytes > limits::polynomial_bytes) {
    throw TooLarge("a power or product is too large to expand: up to ", terms, " terms in ",
                   std::ceil(terms * term_bytes / 1e6), " MB, past the limit of ",
                   limits::polynomial_bytes / 1e6, " MB");
  }
  return terms * term_bytes / sizeof(ulong);
}

} // namespace pushforward
