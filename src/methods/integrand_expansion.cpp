// Writes the program of a PolynomialIntegrand. Each node of the integrand becomes a polynomial in
// the symbols, whose coefficients are registers. Which monomials meet in a product is worked out
// here, once, so that a fibre only multiplies and adds. Determinants and Pfaffians are expanded
// along their first rows, since an elimination would divide by the symbols.
#include <cmath>
#include <unordered_map>

#include "methods/polynomial_integrand.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"

namespace pushforward {

class IntegrandExpansion {
public:
  IntegrandExpansion(const CompiledJob& compiled, const Symbols& symbols,
                     PolynomialIntegrand& program)
      : compiled_(compiled), symbols_(symbols),
        program_(program), unit_{Program::one,
                                 {{listed(Exponents(symbols.size())), Program::one}}} {
    for (const Function& function : compiled.functions()) {
      holds_symbols_.push_back(
          std::ranges::any_of(function.factors, [&](Power power) { return holds(power.base); }) ||
          std::ranges::any_of(function.operands,
                              [&](FunctionId operand) { return holds_symbols_[operand]; }));
    }
  }

  void add_output(const std::vector<FormTerm>& form) {
    const auto index = static_cast<std::uint32_t>(program_.outer_.size());
    RationalFunction& outer =
        program_.outer_.emplace_back(Ring(compiled_.job().system.constants, {}), 1);
    Expanded value;
    if (!form.empty()) {
      Function node = compiled_.functions()[form[0].coefficient];
      std::erase_if(node.factors, [&](const Power& power) {
        const std::optional<RationalFunction> base = in_symbols_alone(power.base);
        outer = base ? outer * base->power(power.exponent) : outer;
        return base.has_value();
      });
      value = holds_symbols_[form[0].coefficient] ? expanded(node) : function(form[0].coefficient);
    }
    program_.scales_.push_back(value.scale);
    for (const auto& [monomial, coefficient] : value.terms) {
      program_.outputs_.push_back({index, monomial, coefficient});
    }
    check_size(program_.outputs_.size());
  }

private:
  using Program = PolynomialIntegrand;
  using Register = Program::Register;

  /// scale·Σ coefficient·monomial
  struct Expanded {
    Register scale = Program::one;
    std::vector<std::pair<std::uint32_t, Register>> terms;
  };
  /// A sum that is being collected, with the register of each monomial.
  struct Collected {
    Expanded value;
    std::unordered_map<std::uint32_t, Register> registers;
  };

  static void check_size(std::size_t monomials) {
    if (monomials > limits::monomials) {
      throw TooManyMonomials("more than ", limits::monomials, " monomials");
    }
  }

  std::span<const Polynomial> coefficients_of(PolynomialId id) const {
    const SplitPolynomial& split = compiled_.polynomial(id);
    return std::span(compiled_.coefficients()).subspan(split.first, split.monomials.size());
  }

  bool holds(PolynomialId id) const {
    return std::ranges::any_of(coefficients_of(id), [&](const Polynomial& coefficient) {
      return std::ranges::any_of(slots_in(coefficient.ring()),
                                 [&](std::size_t slot) { return coefficient.degrees()[slot] > 0; });
    });
  }

  std::optional<RationalFunction> in_symbols_alone(PolynomialId id) const {
    if (!holds(id) || compiled_.polynomial(id).height.in_variables > 0) {
      return std::nullopt;
    }
    const RationalFunction base = coefficients_of(id)[0];
    return std::ranges::includes(symbols_, base.symbols()) ? std::optional(base) : std::nullopt;
  }

  /// All coefficients of a compiled job have one ring.
  const std::vector<std::size_t>& slots_in(const Ring& ring) const {
    while (slots_.size() < symbols_.size()) {
      slots_.push_back(ring.slot(symbols_[slots_.size()]).value());
    }
    return slots_;
  }

