// Gaussian elimination needs a unit in each column, and the quotient may offer none even where the
// determinant is one: each entry can vanish at some root. So elimination goes as far as it can. The
// rest of a determinant is taken without division (Bird, "A simple division-free algorithm for
// computing determinants", 2011), and the rest of a system as one over the field.
#include "quotient/linear_algebra.hpp"

#include <algorithm>

#include "linear/pfaffian.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"
#include "symbolic/function_field.hpp"

namespace pushforward {

namespace {

template <class Field>
void subtract_product(const Algebra<Field>& algebra, Vector<Field>& target, const Vector<Field>& x,
                      const Vector<Field>& y) {
  if (!is_zero(algebra.field(), x) && !is_zero(algebra.field(), y)) {
    subtract_from(algebra.field(), target, algebra.multiply(x, y));
  }
}

/// Gaussian elimination, for as long as a column offers a unit as its pivot.
template <class Field> class Elimination {
public:
  Elimination(const Algebra<Field>& algebra, ElementMatrix<Field>& rows, std::size_t columns)
      : algebra_(algebra), rows_(rows) {
    while (pivots_.size() < columns && clear_column(pivots_.size())) {
    }
  }

  /// One for each column that was cleared. Right of its pivot, that row is divided by it.
  const std::vector<Vector<Field>>& pivots() const { return pivots_; }
  bool is_odd() const { return odd_; }

private:
  bool clear_column(std::size_t column) {
    const Field& field = algebra_.field();
    const auto zeros = [&](std::size_t i) {
      return std::ranges::count_if(rows_[i][column],
                                   [&](const auto& entry) { return field.is_zero(entry); });
    };
    std::vector<std::size_t> candidates;
    for (std::size_t i = column; i < rows_.size(); ++i) {
      if (!is_zero(field, rows_[i][column])) {
        candidates.push_back(i);
      }
    }
    // A sparse pivot keeps exact coefficients small.
    std::ranges::stable_sort(candidates,
                             [&](std::size_t i, std::size_t j) { return zeros(i) > zeros(j); });
    std::optional<Vector<Field>> inverse;
    const auto unit = std::ranges::find_if(candidates, [&](std::size_t i) {
      inverse = algebra_.inverse(rows_[i][column]);
      return inverse.has_value();
    });
    if (inverse) {
      odd_ = odd_ != (*unit != column);
      std::swap(rows_[*unit], rows_[column]);
      eliminate(column, *inverse);
    }
    return inverse.has_value();
  }

  void eliminate(std::size_t column, const Vector<Field>& inverse) {
    auto& pivot_row = rows_[column];
    pivots_.push_back(pivot_row[column]);
    for (std::size_t j = column + 1; j < pivot_row.size(); ++j) {
      pivot_row[j] = algebra_.multiply(inverse, pivot_row[j]);
      for (std::size_t i = column + 1; i < rows_.size(); ++i) {
        subtract_product(algebra_, rows_[i][j], rows_[i][column], pivot_row[j]);
      }
    }
  }

  const Algebra<Field>& algebra_;
  ElementMatrix<Field>& rows_;
  std::vector<Vector<Field>> pivots_;
  bool odd_ = false;
};

template <class Field>
ElementMatrix<Field> corner(const ElementMatrix<Field>& rows, std::size_t start, std::size_t end) {
  ElementMatrix<Field> result;
  for (std::size_t i = start; i < rows.size(); ++i) {
    result.emplace_back(rows[i].data() + start, rows[i].data() + end);
  }
  return result;
}

/// Bird's algorithm, which never divides: n − 1 times X ← −μ(X)·A, where μ(X) is upper triangular
/// with minus the sum of the later diagonal entries on its diagonal.
template <class Field>
Vector<Field> determinant_without_division(const Algebra<Field>& algebra,
                                           const ElementMatrix<Field>& matrix) {
  const std::size_t size = matrix.size();
  ElementMatrix<Field> x = matrix;
  for (std::size_t round = 1; round < size; ++round) {
    Vector<Field> diagonal = algebra.zero();
    for (std::size_t i = size; i-- > 0;) {
      std::vector<Vector<Field>> row(size, algebra.zero());
      const std::size_t end = round + 1 == size ? 1 : size; // The last round needs one entry.
      for (std::size_t j = i; j < end; ++j) {
        for (std::size_t k = i; k < size; ++k) {
          subtract_product(algebra, row[j], k == i ? diagonal : x[i][k], matrix[k][j]);
        }
      }
      subtract_from(algebra.field(), diagonal, x[i][i]);
      x[i] = std::move(row);
    }
  }
  return x[0][0];
}

/// As one system over the field, in the coordinates of the unknowns.
template <class Field>
std::optional<ElementMatrix<Field>> solve_in_coordinates(const Algebra<Field>& algebra,
                                                         const ElementMatrix<Field>& rows,
                                                         std::size_t unknowns) {
  const Field& field = algebra.field();
  const std::size_t d = algebra.dimension();
  const std::size_t sides = rows[0].size() - unknowns;
  check_evaluation_size(3.0 * static_cast<double>(rows.size() * d * unknowns * d) *
                            sizeof(typename Field::Scalar),
                        "the inverse of the Jacobian matrix");
  Matrix<Field> a(field, rows.size() * d, unknowns * d);
  Matrix<Field> b(field, rows.size() * d, sides);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < unknowns; ++j) {
      const Matrix<Field> block = algebra.matrix(rows[i][j]);
      for (std::size_t entry = 0; entry < d * d; ++entry) {
        a(i * d + entry % d, j * d + entry / d) = block.entries()[entry];
      }
    }
    for (std::size_t entry = 0; entry < d * sides; ++entry) {
      b(i * d + entry % d, entry / d) = rows[i][unknowns + entry / d][entry % d];
    }
  }
  const std::optional<Matrix<Field>> x = solve(field, a, b);
  if (!x) {
    return std::nullopt;
  }
  ElementMatrix<Field> result(unknowns, std::vector(sides, algebra.zero()));
  for (std::size_t row = 0; row < x->rows(); ++row) {
    for (std::size_t side = 0; side < sides; ++side) {
      result[row / d][side][row % d] = (*x)(row, side);
    }
  }
  return result;
}

