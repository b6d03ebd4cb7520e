// F_p[z]/I as F_p[t]/χ(t), on the basis 1, t, …, t^(d−1), where a product is one of polynomials.
#pragma once

#include <memory>

#include "modular/cyclic_products.hpp"
#include "modular/univariate.hpp"
#include "quotient/algebra.hpp"
#include "quotient/staircase.hpp"

namespace pushforward {

class UnivariateAlgebra final : public Algebra<PrimeField> {
public:
  /// Finds the algebra by Wiedemann's method. t is the last variable, or a random linear form if
  /// the border is complete. Null if the powers of t are no basis, or with bad luck.
  static std::unique_ptr<UnivariateAlgebra> find(const PrimeField& field, const Border& border,
                                                 const Matrix<PrimeField>& normal_forms,
                                                 Random& random);

  /// t is Σ weights[i]·z_i. The functions that make an algebra fill in the z_i.
  UnivariateAlgebra(const PrimeField& field, const Univariate& chi, Words weights);

  /// The algebra of the roots at which x is not 0, or null if there is none.
  std::unique_ptr<UnivariateAlgebra> without_roots(const Element& x) const;

  /// An element that generates all those whose product with x is 0.
  Element annihilator(const Element& x) const;

  /// The values of a functional on so many powers of t.
  Words on_powers(Words functional, std::size_t count) const;

  Element one() const override;
  Element multiply(const Element& x, const Element& y) const override;
  std::optional<Element> inverse(const Element& x) const override;
  std::optional<std::vector<Element>> inverses(std::vector<Element> elements) const override;
  Matrix<PrimeField> matrix(const Element& x) const override;
  Element trace() const override;
  bool is_generated_by_variables() const override;
  Word norm(const Element& x) const override { return resultant(chi_, Univariate(field(), x)); }
  Words characteristic_polynomial(const Element& x) const override;
  Element weighted(const Element& functional, const Element& x) const override;

private:
  Element times_own_variable(const Element& x, std::size_t variable) const override;

  /// A functional ℓ and the element N correspond when Σ ℓ(t^k)/t^(k+1) = N/χ. Multiplying N by x
  /// then weights ℓ with x.
  Element numerator_of(const Words& functional) const;
  Words functional_of(Element element) const;

  /// The first terms of x over the reversed χ.
  Words times_inverse_series(View<PrimeField> x, std::size_t count) const;

  /// For a large dimension d, the transforms of length 2d and d, with the factors that recur.
  struct Transforms {
    CyclicProducts whole;
    CyclicProducts wrapped;
    CyclicProducts::Spectrum reversed;
    CyclicProducts::Spectrum reversed_inverse;
    CyclicProducts::Spectrum chi;
  };

  std::optional<Transforms> transforms_;
  Univariate chi_;
  Words weights_;
  Words coefficients_;
  Words reversed_;
  Words reversed_inverse_;
  std::vector<Element> variables_;
};

} // namespace pushforward
