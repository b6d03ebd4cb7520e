// Rouillier's rational univariate representation, from sums over the roots. If the linear form l
// takes another value at each distinct root ξ, then S_v = Σ m_ξ v(ξ)/(t − l(ξ)) has the residue m_ξ
// v(ξ) at t = l(ξ). So a coordinate v is S_v/S_1 there. Each sum is a job with the further
// parameter t.
#include <cmath>

#include "engines/dispatch/numbers_as_symbols.hpp"
#include "forms/expansion.hpp"
#include "runner/root_finder.hpp"
#include "support/luck.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

namespace {

/// No ring is likely to have this name, and a checkpoint can store it.
const Symbol inner_symbol("@root");

long degree_in_t(const RationalFunction& polynomial) {
  const Polynomial numerator = polynomial.numerator().expanded();
  const std::optional<std::size_t> slot = numerator.ring().slot(inner_symbol);
  return slot ? numerator.degrees()[*slot] : 0;
}

/// Polynomials in t over the system's field, with its algebraic numbers.
class PolynomialsInT {
public:
  explicit PolynomialsInT(const System& system) : numbers_(system.algebraic) {}

  RationalFunction reduced(const RationalFunction& function) const {
    return numbers_.empty() ? function : expanded_function(at_numbers(function, numbers_), "");
  }

  /// The monic polynomial with each root once.
  RationalFunction squarefree(const RationalFunction& polynomial) const {
    RationalFunction common = polynomial;
    RationalFunction other = polynomial.derivative(inner_symbol);
    if (numbers_.empty()) { // The denominator of χ′/χ has each root once.
      return monic((other / polynomial).denominator());
    }
    while (!other.is_zero()) {
      common = std::exchange(other, remainder(common, monic(other)));
    }
    return monic(reduced(polynomial / common));
  }

private:
  static RationalFunction leading(const RationalFunction& polynomial) {
    const Polynomial numerator = polynomial.numerator().expanded();
    const std::optional<std::size_t> slot = numerator.ring().slot(inner_symbol);
    return slot ? numerator.coefficients_in({&*slot, 1}).rbegin()->second / polynomial.denominator()
                : polynomial;
  }

  RationalFunction monic(const RationalFunction& polynomial) const {
    return reduced(polynomial / leading(polynomial));
  }

  RationalFunction remainder(RationalFunction dividend, const RationalFunction& divisor) const {
    const RationalFunction t = RationalFunction::symbol(divisor.ring(), inner_symbol);
    while (!dividend.is_zero() && degree_in_t(dividend) >= degree_in_t(divisor)) {
      dividend = reduced(dividend - leading(dividend) * divisor *
                                        t.power(degree_in_t(dividend) - degree_in_t(divisor)));
    }
    return dividend;
  }

  const Substitution& numbers_;
};

/// The last variable plus the multiples k, k², … of those before it.
RationalFunction linear_form(const System& system, const Rational& k) {
  const Ring ring(system.constants, {});
  RationalFunction form(ring, 0);
  for (const Symbol& variable : system.variables) {
    form = form * RationalFunction(ring, k) + RationalFunction::symbol(ring, variable);
  }
  return form;
}

} // namespace

