#include "symbolic/factor_table.hpp"

#include <algorithm>

#include "symbolic/text.hpp"

namespace pushforward {

void sort_for_reading(std::vector<Factor>& factors) {
  if (factors.size() < 2) {
    return;
  }
  std::multimap<std::pair<std::size_t, Symbol>, Factor> sorted;
  for (const Factor& factor : factors) {
    sorted.emplace(std::pair(factor.base.size(), Symbol(plain_text(factor.base))), factor);
  }
  std::ranges::transform(sorted, factors.begin(), [](const auto& entry) { return entry.second; });
}

const FactorTable::Entry* FactorTable::find(const Polynomial& base) const {
  const auto [begin, end] = entries_.equal_range(base.digest());
  const auto found = std::find_if(
      begin, end, [&](const auto& entry) { return same_by_name(entry.second.base, base); });
  return found == end ? nullptr : &found->second;
}

const std::vector<Factor>& FactorTable::factors_of(const Polynomial& base) {
  if (const Entry* known = find(base)) {
    return known->factors;
  }
  std::vector<Factor> factors = base.irreducible_factors();
  for (Factor& factor : factors) {
    if (const Entry* known = find(factor.base)) {
      factor.base = known->factors[0].base;
    } else {
      irreducibles_.push_back({factor.base, 1});
      entries_.emplace(factor.base.digest(), Entry{factor.base, {irreducibles_.back()}});
    }
  }
  const Entry* known = find(base);
  return (known != nullptr ? *known : entries_.emplace(base.digest(), Entry{base, factors})->second)
      .factors;
}

std::vector<Factor> FactorTable::factors_of(const RationalFunction& function) {
  std::vector<Factor> all;
  for (const Factor& held : function.factors()) {
    for (const Factor& factor : factors_of(held.base)) {
      auto same = std::ranges::find_if(
          all, [&](const Factor& other) { return other.base.raw() == factor.base.raw(); });
      if (same == all.end()) {
        same = all.insert(same, {factor.base, 0});
      }
      same->exponent += factor.exponent * held.exponent;
    }
  }
  sort_for_reading(all);
  return all;
}

RationalFunction FactorTable::factored(const RationalFunction& function) {
  RationalFunction product = function.unit();
  for (const auto& [base, exponent] : factors_of(function)) {
    product = std::move(product) * RationalFunction(base).power(exponent);
  }
  return product;
}

std::vector<Polynomial> FactorTable::all() const {
  std::vector<Factor> sorted = irreducibles_;
  sort_for_reading(sorted);
  std::vector<Polynomial> bases;
  bases.reserve(sorted.size());
  for (const Factor& factor : sorted) {
    bases.push_back(factor.base);
  }
  return bases;
}

} // namespace pushforward
