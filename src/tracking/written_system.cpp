#include "tracking/written_system.hpp"

#include <algorithm>

#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

/// It lies between 1 and 2, so that it changes no scale.
RationalFunction random_factor(Random& random) {
  constexpr long unit = 1L << 40;
  return {Ring(Constants(), {}), Rational(unit + static_cast<long>(random.below(unit))) / unit};
}

} // namespace

Symbols WrittenSystem::parameters() const {
  Symbols all;
  const auto note = [&](const RationalFunction& function) {
    std::ranges::copy(function.symbols(), std::back_inserter(all));
  };
  for (const auto* sums : {&equations, &selectors}) {
    for (const WrittenSum& sum : *sums) {
      std::ranges::for_each(sum, note, &Summand::function);
    }
  }
  std::ranges::for_each(avoided, note);
  all = sorted_set(std::move(all));
  std::erase_if(all, [&](const Symbol& symbol) { return contains(variables, symbol); });
  return all;
}

/// The equations of the lowest degrees are added to the others, so that no degree rises. By
/// Bertini's theorem, the further roots that this brings are simple.
WrittenSystem WrittenSystem::cut(std::size_t hyperplanes, Random& random) const {
  const std::size_t own = variables.size() - adjoined;
  WrittenSystem square = *this;
  std::vector<WrittenSum>& sums = square.equations;
  const auto numbers = sums.end() - static_cast<std::ptrdiff_t>(adjoined);
  const auto surplus = sums.begin() + static_cast<std::ptrdiff_t>(own - hyperplanes);
  if (surplus != numbers) {
    std::ranges::stable_sort(sums.begin(), numbers, std::greater(),
                             [&](const WrittenSum& sum) { return cleared_degree(sum, variables); });
  }
  for (const WrittenSum& extra : std::span(surplus, numbers)) {
    square.selectors.push_back(extra);
    for (WrittenSum& sum : std::span(sums.begin(), surplus)) {
      const RationalFunction factor = random_factor(random);
      for (const Summand& summand : extra) {
        sum.push_back({factor * summand.function});
      }
    }
  }
  std::vector planes(hyperplanes, WrittenSum());
  for (WrittenSum& plane : planes) {
    plane.push_back({random_factor(random)});
    for (const Symbol& variable : std::span(variables).first(own)) {
      const RationalFunction factor = random_factor(random);
      plane.push_back({factor * RationalFunction::symbol(factor.ring(), variable)});
    }
  }
  sums.insert(sums.erase(surplus, numbers), planes.begin(), planes.end());
  return square;
}

RationalFunction over_one_denominator(const WrittenSum& sum) {
  BalancedSum total(RationalFunction(Ring(Constants(), {}), 0));
  for (const Summand& summand : sum) {
    total.add(summand.function);
  }
  return total.total();
}

long cleared_degree(const WrittenSum& sum, const Symbols& variables) {
  FactorTable table;
  std::map<const void*, long> pole_degrees;
  long excess = std::numeric_limits<int>::min();
  for (const Summand& summand : sum) {
    long own = 0;
    for (const auto& [base, exponent] : summand.function.factors()) {
      own += exponent * degree_in(base, variables);
    }
    excess = std::max(excess, own);
    for (const auto& [pole, order] : table.factors_of(summand.function.denominator())) {
      long& degree = pole_degrees[pole.raw()];
      degree = std::max(degree, order * degree_in(pole, variables));
    }
  }
  for (const auto& entry : pole_degrees) {
    excess += entry.second;
  }
  return std::max(excess, 0L);
}

} // namespace pushforward
