// Two moves rewrite a fraction, and each leads to denominators that come later in one fixed order.
//
// 1. Where a linear pole ℓ_j, or the constant 1, is a combination Σ c_i ℓ_i of later poles in the
//    denominator, the fraction is multiplied by Σ c_i ℓ_i/ℓ_j (Leinartas).
// 2. The numerator is written with the linear poles as coordinates, and what they divide cancels.
//    What is left is reduced modulo the curved poles, which are written alike. If those have no
//    common zero, nothing stays.
//
// The denominators that remain hold no broken circuit. With linear poles alone the result is
// therefore unique (Terao; Orlik and Terao). Where the curved poles of each denominator are a
// regular sequence, their only relations are Koszul's, and no fractions that remain can cancel.
#include "fractions/decomposition.hpp"

#include <algorithm>
#include <numeric>

#include "support/interrupt.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

template <class Key> bool holds(const Key& key, std::size_t pole) {
  return std::ranges::binary_search(key, pole, std::greater<>());
}

/// Takes one factor out, and says whether there was one.
template <class Key> bool cancel(Key& key, std::size_t pole) {
  const auto found = std::ranges::find(key, pole);
  if (found == key.end()) {
    return false;
  }
  key.erase(found);
  return true;
}

template <class Key> Key without(Key key, std::size_t pole) {
  cancel(key, pole);
  return key;
}

} // namespace

Decomposition::Decomposition(const Kernel* kernel, const Ring& ring,
                             const std::vector<Polynomial>& poles)
    : kernel_(kernel), plain_(ring),
      ring_(PoleCoordinates::ring_with_coordinates(ring, poles.size())) {
  PoleCoordinates all(ring_, ring.symbols().size());
  for (const Polynomial& pole : poles) {
    numbers_.emplace(table_.factors_of(pole)[0].base.raw(), poles_.size());
    poles_.push_back(pole.in(ring_));
    if (pole.total_degree() == 1 && are_independent_) {
      are_independent_ = all.offer(poles_.back());
    }
  }
}

void Decomposition::add(Key key, const Polynomial& numerator) {
  std::ranges::sort(key, std::greater<>());
  waiting_.try_emplace(std::move(key), Polynomial(ring_, 0)).first->second.add(numerator);
}

void Decomposition::add(const RationalFunction& term) {
  Key key;
  RationalFunction numerator = term;
  for (const auto& [base, exponent] : term.factors()) {
    if (exponent < 0) {
      numerator = numerator * RationalFunction(base).power(-exponent);
      for (const Factor& factor : table_.factors_of(base)) {
        key.insert(key.end(), -exponent * factor.exponent, numbers_.at(factor.base.raw()));
      }
    }
  }
  add(std::move(key), numerator.expanded().in(ring_));
}

/// Takes the linear poles of the key as coordinates, from the last to the first, and notes their
/// numbers. Stops at the first relation, and applies it.
bool Decomposition::apply_relation(const Key& key, const Polynomial& numerator,
                                   PoleCoordinates& coordinates, Key& taken) {
  for (std::size_t j = key.empty() ? 0 : key[0] + 1; j-- > 0;) {
    const bool is_held = holds(key, j);
    if (poles_[j].total_degree() > 1 || (!is_held && are_independent_)) {
      continue;
    }
    if (is_held && coordinates.offer(poles_[j])) {
      taken.push_back(j);
      continue;
    }
    const Polynomial combination = coordinates.rewritten(poles_[j]);
    if (coordinates.holds_old_symbols(combination)) {
      continue;
    }
    const std::map<Exponents, Polynomial> weights =
        combination.coefficients_in(coordinates.new_slots());
    const auto constant = weights.find(Exponents(taken.size()));
    Key target = key;
    Polynomial scale = numerator;
    if (constant == weights.end()) { // 1 = Σ c_i ℓ_i/ℓ_j
      target.push_back(j);
    } else if (is_held) { // 1 = (ℓ_j − Σ c_i ℓ_i)/c
      scale = -numerator * constant->second.constant_inverse();
      add(without(key, j), -scale);
    } else {
      continue;
    }
    for (const auto& [monomial, weight] : weights) {
      if (const auto one = std::ranges::find(monomial, 1); one != monomial.end()) {
        add(without(target, taken[one - monomial.begin()]), scale * weight);
      }
    }
    return true;
  }
  return false;
}