  /// Monomials are told apart by a random linear function of their exponents. A collision spoils
  /// the guess, which the verification then refutes.
  std::uint32_t numbered(std::uint64_t key, Program::Monomial monomial) {
    const auto [entry, is_new] = numbers_.try_emplace(key, keys_.size());
    if (is_new) {
      keys_.push_back(key);
      program_.monomials_.push_back(monomial);
    }
    return entry->second;
  }

  std::uint32_t listed(const Exponents& exponents) {
    Random weights(exponents.size());
    std::uint64_t key = 0;
    for (const Exponent exponent : exponents) {
      key += exponent * weights.next();
    }
    program_.listed_.push_back(exponents);
    return numbered(key, {static_cast<std::uint32_t>(program_.listed_.size() - 1), std::nullopt});
  }

  Register register_for(Collected& sum, std::uint32_t monomial) {
    const auto [entry, is_new] = sum.registers.try_emplace(monomial, program_.registers_);
    if (is_new) {
      sum.value.terms.emplace_back(monomial, program_.registers_++);
      check_size(sum.value.terms.size());
    }
    return entry->second;
  }

  Register times(Register x, Register y) {
    if (x == Program::one || y == Program::one) {
      return x == Program::one ? y : x;
    }
    program_.steps_.push_back({x, y, program_.registers_});
    return program_.registers_++;
  }

  void add_product(Collected& sum, const Expanded& x, const Expanded& y, bool is_negative = false) {
    if (x.terms.size() > y.terms.size()) {
      add_product(sum, y, x, is_negative);
      return;
    }
    const Register scale =
        times(is_negative ? Program::minus_one : Program::one, times(x.scale, y.scale));
    for (const auto& [first, coefficient] : x.terms) {
      poll_interrupt();
      if (program_.steps_.size() > tuning::steps_of_an_expansion) {
        throw TooLarge("the expansion takes too many steps");
      }
      const Register left = times(scale, coefficient);
      for (const auto& [second, right] : y.terms) {
        const std::uint32_t monomial = numbered(keys_[first] + keys_[second], {first, second});
        program_.steps_.push_back({left, right, register_for(sum, monomial)});
      }
    }
  }

  /// A factor with one term only renames the monomials of the other.
  Expanded product(const Expanded& x, const Expanded& y) {
    if (x.terms.size() != 1 && y.terms.size() == 1) {
      return product(y, x);
    }
    if (x.terms.size() != 1) {
      Collected sum;
      add_product(sum, x, y);
      return std::move(sum.value);
    }
    const auto [first, coefficient] = x.terms[0];
    Expanded result{times(times(x.scale, coefficient), y.scale), y.terms};
    for (auto& term : result.terms) {
      term.first = numbered(keys_[first] + keys_[term.first], {first, term.first});
    }
    return result;
  }

  /// Squaring a long sum takes more products than multiplying by it again and again.
  Expanded power(const Expanded& base, long exponent) {
    if (base.terms.size() == 1 && exponent > 1) {
      const Expanded half = power(base, exponent / 2);
      return product(product(half, half), exponent % 2 == 0 ? unit_ : base);
    }
    Expanded result = unit_;
    for (long k = 0; k < exponent; ++k) {
      result = product(result, base);
    }
    return result;
  }

  const Expanded& polynomial(PolynomialId id) {
    if (!polynomials_.contains(id)) {
      Collected sum;
      for (std::size_t k = 0; const Polynomial& whole : coefficients_of(id)) {
        for (const auto& [exponents, coefficient] : whole.coefficients_in(slots_in(whole.ring()))) {
          program_.coefficients_.push_back(coefficient);
          program_.loads_.push_back(
              {compiled_.polynomial(id).monomials[k], register_for(sum, listed(exponents))});
        }
        ++k;
      }
      polynomials_.emplace(id, std::move(sum.value));
    }
    return polynomials_.at(id);
  }

