#include "quotient/staircase.hpp"

#include <algorithm>
#include <numeric>

#include "support/error.hpp"
#include "support/limits.hpp"

namespace pushforward {

long total_degree(const Exponents& monomial) {
  return std::accumulate(monomial.begin(), monomial.end(), 0L);
}

bool divides(const Exponents& divisor, const Exponents& monomial) {
  return std::equal(divisor.begin(), divisor.end(), monomial.begin(), std::less_equal<>());
}

bool degrevlex_less(const Exponents& x, const Exponents& y) {
  const long difference = total_degree(x) - total_degree(y);
  return difference != 0 ? difference < 0
                         : std::lexicographical_compare(y.rbegin(), y.rend(), x.rbegin(), x.rend());
}

Staircase::Staircase(std::size_t variables, Monomials leading) : variables_(variables) {
  const auto is_standard = [&](const Exponents& monomial) {
    return std::ranges::none_of(leading_,
                                [&](const Exponents& lead) { return divides(lead, monomial); });
  };
  std::ranges::sort(leading, degrevlex_less);
  for (Exponents& lead : leading) {
    if (is_standard(lead)) {
      leading_.push_back(std::move(lead));
    }
  }
  if (is_standard(Exponents(variables))) {
    monomials_.emplace_back(variables);
  }
  // Raising only the variables up to the first that occurs reaches each monomial once.
  for (std::size_t next = 0; next < monomials_.size(); ++next) {
    for (std::size_t i = 0; i < variables; ++i) {
      Exponents raised = monomials_[next];
      const bool occurs = raised[i]++ > 0;
      if (is_standard(raised)) {
        monomials_.push_back(std::move(raised));
      }
      if (occurs) {
        break;
      }
    }
    if (monomials_.size() > limits::roots) {
      throw TooLarge("the system has more roots than the limit of ", limits::roots);
    }
  }
  std::sort(monomials_.rbegin(), monomials_.rend(), degrevlex_less);
  for (const Exponents& monomial : monomials_) {
    places_.emplace(monomial, places_.size());
  }
}

std::optional<std::size_t> Staircase::place(const Exponents& monomial) const {
  const auto found = places_.find(monomial);
  return found == places_.end() ? std::nullopt : std::optional(found->second);
}

Border::Border(Staircase staircase, Extent extent)
    : staircase_(std::move(staircase)), extent_(extent), products_(staircase_.variables()) {
  ExponentsMap<std::uint32_t> known;
  const auto times = [&](Exponents monomial, std::size_t variable) {
    ++monomial[variable];
    if (const std::optional<std::size_t> place = staircase_.place(monomial)) {
      return Place{true, static_cast<std::uint32_t>(*place)};
    }
    const auto [entry, is_new] = known.emplace(monomial, known.size());
    if (is_new) {
      monomials_.push_back(std::move(monomial));
    }
    return Place{false, entry->second};
  };
  const std::size_t count = staircase_.variables();
  for (std::size_t i = 0; i < count && staircase_.size() > 0; ++i) {
    variables_.push_back(times(Exponents(count), i));
    if (is_complete() || i + 1 == count) {
      for (const Exponents& monomial : staircase_.monomials()) {
        products_[i].push_back(times(monomial, i));
      }
    }
  }
  check_evaluation_size(4.0 * static_cast<double>(monomials_.size() * staircase_.size()),
                        "the companion matrices");
}

} // namespace pushforward
