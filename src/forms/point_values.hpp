// The values of expressions at a point, as the semantics of an Interpreter.
#pragma once

#include <functional>

#include "forms/interpreter.hpp"
#include "linear/matrix.hpp"
#include "symbolic/function_field.hpp"

namespace pushforward {

/// A pole of any part throws Degenerate.
template <class Field> class PointValues {
public:
  using Value = typename Field::Scalar;
  static constexpr bool is_numeric = true;

  /// `of_polynomial` is the point. `draw` makes a random number, for tangent vectors.
  PointValues(Field field, std::function<Value(const Polynomial&)> of_polynomial,
              std::function<Value()> draw)
      : field_{std::move(field)}, of_polynomial_(std::move(of_polynomial)), draw_(std::move(draw)) {
  }

  const Field& field() const { return field_; }
  /// From now on forms are evaluated on so many new random vectors.
  void draw_vectors(std::size_t count) {
    vectors_ = count;
    differentials_.clear();
  }
  /// From now on they are evaluated on the ∂/∂x of these symbols.
  void take_axes(const Symbols& symbols) {
    draw_vectors(0);
    for (std::uint32_t k = 0; k < symbols.size(); ++k) {
      differentials_[symbols[k]].emplace(Subset{k}, field_.one());
    }
  }
  /// From now on they are evaluated on the first rows, which have a component for each symbol.
  void take_vectors(const Symbols& symbols, const Matrix<Field>& vectors, std::size_t count) {
    draw_vectors(0);
    for (std::uint32_t k = 0; k < count; ++k) {
      for (std::size_t i = 0; i < symbols.size(); ++i) {
        differentials_[symbols[i]].emplace(Subset{k}, vectors(k, i));
      }
    }
  }
  /// The value of a form on as many new random vectors as its degree.
  Value contracted(const Expression& expression) {
    draw_vectors(expression.degree());
    return Interpreter(*this, vectors_).only_coefficient(expression);
  }

  Value zero() const { return field_.zero(); }
  Value negate(const Value& x) const { return field_.negate(x); }
  Value multiply(const Value& x, const Value& y) const { return field_.multiply(x, y); }
  Value sum(const std::vector<Value>& values) const {
    return field_.dot(values, std::vector(values.size(), field_.one()));
  }
  Value power(const Value& x, long exponent) const {
    return field_.power(exponent < 0 ? field().inverse(x) : x, std::labs(exponent));
  }
  Value determinant(const Square<Value>& rows) const {
    Matrix<Field> matrix(field(), rows.size(), rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      matrix.set_row(i, rows[i]);
    }
    return pushforward::determinant(field(), matrix);
  }
  /// Brings 1-forms into reduced echelon form, where their product has fewer terms on its way.
  /// Returns the factor that this takes out of the product.
  Value reduce(std::vector<Exterior<Value>>& one_forms, std::size_t dimension) const {
    Matrix<Field> rows(field(), one_forms.size(), dimension);
    for (std::size_t i = 0; i < one_forms.size(); ++i) {
      for (const auto& [subset, value] : std::exchange(one_forms[i], {})) {
        rows(i, subset[0]) = value;
      }
    }
    Value factor = reduce_rows(field(), rows);
    for (std::size_t i = 0; i < rows.rows() && !field_.is_zero(factor); ++i) {
      for (std::uint32_t k = 0; k < dimension; ++k) {
        if (!field_.is_zero(rows(i, k))) {
          one_forms[i].emplace(Subset{k}, rows(i, k));
        }
      }
    }
    return factor;
  }
  Value pfaffian(const Square<Value>& rows) const { return pfaffian_by_elimination(field_, rows); }

  Value function(const RationalFunction& function) const {
    Value value = of_polynomial_(function.unit());
    for (const auto& [base, exponent] : function.factors()) {
      value = multiply(value, power(of_polynomial_(base), exponent));
    }
    return value;
  }
  Value partial(const RationalFunction& function, const Symbol& symbol) const {
    Value slope = zero();
    const std::size_t slot = function.ring().slot(symbol).value();
    for (const auto& [base, exponent] : function.factors()) {
      if (base.degrees()[slot] > 0) {
        const Value top = of_polynomial_(Polynomial(base.ring(), exponent) * base.derivative(slot));
        slope = field_.add(slope, multiply(top, power(of_polynomial_(base), -1)));
      }
    }
    return slope;
  }
  const Exterior<Value>& differential(const Symbol& symbol) {
    const auto [entry, is_new] = differentials_.try_emplace(symbol);
    for (std::uint32_t k = 0; is_new && k < vectors_; ++k) {
      entry->second.emplace(Subset{k}, draw_());
    }
    return entry->second;
  }

private:
  AsRing<Field> field_;
  std::function<Value(const Polynomial&)> of_polynomial_;
  std::function<Value()> draw_;
  std::size_t vectors_ = 0;
  std::map<Symbol, Exterior<Value>> differentials_;
};

/// Points modulo a prime, for forms over Q or over that prime field.
PointValues<PrimeField> given_point(const PrimeField& field, const Symbols& symbols,
                                    const Words& values);
PointValues<PrimeField> random_point(const PrimeField& field, Random random);

/// A random point in exact arithmetic, with coordinates from a set of at least 2^bits elements. In
/// characteristic p they lie in an extension of the constants. With `line`, each coordinate is
/// random + random·line. Points that differ only in `number` have the same field.
PointValues<FunctionField> generic_point(const Constants& constants, double bits, Random random,
                                         const std::optional<Symbol>& line = {},
                                         std::uint64_t number = 0);

} // namespace pushforward
