#include "quotient/root_check.hpp"

#include "quotient/monomial_values.hpp"

namespace pushforward {

bool solves(const Algebra<PrimeField>& algebra, const Generators& generators,
            View<PrimeField> coefficients) {
  MonomialChain chain(generators.variables);
  MonomialValues<PrimeField> values(algebra, chain);
  const Word* coefficient = coefficients.data();
  for (const Monomials& support : generators.supports) {
    Combination<PrimeField> sum(algebra.field());
    for (const Exponents& monomial : support) {
      sum.add(*coefficient++, values[chain.insert(monomial)]);
    }
    if (!is_zero(algebra.field(), sum.sum(algebra.dimension()))) {
      return false;
    }
  }
  return algebra.is_generated_by_variables();
}

} // namespace pushforward