/// The multiples of the divisors to take away. They leave the normal form, unless its standard
/// basis may take too long; then each divisor takes what it can in turn.
std::vector<Polynomial> Decomposition::quotients(Polynomial dividend,
                                                 const std::vector<Polynomial>& divisors) const {
  std::vector<Polynomial> found;
  std::vector<long> degrees;
  Symbols symbols;
  for (const Polynomial& divisor : divisors) {
    auto [quotient, remainder] = dividend.divided_with_remainder(divisor.normalised());
    found.push_back(quotient * divisor.leading_constant().constant_inverse());
    dividend = std::move(remainder);
    degrees.push_back(divisor.total_degree());
    std::ranges::copy(RationalFunction(divisor).symbols(), std::back_inserter(symbols));
  }
  std::ranges::sort(degrees, std::greater<>());
  degrees.resize(std::min(degrees.size(), sorted_set(symbols).size()));
  const double bezout = std::accumulate(degrees.begin(), degrees.end(), 1.0, std::multiplies<>());
  if (kernel_ != nullptr && divisors.size() > 1 && !dividend.is_zero() &&
      bezout <= tuning::degree_of_poles_to_divide_by) {
    std::ranges::transform(found, kernel_->cofactors(dividend, divisors), found.begin(),
                           std::plus<>());
  }
  return found;
}

/// Returns the part of the numerator that stays over this denominator.
Polynomial Decomposition::reduce_numerator(const Key& key, const Polynomial& numerator,
                                           const PoleCoordinates& coordinates, const Key& taken) {
  const std::vector<std::size_t> slots = coordinates.new_slots();
  const auto on_the_poles = [&](const Polynomial& polynomial) {
    const std::map<Exponents, Polynomial> parts = polynomial.coefficients_in(slots);
    const auto found = parts.find(Exponents(slots.size()));
    return found == parts.end() ? Polynomial(ring_, 0) : found->second;
  };
  Polynomial rest = coordinates.rewritten(numerator);
  Key curved;
  std::vector<Polynomial> divisors;
  for (const std::size_t pole : key) {
    if (poles_[pole].total_degree() > 1 && !holds(curved, pole)) {
      if (Polynomial divisor = on_the_poles(coordinates.rewritten(poles_[pole]));
          !divisor.is_zero()) {
        curved.push_back(pole);
        divisors.push_back(std::move(divisor));
      }
    }
  }
  if (curved.empty() &&
      std::ranges::all_of(slots, [&](std::size_t slot) { return rest.degrees()[slot] <= 0; })) {
    return rest;
  }
  const std::vector<Polynomial> multiples = quotients(on_the_poles(rest), divisors);
  for (std::size_t k = 0; k < curved.size(); ++k) {
    add(without(key, curved[k]), multiples[k]);
    rest = rest - multiples[k] * coordinates.rewritten(poles_[curved[k]]);
  }
  Polynomial staying(ring_, 0);
  for (auto [powers, part] : rest.coefficients_in(slots)) {
    Exponents monomial = powers;
    Key lowered = key;
    for (std::size_t k = 0; k < monomial.size(); ++k) {
      while (monomial[k] > 0 && cancel(lowered, taken[k])) {
        --monomial[k];
      }
      part = part * poles_[taken[k]].power(monomial[k]);
    }
    if (lowered == key) {
      staying = part;
    } else {
      add(std::move(lowered), part);
    }
  }
  return staying;
}

std::vector<RationalFunction>
Decomposition::operator()(const std::vector<RationalFunction>& terms) {
  for (const RationalFunction& term : terms) {
    add(term);
  }
  std::vector<Polynomial> plain_poles;
  for (const Polynomial& pole : poles_) {
    plain_poles.push_back(pole.in(plain_));
  }
  std::vector<std::pair<Key, RationalFunction>> fractions;
  while (!waiting_.empty()) {
    poll_interrupt();
    const auto next = waiting_.extract(waiting_.begin());
    const Key& key = next.key();
    Polynomial numerator = next.mapped().total();
    PoleCoordinates coordinates(ring_, plain_.symbols().size());
    Key taken;
    if (numerator.is_zero() || apply_relation(key, numerator, coordinates, taken)) {
      continue;
    }
    RationalFunction fraction = reduce_numerator(key, numerator, coordinates, taken).in(plain_);
    for (auto pole = key.rbegin(); pole != key.rend() && !fraction.is_zero(); ++pole) {
      fraction = fraction / plain_poles[*pole];
    }
    if (!fraction.is_zero()) {
      fractions.emplace_back(Key(key.rbegin(), key.rend()), std::move(fraction));
    }
  }
  std::ranges::sort(fractions, [](const auto& x, const auto& y) {
    return x.first.size() != y.first.size() ? x.first.size() > y.first.size() : x.first < y.first;
  });
  std::vector<RationalFunction> result;
  result.reserve(fractions.size());
  for (auto& entry : fractions) {
    result.push_back(std::move(entry.second));
  }
  return result;
}

} // namespace pushforward
