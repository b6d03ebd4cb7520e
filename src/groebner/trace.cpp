// Traverso, "Gröbner trace algorithms" (1988). At all but special points an elimination takes the
// same steps, and most of its work goes into finding rows, and into rows that reduce to 0. A replay
// has only the useful rows, in their places. It checks that each pivot is where it was.
#include "groebner/trace.hpp"

#include <algorithm>

namespace pushforward {

Words GroebnerTrace::start_pool(View<PrimeField> coefficients) {
  Words pool{1};
  pool.insert(pool.end(), coefficients.begin(), coefficients.end());
  return pool;
}

bool GroebnerTrace::add_rule(const PrimeField& field, const Words& row,
                             const std::vector<std::uint32_t>& support, Words& pool) {
  std::size_t nonzero = 0;
  for (const std::uint32_t column : support) {
    pool.push_back(field.negate(row[column]));
    nonzero += row[column] != 0 ? 1 : 0;
  }
  return nonzero + std::ranges::count(row, 0) == row.size();
}

Matrix<PrimeField> GroebnerTrace::NormalForms::run(const PrimeField& field,
                                                   const Words& pool) const {
  const Matrix<PrimeField> reduced = reduction.run(field, pool, 0, reduction.targets.size());
  Matrix<PrimeField> result(field, reduced.rows(), roots);
  for (std::size_t i = 0; i < reduced.rows(); ++i) {
    for (std::size_t j = 0; j < reduced.columns(); ++j) {
      result(i, places[j]) = reduced(i, j);
    }
  }
  return result;
}

std::optional<Matrix<PrimeField>> GroebnerTrace::replay(const PrimeField& field,
                                                        View<PrimeField> coefficients) const {
  Words pool = start_pool(coefficients);
  for (const auto& [reduction, supports] : steps_) {
    const Matrix<PrimeField> reduced = reduction.run(field, pool, 0, supports.size());
    Echelon<PrimeField> echelon(field);
    for (std::size_t i = 0; i < supports.size(); ++i) {
      if (!echelon.offer(reduced.row(i)) || echelon.pivots()[i] != supports[i][0]) {
        return std::nullopt;
      }
    }
    const std::vector<Words> rows = echelon.reduced_rows();
    for (std::size_t i = 0; i < supports.size(); ++i) {
      if (!add_rule(field, rows[i], supports[i], pool)) {
        return std::nullopt;
      }
    }
  }
  return normal_forms_.run(field, pool);
}

} // namespace pushforward
