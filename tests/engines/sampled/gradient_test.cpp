#include "engines/sampled/evaluator.hpp"
#include "reconstruct/line.hpp"
#include "systems.hpp"

namespace pushforward {

namespace {

/// The plain method along a line gives a fraction, whose derivative the gradient must have.
void expect_gradient(Quantity quantity, const std::string& integrand) {
  const PrimeField field(536870923);
  Job job = job_of({"x^2*y^2*z-a^17-x", "(x*y*z^3-b-y)/(x+c)", "x^3*y*z-c*z-1"});
  job.quantity = quantity;
  job.method = Method::companion;
  job.forms = {kept_form_of(integrand)};
  const CompiledJob compiled(job);
  ASSERT_TRUE(compiled.has_gradient());
  Progress progress;
  ThreadPool threads(1);
  const SamplingContext context{singular_kernel(), progress, threads};
  Evaluator evaluator(context, compiled);
  Random random(8);
  const Outputs outputs = Outputs::gradient(compiled);
  const Outputs plain(compiled, outputs.selection().indices(), 0);
  const ModularBox modular{field, 3, 1,
                           [&](auto points) { return evaluator.evaluate(plain, field, points); }};
  Line line = random_line(modular, random);
  evaluator.expect_roots(evaluator.count_roots(field, line.base));
  const auto [top, bottom] = fit_fraction(modular, line);
  const Words found = evaluator.evaluate_afresh(outputs, field, line.base);
  EXPECT_EQ(found[0], field.divide(top(0), bottom(0))) << integrand;
  EXPECT_EQ(field.dot(line.direction, std::span(found).subspan(1)),
            field.divide((top.derivative() * bottom - top * bottom.derivative())(0),
                         (bottom * bottom)(0)))
      << integrand;
}

} // namespace

TEST(Gradient, IsTheDerivativeOfTheInterpolatedResult) {
  expect_gradient(Quantity::pushforward, "(1/x+a*y)^2*(z+b)+x^20");
  expect_gradient(Quantity::pushforward, "Det({{x,1/y},{a,z+1/x}})/(x+1/z)");
  expect_gradient(Quantity::global_residue,
                  "Pfaffian({{0,x,1/y,a},{0,0,z,y},{0,0,0,1/x+b},{0,0,0,0}})");
}

} // namespace pushforward
