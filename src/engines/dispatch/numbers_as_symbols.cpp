// A result has its algebraic numbers in no denominator. For numbers of the degree k its degree is
// then k times that of the result in symbols, so in v parameters it has k^v times the terms, and
// each takes an evaluation over k times the roots. Clearing the denominators afterwards takes only
// products.
#include "engines/dispatch/numbers_as_symbols.hpp"

#include "engines/dispatch/adjunction.hpp"
#include "engines/sampled/specialisation.hpp"
#include "support/limits.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// Polynomials in some algebraic numbers and other symbols.
class OverNumbers {
public:
  OverNumbers(const Ring& ring, const Substitution& numbers) : ring_(ring) {
    for (const auto& [symbol, minimal] : numbers) {
      symbols_.push_back(symbol);
      minimal_.push_back(minimal.in(ring).expanded().normalised());
    }
  }

  RationalFunction rationalised(RationalFunction function) const {
    for (std::size_t j = 0; j < symbols_.size(); ++j) {
      Polynomial numerator(ring_, 1);
      RationalFunction rest = function.unit();
      for (const auto& [base, exponent] : function.factors()) {
        if (!RationalFunction(base).holds_any(exponent < 0 ? Symbols{symbols_[j]} : symbols_)) {
          rest = std::move(rest) * RationalFunction(base).power(exponent);
        } else if (exponent > 0) {
          numerator = reduced(numerator * power(reduced(base), exponent));
        } else {
          const auto [cofactor, norm] = cofactor_and_norm(reduced(base), j);
          numerator = reduced(numerator * power(cofactor, -exponent));
          rest = std::move(rest) * RationalFunction(norm).power(exponent);
        }
      }
      function = std::move(rest) * numerator;
    }
    return function;
  }

private:
  Polynomial reduced(Polynomial polynomial) const {
    for (const Polynomial& minimal : minimal_) {
      polynomial = polynomial.divided_with_remainder(minimal).second;
    }
    return polynomial;
  }

  Polynomial power(const Polynomial& base, long exponent) const {
    if (exponent == 1) {
      return base;
    }
    const Polynomial half = power(base, exponent / 2);
    return reduced(exponent % 2 == 0 ? half * half : reduced(half * half) * base);
  }

  /// The trace of x is the last coordinate of x·f′, for the monic polynomial f of the number.
  Polynomial trace(const Polynomial& x, std::size_t number) const {
    const std::size_t slot = ring_.slot(symbols_[number]).value();
    const Polynomial& minimal = minimal_[number];
    const auto coordinates = reduced(x * minimal.derivative(slot)).coefficients_in({&slot, 1});
    const auto last = coordinates.find({static_cast<Exponent>(minimal.total_degree() - 1)});
    return last == coordinates.end()
               ? Polynomial(ring_, 0)
               : last->second * Polynomial(ring_, minimal.term(0).coefficient).constant_inverse();
  }

  /// The product of the other conjugates of x and that of all, up to one sign, by the recursion of
  /// Faddeev and LeVerrier.
  std::pair<Polynomial, Polynomial> cofactor_and_norm(const Polynomial& x,
                                                      std::size_t number) const {
    Polynomial cofactor(ring_, 1);
    for (long k = 1; k < minimal_[number].total_degree(); ++k) {
      const Polynomial product = reduced(x * cofactor);
      cofactor = product - trace(product, number) * Polynomial(ring_, k).constant_inverse();
    }
    Polynomial norm = reduced(x * cofactor);
    if (norm.is_zero()) {
      throw Degenerate("a denominator is 0 at the algebraic numbers");
    }
    return {cofactor, norm};
  }

  Ring ring_;
  Symbols symbols_;
  std::vector<Polynomial> minimal_;
};

} // namespace

std::size_t free_parameters(const Job& job) {
  Symbols held;
  for (const auto* forms : {&job.system.equations, &job.forms}) {
    for (const Expression& form : *forms) {
      for (const Symbol& symbol : form.symbols()) {
        std::ranges::copy(job.at.contains(symbol) ? job.at.at(symbol).symbols() : Symbols{symbol},
                          std::back_inserter(held));
      }
    }
  }
  return job.quantity == Quantity::root_count
             ? 0
             : std::ranges::count_if(job.system.parameters, [&](const Symbol& parameter) {
                 return contains(held, parameter) && !job.system.algebraic.contains(parameter);
               });
}

bool suits_numbers_as_symbols(const Job& job) {
  const System& system = job.system;
  const Word prime = system.constants.characteristic();
  const bool is_over_roots = job.quantity == Quantity::pushforward ||
                             job.quantity == Quantity::global_residue || job.is_multiplicative();
  if (system.algebraic.empty() || !is_over_roots || job.is_tracked || !job.basis.empty() ||
      !system.adjoined.empty() || !system.selectors.empty() ||
      system.equations.size() != system.variables.size() ||
      (prime != 0 && prime < limits::least_prime_to_sample)) {
    return false;
  }
  long degree = 1;
  for (const auto& number : system.algebraic) {
    degree *= number.second.expanded().total_degree();
  }
  // With one parameter, one more costs more than a quadratic number does.
  return free_parameters(job) > (degree > 2 ? 0 : 1);
}

Job with_numbers_as_symbols(Job job) {
  std::erase_if(job.varying,
                [&](const Symbol& symbol) { return job.system.algebraic.contains(symbol); });
  job.system.algebraic.clear();
  return job;
}

bool is_ordinary_at_numbers(const Job& job, std::size_t roots, const SamplingContext& context,
                            Random random) {
  if (!job.system.algebraic.empty()) {
    return is_ordinary_at_numbers(Adjunction(job).job(), roots, context, random);
  }
  Job lower = job;
  lower.method = Method::companion;
  const CompiledJob compiled(std::move(lower));
  const std::size_t all_roots = roots * job.system.conjugates();
  if (!compiled.is_square() || roots == 0) {
    return false;
  }
  Evaluator evaluator(context, compiled);
  evaluator.expect_roots(all_roots);
  Specialisation specialisation(evaluator, job.at);
  Primes primes(job.system.constants.characteristic(), random.fork());
  const PrimeField field = evaluator.suitable_prime(primes);
  return unless_degenerate([&] {
    specialisation.evaluate_afresh(Outputs::mixture(compiled, all_roots, random.next()), field,
                                   field.random_units(random, specialisation.free().size()));
  });
}

Expression at_numbers(const Expression& form, const Substitution& numbers) {
  Symbols symbols = form.symbols();
  for (const auto& number : numbers) {
    symbols.push_back(number.first);
  }
  const Ring ring(form.constants(), sorted_set(std::move(symbols)));
  const OverNumbers arithmetic(ring, numbers);
  Expression total(form.constants());
  for (const Expression& summand : form.summands()) {
    const bool holds_numbers = std::ranges::any_of(
        summand.symbols(), [&](const Symbol& symbol) { return numbers.contains(symbol); });
    total =
        total + (holds_numbers ? expanded(summand).mapped([&](const RationalFunction& function) {
          return arithmetic.rationalised(function.in(ring));
        })
                               : summand);
  }
  return total;
}

} // namespace pushforward
