#include "tracking/derivatives.hpp"
#include "tracking/written.hpp"

namespace pushforward {

// Random programs, run on rational numbers beside the same arithmetic done at once.
TEST(Program, ComputesWhatWasBuilt) {
  Random random(5);
  for (int round = 0; round < 200; ++round) {
    ProgramBuilder builder;
    Values values = builder.inputs(3);
    Parameters numbers{Rational(2), Rational(-3), Rational(5) / 7};
    const Values moving{values[0], values[1]};
    const Values fixed{values[2]};
    for (int step = 0; step < 14; ++step) {
      const std::size_t i = random.below(values.size());
      const std::size_t j = random.below(values.size());
      const auto small = static_cast<long>(random.below(4)) - 1;
      const std::vector<std::pair<Value, Complex<Rational>>> choices{
          {builder.add(values[i], values[j]), numbers[i] + numbers[j]},
          {builder.add(values[i], -values[j]), numbers[i] - numbers[j]},
          {builder.multiply(-values[i], values[j]), Rational(-1) * (numbers[i] * numbers[j])},
          {builder.constant(small), Rational(small)}};
      const auto& [value, number] = choices[random.below(choices.size())];
      values.push_back(value);
      numbers.push_back(number);
    }
    const Program program = builder.program(moving, fixed, {values.end() - 3, values.end()});
    BallProgram balls(program, {numbers[2]}, 4000);
    balls.run(BallVector{Ball(numbers[0]), Ball(numbers[1])}, 4000);
    const Parameters exact = program.outputs_at(Parameters(numbers.begin(), numbers.begin() + 3));
    for (std::size_t k = 0; k < 3; ++k) {
      EXPECT_TRUE(exact[k] == numbers[numbers.size() - 3 + k]);
      EXPECT_EQ(Recogniser()(balls[k]), numbers[numbers.size() - 3 + k].re);
    }
  }
}

TEST(Program, HasTheDerivativesOfAFractionInBothModes) {
  const RationalFunction exact = function_of("(x^7*y-3/4*a)/((x+y)^2*(a*x-1))+a^2/y");
  const WrittenSystem system = written_of({"(x^7*y-3/4*a)/((x+y)^2*(a*x-1))+a^2/y", "x"});
  ProgramBuilder builder;
  FunctionCompiler compiler(builder, system.variables, 0, system.parameters());
  const Value value = compiler(system.equations[0]);
  Tangent along_y(builder);
  along_y.set(compiler.variables()[1], ProgramBuilder::one());
  const Values outputs{
      value, along_y(value),
      weighted_gradient(builder, {value}, {ProgramBuilder::one()}, compiler.parameters())[0]};
  const Program program = builder.program(compiler.variables(), compiler.parameters(), outputs);
  BallProgram balls(program, {Rational(5)}, 300);
  balls.run(BallVector{Ball(Rational(2)), Ball(Rational(3))}, 300);
  const Substitution point{{Symbol("x"), function_of("2")},
                           {Symbol("y"), function_of("3")},
                           {Symbol("a"), function_of("5")}};
  EXPECT_EQ(Recogniser()(balls[0]), exact.substituted(point).as_rational());
  EXPECT_EQ(Recogniser()(balls[1]), exact.derivative(Symbol("y")).substituted(point).as_rational());
  EXPECT_EQ(Recogniser()(balls[2]), exact.derivative(Symbol("a")).substituted(point).as_rational());
}

TEST(Recogniser, NeedsTwiceTheBitsOfTheDenominatorUnlessItHasAHint) {
  const Rational bottom = Rational(3).power(100); // It has 159 bits.
  const auto in_bits = [&](long bits) {
    const WorkingPrecision precision(bits);
    return Ball((bottom + 1000003) * 1234567 / bottom);
  };
  EXPECT_EQ(Recogniser()(in_bits(420)), (bottom + 1000003) * 1234567 / bottom);
  EXPECT_FALSE(Recogniser()(in_bits(300)));
  EXPECT_EQ(Recogniser()(in_bits(300), bottom / 9), (bottom + 1000003) * 1234567 / bottom);
  Ball root(Rational(2));
  acb_sqrt(root.raw(), root.raw(), 2000);
  EXPECT_FALSE(Recogniser()(root));
}

} // namespace pushforward