  /// The minor of the last rows with these columns, or the Pfaffian of these rows and columns.
  const Expanded& minor(const Function& matrix, const Square<FunctionId>& rows, const Subset& left,
                        std::map<Subset, Expanded>& known) {
    if (left.empty()) {
      return unit_;
    }
    if (const auto found = known.find(left); found != known.end()) {
      return found->second;
    }
    if (known.size() > tuning::minors_of_an_expansion) {
      throw TooLarge("the expansion takes too many minors");
    }
    const std::ptrdiff_t skipped = matrix.kind == Expression::Kind::pfaffian ? 1 : 0;
    const std::vector<FunctionId>& row = rows[skipped == 1 ? left[0] : rows.size() - left.size()];
    Collected sum;
    for (std::ptrdiff_t k = 0; k + skipped < std::ssize(left); ++k) {
      if (const Expanded& entry = function(row[left[k + skipped]]); !entry.terms.empty()) {
        Subset rest(left.begin() + skipped, left.end());
        rest.erase(rest.begin() + k);
        add_product(sum, entry, minor(matrix, rows, rest, known), k % 2 == 1);
      }
    }
    return known[left] = std::move(sum.value);
  }

  Expanded of_product(const Function& node) {
    Expanded value = unit_;
    value.scale = program_.of_products_.emplace_back(program_.registers_++);
    PowerProduct& plain = program_.products_.emplace_back();
    for (const Power& factor : node.factors) {
      if (holds(factor.base)) {
        value = product(value, power(polynomial(factor.base), factor.exponent));
      } else {
        plain.push_back(factor);
      }
    }
    for (const FunctionId operand : node.operands) {
      value = product(value, function(operand));
    }
    return value;
  }

  Expanded expanded(const Function& node) {
    using enum Expression::Kind;
    if (node.kind == product) {
      return of_product(node);
    }
    if (node.kind == power) { // Its exponent is positive, since no divisor holds the symbols.
      return this->power(function(node.operands[0]), node.exponent);
    }
    if (node.kind == sum) {
      Collected total;
      for (const FunctionId operand : node.operands) {
        add_product(total, unit_, function(operand));
      }
      return std::move(total.value);
    }
    const Square<FunctionId> rows = as_square(node.operands);
    std::map<Subset, Expanded> known;
    return minor(node, rows, first_subset(rows.size()), known);
  }

  const Expanded& function(FunctionId id) {
    if (const auto found = functions_.find(id); found != functions_.end()) {
      return found->second;
    }
    const Function& node = compiled_.functions()[id];
    if (holds_symbols_[id]) {
      return functions_[id] = expanded(node);
    }
    if (!node.factors.empty() && coefficients_of(node.factors[0].base).empty()) { // It is 0.
      return functions_[id];
    }
    program_.functions_.push_back(id);
    return functions_[id] = {program_.of_functions_.emplace_back(program_.registers_++),
                             unit_.terms};
  }

  const CompiledJob& compiled_;
  const Symbols& symbols_;
  Program& program_;
  mutable std::vector<std::size_t> slots_;
  std::vector<std::uint64_t> keys_;
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
  Expanded unit_;
  std::vector<bool> holds_symbols_;
  std::map<PolynomialId, Expanded> polynomials_;
  std::map<FunctionId, Expanded> functions_;
};

bool PolynomialIntegrand::is_worth_it(const CompiledJob& compiled) const {
  auto plain = static_cast<double>(compiled.coefficients().size());
  for (const Function& function : compiled.functions()) {
    const auto operands = static_cast<double>(function.operands.size());
    plain += function.kind < Expression::Kind::determinant ? operands : std::pow(operands, 1.5);
  }
  return size() >= tuning::monomials_worth_expanding * outer_.size() &&
         static_cast<double>(steps_.size()) <= static_cast<double>(size()) * plain;
}

PolynomialIntegrand::PolynomialIntegrand(const CompiledJob& compiled, const Symbols& symbols)
    : parameters_(compiled.parameters()) {
  IntegrandExpansion expansion(compiled, symbols, *this);
  for (const std::vector<FormTerm>& form : compiled.forms()) {
    expansion.add_output(form);
  }
  Digest digest;
  for (const Symbol& symbol : symbols) {
    digest.add(symbol.name());
  }
  digest_ = digest.add(outputs_.size()).value();
}

} // namespace pushforward
