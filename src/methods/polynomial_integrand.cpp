// Running the program. integrand_expansion.cpp writes it.
#include "methods/polynomial_integrand.hpp"

#include "support/tuning.hpp"

namespace pushforward {

Symbols polynomial_parameters(const CompiledJob& compiled, const Substitution& at) {
  const Job& job = compiled.job();
  if ((job.quantity != Quantity::pushforward && job.quantity != Quantity::global_residue) ||
      job.method != Method::companion ||
      std::ranges::any_of(job.forms, [](const Expression& form) { return form.degree() > 0; })) {
    return {};
  }
  Symbols left = compiled.parameters();
  const auto exclude = [&](const auto& holder) {
    if (!left.empty()) {
      const Symbols held = holder.symbols();
      std::erase_if(left, [&](const Symbol& symbol) { return contains(held, symbol); });
    }
  };
  std::erase_if(left, [&](const Symbol& symbol) { return at.contains(symbol); });
  std::ranges::for_each(at, exclude, &Substitution::value_type::second);
  std::ranges::for_each(job.system.equations, exclude);
  std::ranges::for_each(job.system.avoided, exclude);
  std::ranges::for_each(job.system.selectors, exclude);
  for (const auto& entry : compiled.denominators()) {
    exclude(compiled.divisor(entry.first));
  }
  for (const Function& function : compiled.functions()) {
    if (function.divisor) {
      exclude(*function.divisor);
    }
  }
  return left;
}

Exponents PolynomialIntegrand::monomial_of(std::size_t output) const {
  Exponents exponents(listed_[0].size());
  // The later monomials go first, so each is opened once, however often it occurs.
  std::map<std::uint32_t, Exponent, std::greater<>> open{{outputs_[output].monomial, 1}};
  for (const auto& [index, times] : open) {
    const Monomial& monomial = monomials_[index];
    if (monomial.second) {
      open[monomial.first] += times;
      open[*monomial.second] += times;
    }
    for (std::size_t i = 0; !monomial.second && i < exponents.size(); ++i) {
      exponents[i] += times * listed_[monomial.first][i];
    }
  }
  return exponents;
}

PolynomialIntegrand PolynomialIntegrand::restricted(const Subset& outputs) const {
  PolynomialIntegrand part = *this;
  part.outputs_ = picked(outputs_, outputs);
  part.digest_ = Digest().add(digest_).add(outputs).value();
  // A register is needed once it has a new number.
  constexpr Register unused = UINT32_MAX;
  std::vector<Register> numbers(registers_, unused);
  part.registers_ = 0;
  const auto renumber = [&](Register& own) {
    numbers[own] = numbers[own] == unused ? part.registers_++ : numbers[own];
    own = numbers[own];
  };
  std::array constants{one, minus_one};
  std::ranges::for_each(constants, renumber);
  std::ranges::for_each(part.outputs_, renumber, &Output::value);
  std::ranges::for_each(part.scales_, renumber);
  part.steps_.clear();
  for (std::size_t k = steps_.size(); k-- > 0;) {
    if (Step step = steps_[k]; numbers[step.target] != unused) {
      renumber(step.left);
      renumber(step.right);
      renumber(step.target);
      part.steps_.push_back(step);
    }
  }
  std::ranges::reverse(part.steps_);
  std::ranges::for_each(part.of_functions_, renumber);
  std::ranges::for_each(part.of_products_, renumber);
  std::ranges::for_each(part.loads_, renumber, &Load::target);
  return part;
}

Matrix<PrimeField> PolynomialIntegrand::loaded(Fibre<PrimeField>& fibre,
                                               const Words& coefficients) const {
  const PrimeField& field = fibre.field();
  const std::size_t roots = fibre.algebra().dimension();
  check_evaluation_size(static_cast<double>(registers_ * roots * sizeof(Word)),
                        "the monomials of the integrand");
  Matrix<PrimeField> values(field, registers_, roots);
  values.set_row(one, fibre.algebra().one());
  values.set_row(minus_one, negated(field, values.row(one)));
  for (std::size_t k = 0; const Words& value : fibre.functions(functions_)) {
    values.set_row(of_functions_[k++], value);
  }
  for (std::size_t k = 0; const Words& value : fibre.products(products_)) {
    values.set_row(of_products_[k++], value);
  }
  for (std::size_t k = 0; k < loads_.size(); ++k) {
    const Words& monomial = fibre.monomial(loads_[k].monomial);
    for (std::size_t i = 0; Word & entry : values.row(loads_[k].target)) {
      entry = field.add(entry, field.multiply(coefficients[k], monomial[i++]));
    }
  }
  return values;
}

Words PolynomialIntegrand::sums(Fibre<PrimeField>& fibre, const Words& functional,
                                const Words& coefficients) const {
  const Algebra<PrimeField>& algebra = fibre.algebra();
  const PrimeField field = fibre.field();
  const std::size_t roots = algebra.dimension();
  Matrix<PrimeField> values = loaded(fibre, coefficients);
  Words product(roots);
  std::vector<const Word*> rows(roots);
  for (auto step = steps_.begin(); step != steps_.end();) {
    const Register left = step->left;
    const auto end =
        std::find_if(step, steps_.end(), [&](const Step& later) { return later.left != left; });
    const Words factor = values.row_vector(left);
    const bool by_matrix = left != one && end - step > 2 && roots <= tuning::roots_for_a_matrix;
    const Matrix<PrimeField> matrix = by_matrix ? algebra.matrix(factor) : Matrix<PrimeField>();
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      rows[i] = matrix.row(i).data();
    }
    for (; step != end; ++step) {
      if (by_matrix) {
        field.combine(product, values.row(step->right), rows);
      } else {
        product = algebra.multiply(factor, values.row_vector(step->right));
      }
      const std::span<Word> target = values.row(step->target);
      for (std::size_t i = 0; i < roots; ++i) {
        target[i] = field.add(target[i], product[i]);
      }
    }
  }
  std::vector<Words> functionals;
  functionals.reserve(scales_.size());
  for (const Register scale : scales_) {
    functionals.push_back(algebra.weighted(functional, values.row_vector(scale)));
  }
  Words found;
  found.reserve(outputs_.size());
  for (const Output& output : outputs_) {
    found.push_back(field.dot(functionals[output.function], values.row(output.value)));
  }
  return found;
}

} // namespace pushforward
