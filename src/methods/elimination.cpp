// Gauss–Jordan elimination over the quotient, and then Laplace's expansion of what is left, with
// each minor of A computed once.
#include "methods/elimination.hpp"

#include <bit>
#include <unordered_map>

#include "methods/minors.hpp"

namespace pushforward {

namespace {

using Mask = std::uint64_t;

Mask bit(std::size_t place) { return Mask{1} << place; }

/// The maximal minors of a matrix over the quotient. That is no field, so a row may have no unit
/// among its entries. It then gets no pivot, and takes part in every minor of A.
template <class Field> class ReducedRows {
public:
  using Element = Vector<Field>;

  /// Pivots are best in the columns that are `common` to all minors.
  ReducedRows(const Algebra<Field>& algebra, ElementMatrix<Field> rows, Mask common)
      : algebra_(algebra), rows_(std::move(rows)), scale_(algebra.one()), pivots_(rows_.size()) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      Subset columns = first_subset(rows_[i].size());
      std::stable_partition(columns.begin(), columns.end(),
                            [&](std::size_t j) { return (common & bit(j)) != 0; });
      for (std::size_t k = 0; k < columns.size() && pivots_[i] == 0; ++k) {
        const std::size_t j = columns[k];
        if (const auto inverse =
                vanishes(rows_[i][j]) ? std::nullopt : algebra.inverse(rows_[i][j])) {
          pivot_on(i, j, *inverse);
        }
      }
    }
    known_.emplace(Key(0, 0), algebra.one());
  }

  /// The product of the pivots.
  const Element& scale() const { return scale_; }

  /// The functional's value on the minor in these columns, without the scale.
  typename Field::Scalar value(const Element& functional, Mask columns) {
    // Each unit column is expanded away with its row, which gives the sign of their places.
    Mask rows = 0;
    int parity = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if ((pivots_[i] & columns) == 0) {
        rows |= bit(i);
      } else {
        parity += std::popcount(rows) + std::popcount(columns & (pivots_[i] - 1));
        columns ^= pivots_[i];
      }
    }
    const Field& field = algebra_.field();
    const Element& rest = minor(rows, columns);
    const auto sum = rest.empty() ? field.zero() : field.dot(functional, rest);
    return parity % 2 == 0 ? sum : field.negate(sum);
  }

private:
  using Key = std::pair<Mask, Mask>;
  struct Hash {
    std::size_t operator()(const Key& key) const {
      return Digest().add(key.first).add(key.second).value();
    }
  };

  bool vanishes(const Element& x) const { return is_zero(algebra_.field(), x); }

  void pivot_on(std::size_t row, std::size_t column, const Element& inverse) {
    scale_ = algebra_.multiply(scale_, rows_[row][column]);
    pivots_[row] = bit(column);
    for (Element& entry : rows_[row]) {
      entry = algebra_.multiply(entry, inverse);
    }
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Element factor = rows_[i][column];
      for (std::size_t j = 0; i != row && j < rows_[i].size(); ++j) {
        subtract_from(algebra_.field(), rows_[i][j], algebra_.multiply(factor, rows_[row][j]));
      }
    }
  }

  /// Along its first row, from the smaller ones. Empty for 0.
  const Element& minor(Mask rows, Mask columns) {
    if (const auto found = known_.find({rows, columns}); found != known_.end()) {
      return found->second;
    }
    constexpr std::size_t bytes_for_each = 80;
    const std::size_t bytes =
        algebra_.dimension() * sizeof(typename Field::Scalar) + bytes_for_each;
    check_evaluation_size(static_cast<double>(known_.size() * bytes), "the minors of this form");
    const std::vector<Element>& row = rows_[std::countr_zero(rows)];
    Element sum = algebra_.zero();
    bool is_negative = false;
    for (Mask left = columns; left != 0; left &= left - 1, is_negative = !is_negative) {
      const int j = std::countr_zero(left);
      if (vanishes(row[j])) {
        continue;
      }
      if (const Element& rest = minor(rows & (rows - 1), columns ^ bit(j)); !rest.empty()) {
        (is_negative ? subtract_from<Field> : add_to<Field>)(algebra_.field(), sum,
                                                             algebra_.multiply(row[j], rest));
      }
    }
    return known_[{rows, columns}] = vanishes(sum) ? Element() : std::move(sum);
  }

  const Algebra<Field>& algebra_;
  ElementMatrix<Field> rows_;
  Element scale_;
  /// For each row the bit of its unit column, or 0.
  std::vector<Mask> pivots_;
  std::unordered_map<Key, Element, Hash> known_;
};

/// The differentials of a term on the plan's tangent vectors.
template <class Field>
ElementMatrix<Field> rows_of(const Fibre<Field>& fibre, const MinorPlan& plan,
                             const ElementMatrix<Field>& entries, const FormTerm& term) {
  const std::size_t variables = fibre.compiled().variables();
  ElementMatrix<Field> rows;
  for (const std::size_t row : term.rows) {
    rows.push_back(row < variables ? entries[row] : std::vector<Vector<Field>>());
    for (std::size_t j = 0; row >= variables && j < plan.columns.size(); ++j) {
      rows.back().push_back(scaled(fibre.field(), fibre.tangent(row - variables, plan.columns[j]),
                                   fibre.algebra().one()));
    }
  }
  return rows;
}

} // namespace

template <class Field>
Vector<Field> by_elimination(Fibre<Field>& fibre, const MinorPlan& plan,
                             const ElementMatrix<Field>& entries, const Vector<Field>& functional) {
  const Field& field = fibre.field();
  const Algebra<Field>& algebra = fibre.algebra();
  const std::vector<Vector<Field>> functions = term_coefficients(fibre, plan);
  auto function = functions.begin();
  Vector<Field> values;
  for (const auto& wanted : plan.eliminated) {
    values.resize(values.size() + wanted.size(), field.zero());
  }
  for (std::size_t item = 0; item < plan.eliminated.size(); ++item) {
    Mask common = ~Mask{0};
    for (const MinorPlan::Wanted& wanted : plan.eliminated[item]) {
      common &= wanted.columns;
    }
    for (const FormTerm& term : fibre.compiled().forms()[item]) {
      const Vector<Field>& coefficient = *function++;
      if (plan.eliminated[item].empty()) {
        continue;
      }
      ReducedRows<Field> rows(algebra, rows_of(fibre, plan, entries, term), common);
      const Vector<Field> weighted =
          algebra.weighted(functional, algebra.multiply(coefficient, rows.scale()));
      for (const auto [place, columns] : plan.eliminated[item]) {
        values[place] = field.add(values[place], rows.value(weighted, columns));
      }
    }
  }
  return values;
}

template Vector<PrimeField> by_elimination(Fibre<PrimeField>&, const MinorPlan&,
                                           const ElementMatrix<PrimeField>&,
                                           const Vector<PrimeField>&);
template Vector<FunctionField> by_elimination(Fibre<FunctionField>&, const MinorPlan&,
                                              const ElementMatrix<FunctionField>&,
                                              const Vector<FunctionField>&);

} // namespace pushforward
