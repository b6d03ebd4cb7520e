// Linear systems whose equations come from random points.
#pragma once

#include "linear/matrix.hpp"
#include "support/tuning.hpp"

namespace pushforward {

/// Asks for equations until some come, since the evaluation may fail at all points of a batch.
template <class Equations> auto some_equations(const Equations& equations, std::size_t missing) {
  for (int tries = 0; tries < tuning::tries_for_a_point; ++tries) {
    if (auto rows = equations(tries == 0 ? missing : 0); !rows.empty()) {
      return rows;
    }
  }
  throw Unlucky("the evaluation fails at most points");
}

/// Solves a linear system that gets its equations from random points. An equation holds the factors
/// of the unknowns and then a right side for each output. `equations(missing)` draws new points,
/// and is told by how much the rank may still grow. Returns the unknowns for each output, or
/// nothing if there is no solution. Where there are many solutions, the later unknowns are 0.
template <class Field, class Equations>
std::optional<std::vector<Vector<Field>>>
solve_by_sampling(const Field& field, std::size_t unknowns, std::size_t outputs,
                  const Equations& equations, std::vector<Vector<Field>> rows = {}) {
  Echelon<Field> echelon(field);
  // The rank may stay below the count of unknowns, so the end comes when new points add nothing.
  for (bool are_new = false;; are_new = true) {
    const std::size_t before = echelon.pivots().size();
    for (const Vector<Field>& row : rows) {
      if (echelon.offer(row) && echelon.pivots().back() >= unknowns) {
        return std::nullopt;
      }
    }
    const std::size_t gain = echelon.pivots().size() - before;
    if (are_new && gain == 0) {
      break;
    }
    const bool may_be_done = are_new && gain < rows.size();
    rows = some_equations(equations, may_be_done ? 0 : unknowns - echelon.pivots().size());
  }
  std::vector solution(outputs, Vector<Field>(unknowns, field.zero()));
  for (std::size_t k = 0; const Vector<Field>& row : echelon.reduced_rows(unknowns)) {
    for (std::size_t output = 0; output < outputs; ++output) {
      solution[output][echelon.pivots()[k]] = row[output];
    }
    ++k;
  }
  return solution;
}

} // namespace pushforward
