#include "methods/fibre.hpp"

#include <set>

namespace pushforward {

template <class Field>
Fibre<Field>::Fibre(const Program& program, const Algebra<Field>& algebra, View<Field> coefficients,
                    const Matrix<Field>& directions, const Kernel& kernel, bool is_symbolic)
    : program_(program), algebra_(algebra), coefficients_(coefficients), directions_(directions),
      kernel_(kernel), is_symbolic_(is_symbolic), monomials_(algebra, program.monomials()) {}

template <class Field> auto Fibre<Field>::polynomial(PolynomialId id) -> const Element& {
  Element& value = polynomials_[id];
  if (value.empty()) {
    const SplitPolynomial& split = program_.polynomial(id);
    Combination<Field> sum(field());
    for (std::size_t k = 0; k < split.monomials.size(); ++k) {
      sum.add(coefficients_[split.first + k], monomials_[split.monomials[k]]);
    }
    value = sum.sum(algebra_.dimension());
  }
  return value;
}

template <class Field>
auto Fibre<Field>::inverses(const std::vector<const PowerProduct*>& products)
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
  for (const PolynomialId id : denominators) {
    if (inverted) {
      result.emplace(id, std::move((*inverted)[result.size()]));
    } else if (algebra_.inverse(polynomial(id))) {
      continue;
    } else if (program_.task().quantity == Quantity::normal_form) {
      throw Degenerate(program_.denominators().at(id),
                       " vanishes at a root, so it is a zero divisor and has no",
                       " inverse; the option \"avoid\" drops such roots");
    } else {
      throw Degenerate("there is a pole on a root: the denominator ",
                       program_.denominators().at(id),
                       " vanishes there; the option \"avoid\" drops such roots");
    }
  }
  return result;
}

template <class Field>
auto Fibre<Field>::functions(const std::vector<const PowerProduct*>& products)
    -> std::vector<Element> {
  const std::map<PolynomialId, Element> inverse = inverses(products);
  std::vector<Element> values;
  values.reserve(products.size());
  for (const PowerProduct* product : products) {
    Element value = algebra_.one();
    for (const auto& [base, exponent] : *product) {
      const Element& factor = exponent < 0 ? inverse.at(base) : polynomial(base);
      value = algebra_.multiply(value, algebra_.power(factor, std::labs(exponent)));
    }
    values.push_back(std::move(value));
  }
  return values;
}

template <class Field> auto Fibre<Field>::functions() -> std::vector<Element> {
  const PowerProduct none;
  std::vector<const PowerProduct*> products;
  for (const std::vector<FormTerm>& form : program_.forms()) {
    products.push_back(form.empty() ? &none : &form[0].coefficient);
  }
  std::vector<Element> values = functions(products);
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (products[k] == &none) {
      values[k] = algebra_.zero();
    }
  }
  return values;
}

template <class Field> typename Field::Scalar Fibre<Field>::norm(PolynomialId id) {
  const SplitPolynomial& split = program_.polynomial(id);
  return split.monomials == std::vector<MonomialChain::Index>{0} ? coefficients_[split.first]
                                                                 : algebra_.norm(polynomial(id));
}

template <class Field>
typename Field::Scalar Fibre<Field>::tangent(std::size_t k, std::size_t column) const {
  const std::size_t units = program_.varying().size();
  if (column >= units) {
    return directions_(column - units, k);
  }
  return column == k ? field().one() : field().zero();
}

template <class Field> ElementMatrix<Field> Fibre<Field>::jacobian() {
  ElementMatrix<Field> rows(program_.equations());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < program_.variables(); ++j) {
      rows[i].push_back(polynomial(program_.derivative(i, j)));
    }
  }
  return rows;
}

template <class Field> void Fibre<Field>::refuse_multiple_root() const {
  if (program_.task().quantity == Quantity::global_residue) {
    throw MultipleRoot("the system has a multiple root, where a residue is no trace; the method",
                       " \"residue\" takes it from the Bezoutian");
  }
  throw MultipleRoot("the system has a multiple root (it is not radical, or it is inseparable), so",
                     " the roots have no derivative; take the radical of the equations first");
}

template <class Field>
auto Fibre<Field>::inverse_of_jacobian(const Element& determinant) const -> Element {
  std::optional<Element> inverse = algebra_.inverse(determinant);
  if (!inverse) {
    refuse_multiple_root();
  }
  return std::move(*inverse);
}

template <class Field> ElementMatrix<Field> Fibre<Field>::drift(const Subset& columns) {
  ElementMatrix<Field> rows(program_.equations());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const std::size_t column : columns) {
      Combination<Field> sum(field());
      for (std::size_t k = 0; k < program_.varying().size(); ++k) {
        if (const auto weight = tangent(k, column); !field().is_zero(weight)) {
          sum.add(field().negate(weight),
                  polynomial(program_.derivative(i, program_.variables() + k)));
        }
      }
      rows[i].push_back(sum.sum(algebra_.dimension()));
    }
  }
  return rows;
}

template <class Field> ElementMatrix<Field> Fibre<Field>::velocities(const Subset& columns) {
  ElementMatrix<Field> rows = jacobian();
  const ElementMatrix<Field> sides = drift(columns);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].insert(rows[i].end(), sides[i].begin(), sides[i].end());
  }
  std::optional<ElementMatrix<Field>> result =
      solve(algebra_, std::move(rows), program_.variables());
  if (!result) {
    refuse_multiple_root();
  }
  return std::move(*result);
}

template <class Field> BasisChange<Field> Fibre<Field>::in_basis(const Monomials& basis) const {
  MonomialChain chain(program_.variables());
  MonomialValues<Field> values(algebra_, chain);
  Matrix<Field> rows(field(), basis.size(), algebra_.dimension());
  for (std::size_t alpha = 0; alpha < rows.rows(); ++alpha) {
    rows.set_row(alpha, values[chain.insert(basis[alpha])]);
  }
  return {algebra_, std::move(rows)};
}

template class Fibre<PrimeField>;
template class Fibre<FunctionField>;

} // namespace pushforward
