#include "tracking/homotopy.hpp"

#include <algorithm>

#include "tracking/derivatives.hpp"

namespace pushforward {

namespace {

Values compiled_sums(FunctionCompiler& compiler, const std::vector<WrittenSum>& equations) {
  Values values;
  for (const WrittenSum& equation : equations) {
    values.push_back(compiler(equation));
  }
  return values;
}

/// A tangent along each variable. A carrier moves as its divisor does.
std::vector<Tangent> along_variables(ProgramBuilder& builder, const FunctionCompiler& compiler) {
  std::vector<Tangent> tangents;
  for (const Value variable : compiler.variables()) {
    Tangent& tangent = tangents.emplace_back(builder);
    tangent.set(variable, ProgramBuilder::one());
    for (const auto [value, carrier] : compiler.divisors()) {
      if (carrier != value) {
        tangent.set(carrier, tangent(value));
      }
    }
  }
  return tangents;
}

/// Newton's method also mends the amounts p(z) − y by which the carriers are off.
Linearisation linearised(ProgramBuilder& builder, const FunctionCompiler& compiler,
                         const Values& sums) {
  const Values rates = builder.inputs(compiler.parameters().size());
  const Values change = builder.inputs(compiler.variables().size());
  std::vector<Tangent> columns = along_variables(builder, compiler);
  Tangent in_time(builder);
  Tangent by_offsets(builder);
  Tangent by_change(builder);
  for (std::size_t k = 0; k < rates.size(); ++k) {
    in_time.set(compiler.parameters()[k], rates[k]);
  }
  for (std::size_t i = 0; i < change.size(); ++i) {
    by_change.set(compiler.variables()[i], change[i]);
  }
  Values inputs = compiler.variables();
  Values velocities;
  Values corrections;
  Values divisors;
  for (const auto [value, carrier] : compiler.divisors()) {
    const Value offset = builder.add(value, -carrier);
    in_time.set(carrier, in_time(value));
    by_offsets.set(carrier, offset);
    velocities.push_back(builder.add(by_change(value), in_time(value)));
    corrections.push_back(builder.add(by_change(value), offset));
    divisors.push_back(value);
    inputs.push_back(carrier);
  }
  const auto rows = [&](bool with_velocity, bool with_correction) {
    Values entries;
    for (const Value sum : sums) {
      for (Tangent& column : columns) {
        entries.push_back(column(sum));
      }
      if (with_velocity) {
        entries.push_back(-in_time(sum));
      }
      if (with_correction) {
        entries.push_back(-builder.add(sum, by_offsets(sum)));
      }
    }
    return entries;
  };
  for (const Values& more : {compiler.parameters(), rates, change}) {
    inputs.insert(inputs.end(), more.begin(), more.end());
  }
  const std::vector<Program> all =
      builder.programs(inputs, {rows(true, false), rows(false, true), rows(true, true), velocities,
                                corrections, divisors});
  return {all[0], all[1], all[2], all[3], all[4], all[5]};
}

} // namespace

Homotopy::Homotopy(const std::vector<WrittenSum>& equations, const Symbols& variables,
                   std::size_t weights, const Symbols& parameters)
    : variables_(variables.size()), parameters_(weights + parameters.size()) {
  ProgramBuilder builder;
  FunctionCompiler plain(builder, variables, weights, parameters);
  Values values = compiled_sums(plain, equations);
  std::vector<Tangent> columns = along_variables(builder, plain);
  Values slopes;
  for (const Value value : values) {
    for (Tangent& column : columns) {
      slopes.push_back(column(value));
    }
  }
  coordinates_ = variables_ + plain.divisors().size();
  values_ = builder.program(plain.variables(), plain.parameters(), values);
  jacobian_ = builder.program(plain.variables(), plain.parameters(), slopes);

  ProgramBuilder second;
  FunctionCompiler carrying(second, variables, weights, parameters, true);
  const Values sums = compiled_sums(carrying, equations);
  linearisation_ = linearised(second, carrying, sums);
}

} // namespace pushforward
