// A hash table with open addressing. The hash is linear in the exponents, so that of a product is a
// sum, and symbolic preprocessing finds most products without forming them.
#include "groebner/monomial_table.hpp"

#include <algorithm>

#include "support/random.hpp"

namespace pushforward {

MonomialTable::MonomialTable(std::size_t variables, std::optional<std::size_t> weightless)
    : variables_(variables), weightless_(weightless),
      packed_below_(std::uint64_t{1} << std::min<std::size_t>(64 / variables, 31)),
      slots_(64, vacant), scratch_(variables) {
  for (std::size_t i = 0; i < variables; ++i) {
    weights_.push_back(Digest().add(i).value());
  }
}

std::uint64_t MonomialTable::hash_of_scratch() const {
  std::uint64_t hash = 0;
  for (std::size_t i = 0; i < variables_; ++i) {
    hash += weights_[i] * scratch_[i];
  }
  return hash;
}

MonomialTable::Id MonomialTable::intern(std::uint64_t hash) {
  std::size_t slot = slot_of(hash);
  for (; slots_[slot] != vacant; slot = next_slot(slot)) {
    const Id id = slots_[slot];
    if (facts_[id].hash == hash &&
        std::equal(scratch_.begin(), scratch_.end(), exponents(id).begin())) {
      return id;
    }
  }
  Facts facts{hash, 0, 0, 0};
  const std::size_t bits = std::max<std::size_t>(64 / variables_, 1);
  for (std::size_t i = 0; i < variables_; ++i) {
    facts.degree += scratch_[i];
    facts.packed = facts.packed * packed_below_ + scratch_[i];
    for (std::size_t bit = 0; bit < std::min<std::size_t>(bits, scratch_[i]); ++bit) {
      facts.mask |= std::uint64_t{1} << ((i * bits + bit) % 64);
    }
  }
  const auto id = static_cast<Id>(facts_.size());
  slots_[slot] = id;
  facts_.push_back(facts);
  exponents_.insert(exponents_.end(), scratch_.begin(), scratch_.end());
  if (4 * facts_.size() > slots_.size()) {
    grow();
  }
  return id;
}

void MonomialTable::grow() {
  slots_.assign(2 * slots_.size(), vacant);
  for (Id id = 0; id < facts_.size(); ++id) {
    std::size_t slot = slot_of(facts_[id].hash);
    while (slots_[slot] != vacant) {
      slot = next_slot(slot);
    }
    slots_[slot] = id;
  }
}

MonomialTable::Id MonomialTable::insert(const Exponents& monomial) {
  scratch_ = monomial;
  return intern(hash_of_scratch());
}

MonomialTable::Id MonomialTable::quotient(Id x, Id divisor) {
  std::ranges::transform(exponents(x), exponents(divisor), scratch_.begin(), std::minus<>());
  return intern(facts_[x].hash - facts_[divisor].hash);
}

MonomialTable::Id MonomialTable::lcm(Id x, Id y) {
  std::ranges::transform(exponents(x), exponents(y), scratch_.begin(),
                         [](Exponent first, Exponent second) { return std::max(first, second); });
  return intern(hash_of_scratch());
}

bool MonomialTable::less(Id x, Id y) const {
  if (degree(x) != degree(y)) {
    return degree(x) < degree(y);
  }
  for (std::size_t i = variables_; i-- > 0;) {
    if (exponents(x)[i] != exponents(y)[i] && i != weightless_) {
      return exponents(x)[i] > exponents(y)[i];
    }
  }
  return total_degree(x) < total_degree(y);
}

} // namespace pushforward
