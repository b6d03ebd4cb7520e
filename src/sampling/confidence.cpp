#include "sampling/confidence.hpp"

#include <cmath>

namespace pushforward {

namespace {

struct Degrees {
  void include(const Polynomial& base, long exponent, const Symbols& variables) {
    for (const Term& term : base.terms()) {
      Degrees own;
      for (std::size_t slot = 0; slot < base.ring().generator_slot(); ++slot) {
        if (term.exponents[slot] > 0) {
          (contains(variables, base.ring().symbol(slot)) ? own.in_variables : own.in_parameters) +=
              static_cast<double>(std::labs(exponent) * term.exponents[slot]);
        }
      }
      in_variables = std::max(in_variables, own.in_variables);
      in_parameters = std::max(in_parameters, own.in_parameters);
    }
  }

  void include(const RationalFunction& function, const Symbols& variables) {
    for (const Factor& factor : function.factors()) {
      include(factor.base, factor.exponent, variables);
    }
  }

  double in_variables = 0;
  double in_parameters = 0;
};

} // namespace

std::optional<std::string> obstacle_to_sampling(const Program& program) {
  const Constants& constants = program.task().system.constants;
  if (constants.is_extension()) {
    return concat("the sampled engine cannot sample the algebraic extension ", constants.name());
  }
  if (!constants.is_rationals() && constants.characteristic() < least_prime_to_sample &&
      !program.parameters().empty()) {
    return concat("the field ", constants.name(), " is too small to sample; that takes at least ",
                  least_prime_to_sample, " elements");
  }
  return std::nullopt;
}

double degree_bound(const Program& program, const Substitution& at) {
  const Task& task = program.task();
  double roots = 1;
  double height = 0; // The degree in the parameters of the norm of a linear form.
  const Polynomial* coefficient = program.coefficients().data();
  for (std::size_t i = 0; i < program.equations(); ++i) {
    long in_variables = 1;
    long in_parameters = 0;
    for (const Exponents& monomial : program.generators().supports[i]) {
      in_variables = std::max(in_variables, total_degree(monomial));
      in_parameters = std::max(in_parameters, coefficient++->total_degree());
    }
    height =
        height * static_cast<double>(in_variables) + roots * static_cast<double>(in_parameters);
    roots *= static_cast<double>(in_variables);
  }
  Degrees factors{1, 0};
  for (const Form& form : task.forms) {
    for (const auto& term : form.terms()) {
      factors.include(term.second, task.system.variables);
    }
  }
  for (const RationalFunction& avoided : task.system.avoided) {
    factors.include(avoided, task.system.variables);
  }
  for (const RationalFunction& equation : task.system.equations) {
    factors.include(equation.denominator(), task.system.variables);
    for (const auto& [base, exponent] : equation.factors()) {
      Degrees own;
      own.include(base, exponent, task.system.variables);
      factors.in_parameters =
          std::max(factors.in_parameters, own.in_variables == 0 ? own.in_parameters : 0);
    }
  }
  long basis = 0;
  for (const Exponents& monomial : task.basis) {
    basis = std::max(basis, total_degree(monomial));
  }
  Degrees values{0, 1};
  for (const auto& entry : at) {
    values.include(entry.second, {});
  }
  return values.in_parameters * (height * (factors.in_variables + static_cast<double>(basis)) +
                                 roots * factors.in_parameters);
}

bool may_alias(const Program& program, const Substitution& at) {
  const Word prime = program.task().system.constants.characteristic();
  return prime != 0 && 2 * degree_bound(program, at) >= prime;
}

std::size_t checks_needed(const Program& program, const Substitution& at, double result_degree) {
  constexpr double bits = 40;
  constexpr double least_sampling_prime = 1U << 29;
  constexpr double spare_degree = 32;
  const Word prime = program.task().system.constants.characteristic();
  if (prime != 0 && program.parameters().empty() && program.varying().empty()) {
    return 1;
  }
  const double size = prime == 0 ? least_sampling_prime : prime;
  const double degree =
      std::max(2 * result_degree + spare_degree, prime == 0 ? 0 : degree_bound(program, at));
  // Where the bound on the input is near p, a check in an extension field follows.
  const double chance = std::min(degree / size, may_alias(program, at) ? 0.125 : 0.5);
  return static_cast<std::size_t>(std::max(2.0, std::ceil(-bits / std::log2(chance))));
}

} // namespace pushforward
