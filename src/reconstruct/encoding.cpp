#include "reconstruct/encoding.hpp"

#include <numeric>

namespace pushforward {

std::vector<Encoding::Group> Encoding::split(const PrimeField& field, const DegreeBounds& bounds) {
  std::vector<Group> groups(1);
  std::uint64_t range = 1;
  for (std::size_t i = 0; i < bounds.each.size(); ++i) {
    const std::uint64_t digits = bounds.each[i] + 1;
    if (range * digits >= field.prime()) {
      groups.emplace_back();
      range = 1;
    }
    groups.back().push_back({i, static_cast<Word>(range)});
    range *= digits;
  }
  return groups;
}

std::size_t Encoding::groups_needed(const PrimeField& field, const DegreeBounds& bounds) {
  return split(field, bounds).size();
}

Encoding::Encoding(const PrimeField& field, DegreeBounds bounds, Random& random)
    : field_(field), bounds_(std::move(bounds)), groups_(split(field, bounds_)),
      logarithms_(nmod_discrete_log_pohlig_hellman_init, nmod_discrete_log_pohlig_hellman_clear),
      powers_(field.random_units(random, bounds_.each.size())) {
  nmod_discrete_log_pohlig_hellman_precompute_prime(logarithms_, field.prime());
  generator_ = static_cast<Word>(nmod_discrete_log_pohlig_hellman_primitive_root(logarithms_));
  for (const Digit& digit : groups_[0]) {
    powers_[digit.variable] = digit.weight;
  }
  for (const Word power : powers_) {
    ratio_.push_back(field.power(generator_, power));
  }
}

Point Encoding::marker(std::size_t group) const {
  Point point(ratio_.size(), 1);
  for (const Digit& digit : groups_[group]) {
    point[digit.variable] = field_.power(generator_, digit.weight);
  }
  return point;
}

std::optional<Exponents> Encoding::decode(const Words& values) {
  const std::uint64_t order = field_.prime() - 1;
  Exponents exponents(ratio_.size());
  for (std::size_t group = groups_.size(); group-- > 0;) {
    if (values[group] == 0) {
      return std::nullopt;
    }
    std::uint64_t number = nmod_discrete_log_pohlig_hellman_run(logarithms_, values[group]);
    for (std::size_t i = 0; group == 0 && i < exponents.size(); ++i) {
      number = (number + order - std::uint64_t{powers_[i]} * exponents[i] % order) % order;
    }
    for (const Digit& digit : groups_[group]) {
      const std::uint64_t base = bounds_.each[digit.variable] + 1;
      exponents[digit.variable] = static_cast<Exponent>(number % base);
      number /= base;
    }
    if (number != 0) {
      return std::nullopt;
    }
  }
  const bool fits = std::accumulate(exponents.begin(), exponents.end(), 0UL) <= bounds_.total;
  return fits ? std::optional(exponents) : std::nullopt;
}

} // namespace pushforward
