// Each form is split into terms, and the coefficient of each becomes a straight-line program whose
// inputs are polynomials. Those are split once more, into monomials in z and coefficients in a. All
// symbolic work is done here, once, so that an evaluation is arithmetic alone.
//
// Roots on a denominator q are dropped by Rabinowitsch's trick, with the equation w·q = 1.
#include "job/compiled_job.hpp"

#include <algorithm>

#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"
#include "symbolic/text.hpp"

namespace pushforward {

namespace {

Symbols joined(Symbols first, const Symbols& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

bool is_a_residue(const Job& job) {
  return job.quantity == Quantity::global_residue || job.quantity == Quantity::bezoutian ||
         job.quantity == Quantity::residue_weights ||
         (job.quantity == Quantity::pushforward && job.method == Method::residue);
}

bool has_differentials(const Job& job) {
  return job.quantity == Quantity::companion_derivatives ||
         std::ranges::any_of(job.forms, [](const Expression& form) { return form.degree() > 0; });
}

} // namespace

CompiledJob::CompiledJob(Job job)
    : job_(std::move(job)),
      ring_(job_.system.constants, joined(job_.system.variables, job_.system.parameters)),
      monomials_(variables()) {
  for (const Symbol& variable : job_.system.variables) {
    variable_slots_.push_back(ring_.slot(variable).value());
  }
  Symbols in_equations;
  const std::vector<Polynomial> numerators =
      job_.is_tracked ? std::vector<Polynomial>() : add_generators();
  if (job_.is_tracked) {
    in_equations = note_written_system();
  }
  if (is_a_residue(job_) && equations_ > variables()) {
    throw Error("a residue needs as many equations as variables, but there are ", equations_,
                " equations in ", variables(), " variables; drop the redundant ones, or take sums",
                R"( and pushforwards by the method "companion" or "derivative")");
  }
  has_gradient_ = suits_gradients() && job_.forms.size() == 1;
  if (is_a_residue(job_) || has_differentials(job_) || has_gradient_) {
    choose_varying(numerators, in_equations);
    add_derivatives(numerators);
  }
  add_forms();
  has_gradient_ = has_gradient_ && forms_[0].size() == 1 &&
                  (degree(0) == 0 || (forms_[0][0].rows == first_subset(variables()) &&
                                      variables() < varying_.size()));
  if (needs_second_basis()) {
    add_first_order();
  }
  parameters_ = job_.system.parameters;
  std::erase_if(parameters_, [&](const Symbol& parameter) {
    const std::size_t slot = ring_.slot(parameter).value();
    return !contains(in_equations, parameter) &&
           std::ranges::none_of(coefficients_,
                                [&](const Polynomial& c) { return c.degrees()[slot] > 0; });
  });
}

bool CompiledJob::suits_gradients() const {
  return (job_.quantity == Quantity::pushforward || job_.quantity == Quantity::global_residue) &&
         job_.method == Method::companion && is_square() &&
         (job_.is_tracked || generators_.product_of_degrees(equations_) >= tuning::many_roots) &&
         job_.system.parameters.size() > 2;
}

bool CompiledJob::needs_second_basis() const {
  return job_.quantity == Quantity::companion_derivatives ||
         (job_.method == Method::derivative &&
          (job_.quantity == Quantity::global_residue || has_differentials(job_)));
}

bool CompiledJob::has_variables(const Polynomial& polynomial) const {
  return std::ranges::any_of(variable_slots_,
                             [&](std::size_t slot) { return polynomial.degrees()[slot] > 0; });
}

std::vector<Polynomial> CompiledJob::add_generators() {
  std::vector<Polynomial> numerators;
  const auto drop = [&](const Polynomial& base) {
    if (has_variables(base) &&
        std::ranges::find(dropped_factors_, base) == dropped_factors_.end()) {
      dropped_factors_.push_back(base);
    }
  };
  RationalFunction residue_factor(ring_, 1);
  generators_.variables = variables();
  for (const RationalFunction& given : expanded_equations(job_.system)) {
    const RationalFunction equation = given.in(ring_);
    if (equation.is_zero()) {
      continue;
    }
    RationalFunction numerator(ring_, 1);
    RationalFunction denominator(ring_, 1);
    for (const auto& [base, exponent] : equation.factors()) {
      if (exponent < 0) {
        drop(base);
      }
      if (has_variables(base)) {
        RationalFunction& side = exponent < 0 ? denominator : numerator;
        side = side * RationalFunction(base).power(std::labs(exponent));
      }
    }
    rational_equations_.push_back(numerator / denominator);
    residue_factor = residue_factor * (numerator / equation);
    numerators.push_back(numerator.expanded());
    add(numerators.back(), &generators_.supports.emplace_back());
  }
  equations_ = numerators.size();
  for (const RationalFunction& selector : job_.system.selectors) {
    const PolynomialId id =
        add(selector.in(ring_).expanded(), &generators_.supports.emplace_back());
    dropped_ = dropped_ + polynomials_[id].height;
  }
  for (const RationalFunction& given : job_.system.avoided) {
    const RationalFunction avoided = given.in(ring_);
    for (const Factor& factor : avoided.factors()) {
      drop(factor.base);
    }
  }
  add_saturation();
  generator_coefficients_ = coefficients_.size();
  if (is_a_residue(job_) && job_.quantity != Quantity::pushforward) {
    residue_factor_ = add_term(residue_factor, {});
  }
  return numerators;
}

/// The equations get no coefficients, but only their heights. Returns the system's symbols.
Symbols CompiledJob::note_written_system() {
  const System& system = job_.system;
  Symbols symbols;
  FractionHeight cleared;
  for (const Expression& equation : system.equations) {
    if (!is_zero(equation)) {
      const FractionHeight height = FractionHeight::of(equation, system.variables);
      polynomials_.push_back({0, {}, height.numerator()});
      dropped_ = dropped_ + height.denominator();
      cleared = cleared * FractionHeight(height.denominator());
      symbols = joined(std::move(symbols), equation.symbols());
    }
  }
  equations_ = polynomials_.size();
  for (const auto* functions : {&system.avoided, &system.selectors}) {
    for (const RationalFunction& function : *functions) {
      const FractionHeight height = FractionHeight::of(function, system.variables);
      dropped_ = dropped_ + height.numerator() + height.denominator();
      symbols = joined(std::move(symbols), function.symbols());
    }
  }
  residue_factor_ = add_term(RationalFunction(ring_, 1), {});
  residue_factor_.height = job_.quantity == Quantity::global_residue ? cleared : FractionHeight();
  return sorted_set(std::move(symbols));
}

void CompiledJob::add_saturation() {
  Polynomial product(ring_, 1);
  for (const Polynomial& factor : dropped_factors_) {
    product = product * factor;
    if (product.size() > tuning::long_product || &factor == &dropped_factors_.back()) {
      add_inverse(std::exchange(product, Polynomial(ring_, 1)));
    }
  }
}

void CompiledJob::add_inverse(const Polynomial& product) {
  dropped_ = dropped_ + Height::of(product, job_.system.variables);
  for (Monomials& support : generators_.supports) {
    for (Exponents& monomial : support) {
      monomial.push_back(0);
    }
  }
  Monomials& support = generators_.supports.emplace_back();
  for (const auto& [monomial, coefficient] : product.coefficients_in(variable_slots_)) {
    support.emplace_back(monomial).resize(generators_.variables);
    support.back().push_back(1);
    coefficients_.push_back(coefficient);
  }
  support.emplace_back(++generators_.variables);
  coefficients_.emplace_back(ring_, -1);
}

void CompiledJob::choose_varying(const std::vector<Polynomial>& numerators, Symbols moving) {
  if (has_differentials(job_)) {
    varying_ = sorted_set(job_.varying);
  }
  if (job_.quantity == Quantity::pushforward) {
    for (const Polynomial& numerator : numerators) {
      moving = joined(moving, RationalFunction(numerator).symbols());
    }
    for (const Expression& form : job_.forms) {
      for (const Expression& node : form.nodes()) {
        moving = sorted_set(joined(std::move(moving), node.kind() == Expression::Kind::dlog
                                                          ? node.function().symbols()
                                                          : node.differentials()));
      }
    }
    std::erase_if(varying_, [&](const Symbol& symbol) { return !contains(moving, symbol); });
  }
}

void CompiledJob::add_derivatives(const std::vector<Polynomial>& numerators) {
  for (const Polynomial& numerator : numerators) {
    std::vector<PolynomialId>& row = derivatives_.emplace_back();
    for (const Symbol& symbol : joined(job_.system.variables, varying_)) {
      row.push_back(add(numerator.derivative(ring_.slot(symbol).value())));
    }
  }
}

void CompiledJob::add_first_order() {
  first_order_ = coefficients_.size();
  for (const Symbol& parameter : varying_) {
    for (std::size_t k = 0; k < generator_coefficients_; ++k) {
      coefficients_.push_back(coefficients_[k].derivative(ring_.slot(parameter).value()));
    }
  }
}

void CompiledJob::add_forms() {
  const Coframe rows = coframe_of(ring_.constants(), joined(job_.system.variables, varying_));
  for (const Expression& form : job_.forms) {
    std::vector<FormTerm>& terms = forms_.emplace_back();
    for (const auto& [subset, coefficient] : pushforward::coefficients(shortened(form), rows)) {
      terms.push_back(add_term(form.degree() > 0 ? shortened(coefficient) : coefficient, subset));
    }
  }
}

FormTerm CompiledJob::add_term(const Expression& coefficient, Subset rows) {
  for (const Expression& node : coefficient.nodes()) {
    if (nodes_.try_emplace(node.address(), node, functions_.size()).second) {
      const bool is_product = node.kind() == Expression::Kind::product;
      Function function{node.kind(),
                        is_product ? add_product(node.function().in(ring_)) : PowerProduct(),
                        {},
                        node.exponent(),
                        node.exponent() < 0 ? std::optional(node.operands()[0]) : std::nullopt};
      for (const Expression& operand : node.operands()) {
        function.operands.push_back(nodes_.at(operand.address()).second);
      }
      functions_.push_back(std::move(function));
    }
  }
  return {nodes_.at(coefficient.address()).second, std::move(rows),
          FractionHeight::of(coefficient, job_.system.variables)};
}

PolynomialId CompiledJob::add(const Polynomial& polynomial, Monomials* support) {
  SplitPolynomial split{coefficients_.size(), {}, Height::of(polynomial, job_.system.variables)};
  for (const auto& [monomial, coefficient] : polynomial.coefficients_in(variable_slots_)) {
    split.monomials.push_back(monomials_.insert(monomial));
    coefficients_.push_back(coefficient);
    if (support != nullptr) {
      support->push_back(monomial);
    }
  }
  polynomials_.push_back(std::move(split));
  return static_cast<PolynomialId>(polynomials_.size() - 1);
}

PowerProduct CompiledJob::add_product(const RationalFunction& function) {
  PowerProduct product{{add(function.unit()), 1}};
  for (const Factor& factor : function.factors()) {
    auto [known, end] = factors_.equal_range(factor.base.digest());
    known = std::find_if(known, end,
                         [&](const auto& entry) { return entry.second.first == factor.base; });
    if (known == end) {
      known = factors_.emplace(factor.base.digest(), std::pair(factor.base, add(factor.base)));
    }
    const PolynomialId id = known->second.second;
    product.push_back({id, factor.exponent});
    if (factor.exponent < 0 && !denominators_.contains(id)) {
      denominators_.emplace(id, abridged(plain_text(factor.base)));
      divisors_.emplace(id, RationalFunction(factor.base));
    }
  }
  return product;
}

std::size_t CompiledJob::items(std::size_t roots) const {
  const std::size_t count = [&]() -> std::size_t {
    switch (job_.quantity) {
    case Quantity::root_count:
      return 0;
    case Quantity::companion_matrix:
      return forms_.size() * roots * roots;
    case Quantity::companion_derivatives:
      return variables() * roots * roots;
    case Quantity::bezoutian:
      return roots * roots;
    case Quantity::residue_weights:
      return roots;
    case Quantity::product:
      return forms_.size() * job_.system.conjugates();
    case Quantity::normal_form:
    case Quantity::characteristic_polynomial:
      return forms_.size() * roots;
    default:
      return forms_.size();
    }
  }();
  check_coefficient_count(static_cast<double>(count));
  return count;
}

std::size_t CompiledJob::degree(std::size_t item) const {
  const bool is_form = job_.quantity == Quantity::pushforward && !forms_[item].empty();
  return is_form ? forms_[item][0].rows.size() : 0;
}

} // namespace pushforward
