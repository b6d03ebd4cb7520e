// The roots over one point of the parameter space: a compiled job's polynomials in the quotient
// there.
//
// A function on the roots is one element of the quotient, so all roots are handled at once and none
// is known. A denominator is inverted there, which fails exactly if it vanishes on a root. The
// velocities follow from the implicit function theorem.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>

#include "job/compiled_job.hpp"
#include "quotient/linear_algebra.hpp"
#include "quotient/monomial_values.hpp"
#include "quotient/standard_basis.hpp"

namespace pushforward {

/// Divisors within a form vanish on a root. They may yet cancel in the whole form.
struct PoleOnRoot : Degenerate {
  /// Each divisor has a message that names it.
  PoleOnRoot(std::vector<Expression> own_divisors, std::vector<std::string> own_messages)
      : Degenerate(own_messages[0]), divisors(std::move(own_divisors)),
        messages(std::move(own_messages)) {}

  std::vector<Expression> divisors;
  std::vector<std::string> messages;
};

/// A failure at the values of "at", without its advice, which is meant for generic values.
inline std::string cause_of(std::string_view message) {
  return std::string(message.substr(0, message.find("; ")));
}

/// Derivatives that the compiled job does not hold. The first two serve the method "derivative".
template <Field K> struct Differentiation {
  using Scalar = typename K::Scalar;

  /// The algebra of some deformed generators, or null if they have no root.
  std::function<std::shared_ptr<const Algebra<K>>(const Generators&, View<K>)> algebra_of;
  /// The derivative of a scalar by a parameter. It is set only where no parameter has a value.
  std::function<Scalar(const Scalar&, const Symbol&)> derivative = nullptr;
  /// Whether the values of an element at the roots are separable over the field. It is set only
  /// where no parameter has a value.
  std::function<bool(const Algebra<K>&, const Vector<K>&)> is_separable = nullptr;
  /// For a job that is tracked: the derivative of an equation, with the columns of
  /// CompiledJob::derivative.
  std::function<Vector<K>(std::size_t, std::size_t)> of_equation = nullptr;
};

template <Field K> class Fibre {
public:
  using Element = Vector<K>;

  /// `coefficients` are the values of the compiled job's. The rows of `directions` are the further
  /// tangent vectors that a CoefficientIndex can name. All references outlive the fibre.
  Fibre(const CompiledJob& compiled, const Algebra<K>& algebra, View<K> coefficients,
        const Matrix<K>& directions, Differentiation<K> differentiation = {})
      : compiled_(compiled), algebra_(algebra), coefficients_(coefficients),
        directions_(directions), differentiation_(std::move(differentiation)),
        monomials_(algebra, compiled.monomials()) {}

  const CompiledJob& compiled() const { return compiled_; }
  const Algebra<K>& algebra() const { return algebra_; }
  const K& field() const { return algebra_.field(); }
  View<K> coefficients() const { return coefficients_; }
  const Differentiation<K>& differentiation() const { return differentiation_; }

  Element variable(std::size_t index) const {
    return algebra_.times_variable(algebra_.one(), index);
  }
  const Element& monomial(MonomialChain::Index index) { return monomials_[index]; }
  const Element& polynomial(PolynomialId id);
  /// Throws PoleOnRoot.
  std::vector<Element> functions(const std::vector<FunctionId>& wanted);
  /// The 0-forms of the compiled job.
  std::vector<Element> functions();
  /// Throws PoleOnRoot.
  std::vector<Element> products(std::span<const PowerProduct> wanted);
  Element residue_factor() { return functions({compiled_.residue_factor().coefficient})[0]; }

  /// The product of a polynomial over the roots, or its one value if it holds no variable.
  typename K::Scalar norm(PolynomialId id);

  /// The component along the parameter k of the tangent vector in a column.
  typename K::Scalar tangent(std::size_t k, std::size_t column) const;
  /// ∂p/∂z
  ElementMatrix<K> jacobian();
  /// The inverse of an element that is the determinant of ∂p/∂z. Throws MultipleRoot.
  Element inverse_of_jacobian(const Element& determinant) const;
  /// −∂p/∂a along the tangent vectors in the given columns.
  ElementMatrix<K> drift(const Subset& columns);
  /// ∂z/∂a = (∂p/∂z)⁻¹·drift. Throws MultipleRoot.
  ElementMatrix<K> velocities(const Subset& columns);

  bool has_simple_roots() { return solve(algebra_, jacobian(), compiled_.variables()).has_value(); }
  /// For roots of which some are multiple. Throws MultipleRoot where it cannot tell.
  void require_separable_roots() const;
  [[noreturn]] void refuse_multiple_root() const;

  /// Each row is one of the monomials as an element.
  Matrix<K> monomials(const Monomials& basis) const;
  /// The change to a basis of monomials.
  BasisChange<K> in_basis(const Monomials& basis) const { return {algebra_, monomials(basis)}; }

private:
  const Element& derivative(std::size_t equation, std::size_t column);
  std::string vanishing_message(PolynomialId id) const;
  Element value_of(const PowerProduct& product, const std::map<PolynomialId, Element>& inverses);
  Element value_of(const Function& function, const std::vector<Element>& earlier,
                   const std::map<PolynomialId, Element>& inverses);
  std::map<PolynomialId, Element> inverses(const std::vector<const PowerProduct*>& products);

  const CompiledJob& compiled_;
  const Algebra<K>& algebra_;
  View<K> coefficients_;
  const Matrix<K>& directions_;
  Differentiation<K> differentiation_;
  MonomialValues<K> monomials_;
  std::map<PolynomialId, Element> polynomials_;
  std::map<std::pair<std::size_t, std::size_t>, Element> written_derivatives_;
};

inline constexpr const char* advice_to_avoid = R"(; the option "avoid" drops such roots)";

template <Field K> auto Fibre<K>::polynomial(PolynomialId id) -> const Element& {
  Element& value = polynomials_[id];
  if (value.empty()) {
    const SplitPolynomial& split = compiled_.polynomial(id);
    Combination<K> sum(field());
    for (std::size_t k = 0; k < split.monomials.size(); ++k) {
      sum.add(coefficients_[split.first + k], monomials_[split.monomials[k]]);
    }
    value = sum.sum(algebra_.dimension());
  }
  return value;
}

template <Field K>
auto Fibre<K>::inverses(const std::vector<const PowerProduct*>& products)
    -> std::map<PolynomialId, Element> {
  std::set<PolynomialId> denominators;
  for (const PowerProduct* product : products) {
    for (const Power& power : *product) {
      if (power.exponent < 0) {
        denominators.insert(power.base);
      }
    }
  }
  std::vector<Element> values;
  values.reserve(denominators.size());
  for (const PolynomialId id : denominators) {
    values.push_back(polynomial(id));
  }
  std::optional<std::vector<Element>> inverted = algebra_.inverses(std::move(values));
  std::map<PolynomialId, Element> result;
  std::vector<Expression> divisors;
  std::vector<std::string> messages;
  for (const PolynomialId id : denominators) {
    if (inverted) {
      result.emplace(id, std::move((*inverted)[result.size()]));
    } else if (!algebra_.inverse(polynomial(id))) {
      divisors.push_back(compiled_.divisor(id));
      messages.push_back(vanishing_message(id));
    }
  }
  if (!divisors.empty()) {
    throw PoleOnRoot(std::move(divisors), std::move(messages));
  }
  return result;
}

template <Field K> std::string Fibre<K>::vanishing_message(PolynomialId id) const {
  const std::string& text = compiled_.denominators().at(id);
  if (compiled_.polynomial(id).height.in_variables == 0) {
    return concat("the denominator ", text, " is 0");
  }
  return compiled_.job().quantity == Quantity::normal_form
             ? concat(text, " vanishes at a root, so it is a zero divisor and has no inverse",
                      advice_to_avoid)
             : concat("there is a pole on a root: the denominator ", text, " vanishes there",
                      advice_to_avoid);
}

template <Field K>
auto Fibre<K>::value_of(const PowerProduct& product,
                        const std::map<PolynomialId, Element>& inverses) -> Element {
  Element value = algebra_.one();
  for (const auto& [base, exponent] : product) {
    const Element& factor = exponent < 0 ? inverses.at(base) : polynomial(base);
    value = algebra_.multiply(value, algebra_.power(factor, std::labs(exponent)));
  }
  return value;
}

template <Field K>
auto Fibre<K>::products(std::span<const PowerProduct> wanted) -> std::vector<Element> {
  std::vector<const PowerProduct*> all;
  for (const PowerProduct& product : wanted) {
    all.push_back(&product);
  }
  const std::map<PolynomialId, Element> inverse = inverses(all);
  std::vector<Element> values;
  for (const PowerProduct& product : wanted) {
    values.push_back(value_of(product, inverse));
  }
  return values;
}

template <Field K>
auto Fibre<K>::value_of(const Function& function, const std::vector<Element>& earlier,
                        const std::map<PolynomialId, Element>& inverses) -> Element {
  using enum Expression::Kind;
  Element value = function.kind == sum ? algebra_.zero() : algebra_.one();
  if (function.kind == sum) {
    for (const FunctionId operand : function.operands) {
      add_to(field(), value, earlier[operand]);
    }
  } else if (function.kind == product) {
    value = value_of(function.factors, inverses);
    for (const FunctionId operand : function.operands) {
      value = algebra_.multiply(value, earlier[operand]);
    }
  } else if (function.kind == power) {
    const Element& base = earlier[function.operands[0]];
    const std::optional<Element> factor = function.exponent < 0 ? algebra_.inverse(base) : base;
    if (!factor) {
      throw PoleOnRoot(
          {function.divisor.value()},
          {concat("there is a pole on a root: a divisor vanishes there", advice_to_avoid)});
    }
    value = algebra_.power(*factor, std::labs(function.exponent));
  } else {
    ElementMatrix<K> rows = as_square(picked(earlier, function.operands));
    value = function.kind == pfaffian ? pushforward::pfaffian(algebra_, std::move(rows))
                                      : pushforward::determinant(algebra_, std::move(rows));
  }
  return value;
}

template <Field K>
auto Fibre<K>::functions(const std::vector<FunctionId>& wanted) -> std::vector<Element> {
  const std::vector<Function>& all = compiled_.functions();
  check_evaluation_size(
      static_cast<double>(all.size() * algebra_.dimension() * sizeof(typename K::Scalar)),
      "the parts of the integrand");
  std::vector<bool> needed(all.size());
  for (const FunctionId id : wanted) {
    needed[id] = true;
  }
  std::vector<const PowerProduct*> products;
  for (std::size_t id = all.size(); id-- > 0;) {
    if (needed[id]) {
      products.push_back(&all[id].factors);
      for (const FunctionId operand : all[id].operands) {
        needed[operand] = true;
      }
    }
  }
  const std::map<PolynomialId, Element> inverse = inverses(products);
  std::vector<Element> values(all.size());
  for (std::size_t id = 0; id < all.size(); ++id) {
    if (needed[id]) {
      values[id] = value_of(all[id], values, inverse);
    }
  }
  return picked(values, wanted);
}

template <Field K> auto Fibre<K>::functions() -> std::vector<Element> {
  std::vector<FunctionId> wanted;
  for (const std::vector<FormTerm>& form : compiled_.forms()) {
    if (!form.empty()) {
      wanted.push_back(form[0].coefficient);
    }
  }
  std::vector<Element> found = functions(wanted);
  std::vector<Element> values;
  auto next = found.begin();
  for (const std::vector<FormTerm>& form : compiled_.forms()) {
    values.push_back(form.empty() ? algebra_.zero() : std::move(*next++));
  }
  return values;
}

template <Field K> typename K::Scalar Fibre<K>::norm(PolynomialId id) {
  const SplitPolynomial& split = compiled_.polynomial(id);
  return split.monomials == std::vector<MonomialChain::Index>{0} ? coefficients_[split.first]
                                                                 : algebra_.norm(polynomial(id));
}

template <Field K> typename K::Scalar Fibre<K>::tangent(std::size_t k, std::size_t column) const {
  const std::size_t units = compiled_.varying().size();
  if (column >= units) {
    return directions_(column - units, k);
  }
  return column == k ? field().one() : field().zero();
}

template <Field K>
auto Fibre<K>::derivative(std::size_t equation, std::size_t column) -> const Element& {
  if (!differentiation_.of_equation) {
    return polynomial(compiled_.derivative(equation, column));
  }
  return written_derivatives_[{equation, column}] = differentiation_.of_equation(equation, column);
}

template <Field K> ElementMatrix<K> Fibre<K>::jacobian() {
  ElementMatrix<K> rows(compiled_.equations());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < compiled_.variables(); ++j) {
      rows[i].push_back(derivative(i, j));
    }
  }
  return rows;
}

