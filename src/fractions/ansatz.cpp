// Each evaluation gives linear equations for the unknown constants, and equations are added until
// the rank stops growing. Further primes solve only for the terms that occurred at the first.
#include "fractions/ansatz.hpp"

#include <cmath>

namespace pushforward {

namespace {

/// The terms may be far from independent, so each batch asks for a quarter of the missing rank.
std::optional<Residues> solution(const Ansatz& ansatz, const std::vector<Subset>& terms,
                                 const PrimeField& field, std::vector<Words> known = {}) {
  const auto equations = [&](std::size_t missing) {
    return ansatz.equations(field, terms, missing / 4 + 1);
  };
  return solve_by_sampling(field, terms.size(), ansatz.outputs, equations, std::move(known));
}

/// From the solution modulo the first prime to the rational coefficients.
Combinations lifted(const Ansatz& ansatz, const Search& search, const std::vector<Subset>& terms,
                    Residues first) {
  Subset occurring = first_subset(terms.size());
  std::erase_if(occurring, [&](std::size_t term) {
    return std::ranges::all_of(first, [&](const Words& row) { return row[term] == 0; });
  });
  const std::vector<Subset> used = picked(terms, occurring);
  for (Words& row : first) {
    row = picked(row, occurring);
  }
  const auto residues = [&](const PrimeField& field) {
    std::optional<Residues> next = solution(ansatz, used, field);
    if (!next) {
      throw Unlucky("a sum has other terms modulo another prime");
    }
    return std::move(*next);
  };
  const auto agrees = [&](const PrimeField& field, const Residues& guess) {
    const Words equation = some_equations(
        [&](std::size_t /*missing*/) { return ansatz.equations(field, used, 1); }, 0)[0];
    const Word* side = &equation[used.size()];
    return std::ranges::all_of(
        guess, [&](const Words& row) { return field.dot(row, equation) == *side++; });
  };
  Combinations combinations;
  for (const std::vector<Rational>& numbers :
       lift(search.arrangement.field(), first, search.primes, {residues, agrees})) {
    combinations.emplace_back();
    for (std::size_t k = 0; k < used.size(); ++k) {
      if (!numbers[k].is_zero()) {
        combinations.back().emplace_back(used[k], numbers[k]);
      }
    }
  }
  return combinations;
}

} // namespace

/// The elimination holds a word and a half for each entry of its matrix, and a batch of equations
/// up to one more. All that may take half of the memory.
double most_terms_of_an_ansatz(BlackBox& box) {
  const double worthwhile = std::sqrt(box.operations());
  if (worthwhile <= tuning::terms_of_a_quick_ansatz) {
    return tuning::terms_of_a_quick_ansatz;
  }
  const double fitting = std::sqrt(box.memory() / 2 / (2.5 * sizeof(Word)));
  return std::clamp(fitting, tuning::terms_of_a_quick_ansatz, worthwhile);
}

std::optional<Combinations> solve_ansatz(const Ansatz& ansatz, const Search& search,
                                         const std::vector<Subset>& terms) {
  std::optional<Residues> first =
      solution(ansatz, terms, search.arrangement.field(),
               ansatz.known ? ansatz.known(terms) : std::vector<Words>());
  return first ? std::optional(lifted(ansatz, search, terms, std::move(*first))) : std::nullopt;
}

std::optional<Combinations> solve_ansatz(const Ansatz& ansatz, const Search& search,
                                         const Crossings& crossings) {
  const double most_terms = std::min(most_terms_of_an_ansatz(search.box), search.budget / 2);
  const std::optional<std::vector<Subset>> terms =
      crossings.cliques(search.poles.all(), ansatz.least, ansatz.most, most_terms);
  if (!terms) {
    return std::nullopt;
  }
  if (std::optional<Combinations> found = solve_ansatz(ansatz, search, *terms)) {
    return found;
  }
  const Crossings wider = crossings.with_hidden(search);
  return wider == crossings ? std::nullopt : solve_ansatz(ansatz, search, wider);
}

} // namespace pushforward
