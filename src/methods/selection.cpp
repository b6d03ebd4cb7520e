// A form of degree p in m parameters has C(m, p) coefficients, each a p×p minor of the velocities.
// Laplace's expansion writes each as a sum of products of two minors of half the size. Far fewer of
// those exist, so they are computed once and shared. The plan depends on no point, and minors.cpp
// runs it.
#include "methods/selection.hpp"

#include <algorithm>
#include <set>

#include "support/limits.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

using Index = MinorPlan::Index;

/// One list of a minor's indices is taken in order, and the signed sum runs over the other. For
/// commuting entries the rows are taken in order, since few sets of rows occur. The derivatives of
/// companion matrices do not commute, and §4 multiplies them in the order of the columns.
class Planner {
public:
  Planner(const CompiledJob& compiled, MinorPlan& plan)
      : compiled_(compiled), plan_(plan), by_columns_(compiled.job().method == Method::derivative) {
    plan_.minors.emplace_back();
    for (const std::vector<FormTerm>& form : compiled.forms()) {
      first_term_.push_back(static_cast<Index>(plan_.terms.size()));
      for (const FormTerm& term : form) {
        plan_.terms.push_back(&term);
      }
    }
  }

  void add(const CoefficientIndex& index) {
    poll_interrupt();
    const std::vector<FormTerm>& form = compiled_.forms()[index.item];
    // More tangent vectors than parameters are dependent, and every form is 0 on them.
    const bool vanishes = index.columns.size() > compiled_.varying().size();
    for (Index k = 0; !vanishes && k < form.size(); ++k) {
      const Subset& rows = form[k].rows;
      add_term(first_term_[index.item] + k, by_columns_ ? index.columns : rows,
               by_columns_ ? rows : index.columns);
    }
    plan_.ends.push_back(plan_.pairings.size());
    check_evaluation_size(static_cast<double>(plan_.pairings.size() * sizeof(MinorPlan::Pairing)),
                          "the expansion of the minors");
  }

  Subset columns() const { return {columns_.begin(), columns_.end()}; }

private:
  static constexpr Index vanishing = UINT32_MAX;

  void add_term(Index term, const Subset& ordered, const Subset& summed) {
    const std::size_t size = ordered.size() / 2;
    const Subset head(ordered.data(), ordered.data() + size);
    const Subset tail(ordered.data() + size, ordered.data() + ordered.size());
    for_each_subset(summed.size(), size, [&](const Subset& places) {
      Subset left;
      Subset right;
      std::size_t inversions = 0;
      for (std::size_t i = 0; i < summed.size(); ++i) {
        const bool goes_left = left.size() < size && places[left.size()] == i;
        inversions += goes_left ? right.size() : 0;
        (goes_left ? left : right).push_back(summed[i]);
      }
      const Index second = minor(tail, right);
      const Index first = second == vanishing ? vanishing : minor(head, left);
      if (first != vanishing) {
        const auto [half, is_new] =
            halves_.try_emplace((std::uint64_t{term} << 32) | first, plan_.halves.size());
        if (is_new) {
          plan_.halves.push_back({term, first});
        }
        plan_.pairings.push_back({half->second, second, inversions % 2 == 1});
      }
    });
  }

  /// The row of a parameter is its own differential, which is 0 on the other parameters.
  bool is_zero_entry(Index row, Index column) const {
    return row >= compiled_.variables() && column < compiled_.varying().size() &&
           row != compiled_.variables() + column;
  }

  Index minor(const Subset& ordered, const Subset& summed) {
    if (ordered.empty()) {
      return 0;
    }
    Subset key = ordered;
    key.insert(key.end(), summed.begin(), summed.end());
    if (const auto found = known_.find(key); found != known_.end()) {
      return found->second;
    }
    poll_interrupt();
    const Subset tail(ordered.begin() + 1, ordered.end());
    std::vector<MinorPlan::Step> steps;
    for (std::size_t i = 0; i < summed.size(); ++i) {
      const Index row = by_columns_ ? summed[i] : ordered[0];
      const Index column = by_columns_ ? ordered[0] : summed[i];
      Subset others = summed;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      const Index rest = is_zero_entry(row, column) ? vanishing : minor(tail, others);
      if (rest != vanishing) {
        steps.push_back({i % 2 == 1, row, column, rest});
        if (row < compiled_.variables()) {
          columns_.insert(column);
        }
      }
    }
    const Index index = steps.empty() ? vanishing : static_cast<Index>(plan_.minors.size());
    if (!steps.empty()) {
      plan_.minors.push_back(std::move(steps));
    }
    constexpr double bytes_for_each = 400;
    check_evaluation_size(bytes_for_each * static_cast<double>(known_.size()),
                          "the expansion of the minors");
    return known_[key] = index;
  }

