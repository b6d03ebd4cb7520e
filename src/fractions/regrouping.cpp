// Over linear poles, partial fractions are unique and depend linearly on the function. So each F is
// decomposed by itself, which is cheap since it is small, and whatever cancels in the sum then
// cancels between numerators over one denominator.
#include "fractions/regrouping.hpp"

#include "fractions/decomposition.hpp"
#include "support/interrupt.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// A numerator, and the inverse of its denominator.
struct OverPoles {
  Polynomial numerator;
  RationalFunction poles;
};

std::vector<OverPoles> by_poles(std::span<const SeparatedProduct> products, const Ring& ring) {
  FactorTable table;
  Symbols symbols;
  for (const SeparatedProduct& product : products) {
    std::ranges::copy(product.fractions.symbols(), std::back_inserter(symbols));
    symbols = sorted_set(std::move(symbols));
  }
  const Ring small(ring.constants(), symbols);
  for (const SeparatedProduct& product : products) {
    for (const Expression& term : product.fractions.summands()) {
      table.factors_of(term.function().in(small).denominator());
    }
  }
  const std::vector<Polynomial> poles = table.all();
  const bool are_linear =
      std::ranges::all_of(poles, [](const Polynomial& pole) { return pole.total_degree() == 1; });
  Decomposition decomposition(nullptr, small, poles);
  std::vector<RationalFunction> denominators;
  std::vector<BalancedSum<Polynomial>> numerators;
  std::map<std::uint64_t, std::size_t> places;
  for (const SeparatedProduct& product : products) {
    poll_interrupt();
    std::vector<RationalFunction> terms;
    for (const Expression& term : product.fractions.summands()) {
      terms.push_back(term.function().in(small));
    }
    for (const RationalFunction& term : are_linear ? decomposition(terms) : terms) {
      RationalFunction below = term.denominator();
      below = below / below.unit();
      const auto [place, is_new] = places.try_emplace(below.digest_of_factors(), places.size());
      if (is_new) {
        denominators.push_back(below);
        numerators.emplace_back(Polynomial(ring, 0));
      }
      numerators[place->second].add(
          (term * denominators[place->second]).expanded().in(ring)*product.polynomial);
    }
  }
  std::vector<OverPoles> fractions;
  for (std::size_t k = 0; k < numerators.size(); ++k) {
    if (Polynomial numerator = numerators[k].total(); !numerator.is_zero()) {
      fractions.push_back({std::move(numerator), denominators[k].inverse().in(ring)});
    }
  }
  return fractions;
}

/// Adding the fractions in pairs would look for common factors at each step.
RationalFunction one_fraction(const std::vector<OverPoles>& fractions, const Ring& ring) {
  RationalFunction common(ring, 1);
  for (const OverPoles& fraction : fractions) {
    common = common * (common * fraction.poles).denominator();
  }
  BalancedSum<Polynomial> total(Polynomial(ring, 0));
  for (const auto& [numerator, poles] : fractions) {
    total.add(numerator * (common * poles).expanded());
  }
  return total.total() / common;
}

/// Returns nothing if it would write more symbols than the grouping by poles does.
std::optional<Expression> by_monomials(const std::vector<OverPoles>& fractions, const Ring& ring,
                                       const Symbols& symbols) {
  std::vector<std::size_t> slots;
  for (const Symbol& symbol : symbols) {
    slots.push_back(ring.slot(symbol).value());
  }
  std::map<Exponents, std::vector<OverPoles>> coefficients;
  long saved = 0;
  for (const auto& [numerator, poles] : fractions) {
    long in_poles = 0;
    for (const Factor& pole : poles.factors()) {
      in_poles += static_cast<long>(pole.base.size()) * pole.base.total_degree();
    }
    saved += in_poles;
    for (const auto& [monomial, part] : numerator.coefficients_in(slots)) {
      const long letters = std::ssize(monomial) - std::ranges::count(monomial, 0);
      std::vector<OverPoles>& own = coefficients[monomial];
      saved += letters * (static_cast<long>(part.size()) - (own.empty() ? 1 : 0)) - in_poles;
      own.push_back({part, poles});
    }
  }
  if (saved <= 0) {
    return std::nullopt;
  }
  std::vector<Expression> summands;
  for (const auto& [exponents, fractions_of_monomial] : coefficients) {
    Term monomial{1, Exponents(ring.slots())};
    for (std::size_t k = 0; k < slots.size(); ++k) {
      monomial.exponents[slots[k]] = exponents[k];
    }
    std::vector<Expression> terms;
    for (const auto& [numerator, poles] : fractions_of_monomial) {
      terms.emplace_back(numerator * poles);
    }
    summands.push_back(RationalFunction(Polynomial(ring, {&monomial, 1})) *
                       Expression::sum(ring.constants(), terms));
  }
  std::ranges::reverse(summands);
  return Expression::sum(ring.constants(), summands);
}

} // namespace

Expression regrouped(std::span<const SeparatedProduct> products, const Ring& ring,
                     const Symbols& symbols, Grouping grouping) {
  const std::vector<OverPoles> fractions = by_poles(products, ring);
  // A fraction that is too large is refused by whoever needs it, with the advice that suits.
  if (grouping == Grouping::one_fraction) {
    if (auto whole = unless<TooLarge>([&] { return one_fraction(fractions, ring); })) {
      return *whole;
    }
  }
  if (std::optional<Expression> sum =
          grouping == Grouping::shorter ? by_monomials(fractions, ring, symbols) : std::nullopt) {
    return std::move(*sum);
  }
  std::vector<Expression> summands;
  summands.reserve(fractions.size());
  for (const auto& [numerator, poles] : fractions) {
    summands.emplace_back(numerator * poles);
  }
  return Expression::sum(ring.constants(), summands);
}

} // namespace pushforward