/// An algebra with the interface that `pfaffian.hpp` asks for.
template <class Field> struct AlgebraAsRing {
  using Element = Vector<Field>;

  Element zero() const { return algebra.zero(); }
  Element one() const { return algebra.one(); }
  bool is_zero(const Element& x) const { return pushforward::is_zero(algebra.field(), x); }
  Element add(Element x, const Element& y) const {
    add_to(algebra.field(), x, y);
    return x;
  }
  Element subtract(Element x, const Element& y) const {
    subtract_from(algebra.field(), x, y);
    return x;
  }
  Element multiply(const Element& x, const Element& y) const { return algebra.multiply(x, y); }
  std::optional<Element> inverse(const Element& x) const { return algebra.inverse(x); }

  const Algebra<Field>& algebra;
};

} // namespace

template <class Field>
Vector<Field> pfaffian(const Algebra<Field>& algebra, ElementMatrix<Field> matrix) {
  return pfaffian_by_elimination(AlgebraAsRing<Field>{algebra}, std::move(matrix));
}

template <class Field>
Vector<Field> determinant(const Algebra<Field>& algebra, ElementMatrix<Field> matrix) {
  const std::size_t size = matrix.size();
  const Elimination<Field> elimination(algebra, matrix,
                                       size - std::min(size, tuning::small_determinant));
  Vector<Field> result = determinant_without_division(
      algebra, corner<Field>(matrix, elimination.pivots().size(), size));
  for (const Vector<Field>& pivot : elimination.pivots()) {
    result = algebra.multiply(result, pivot);
  }
  return elimination.is_odd() ? negated(algebra.field(), result) : result;
}

template <class Field>
std::optional<ElementMatrix<Field>> solve(const Algebra<Field>& algebra, ElementMatrix<Field> rows,
                                          std::size_t unknowns) {
  const std::size_t width = rows[0].size();
  const std::size_t cleared = Elimination<Field>(algebra, rows, unknowns).pivots().size();
  ElementMatrix<Field> x(cleared);
  if (cleared < unknowns) {
    if (rows.size() == unknowns &&
        !algebra.inverse(determinant(algebra, corner<Field>(rows, cleared, unknowns)))) {
      return std::nullopt;
    }
    const auto rest =
        solve_in_coordinates(algebra, corner<Field>(rows, cleared, width), unknowns - cleared);
    if (!rest) {
      return std::nullopt;
    }
    x.insert(x.end(), rest->begin(), rest->end());
  } else {
    for (const auto& row : corner<Field>(rows, cleared, width)) {
      if (!std::ranges::all_of(
              row, [&](const auto& entry) { return is_zero(algebra.field(), entry); })) {
        return std::nullopt;
      }
    }
  }
  for (std::size_t i = cleared; i-- > 0;) {
    x[i].assign(rows[i].data() + unknowns, rows[i].data() + width);
    for (std::size_t side = 0; side < x[i].size(); ++side) {
      for (std::size_t k = i + 1; k < unknowns; ++k) {
        subtract_product(algebra, x[i][side], rows[i][k], x[k][side]);
      }
    }
  }
  return x;
}

template Vector<PrimeField> pfaffian(const Algebra<PrimeField>&, ElementMatrix<PrimeField>);
template Vector<FunctionField> pfaffian(const Algebra<FunctionField>&,
                                        ElementMatrix<FunctionField>);
template Vector<PrimeField> determinant(const Algebra<PrimeField>&, ElementMatrix<PrimeField>);
template Vector<FunctionField> determinant(const Algebra<FunctionField>&,
                                           ElementMatrix<FunctionField>);
template std::optional<ElementMatrix<PrimeField>> solve(const Algebra<PrimeField>&,
                                                        ElementMatrix<PrimeField>, std::size_t);
template std::optional<ElementMatrix<FunctionField>>
solve(const Algebra<FunctionField>&, ElementMatrix<FunctionField>, std::size_t);

} // namespace pushforward
