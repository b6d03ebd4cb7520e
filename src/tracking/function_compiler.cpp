#include "tracking/function_compiler.hpp"

#include <algorithm>
#include <numeric>

namespace pushforward {

std::vector<std::size_t> slots_of(const Ring& ring, const Symbols& variables) {
  std::vector<std::size_t> slots;
  for (const Symbol& variable : variables) {
    if (const std::optional<std::size_t> slot = ring.slot(variable)) {
      slots.push_back(*slot);
    }
  }
  return slots;
}

long degree_in(const Polynomial& polynomial, const Symbols& symbols) {
  long degree = 0;
  for (const auto& entry : polynomial.coefficients_in(slots_of(polynomial.ring(), symbols))) {
    degree = std::max(degree, std::accumulate(entry.first.begin(), entry.first.end(), 0L));
  }
  return degree;
}

FunctionCompiler::FunctionCompiler(ProgramBuilder& builder, const Symbols& variables,
                                   std::size_t weights, const Symbols& parameters,
                                   bool carries_divisors)
    : builder_(builder), names_(variables), carries_divisors_(carries_divisors),
      variables_(builder.inputs(variables.size())),
      parameters_(builder.inputs(weights + parameters.size())) {
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    named_.emplace(parameters[k], parameters_[weights + k]);
  }
}

Value FunctionCompiler::of_parameters(const Polynomial& polynomial) {
  const Symbols& symbols = polynomial.ring().symbols();
  Value sum;
  for (const auto& [coefficient, exponents] : polynomial.terms()) {
    Value monomial = ProgramBuilder::one();
    for (std::size_t slot = 0; slot < symbols.size(); ++slot) {
      if (exponents[slot] > 0) {
        monomial =
            builder_.multiply(monomial, builder_.power(named_.at(symbols[slot]), exponents[slot]));
      }
    }
    sum = builder_.add(sum, builder_.multiply(builder_.constant(coefficient), monomial));
  }
  return sum;
}

/// Adds a multiple of the polynomial to the coefficients.
void FunctionCompiler::collect(const Polynomial& polynomial, Value factor,
                               Coefficients& coefficients) {
  const Ring& ring = polynomial.ring();
  for (const auto& [present, coefficient] : polynomial.coefficients_in(slots_of(ring, names_))) {
    Exponents monomial;
    for (auto next = present.begin(); const Symbol& name : names_) {
      monomial.push_back(ring.slot(name) ? *next++ : 0);
    }
    Value& sum = coefficients[monomial];
    sum = builder_.add(sum, builder_.multiply(factor, of_parameters(coefficient)));
  }
}

/// The monomials agree in their exponents before this variable.
Value FunctionCompiler::by_horner(Coefficients::const_iterator first,
                                  Coefficients::const_iterator end, std::size_t variable) {
  if (first == end || variable == variables_.size()) {
    return first == end ? Value() : first->second;
  }
  Value sum;
  while (first != end) {
    const Exponent exponent = std::prev(end)->first[variable];
    auto start = end;
    while (start != first && std::prev(start)->first[variable] == exponent) {
      --start;
    }
    sum = builder_.add(sum, by_horner(start, end, variable + 1));
    end = start;
    const Exponent below = first == end ? 0 : std::prev(end)->first[variable];
    sum = builder_.multiply(sum, builder_.power(variables_[variable], exponent - below));
  }
  return sum;
}

Value FunctionCompiler::operator()(const Polynomial& polynomial) {
  Coefficients coefficients;
  collect(polynomial, ProgramBuilder::one(), coefficients);
  return by_horner(coefficients.begin(), coefficients.end(), 0);
}

Value FunctionCompiler::as_divisor(Value value) {
  const auto known = std::ranges::find(divisors_, value, &Divisor::value);
  if (known != divisors_.end()) {
    return known->carrier;
  }
  divisors_.push_back({value, carries_divisors_ ? builder_.inputs(1)[0] : value});
  return divisors_.back().carrier;
}

/// In a summand the denominators and the factors without a variable come first, since equations
/// share those. The summands that are monomials go into one polynomial.
Value FunctionCompiler::operator()(const WrittenSum& sum) {
  Coefficients monomials;
  Value total;
  for (const auto& [function, weight] : sum) {
    const Value scale = weight ? parameters_[*weight] : ProgramBuilder::one();
    const auto is_a_symbol = [](const Factor& factor) { return factor.base.size() == 1; };
    if (function.is_polynomial() && std::ranges::all_of(function.factors(), is_a_symbol)) {
      collect(function.expanded(), scale, monomials);
      continue;
    }
    Value shared = scale;
    Value own = of_parameters(function.unit());
    for (const auto& [base, exponent] : function.factors()) {
      const bool moves = RationalFunction(base).holds_any(names_);
      const Value value = moves && exponent < 0 ? as_divisor((*this)(base)) : (*this)(base);
      Value& product = moves && exponent > 0 ? own : shared;
      product = builder_.multiply(product, builder_.power(value, exponent));
    }
    total = builder_.add(total, builder_.multiply(shared, own));
  }
  return builder_.add(total, by_horner(monomials.begin(), monomials.end(), 0));
}

} // namespace pushforward
