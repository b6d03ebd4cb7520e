#include "forms/contractions.hpp"

namespace pushforward {

namespace {

/// Gaussian elimination row by row, which can go back to any earlier row. A search takes up to
/// millions of small minors, for which this is quicker than `determinant` or FLINT's, since it
/// allocates nothing and inverts once for each minor.
class RowStack {
public:
  RowStack(const PrimeField& field, std::size_t size)
      : field_(field), rows_(field, size, size), levels_(size + 1) {}

  /// Sets the row at `depth`, and forgets those after it.
  void put(std::size_t depth, View<PrimeField> entries, const Subset& columns) {
    const std::span<Word> row = rows_.row(depth);
    std::ranges::transform(columns, row.begin(), [&](std::size_t j) { return entries[j]; });
    Level& level = levels_[depth + 1] = levels_[depth];
    for (std::size_t k = 0; k < depth && level.top != 0; ++k) {
      const std::size_t pivot = levels_[k + 1].pivot;
      const Word lead = rows_(k, pivot);
      const std::uint64_t weight = field_.negate(row[pivot]);
      for (std::size_t j = 0; weight != 0 && j < row.size(); ++j) {
        row[j] = field_.reduce(std::uint64_t{row[j]} * lead + weight * rows_(k, j));
      }
      level.bottom = weight != 0 ? field_.multiply(level.bottom, lead) : level.bottom;
    }
    level.pivot = std::ranges::find_if(row, std::identity()) - row.begin();
    level.top = level.pivot < row.size() ? field_.multiply(level.top, row[level.pivot]) : 0;
    for (std::size_t k = 0; k < depth; ++k) {
      level.top = levels_[k + 1].pivot > level.pivot ? field_.negate(level.top) : level.top;
    }
  }

  Word determinant() const {
    const Level& last = levels_.back();
    return last.top == 0 ? 0 : field_.divide(last.top, last.bottom);
  }

private:
  /// The signed product of the pivots so far is top/bottom.
  struct Level {
    std::size_t pivot = 0;
    Word top = 1;
    Word bottom = 1;
  };

  PrimeField field_;
  Matrix<PrimeField> rows_;
  std::vector<Level> levels_;
};

} // namespace

Contractions Contractions::all(const PrimeField& field, Random& random, std::size_t components,
                               std::size_t count, std::size_t degree) {
  Contractions contractions{{count, components, field.random_units(random, count * components)},
                            {}};
  for_each_subset(count, degree,
                  [&](const Subset& subset) { contractions.chosen.push_back(subset); });
  return contractions;
}

Words minors_of(const PrimeField& field, const Matrix<PrimeField>& matrix,
                std::span<const Subset> rows, const Subset& columns) {
  RowStack stack(field, columns.size());
  Words minors;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const Subset& own = rows[k];
    const auto shared = k == 0 ? 0 : std::ranges::mismatch(own, rows[k - 1]).in1 - own.begin();
    for (std::size_t depth = shared; depth < own.size(); ++depth) {
      stack.put(depth, matrix.row(own[depth]), columns);
    }
    minors.push_back(stack.determinant());
  }
  return minors;
}

Word minor_of(const PrimeField& field, const Matrix<PrimeField>& matrix, const Subset& rows,
              const Subset& columns) {
  return minors_of(field, matrix, {&rows, 1}, columns)[0];
}

} // namespace pushforward
