// Gebauer and Möller, "On an installation of Buchberger's algorithm" (1988). A pair is needless if
// its leading monomials are coprime, or if a third divides their least common multiple and its own
// pairs with the two are dealt with.
#include "groebner/pair_queue.hpp"

#include <algorithm>

#include "support/interrupt.hpp"

namespace pushforward {

void PairQueue::add(Id lead) {
  poll_interrupt();
  std::erase_if(pairs_, [&](const Pair& pair) {
    return table_.divides(lead, pair.lcm) && table_.lcm(lead, leads_[pair.first]) != pair.lcm &&
           table_.lcm(lead, leads_[pair.second]) != pair.lcm;
  });
  const auto is_coprime = [&](const Pair& pair) {
    return table_.total_degree(pair.lcm) ==
           table_.total_degree(lead) + table_.total_degree(leads_[pair.first]);
  };
  std::vector<Pair> candidates;
  for (const std::size_t element : minimal_) {
    candidates.push_back({element, leads_.size(), table_.lcm(lead, leads_[element])});
  }
  // In this order a pair comes after all that make it needless.
  std::ranges::stable_sort(candidates, [&](const Pair& x, const Pair& y) {
    return std::pair(table_.total_degree(x.lcm), !is_coprime(x)) <
           std::pair(table_.total_degree(y.lcm), !is_coprime(y));
  });
  std::vector<Id> covered;
  for (const Pair& pair : candidates) {
    if (std::ranges::none_of(covered, [&](Id lcm) { return table_.divides(lcm, pair.lcm); })) {
      covered.push_back(pair.lcm);
      if (!is_coprime(pair)) {
        pairs_.push_back(pair);
      }
    }
  }
  std::erase_if(minimal_,
                [&](std::size_t element) { return table_.divides(lead, leads_[element]); });
  minimal_.push_back(leads_.size());
  leads_.push_back(lead);
}

std::uint32_t PairQueue::least_degree() const {
  std::uint32_t least = UINT32_MAX;
  for (const Pair& pair : pairs_) {
    least = std::min(least, table_.degree(pair.lcm));
  }
  return least;
}

std::vector<PairQueue::Pair> PairQueue::take(std::uint32_t degree) {
  const auto taken = std::stable_partition(pairs_.begin(), pairs_.end(), [&](const Pair& pair) {
    return table_.degree(pair.lcm) > degree;
  });
  std::vector<Pair> result(taken, pairs_.end());
  pairs_.erase(taken, pairs_.end());
  return result;
}

} // namespace pushforward
