// Which numbers an evaluation returns. Most are linear functionals of the result.
#pragma once

#include "linear/matrix.hpp"
#include "methods/polynomial_integrand.hpp"
#include "methods/selection.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

class Outputs {
public:
  /// The values of some coefficients. The seed and the prime fix the further directions.
  Outputs(const CompiledJob& compiled, std::vector<CoefficientIndex> indices, std::uint64_t seed);
  /// The values of some coefficients, whose further directions are the given rows.
  Outputs(const CompiledJob& compiled, std::vector<CoefficientIndex> indices,
          Matrix<PrimeField> directions);
  /// One value: a random combination of all items, each contracted with random directions. It takes
  /// one determinant for each term, and covers every coefficient.
  static Outputs mixture(const CompiledJob& compiled, std::size_t roots, std::uint64_t seed);

  /// One value: the product of a denominator of the forms over the roots.
  static Outputs norm(const CompiledJob& compiled, PolynomialId polynomial);

  /// The value of a compiled job that has a gradient, and then its derivatives by all parameters.
  static Outputs gradient(const CompiledJob& compiled);

  /// The coefficients of monomials that the integrand lists. It outlives these outputs.
  static Outputs by_monomials(const CompiledJob& compiled, const PolynomialIntegrand& integrand);

  /// Leaves out the check of the roots, for the many evaluations of an interpolation, whose result
  /// is verified afterwards.
  Outputs without_check() && {
    checks_roots_ = false;
    return std::move(*this);
  }
  /// Whether the roots are put into the equations before they are used.
  bool checks_roots() const { return checks_roots_; }

  const Selection& selection() const { return selection_; }
  std::optional<PolynomialId> norm_of() const { return norm_of_; }
  const PolynomialIntegrand* integrand() const { return integrand_; }
  std::size_t size() const {
    if (integrand_ != nullptr) {
      return integrand_->size();
    }
    return derivatives_ + (mixed_ || norm_of_ ? 1 : selection_.indices().size());
  }
  bool has_gradient() const { return derivatives_ > 0; }
  /// Equal for outputs that have equal values.
  std::uint64_t digest() const { return digest_; }

  /// The random choices modulo one prime.
  struct Choices {
    /// The weight of a coefficient of the result in the mixture.
    Word weight(const PrimeField& field, const CoefficientIndex& index) const;

    Matrix<PrimeField> directions;
    /// The weight of each item of a mixture. Other outputs have none.
    Words weights;
    /// The coefficients that a PolynomialIntegrand asks for.
    std::optional<ReducedPolynomials> of_monomials = std::nullopt;
  };
  Choices choices(const PrimeField& field) const;

private:
  Selection selection_;
  std::size_t varying_;
  std::size_t directions_ = 0;
  std::size_t derivatives_ = 0;
  std::uint64_t seed_;
  std::uint64_t digest_ = 0;
  bool mixed_ = false;
  bool checks_roots_ = true;
  std::optional<PolynomialId> norm_of_;
  const PolynomialIntegrand* integrand_ = nullptr;
  std::optional<Matrix<PrimeField>> given_directions_;
};

/// A coefficient's columns, filled up to the degree of its item with further directions.
CoefficientIndex contracted(const CompiledJob& compiled, CoefficientIndex index);

} // namespace pushforward
