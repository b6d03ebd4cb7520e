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

/// The last column is the derivative along ẇ. For Newton's method it also holds the values of the
/// equations, and the amounts p(z) − y by which the carriers are off.
Program linearised(ProgramBuilder& builder, const FunctionCompiler& compiler, const Values& sums) {
  const Values direction = builder.inputs(compiler.parameters().size());
  const Value is_newton = builder.inputs(1)[0];
  std::vector<Tangent> columns = along_variables(builder, compiler);
  Tangent last(builder);
  for (std::size_t k = 0; k < direction.size(); ++k) {
    last.set(compiler.parameters()[k], direction[k]);
  }
  Values moving = compiler.variables();
  Values carriers;
  for (const auto [value, carrier] : compiler.divisors()) {
    const Value offset = builder.multiply(is_newton, builder.add(value, -carrier));
    last.set(carrier, builder.add(last(value), offset));
    carriers.push_back(carrier);
  }
  Values rows;
  const auto add_row = [&](Value value, Value residual) {
    for (Tangent& column : columns) {
      rows.push_back(column(value));
    }
    rows.push_back(builder.add(last(value), builder.multiply(is_newton, residual)));
  };
  std::ranges::for_each(sums, [&](Value sum) { add_row(sum, sum); });
  std::ranges::for_each(carriers, [&](Value carrier) { add_row(carrier, {}); });
  for (const Values& more : {carriers, compiler.parameters(), direction, Values{is_newton}}) {
    moving.insert(moving.end(), more.begin(), more.end());
  }
  return builder.program(moving, {}, rows);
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
  for (const FunctionCompiler::Divisor& divisor : plain.divisors()) {
    values.push_back(divisor.value);
  }
  coordinates_ = values.size();
  values_ = builder.program(plain.variables(), plain.parameters(), values);
  jacobian_ = builder.program(plain.variables(), plain.parameters(), slopes);

  ProgramBuilder second;
  FunctionCompiler carrying(second, variables, weights, parameters, true);
  const Values sums = compiled_sums(carrying, equations);
  linearisation_ = linearised(second, carrying, sums);
}

} // namespace pushforward
