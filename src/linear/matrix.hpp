// Vectors and dense matrices over a field, which is PrimeField or FunctionField.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "modular/prime_field.hpp"
#include "support/interrupt.hpp"

namespace pushforward {

template <class Field> using Vector = std::vector<typename Field::Scalar>;
template <class Field> using View = std::span<const typename Field::Scalar>;

template <class Field> class Matrix {
public:
  using Scalar = typename Field::Scalar;

  Matrix() = default;
  Matrix(const Field& field, std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns, field.zero()) {}
  /// From the entries, row by row.
  Matrix(std::size_t rows, std::size_t columns, Vector<Field> entries)
      : rows_(rows), columns_(columns), entries_(std::move(entries)) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  Scalar& operator()(std::size_t i, std::size_t j) { return entries_[i * columns_ + j]; }
  const Scalar& operator()(std::size_t i, std::size_t j) const {
    return entries_[i * columns_ + j];
  }
  std::span<Scalar> row(std::size_t i) { return {entries_.data() + i * columns_, columns_}; }
  View<Field> row(std::size_t i) const { return {entries_.data() + i * columns_, columns_}; }
  Vector<Field> row_vector(std::size_t i) const { return {row(i).begin(), row(i).end()}; }
  void set_row(std::size_t i, View<Field> values) { std::ranges::copy(values, row(i).begin()); }
  Vector<Field>& entries() { return entries_; }
  const Vector<Field>& entries() const { return entries_; }

private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  Vector<Field> entries_;
};

template <class Field> bool is_zero(const Field& field, View<Field> x) {
  return std::ranges::all_of(x, [&](const auto& entry) { return field.is_zero(entry); });
}

// With their own copy of the field, which x cannot overlap, these two loops are vectorised.
template <class Field> void add_to(const Field field, Vector<Field>& x, View<Field> y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = field.add(x[i], y[i]);
  }
}

template <class Field> void subtract_from(const Field field, Vector<Field>& x, View<Field> y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = field.subtract(x[i], y[i]);
  }
}

/// The products of the entries.
template <class Field> Vector<Field> pointwise(const Field& field, Vector<Field> x, View<Field> y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = field.multiply(x[i], y[i]);
  }
  return x;
}

/// Collects the terms of a linear combination of vectors, which must outlive it.
template <class Field> class Combination {
public:
  explicit Combination(const Field& field) : field_(field) {}

  void add(const typename Field::Scalar& weight, View<Field> row) {
    if (!field_.is_zero(weight)) {
      weights_.push_back(weight);
      rows_.push_back(row.data());
    }
  }
  Vector<Field> sum(std::size_t length) const {
    Vector<Field> result(length, field_.zero());
    field_.combine(result, weights_, rows_);
    return result;
  }

private:
  const Field& field_;
  Vector<Field> weights_;
  std::vector<const typename Field::Scalar*> rows_;
};

template <class Field>
Vector<Field> scaled(const Field& field, const typename Field::Scalar& weight, View<Field> x) {
  Vector<Field> result(x.size(), field.zero());
  const auto* row = x.data();
  field.combine(result, {&weight, 1}, {&row, 1});
  return result;
}

template <class Field> Vector<Field> negated(const Field& field, View<Field> x) {
  return scaled(field, field.negate(field.one()), x);
}

/// The row vector x·M.
template <class Field>
Vector<Field> row_times(const Field& field, View<Field> x, const Matrix<Field>& matrix) {
  Combination<Field> rows(field);
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    rows.add(x[i], matrix.row(i));
  }
  return rows.sum(matrix.columns());
}

/// The column vector M·x.
template <class Field>
Vector<Field> times_column(const Field& field, const Matrix<Field>& matrix, View<Field> x) {
  Vector<Field> result;
  result.reserve(matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    result.push_back(field.dot(matrix.row(i), x));
  }
  return result;
}

template <class Field>
Matrix<Field> product(const Field& field, const Matrix<Field>& left, const Matrix<Field>& right) {
  Matrix<Field> result(field, left.rows(), right.columns());
  for (std::size_t i = 0; i < left.rows(); ++i) {
    poll_interrupt();
    result.set_row(i, row_times(field, left.row(i), right));
  }
  return result;
}

template <class Field> Matrix<Field> transposed(const Field& field, const Matrix<Field>& matrix) {
  Matrix<Field> result(field, matrix.columns(), matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      result(j, i) = matrix(i, j);
    }
  }
  return result;
}

template <class Field> Matrix<Field> identity(const Field& field, std::size_t size) {
  Matrix<Field> result(field, size, size);
  for (std::size_t i = 0; i < size; ++i) {
    result(i, i) = field.one();
  }
  return result;
}

