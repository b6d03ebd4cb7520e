// Each evaluation is one linear equation for the unknown constants, and they are added until the
// rank stops growing. Further primes solve only for the terms that occurred at the first.
#include "fractions/ansatz.hpp"

#include "linear/matrix.hpp"
#include "reconstruct/lifting.hpp"

namespace pushforward {

namespace {

/// A row for each term, and a column for each output.
std::optional<Matrix<PrimeField>> solution(const Ansatz& ansatz, const PrimeField& field) {
  const std::size_t unknowns = ansatz.terms.size();
  Echelon<PrimeField> echelon(field);
  const auto is_consistent = [&] {
    return echelon.pivots().empty() || echelon.pivots().back() < unknowns;
  };
  const auto gain_from = [&](const std::vector<Words>& equations) {
    const std::size_t before = echelon.pivots().size();
    for (std::size_t k = 0; k < equations.size() && is_consistent(); ++k) {
      echelon.offer(equations[k]);
    }
    return echelon.pivots().size() - before;
  };
  gain_from(ansatz.known);
  // The terms may be dependent, so the end has come when new points bring no new equation.
  for (bool all_gained = true; is_consistent();) {
    const std::size_t count = all_gained ? (unknowns - echelon.pivots().size()) / 4 + 1 : 1;
    const std::vector<Words> equations = ansatz.equations(field, ansatz.terms, count);
    const std::size_t gain = gain_from(equations);
    if (gain == 0) {
      Matrix<PrimeField> coefficients(field, unknowns, ansatz.outputs);
      const std::vector<Words> rows = echelon.reduced_rows();
      for (std::size_t k = 0; k < rows.size(); ++k) {
        coefficients.set_row(echelon.pivots()[k], std::span(rows[k]).subspan(unknowns));
      }
      return coefficients;
    }
    all_gained = gain == equations.size();
  }
  return std::nullopt;
}

bool satisfies(const PrimeField& field, const Words& equation,
               const Matrix<PrimeField>& coefficients) {
  return row_times(field, equation, coefficients) ==
         Words(equation.end() - static_cast<std::ptrdiff_t>(coefficients.columns()),
               equation.end());
}

} // namespace

std::optional<Combinations> solve_ansatz(const Ansatz& ansatz, const PrimeField& field,
                                         Primes& primes) {
  const std::optional<Matrix<PrimeField>> first = solution(ansatz, field);
  if (!first) {
    return std::nullopt;
  }
  Ansatz used{{}, ansatz.outputs, ansatz.equations, {}};
  Words residues;
  for (std::size_t k = 0; k < ansatz.terms.size(); ++k) {
    if (!is_zero(field, first->row(k))) {
      used.terms.push_back(ansatz.terms[k]);
      residues.insert(residues.end(), first->row(k).begin(), first->row(k).end());
    }
  }
  Lifting lifting;
  lifting.residues = [&](const PrimeField& other) {
    std::optional<Matrix<PrimeField>> next = solution(used, other);
    if (!next) {
      throw Unlucky("a combination has other terms modulo another prime");
    }
    return std::move(next->entries());
  };
  lifting.agrees = [&](const PrimeField& other, const Words& guess) {
    return satisfies(other, used.equations(other, used.terms, 1)[0],
                     {used.terms.size(), used.outputs, guess});
  };
  const std::vector<Rational> numbers = lift(field, residues, primes, lifting);
  Combinations combinations(used.outputs);
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    if (!numbers[k].is_zero()) {
      combinations[k % used.outputs].emplace_back(used.terms[k / used.outputs], numbers[k]);
    }
  }
  return combinations;
}

} // namespace pushforward