  const CompiledJob& compiled_;
  MinorPlan& plan_;
  bool by_columns_;
  std::vector<Index> first_term_;
  ExponentsMap<Index> known_;
  std::unordered_map<std::uint64_t, Index> halves_;
  std::set<Index> columns_;
};

Subset columns_of(const std::vector<CoefficientIndex>& indices) {
  std::set<Index> columns;
  for (const CoefficientIndex& index : indices) {
    columns.insert(index.columns.begin(), index.columns.end());
  }
  return {columns.begin(), columns.end()};
}

/// Compares rough counts of products in the quotient.
bool elimination_pays(const CompiledJob& compiled, const std::vector<CoefficientIndex>& indices,
                      std::size_t columns) {
  constexpr std::size_t bits = 64;
  if (compiled.job().method == Method::derivative || columns > bits) {
    return false;
  }
  std::vector<double> counts(compiled.forms().size());
  std::map<Index, std::size_t> uses;
  for (const CoefficientIndex& index : indices) {
    ++counts[index.item];
    for (const Index column : index.columns) {
      ++uses[column];
    }
  }
  const auto common = static_cast<std::size_t>(std::ranges::count_if(
      uses, [&](const auto& entry) { return entry.second == indices.size(); }));
  double expansion = 0;
  double elimination = 0;
  for (std::size_t item = 0; item < counts.size(); ++item) {
    const std::size_t degree = compiled.degree(item);
    if (counts[item] == 0 || degree > columns) {
      continue;
    }
    const auto p = static_cast<double>(degree);
    const auto terms = static_cast<double>(compiled.forms()[item].size());
    const double splits = counts[item] * binomial(degree, degree / 2);
    const double halves = std::min(splits, binomial(columns, degree / 2));
    expansion += terms * (splits / tuning::dots_in_product + halves) + halves * p;
    const auto rest = static_cast<double>(std::min(degree - common, columns - degree));
    const double minors =
        std::min(counts[item] * std::exp2(rest), binomial(columns - common, degree - common));
    elimination +=
        terms * (p * (p * (static_cast<double>(columns) - p / 2) + tuning::products_in_inverse) +
                 minors * rest / 2);
  }
  return elimination < expansion;
}

void plan_elimination(const CompiledJob& compiled, const std::vector<CoefficientIndex>& indices,
                      const Subset& columns, MinorPlan& plan) {
  plan.columns = columns;
  plan.eliminated.resize(compiled.forms().size());
  for (Index k = 0; k < indices.size(); ++k) {
    std::uint64_t mask = 0;
    for (const Index column : indices[k].columns) {
      mask |= std::uint64_t{1} << (std::ranges::lower_bound(columns, column) - columns.begin());
    }
    plan.eliminated[indices[k].item].push_back({k, mask});
  }
}

} // namespace

Symbols differentials_of(const CompiledJob& compiled, const CoefficientIndex& index) {
  Symbols differentials;
  for (const std::uint32_t column : index.columns) {
    differentials.push_back(compiled.varying()[column]);
  }
  return differentials;
}

std::vector<CoefficientIndex> all_indices(const CompiledJob& compiled, std::size_t roots) {
  std::vector<CoefficientIndex> all;
  const std::size_t items = compiled.items(roots);
  const std::size_t columns = compiled.varying().size();
  for (std::uint32_t item = 0; item < items; ++item) {
    const std::size_t degree = compiled.degree(item);
    check_coefficient_count(static_cast<double>(all.size()) + binomial(columns, degree));
    for_each_subset(columns, degree, [&](const Subset& subset) { all.push_back({item, subset}); });
  }
  return all;
}

Selection::Selection(const CompiledJob& compiled, std::vector<CoefficientIndex> indices,
                     bool on_words)
    : indices_(std::move(indices)) {
  if (compiled.job().quantity != Quantity::pushforward) {
    return;
  }
  Planner planner(compiled, plan_);
  const Subset columns = columns_of(indices_);
  if (on_words && elimination_pays(compiled, indices_, columns.size())) {
    plan_elimination(compiled, indices_, columns, plan_);
    return;
  }
  for (const CoefficientIndex& index : indices_) {
    planner.add(index);
  }
  plan_.columns = planner.columns();
}

} // namespace pushforward
