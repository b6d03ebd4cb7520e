// Vectors and dense matrices over a field.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "linear/field.hpp"
#include "modular/prime_field.hpp"
#include "support/interrupt.hpp"

namespace pushforward {

template <Field K> using Vector = std::vector<typename K::Scalar>;
template <Field K> using View = std::span<const typename K::Scalar>;

template <Field K> class Matrix {
public:
  using Scalar = typename K::Scalar;

  Matrix() = default;
  Matrix(const K& field, std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns, field.zero()) {}
  /// From the entries, row by row.
  Matrix(std::size_t rows, std::size_t columns, Vector<K> entries)
      : rows_(rows), columns_(columns), entries_(std::move(entries)) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  Scalar& operator()(std::size_t i, std::size_t j) { return entries_[i * columns_ + j]; }
  const Scalar& operator()(std::size_t i, std::size_t j) const {
    return entries_[i * columns_ + j];
  }
  std::span<Scalar> row(std::size_t i) { return {entries_.data() + i * columns_, columns_}; }
  View<K> row(std::size_t i) const { return {entries_.data() + i * columns_, columns_}; }
  Vector<K> row_vector(std::size_t i) const { return {row(i).begin(), row(i).end()}; }
  void set_row(std::size_t i, View<K> values) { std::ranges::copy(values, row(i).begin()); }
  Vector<K>& entries() { return entries_; }
  const Vector<K>& entries() const { return entries_; }

private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  Vector<K> entries_;
};

template <Field K> bool is_zero(const K& field, View<K> x) {
  return std::ranges::all_of(x, [&](const auto& entry) { return field.is_zero(entry); });
}

// With their own copy of the field, which x cannot overlap, these two loops are vectorised.
template <Field K> void add_to(const K field, Vector<K>& x, View<K> y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = field.add(x[i], y[i]);
  }
}

template <Field K> void subtract_from(const K field, Vector<K>& x, View<K> y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = field.subtract(x[i], y[i]);
  }
}

/// The products of the entries.
template <Field K> Vector<K> pointwise(const K& field, Vector<K> x, View<K> y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = field.multiply(x[i], y[i]);
  }
  return x;
}

/// Collects the terms of a linear combination of vectors, which must outlive it.
template <Field K> class Combination {
public:
  explicit Combination(const K& field) : field_(field) {}

  void add(const typename K::Scalar& weight, View<K> row) {
    if (!field_.is_zero(weight)) {
      weights_.push_back(weight);
      rows_.push_back(row.data());
    }
  }
  Vector<K> sum(std::size_t length) const {
    Vector<K> result(length, field_.zero());
    field_.combine(result, weights_, rows_);
    return result;
  }

private:
  const K& field_;
  Vector<K> weights_;
  std::vector<const typename K::Scalar*> rows_;
};

template <Field K> Vector<K> scaled(const K& field, const typename K::Scalar& weight, View<K> x) {
  Vector<K> result(x.size(), field.zero());
  const auto* row = x.data();
  field.combine(result, {&weight, 1}, {&row, 1});
  return result;
}

template <Field K> Vector<K> negated(const K& field, View<K> x) {
  return scaled(field, field.negate(field.one()), x);
}

/// The row vector x·M.
template <Field K> Vector<K> row_times(const K& field, View<K> x, const Matrix<K>& matrix) {
  Combination<K> rows(field);
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    rows.add(x[i], matrix.row(i));
  }
  return rows.sum(matrix.columns());
}

/// The column vector M·x.
template <Field K> Vector<K> times_column(const K& field, const Matrix<K>& matrix, View<K> x) {
  Vector<K> result;
  result.reserve(matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    result.push_back(field.dot(matrix.row(i), x));
  }
  return result;
}

template <Field K>
Matrix<K> product(const K& field, const Matrix<K>& left, const Matrix<K>& right) {
  Matrix<K> result(field, left.rows(), right.columns());
  for (std::size_t i = 0; i < left.rows(); ++i) {
    poll_interrupt();
    result.set_row(i, row_times(field, left.row(i), right));
  }
  return result;
}

template <Field K> Matrix<K> transposed(const K& field, const Matrix<K>& matrix) {
  Matrix<K> result(field, matrix.columns(), matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      result(j, i) = matrix(i, j);
    }
  }
  return result;
}

template <Field K> Matrix<K> identity(const K& field, std::size_t size) {
  Matrix<K> result(field, size, size);
  for (std::size_t i = 0; i < size; ++i) {
    result(i, i) = field.one();
  }
  return result;
}