/// A form separates the roots if its polynomial is squarefree. With multiple roots that never
/// happens, and random forms show how many roots are distinct: of the forms for k, at most n·d²/2
/// fail.
Parametrisation RootFinder::separating(const System& system) {
  const PolynomialsInT polynomials(system);
  const RationalFunction t = RationalFunction::symbol(Ring(system.constants, {}), inner_symbol);
  const auto by_form = [&](const Rational& k) {
    const RationalFunction linear = linear_form(system, k);
    const std::vector<RationalFunction> coefficients =
        run(system, Quantity::characteristic_polynomial, {linear});
    RationalFunction whole = t.power(0);
    for (std::size_t power = coefficients.size(); power-- > 0;) {
      whole = whole * t + coefficients[power];
    }
    return Parametrisation{inner_symbol, whole, polynomials.squarefree(whole), {}, linear};
  };
  Parametrisation best = by_form(0);
  const long roots = degree_in_t(best.characteristic);
  const auto distinct = [](const Parametrisation& found) { return degree_in_t(found.squarefree); };
  const double failing = static_cast<double>(system.variables.size() - 1) * std::pow(roots, 2) / 2;
  const Word prime = system.constants.characteristic();
  if (prime != 0 && prime <= std::max(4 * failing, static_cast<double>(roots))) {
    throw Error("the field ", system.constants.name(), " is too small to tell ", roots,
                " roots apart by a linear form");
  }
  long most = failing == 0 ? distinct(best) : roots;
  Random random(Digest().add(best.characteristic.digest_of_factors()).add(options_.seed).value());
  for (long k = 1; distinct(best) < most; ++k) {
    if (k == tuning::small_separating_forms) {
      const double choices = prime != 0 ? prime : 0x1p62;
      most = distinct(best);
      for (double bits = 0; bits < error_bits; bits += std::log2(choices / failing)) {
        most = std::max(most, distinct(by_form(static_cast<long>(random.next() >> 2))));
      }
    }
    if (distinct(best) < most) {
      const Parametrisation next = by_form(k % 2 == 0 ? -k / 2 - 1 : k / 2 + 1);
      best = distinct(next) > distinct(best) ? next : best;
    }
  }
  return best;
}

Parametrisation RootFinder::parametrisation_of(const System& system) {
  Parametrisation found = separating(system);
  const RationalFunction t = RationalFunction::symbol(Ring(system.constants, {}), inner_symbol);
  if (degree_in_t(found.squarefree) == 0) {
    found.coordinates.assign(system.variables.size(), RationalFunction(t.ring(), 0));
    return found;
  }
  // χ times such a sum is a polynomial. That for v = 1 is known, and the last variable follows from
  // l.
  System with_t = system;
  with_t.parameters.push_back(inner_symbol);
  std::vector<Expression> forms;
  for (const Symbol& variable : std::span(system.variables).first(system.variables.size() - 1)) {
    forms.emplace_back(RationalFunction::symbol(t.ring(), variable) / (t - found.linear));
  }
  const PolynomialsInT polynomials(system);
  const RationalFunction weights = polynomials.reduced(
      found.characteristic.derivative(inner_symbol) / found.characteristic * found.squarefree);
  Substitution others{{system.variables.back(), RationalFunction(t.ring(), 0)}};
  for (const RationalFunction& sum : forms.empty() ? std::vector<RationalFunction>()
                                                   : run(with_t, Quantity::pushforward, forms)) {
    found.coordinates.push_back(polynomials.reduced(sum * found.squarefree) / weights);
    others.emplace(system.variables[found.coordinates.size() - 1], found.coordinates.back());
  }
  found.coordinates.push_back(t - found.linear.substituted(others));
  return found;
}

Parametrisation RootFinder::parametrisation(const Symbol& t) {
  Parametrisation found = parametrisation_of(system_);
  if (t != inner_symbol && (contains(found.squarefree.symbols(), t) ||
                            system_.algebraic.contains(t) || system_.constants.is_generator(t) ||
                            std::ranges::any_of(found.coordinates, [&](const auto& coordinate) {
                              return contains(coordinate.symbols(), t);
                            }))) {
    throw Error("the roots depend on ", t.name(), ", so the parametrisation needs another symbol");
  }
  const Substitution renaming{
      {inner_symbol, RationalFunction::symbol(Ring(system_.constants, {}), t)}};
  for (RationalFunction& coordinate : found.coordinates) {
    coordinate = coordinate.substituted(renaming);
  }
  return {t, found.characteristic.substituted(renaming), found.squarefree.substituted(renaming),
          std::move(found.coordinates), found.linear};
}

} // namespace pushforward
