// A derivative of f = N/D has the denominator D², but ∂f + f·∂D/D = ∂N/D has only D. So where D is
// known, that sum is read instead.
#include "sources/by_tracking/value_reader.hpp"

#include "tracking/derivatives.hpp"
#include "tracking/function_compiler.hpp"

namespace pushforward {

void ValueReader::expect_denominator(const RationalFunction& denominator,
                                     const Symbols& parameters) {
  ProgramBuilder builder;
  FunctionCompiler compiler(builder, {}, 0, parameters);
  const Value value = compiler(WrittenSum{{denominator}});
  Values outputs =
      weighted_gradient(builder, {value}, {ProgramBuilder::one()}, compiler.parameters());
  outputs.insert(outputs.begin(), value);
  denominator_ = builder.program(compiler.parameters(), {}, outputs);
}

std::optional<std::vector<Rational>> ValueReader::operator()(const BallVector& balls,
                                                             const Parameters& point,
                                                             bool is_gradient,
                                                             Recogniser& recognise) const {
  const Parameters known = denominator_ ? denominator_->outputs_at(point) : Parameters(1);
  const bool is_known = !known[0].re.is_zero();
  Rational common = is_known ? known[0].re.numerator() * known[0].re.sign() : 1;
  std::vector<Rational> values;
  for (const Ball& ball : balls) {
    const bool is_shifted = is_known && is_gradient && !values.empty();
    const Rational shift = is_shifted ? values[0] * known[values.size()].re / known[0].re : 0;
    const WorkingPrecision precision(acb_bits(ball.raw()) + static_cast<long>(shift.bits()) + 2);
    const std::optional<Rational> value = recognise(ball + Ball(shift), common);
    if (!value) {
      return std::nullopt;
    }
    const Rational further = (*value * common).denominator();
    if (!is_known && is_gradient && values.empty()) {
      common = further * further;
    } else { // A value with a denominator of its own starts afresh.
      common = 4 * further.bits() > common.bits() ? value->denominator() : common * further;
    }
    values.push_back(*value - shift);
  }
  return values;
}

} // namespace pushforward