/// Rows in echelon form, to which more can be offered one by one.
template <class Field> class Echelon {
public:
  explicit Echelon(const Field& field) : field_(field) {}

  /// Takes the row if it is independent of those before, and says so.
  bool offer(View<Field> row) {
    poll_interrupt();
    // The rows are triangular on their pivots, so the multipliers come by substitution.
    Vector<Field> multipliers;
    Combination<Field> rest(field_);
    rest.add(field_.one(), row);
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const auto entry = field_.add(row[pivots_[k]], field_.dot(multipliers, above_pivot_[k]));
      multipliers.push_back(field_.negate(entry));
      rest.add(multipliers.back(), rows_[k]);
    }
    const Vector<Field> reduced = rest.sum(row.size());
    const auto lead =
        std::ranges::find_if(reduced, [&](const auto& entry) { return !field_.is_zero(entry); });
    if (lead == reduced.end()) {
      return false;
    }
    pivots_.push_back(lead - reduced.begin());
    above_pivot_.emplace_back();
    for (const Vector<Field>& earlier : rows_) {
      above_pivot_.back().push_back(earlier[pivots_.back()]);
    }
    leads_.push_back(*lead);
    rows_.push_back(scaled(field_, field_.inverse(*lead), reduced));
    return true;
  }

  /// The column of the leading 1 of each row, in the order in which the rows were taken.
  const std::vector<std::size_t>& pivots() const { return pivots_; }

  /// The row that was taken last, reduced by those before.
  const Vector<Field>& last_row() const { return rows_.back(); }

  /// By which each row was divided.
  const Vector<Field>& leads() const { return leads_; }

  /// The reduced echelon form, with the rows in that same order.
  std::vector<Vector<Field>> reduced_rows() const {
    std::vector<Vector<Field>> result = rows_;
    for (std::size_t k = result.size(); k-- > 0;) {
      poll_interrupt();
      Combination<Field> rest(field_);
      rest.add(field_.one(), rows_[k]);
      for (std::size_t later = k + 1; later < result.size(); ++later) {
        rest.add(field_.negate(rows_[k][pivots_[later]]), result[later]);
      }
      result[k] = rest.sum(rows_[k].size());
    }
    return result;
  }

private:
  const Field& field_;
  std::vector<Vector<Field>> rows_;
  std::vector<Vector<Field>> above_pivot_;
  std::vector<std::size_t> pivots_;
  Vector<Field> leads_;
};

template <class Field>
typename Field::Scalar determinant(const Field& field, const Matrix<Field>& matrix) {
  Echelon<Field> echelon(field);
  typename Field::Scalar result = field.one();
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    if (!echelon.offer(matrix.row(i))) {
      return field.zero();
    }
    const std::vector<std::size_t>& pivots = echelon.pivots();
    const auto inversions =
        std::ranges::count_if(pivots, [&](std::size_t column) { return column > pivots[i]; });
    result =
        field.multiply(inversions % 2 == 0 ? result : field.negate(result), echelon.leads()[i]);
  }
  return result;
}

/// The X with A·X = B, if there is exactly one. A may have more rows than columns.
template <class Field>
std::optional<Matrix<Field>> solve(const Field& field, const Matrix<Field>& a,
                                   const Matrix<Field>& b) {
  Echelon<Field> echelon(field);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    Vector<Field> row = a.row_vector(i);
    row.insert(row.end(), b.row(i).begin(), b.row(i).end());
    if (echelon.offer(row) && echelon.pivots().back() >= a.columns()) {
      return std::nullopt;
    }
  }
  if (echelon.pivots().size() < a.columns()) {
    return std::nullopt;
  }
  Matrix<Field> x(field, a.columns(), b.columns());
  const std::vector<Vector<Field>> rows = echelon.reduced_rows();
  for (std::size_t k = 0; k < rows.size(); ++k) {
    x.set_row(echelon.pivots()[k], View<Field>(rows[k]).subspan(a.columns()));
  }
  return x;
}

/// The x with A·x = b, if there is exactly one.
template <class Field>
std::optional<Vector<Field>> solve(const Field& field, const Matrix<Field>& a, Vector<Field> b) {
  auto x = solve(field, a, Matrix<Field>(a.rows(), 1, std::move(b)));
  return x ? std::optional(std::move(x->entries())) : std::nullopt;
}

template <class Field>
std::optional<Matrix<Field>> inverse(const Field& field, const Matrix<Field>& matrix) {
  return solve(field, matrix, identity(field, matrix.rows()));
}

} // namespace pushforward
