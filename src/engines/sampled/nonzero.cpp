// The sets of differentials that are part of some nonzero coefficient are closed under taking
// subsets. So they are grown level by level, and a set is tried only if all its subsets are alive.
// A level is one evaluation.
#include "engines/sampled/nonzero.hpp"

#include <algorithm>
#include <set>

#include "engines/sampled/confidence.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

using Values = std::map<CoefficientIndex, Word>;

bool is_worth_a_search(const CompiledJob& compiled, std::size_t roots, const PrimeField& field) {
  const std::size_t columns = compiled.varying().size();
  double count = 0;
  for (std::size_t item = 0, items = compiled.items(roots); item < items; ++item) {
    const std::size_t degree = compiled.degree(item);
    if (2 * degree > columns + 1) { // The smaller sets would outnumber the coefficients.
      return false;
    }
    count += degree > 1 ? binomial(columns, degree) : 0;
  }
  return count > tuning::few_coefficients && field.prime() >= limits::least_prime_to_sample;
}

std::vector<CoefficientIndex> random_indices(const CompiledJob& compiled, std::uint32_t item,
                                             std::size_t count, Random& random) {
  std::set<CoefficientIndex> drawn;
  while (drawn.size() < count) {
    std::set<std::uint32_t> columns;
    while (columns.size() < compiled.degree(item)) {
      columns.insert(static_cast<std::uint32_t>(random.below(compiled.varying().size())));
    }
    drawn.insert({item, {columns.begin(), columns.end()}});
  }
  return {drawn.begin(), drawn.end()};
}

/// The sets with one more column all of whose subsets are alive.
std::vector<CoefficientIndex> candidates(const Values& alive, std::size_t columns) {
  std::vector<CoefficientIndex> result;
  for (const auto& entry : alive) {
    poll_interrupt();
    const CoefficientIndex& known = entry.first;
    for (std::uint32_t next = known.columns.empty() ? 0 : known.columns.back() + 1; next < columns;
         ++next) {
      CoefficientIndex larger = known;
      larger.columns.push_back(next);
      const auto rest_is_alive = [&](std::uint32_t column) {
        CoefficientIndex smaller = larger;
        std::erase(smaller.columns, column);
        return alive.contains(smaller);
      };
      if (std::ranges::all_of(known.columns, rest_is_alive)) {
        result.push_back(std::move(larger));
      }
    }
    check_coefficient_count(static_cast<double>(result.size()));
  }
  return result;
}

/// Each set of columns is filled up with random directions.
Values nonzero_values(Specialisation& specialisation, const std::vector<CoefficientIndex>& sets,
                      const PrimeField& field, const Point& point, Random& random) {
  const CompiledJob& compiled = specialisation.evaluator().compiled();
  std::vector<CoefficientIndex> filled;
  filled.reserve(sets.size());
  for (const CoefficientIndex& set : sets) {
    filled.push_back(contracted(compiled, set));
  }
  const Outputs outputs(compiled, std::move(filled), random.next());
  const Sample sample = specialisation.evaluate(outputs, field, {&point, 1})[0];
  const Words values = sample ? *sample : specialisation.evaluate_afresh(outputs, field, point);
  Values result;
  for (std::size_t k = 0; k < sets.size(); ++k) {
    if (values[k] != 0) {
      result.emplace_hint(result.end(), sets[k], values[k]);
    }
  }
  return result;
}

} // namespace

std::vector<std::uint32_t> nonzero_items(Specialisation& specialisation, std::size_t roots,
                                         const PrimeField& field, const Point& point,
                                         Random& random) {
  std::vector<CoefficientIndex> all;
  for (const std::uint32_t item :
       first_subset(specialisation.evaluator().compiled().items(roots))) {
    all.push_back({item, {}});
  }
  std::vector<std::uint32_t> items;
  for (const auto& entry : nonzero_values(specialisation, all, field, point, random)) {
    items.push_back(entry.first.item);
  }
  return items;
}

NonzeroCoefficients find_nonzero(Specialisation& specialisation, std::size_t roots,
                                 const PrimeField& field, const Point& point, Random& random) {
  const CompiledJob& compiled = specialisation.evaluator().compiled();
  const auto nonzero_among = [&](const std::vector<CoefficientIndex>& sets) {
    return nonzero_values(specialisation, sets, field, point, random);
  };
  if (!is_worth_a_search(compiled, roots, field)) {
    return {nonzero_among(all_indices(compiled, roots)), true};
  }
  for (std::uint32_t item = 0; item < compiled.items(roots); ++item) {
    // A dense form would take long to grow past the limit, so a few random coefficients tell first.
    const double count = binomial(compiled.varying().size(), compiled.degree(item));
    if (count > limits::coefficients &&
        nonzero_among(random_indices(compiled, item, tuning::coefficients_to_draw, random))
                .size() == tuning::coefficients_to_draw) {
      check_coefficient_count(count);
    }
  }
  NonzeroCoefficients found{{}, false};
  std::vector<CoefficientIndex> sets;
  for (std::uint32_t item = 0; item < compiled.items(roots); ++item) {
    sets.push_back({item, {}});
  }
  while (!sets.empty()) {
    Values alive = nonzero_among(sets);
    for (auto entry = alive.begin(); entry != alive.end();) {
      const auto current = entry++;
      if (current->first.columns.size() == compiled.degree(current->first.item)) {
        found.values.insert(alive.extract(current));
      }
    }
    sets = candidates(alive, compiled.varying().size());
  }
  return found;
}

} // namespace pushforward
