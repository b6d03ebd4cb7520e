// Polynomials in one variable over F_p, on FLINT's nmod_poly.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "modular/flint.hpp"
#include "modular/prime_field.hpp"

namespace pushforward {

class Univariate {
public:
  /// From the coefficients, the constant one first.
  explicit Univariate(const PrimeField& field, std::span<const Word> coefficients = {});
  Univariate(const Univariate& other);
  Univariate(Univariate&& other) noexcept;
  Univariate& operator=(Univariate other) noexcept;
  ~Univariate() { nmod_poly_clear(poly_); }

  static Univariate constant(const PrimeField& field, Word value);
  /// ∏(t − root)
  static Univariate with_roots(const PrimeField& field, std::span<const Word> roots);
  static Univariate through(const PrimeField& field, std::span<const Word> nodes,
                            std::span<const Word> values);

  /// The polynomial 0 has the degree −1.
  long degree() const { return nmod_poly_degree(poly_); }
  Word coefficient(long power) const;
  Words coefficients(std::size_t count) const;
  Word operator()(Word t) const;
  Words operator()(std::span<const Word> nodes) const;

  friend Univariate operator*(const Univariate& x, const Univariate& y);
  friend Univariate operator+(const Univariate& x, const Univariate& y);
  friend Univariate operator-(const Univariate& x, const Univariate& y);
  Univariate scaled(Word factor) const;
  Univariate derivative() const;
  /// Quotient and remainder. The divisor is not 0.
  std::pair<Univariate, Univariate> divided(const Univariate& divisor) const;
  /// The quotient, if nothing remains.
  std::optional<Univariate> divided_exactly(const Univariate& divisor) const;
  friend Univariate gcd(const Univariate& x, const Univariate& y);
  friend Word resultant(const Univariate& x, const Univariate& y);
  /// The first terms of 1/this as a power series. The constant term is not 0.
  Words inverse_series(std::size_t count) const;
  /// The polynomial part of this·Σ sequence[k]/t^(k+1), from the first degree() terms.
  Univariate numerator_of(std::span<const Word> sequence) const;
  /// The distinct roots in F_p.
  Words roots() const;
  /// The polynomial is not 0.
  Univariate monic() const;
  /// Monic factors with their exponents: the irreducible ones, or one for each exponent.
  std::vector<std::pair<Univariate, long>> irreducible_factors() const;
  std::vector<std::pair<Univariate, long>> squarefree_factors() const;

private:
  PrimeField field() const { return PrimeField(static_cast<Word>(poly_->mod.n)); }
  std::vector<std::pair<Univariate, long>> listed(const nmod_poly_factor_struct* factors) const;

  nmod_poly_t poly_{};
};

/// Berlekamp and Massey's algorithm on a sequence that keeps growing.
class Recurrence {
public:
  explicit Recurrence(const PrimeField& field);
  Recurrence(const Recurrence&) = delete;
  Recurrence& operator=(const Recurrence&) = delete;
  ~Recurrence() { nmod_berlekamp_massey_clear(state_); }

  void append(std::span<const Word> terms);
  /// The minimal polynomial, once `spare` terms beyond twice its degree agree with it.
  std::optional<Univariate> settled(std::size_t spare);

private:
  PrimeField field_;
  nmod_berlekamp_massey_t state_{};
};

} // namespace pushforward
