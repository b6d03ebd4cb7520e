// The three methods on a system whose roots are known, against the pullbacks along those roots.
#include "forms/kept_calculus.hpp"
#include "methods/evaluate.hpp"
#include "quotient/companion_algebra.hpp"
#include "systems.hpp"

namespace pushforward {

namespace {

const PrimeField methods_field(1073741789);
/// The values of a, b, c and e.
const Words the_point{2, 3, 5, 11};

Job known_job(Method method, const std::string& form) {
  Job job = job_of({"(x-a)*(x-b)", "y-c*x-e", "(z-c)*(z-x*e)"}, {form});
  job.method = method;
  job.basis = {{1, 0, 1}, {1, 0, 0}, {0, 0, 1}, {0, 0, 0}};
  return job;
}

std::vector<Substitution> known_roots() {
  std::vector<Substitution> roots;
  for (const std::string x : {"a", "b"}) {
    for (const std::string& z : {std::string("c"), x + "*e"}) {
      roots.push_back({{Symbol("x"), function_of(x)},
                       {Symbol("y"), function_of(x + "*c+e")},
                       {Symbol("z"), function_of(z)}});
    }
  }
  return roots;
}

Word at_the_point(const RationalFunction& function) {
  return value_at(methods_field, function, symbols_named({"a", "b", "c", "e"}), the_point).value();
}

Words values_of(const CompiledJob& compiled, const Selection& selection, const Words& point) {
  const SolvedPoint solved(compiled, methods_field, point);
  const CompanionAlgebra<PrimeField> algebra(methods_field, solved.border, solved.normal_forms);
  const Words coefficients =
      ReducedPolynomials(methods_field, compiled.parameters(), compiled.coefficients())(point);
  const Matrix<PrimeField> no_directions;
  Fibre<PrimeField> fibre(compiled, algebra, coefficients, no_directions,
                          by_kernel(algebra.field()));
  return evaluate(fibre, selection);
}

Words values_of(const CompiledJob& compiled) {
  return values_of(compiled, Selection(compiled, all_indices(compiled, 4)), the_point);
}

void expect_sum_of_pullbacks(Method method, const std::string& form) {
  Form sum(Constants{});
  for (const Substitution& root : known_roots()) {
    sum += expanded(pullback(kept_form_of(form), root));
  }
  const CompiledJob compiled(known_job(method, form));
  Words expected;
  for (const CoefficientIndex& index : all_indices(compiled, 4)) {
    expected.push_back(at_the_point(sum.coefficient(differentials_of(compiled, index))));
  }
  EXPECT_FALSE(is_zero(methods_field, expected)) << form;
  EXPECT_EQ(values_of(compiled), expected) << form << " by " << static_cast<int>(method);
}

} // namespace

TEST(Methods, PushForwardFormsOfEachDegree) {
  for (const Method method : {Method::companion, Method::derivative, Method::residue}) {
    for (const char* form : {"x^3*z/(y+7)", "y*d(x)+d(z)/x+z*d(a)", "dlog(x+z)*d(y)+x*d(z)*d(c)",
                             "d(x)*d(y)*d(z)/(x+y+z)", "x*d(x)*d(y)*d(z)*d(b)"}) {
      expect_sum_of_pullbacks(method, form);
    }
  }
}

TEST(Methods, TakeAResidueAsTheSumOverTheJacobian) {
  const RationalFunction integrand = function_of("x^2*z^3/(y+1)");
  const RationalFunction jacobian = function_of("(2*x-a-b)*(2*z-c-x*e)");
  RationalFunction expected = function_of("0");
  for (const Substitution& root : known_roots()) {
    expected = expected + (integrand / jacobian).substituted(root);
  }
  for (const Method method : {Method::companion, Method::derivative, Method::residue}) {
    Job job = known_job(method, "x^2*z^3/(y+1)");
    job.quantity = Quantity::global_residue;
    EXPECT_EQ(values_of(CompiledJob(job)), Words{at_the_point(expected)});
  }
}

TEST(Methods, NameWhatIsDegenerate) {
  const auto cause = [](const std::string& form) {
    return error_of([&] { values_of(CompiledJob(known_job(Method::companion, form))); });
  };
  EXPECT_TRUE(mentions(cause("1/(x-2)"), "the denominator x-2 vanishes"));
  Job divided = known_job(Method::companion, "1");
  divided.forms = {kept_form_of("1/((x-2)*(1/x+1/y+1/(z+1))^900+(x-2)/y)")};
  EXPECT_TRUE(mentions(error_of([&] { values_of(CompiledJob(divided)); }), "a divisor vanishes"));
  Job twice = known_job(Method::derivative, "1");
  twice.quantity = Quantity::global_residue;
  twice.system.equations[0] = function_of("(x-a)*(x-b+1)"); // Both are 2 at the point.
  EXPECT_THROW(values_of(CompiledJob(twice)), MultipleRoot);
}

TEST(MinorPlan, AnEliminationGivesTheMinorsOfLaplacesExpansion) {
  std::vector<std::string> equations;
  std::string volume = "1/(x1+x2)";
  for (int i = 1; i <= 12; ++i) {
    equations.push_back(
        concat("x", i, i < 3 ? "^2" : "", "-a", i, "*(x1+", i, ")-a", i + 1, "*a14"));
    volume += concat("*d(x", i, ")");
  }
  const CompiledJob compiled(job_of(equations, {volume}));
  const std::vector<CoefficientIndex> all = all_indices(compiled, 4);
  const Selection eliminating(compiled, all);
  const Selection expanding(compiled, all, false);
  ASSERT_FALSE(eliminating.plan().eliminated.empty());
  ASSERT_TRUE(expanding.plan().eliminated.empty());
  Random random(21);
  const Words point = methods_field.random_units(random, 14);
  const Words values = values_of(compiled, eliminating, point);
  EXPECT_EQ(values, values_of(compiled, expanding, point));
  EXPECT_FALSE(is_zero(methods_field, values));
}

} // namespace pushforward
