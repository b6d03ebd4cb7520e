#include "sources/by_tracking/summand_program.hpp"

#include "forms/expansion.hpp"
#include "methods/evaluate.hpp"
#include "sources/by_tracking/recording.hpp"
#include "support/parallel.hpp"
#include "tracking/derivatives.hpp"

namespace pushforward {

namespace {

/// The derivatives of the equations as they were written, by the variables and then by the varying
/// parameters. Surplus equations follow from the others on the roots, and count as 0.
class EquationSlopes {
public:
  EquationSlopes(ProgramBuilder& builder, FunctionCompiler& compiler, const CompiledJob& compiled,
                 const WrittenSystem& square) {
    std::ranges::transform(square.equations, std::back_inserter(equations), std::ref(compiler));
    for (const Value variable : compiler.variables()) {
      tangents_.emplace_back(builder).set(variable, ProgramBuilder::one());
    }
    for (const Symbol& symbol : compiled.varying()) {
      Tangent& tangent = tangents_.emplace_back(builder);
      if (contains(compiled.parameters(), symbol)) {
        tangent.set(compiler.parameters()[place_of(compiled.parameters(), symbol)],
                    ProgramBuilder::one());
      }
    }
  }

  Values operator()(std::size_t equation, std::size_t column) {
    return {equation < equations.size() ? tangents_[column](equations[equation]) : Value()};
  }

  Values equations;

private:
  std::vector<Tangent> tangents_;
};

/// The summand f and its derivatives by the parameters. As the root moves with them, those are the
/// partial derivatives of f − λ·E, where λ solves λ·∂E/∂z = ∂f/∂z.
Values with_gradient(Fibre<Recording>& fibre, const FunctionCompiler& compiler, Values equations,
                     Value summand) {
  ProgramBuilder& builder = *fibre.field().builder;
  const Values slopes =
      weighted_gradient(builder, {summand}, {ProgramBuilder::one()}, compiler.variables());
  const ElementMatrix<Recording> jacobian = fibre.jacobian();
  ElementMatrix<Recording> rows(slopes.size());
  for (std::size_t j = 0; j < rows.size(); ++j) {
    for (const auto& row : jacobian) {
      rows[j].push_back(row[j]);
    }
    rows[j].push_back({slopes[j]});
  }
  const auto multipliers = solve(fibre.algebra(), std::move(rows), slopes.size());
  if (!multipliers) {
    fibre.refuse_multiple_root();
  }
  Values weights;
  for (const auto& row : *multipliers) {
    weights.push_back(-row[0][0]);
  }
  equations.push_back(summand);
  weights.push_back(ProgramBuilder::one());
  Values outputs = weighted_gradient(builder, equations, weights, compiler.parameters());
  outputs.insert(outputs.begin(), summand);
  return outputs;
}

Values factors_and_numbers(Fibre<Recording>& fibre, const Values& variables) {
  Values outputs;
  for (const Values& function : fibre.functions()) {
    outputs.push_back(function[0]);
  }
  std::ranges::copy(std::span(variables).last(fibre.compiled().job().system.adjoined.size()),
                    std::back_inserter(outputs));
  return outputs;
}

} // namespace

Program SummandRecorder::operator()(const Outputs& outputs, const Box& sample,
                                    const Parameters& fixed) const {
  const SpareThreads none_on_one_builder;
  ProgramBuilder builder;
  FunctionCompiler compiler(builder, square_.variables, 0, compiled_.parameters());
  const Values entries = builder.inputs(fixed.size() - compiler.parameters().size());
  Values fixed_inputs = compiler.parameters();
  append<Recording>(fixed_inputs, entries);
  Values inputs = compiler.variables();
  append<Recording>(inputs, fixed_inputs);
  BallVector values = sample;
  std::ranges::for_each(fixed, [&](const Complex<Rational>& x) { values.emplace_back(x); });
  SampleValues at_sample(builder, inputs, values);

  EquationSlopes slopes(builder, compiler, compiled_, square_);
  Values coefficients;
  std::ranges::transform(compiled_.coefficients(), std::back_inserter(coefficients),
                         std::ref(compiler));
  const OneRecordedRoot root({&builder, &at_sample}, compiler.variables());
  const std::size_t columns = compiled_.varying().size();
  const Matrix<Recording> directions(entries.empty() ? 0 : entries.size() / columns, columns,
                                     entries);
  Fibre<Recording> fibre(compiled_, root, coefficients, directions,
                         {nullptr, nullptr, nullptr, std::ref(slopes)});

  const std::optional<PolynomialId> norm = outputs.norm_of();
  Values results = norm ? fibre.polynomial(*norm)
                   : compiled_.job().is_multiplicative()
                       ? factors_and_numbers(fibre, compiler.variables())
                       : evaluate(fibre, outputs.selection());
  if (outputs.has_gradient()) {
    results = with_gradient(fibre, compiler, slopes.equations, results[0]);
  }
  append<Recording>(results, root.inverses_taken());
  Program program = builder.program(compiler.variables(), fixed_inputs, results);
  program.guards = root.inverses_taken().size();
  return program;
}

std::vector<Polynomial> SummandRecorder::divisors() const {
  const Symbols own(square_.variables.begin(),
                    square_.variables.end() - static_cast<std::ptrdiff_t>(square_.adjoined));
  std::vector<Polynomial> poles;
  for (const WrittenSum& equation : square_.equations) {
    for (std::size_t k = 0; equation.size() > 1 && k < equation.size(); ++k) {
      const RationalFunction denominator = equation[k].function.denominator();
      std::ranges::transform(denominator.factors(), std::back_inserter(poles), &Factor::base);
    }
  }
  std::vector<Polynomial> found;
  const auto note = [&](const RationalFunction& function) {
    for (const auto& [base, exponent] : function.factors()) {
      if (exponent > 0 && RationalFunction(base).holds_any(own) &&
          std::ranges::none_of(poles, std::bind_front(same_by_name, base))) {
        found.push_back(base);
      }
    }
  };
  for (const auto& entry : compiled_.denominators()) {
    note(compiled_.divisor(entry.first).function());
  }
  for (const Function& function : compiled_.functions()) {
    const std::optional<Form> divisor =
        function.divisor ? try_to_expand(*function.divisor, Effort::slight) : std::nullopt;
    if (divisor) {
      note(divisor->function("a divisor"));
    }
  }
  return found;
}

} // namespace pushforward
