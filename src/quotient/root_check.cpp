#include "quotient/root_check.hpp"

#include <algorithm>

#include "quotient/monomial_values.hpp"

namespace pushforward {

std::vector<Words> values_in(const Algebra<PrimeField>& algebra, const Generators& polynomials,
                             View<PrimeField> coefficients) {
  MonomialChain chain(polynomials.variables);
  MonomialValues<PrimeField> values(algebra, chain);
  const Word* coefficient = coefficients.data();
  std::vector<Words> result;
  for (const Monomials& support : polynomials.supports) {
    Combination<PrimeField> sum(algebra.field());
    for (const Exponents& monomial : support) {
      sum.add(*coefficient++, values[chain.insert(monomial)]);
    }
    result.push_back(sum.sum(algebra.dimension()));
  }
  return result;
}

bool solves(const Algebra<PrimeField>& algebra, const Generators& generators,
            View<PrimeField> coefficients) {
  return std::ranges::all_of(values_in(algebra, generators, coefficients),
                             [&](const Words& value) { return is_zero(algebra.field(), value); }) &&
         algebra.is_generated_by_variables();
}

} // namespace pushforward