/// Rows in echelon form, to which more can be offered one by one.
template <Field K> class Echelon {
public:
  explicit Echelon(const K& field) : field_(field) {}

  /// Takes the row if it is independent of those before, and says so. Its pivot lies in the first
  /// `width` columns if it can.
  bool offer(View<K> row, std::size_t width = SIZE_MAX) {
    poll_interrupt();
    // The rows are triangular on their pivots, so the multipliers come by substitution.
    Vector<K> multipliers;
    Combination<K> rest(field_);
    rest.add(field_.one(), row);
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const auto entry = field_.add(row[pivots_[k]], field_.dot(multipliers, above_pivot_[k]));
      multipliers.push_back(field_.negate(entry));
      rest.add(multipliers.back(), rows_[k]);
    }
    Vector<K> reduced = rest.sum(row.size());
    for (const std::size_t pivot : pivots_) { // An inexact field would leave a rounding error.
      reduced[pivot] = field_.zero();
    }
    const View<K> entries = reduced;
    std::optional<std::size_t> lead =
        best_pivot(field_, entries.first(std::min(width, row.size())));
    lead = lead ? lead : best_pivot(field_, entries);
    if (!lead) {
      return false;
    }
    pivots_.push_back(*lead);
    above_pivot_.emplace_back();
    for (const Vector<K>& earlier : rows_) {
      above_pivot_.back().push_back(earlier[pivots_.back()]);
    }
    leads_.push_back(reduced[*lead]);
    rows_.push_back(scaled(field_, field_.inverse(leads_.back()), reduced));
    return true;
  }

  /// The column of the leading 1 of each row, in the order in which the rows were taken.
  const std::vector<std::size_t>& pivots() const { return pivots_; }

  /// The row that was taken last, reduced by those before.
  const Vector<K>& last_row() const { return rows_.back(); }

  /// The scalars by which each row was divided.
  const Vector<K>& leads() const { return leads_; }

  /// The reduced echelon form from this column on, with the rows in that same order.
  std::vector<Vector<K>> reduced_rows(std::size_t first_column = 0) const {
    std::vector<Vector<K>> result(rows_.size());
    for (std::size_t k = result.size(); k-- > 0;) {
      poll_interrupt();
      const View<K> own = View<K>(rows_[k]).subspan(first_column);
      Combination<K> rest(field_);
      rest.add(field_.one(), own);
      for (std::size_t later = k + 1; later < result.size(); ++later) {
        rest.add(field_.negate(rows_[k][pivots_[later]]), result[later]);
      }
      result[k] = rest.sum(own.size());
    }
    return result;
  }

private:
  const K& field_;
  std::vector<Vector<K>> rows_;
  std::vector<Vector<K>> above_pivot_;
  std::vector<std::size_t> pivots_;
  Vector<K> leads_;
};

template <Field K> typename K::Scalar determinant(const K& field, const Matrix<K>& matrix) {
  Echelon<K> echelon(field);
  typename K::Scalar result = field.one();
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

/// Brings the rows into reduced echelon form, and returns the factor that this takes out of each
/// largest minor. If the rows are dependent, that is 0 and they stay as they are.
template <Field K> typename K::Scalar reduce_rows(const K& field, Matrix<K>& matrix) {
  Echelon<K> echelon(field);
  typename K::Scalar factor = field.one();
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    if (!echelon.offer(matrix.row(i))) {
      return field.zero();
    }
    factor = field.multiply(factor, echelon.leads()[i]);
  }
  for (std::size_t i = 0; const Vector<K>& row : echelon.reduced_rows()) {
    matrix.set_row(i++, row);
  }
  return factor;
}

/// The X with A·X = B, if there is exactly one. A may have more rows than columns.
template <Field K>
std::optional<Matrix<K>> solve(const K& field, const Matrix<K>& a, const Matrix<K>& b) {
  Echelon<K> echelon(field);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    Vector<K> row = a.row_vector(i);
    row.insert(row.end(), b.row(i).begin(), b.row(i).end());
    if (echelon.offer(row, a.columns()) && echelon.pivots().back() >= a.columns()) {
      return std::nullopt;
    }
  }
  if (echelon.pivots().size() < a.columns()) {
    return std::nullopt;
  }
  Matrix<K> x(field, a.columns(), b.columns());
  const std::vector<Vector<K>> rows = echelon.reduced_rows();
  for (std::size_t k = 0; k < rows.size(); ++k) {
    x.set_row(echelon.pivots()[k], View<K>(rows[k]).subspan(a.columns()));
  }
  return x;
}

/// The x with A·x = b, if there is exactly one.
template <Field K> std::optional<Vector<K>> solve(const K& field, const Matrix<K>& a, Vector<K> b) {
  auto x = solve(field, a, Matrix<K>(a.rows(), 1, std::move(b)));
  return x ? std::optional(std::move(x->entries())) : std::nullopt;
}

/// Some x with A·x = b, if there is any.
template <Field K>
std::optional<Vector<K>> some_solution(const K& field, const Matrix<K>& a, View<K> b) {
  Echelon<K> echelon(field);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    Vector<K> row = a.row_vector(i);
    row.push_back(b[i]);
    if (echelon.offer(row, a.columns()) && echelon.pivots().back() == a.columns()) {
      return std::nullopt;
    }
  }
  Vector<K> x(a.columns(), field.zero());
  for (std::size_t k = 0; const Vector<K>& row : echelon.reduced_rows()) {
    x[echelon.pivots()[k++]] = row.back();
  }
  return x;
}

template <Field K> std::optional<Matrix<K>> inverse(const K& field, const Matrix<K>& matrix) {
  return solve(field, matrix, identity(field, matrix.rows()));
}

} // namespace pushforward