template <Field K> void Fibre<K>::refuse_multiple_root() const {
  if (compiled_.job().quantity == Quantity::global_residue) {
    throw MultipleRoot("the system has a multiple root, where a residue is no trace; the method",
                       " \"residue\" takes it from the Bezoutian");
  }
  throw MultipleRoot("the system has a multiple root, which has no velocity");
}

/// An inseparable root has a multiplicity that p divides.
template <Field K> void Fibre<K>::require_separable_roots() const {
  const Word prime = compiled_.job().system.constants.characteristic();
  if (prime == 0 || prime > algebra_.dimension()) {
    return;
  }
  if (!differentiation_.is_separable) {
    refuse_multiple_root();
  }
  for (std::size_t i = 0; i < compiled_.variables(); ++i) {
    if (!differentiation_.is_separable(algebra_, variable(i))) {
      throw Error("the system has a multiple root that is inseparable, so ",
                  compiled_.job().system.variables[i].name(), " has no derivative there");
    }
  }
}

template <Field K> auto Fibre<K>::inverse_of_jacobian(const Element& determinant) const -> Element {
  std::optional<Element> inverse = algebra_.inverse(determinant);
  if (!inverse) {
    refuse_multiple_root();
  }
  return std::move(*inverse);
}

template <Field K> ElementMatrix<K> Fibre<K>::drift(const Subset& columns) {
  ElementMatrix<K> rows(compiled_.equations());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const std::size_t column : columns) {
      Combination<K> sum(field());
      for (std::size_t k = 0; k < compiled_.varying().size(); ++k) {
        if (const auto weight = tangent(k, column); !field().is_zero(weight)) {
          sum.add(field().negate(weight), derivative(i, compiled_.variables() + k));
        }
      }
      rows[i].push_back(sum.sum(algebra_.dimension()));
    }
  }
  return rows;
}

template <Field K> ElementMatrix<K> Fibre<K>::velocities(const Subset& columns) {
  ElementMatrix<K> rows = jacobian();
  const ElementMatrix<K> sides = drift(columns);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].insert(rows[i].end(), sides[i].begin(), sides[i].end());
  }
  std::optional<ElementMatrix<K>> result = solve(algebra_, std::move(rows), compiled_.variables());
  if (!result) {
    refuse_multiple_root();
  }
  return std::move(*result);
}

template <Field K> Matrix<K> Fibre<K>::monomials(const Monomials& basis) const {
  MonomialChain chain(compiled_.variables());
  MonomialValues<K> values(algebra_, chain);
  Matrix<K> rows(field(), basis.size(), algebra_.dimension());
  for (std::size_t alpha = 0; alpha < rows.rows(); ++alpha) {
    rows.set_row(alpha, values[chain.insert(basis[alpha])]);
  }
  return rows;
}

} // namespace pushforward
