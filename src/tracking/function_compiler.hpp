// From polynomials and sums of fractions to the values of a program.
#pragma once

#include "symbolic/rational_function.hpp"
#include "tracking/program.hpp"

namespace pushforward {

/// A fraction over Q, which may be multiplied by one of a family's free parameters.
struct Summand {
  RationalFunction function;
  std::optional<std::size_t> weight = std::nullopt;
};

/// A sum of fractions that is never brought over one denominator.
using WrittenSum = std::vector<Summand>;

/// Where those variables lie among the slots of a ring that it has.
std::vector<std::size_t> slots_of(const Ring& ring, const Symbols& variables);
/// The total degree in some symbols.
long degree_in(const Polynomial& polynomial, const Symbols& symbols);

class FunctionCompiler {
public:
  /// A denominator p that holds a variable, and what the program divides by: p itself, or else an
  /// input that carries its value.
  struct Divisor {
    Value value;
    Value carrier;
  };

  /// Adds inputs for the variables, for so many weights, and for the named parameters.
  FunctionCompiler(ProgramBuilder& builder, const Symbols& variables, std::size_t weights,
                   const Symbols& parameters, bool carries_divisors = false);

  Value operator()(const Polynomial& polynomial);
  Value operator()(const WrittenSum& sum);

  const Values& variables() const { return variables_; }
  /// The weights, and then the named ones.
  const Values& parameters() const { return parameters_; }
  /// In the order in which they were met.
  const std::vector<Divisor>& divisors() const { return divisors_; }

private:
  /// The coefficients of monomials in the variables.
  using Coefficients = std::map<Exponents, Value>;

  void collect(const Polynomial& polynomial, Value factor, Coefficients& coefficients);
  Value by_horner(Coefficients::const_iterator first, Coefficients::const_iterator end,
                  std::size_t variable);
  Value of_parameters(const Polynomial& polynomial);
  Value as_divisor(Value value);

  ProgramBuilder& builder_;
  Symbols names_;
  bool carries_divisors_;
  Values variables_;
  Values parameters_;
  std::map<Symbol, Value> named_;
  std::vector<Divisor> divisors_;
};

} // namespace pushforward
