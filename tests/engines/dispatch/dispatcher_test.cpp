#include "engines/dispatch/cleared_job.hpp"
#include "engines/dispatch/dispatcher.hpp"
#include "engines/dispatch/extension_check.hpp"
#include "sources/by_groebner/groebner_source.hpp"
#include "systems.hpp"

namespace pushforward {

namespace {

struct Dispatched {
  Result result;
  /// In the order in which they were started.
  std::string engines;
};

Dispatched dispatched(const Job& job, Engine engine = Engine::automatic) {
  Dispatched run;
  const auto note = [&](const std::string& line) {
    if (line.starts_with("engine ")) {
      run.engines += concat(run.engines.empty() ? "" : " ", line.substr(7, line.find(',') - 7));
    }
  };
  Progress progress(note, false);
  Options options;
  options.engine = engine;
  run.result = Dispatcher(singular_kernel(), progress, options).run(job);
  return run;
}

} // namespace

TEST(Dispatcher, PicksTheEngineByFieldAndSystem) {
  EXPECT_EQ(dispatched(job_of({"x^2-a"}, {"x^2"})).engines, "exact");
  EXPECT_EQ(dispatched(job_of({"x*y-a", "x^2+x*y+y^2-1"}, {"x^2"})).engines, "sampled");
  const Job small_field = job_of({"x*y-a", "x^2+x*y+y^2-1"}, {"x^2"}, 7);
  const Dispatched run = dispatched(small_field);
  EXPECT_EQ(run.engines, "exact");
  EXPECT_EQ(run.result.items[0], form_of("2-2*a", 7));
  EXPECT_TRUE(mentions(error_of([&] { dispatched(small_field, Engine::sampled); }), "too small"));
}

TEST(Dispatcher, LetsTheExactEngineOvertakeALongInterpolation) {
  // The fifth power of each root is the right side, so the sum has some 8,000 terms.
  const Dispatched run = dispatched(job_of({"x^5-a-b-c-e-f-g-1"}, {"x^50+1/x"}));
  EXPECT_TRUE(run.engines.starts_with("sampled") && run.engines.ends_with("exact")) << run.engines;
  EXPECT_EQ(run.result.items[0], form_of("5*(a+b+c+e+f+g+1)^10"));
}

TEST(Dispatcher, TakesTheBezoutianAtAMultipleRoot) {
  Job job = job_of({"(x-a)^3"}, {"x^4"});
  job.quantity = Quantity::global_residue;
  EXPECT_EQ(dispatched(job, Engine::sampled).result.items[0], form_of("6*a^2"));
}

TEST(Adjunction, SumsAndMultipliesOverAnAlgebraicNumber) {
  Job job = job_of({"x^2-i*x-a"}, {"x^2", "x"});
  job.system.algebraic = {{Symbol("i"), function_of("i^2+1")}};
  const Result sums = dispatched(job).result;
  EXPECT_EQ(sums.roots, 2U);
  EXPECT_EQ(sums.items[0], form_of("2*a-1"));
  EXPECT_EQ(sums.items[1], form_of("i"));
  job.system.equations = {function_of("(i^2+1)*x-1")}; // That is −1.
  EXPECT_EQ(dispatched(job).result.roots, 0U);
  EXPECT_EQ(dispatched(job).result.items, std::vector(2, kept_form_of("0")));
}

TEST(Dispatcher, ProvesAPoleInTheParametersWithoutALine) {
  for (const Word characteristic : {0U, 32003U}) {
    Job job = job_of({"x^100+b*x-a-2"}, {"1/((a-1)*(x+b))"}, characteristic);
    job.at = {{Symbol("a"), function_of("1", characteristic)}};
    Progress progress;
    const Options options;
    const std::string error =
        error_of([&] { Dispatcher(singular_kernel(), progress, options).run(job); });
    EXPECT_TRUE(mentions(error, "the result has a pole"));
    EXPECT_LT(progress.evaluations(), 20U); // The result has the degree 200 on a line.
  }
}

TEST(Dispatcher, ProvesAPoleOnOneRootWithoutALine) {
  Job job = job_of({"(x-1)*(x^99+b*x+2)"}, {"1/(x-a)"});
  job.at = {{Symbol("a"), function_of("1")}};
  Progress progress;
  const Options options;
  EXPECT_TRUE(mentions(error_of([&] { Dispatcher(singular_kernel(), progress, options).run(job); }),
                       "the result has a pole"));
  EXPECT_LT(progress.evaluations(), 20U);
}

TEST(Dispatcher, GivesNoAdviceToDropRootsAtSpecialValues) {
  for (const Engine engine : {Engine::sampled, Engine::exact}) {
    for (const char* form : {"1/a", "1/(x-1)"}) {
      Job job = job_of({"x^2-a-1"}, {form});
      job.at = {{Symbol("a"), function_of("0")}};
      const std::string error = error_of([&] { dispatched(job, engine); });
      EXPECT_TRUE(mentions(error, "the denominator"));
      EXPECT_FALSE(mentions(error, "avoid"));
    }
  }
}

TEST(Adjunction, MultipliesWhereTheGenericBasisFails) {
  Job job = job_of({"x^2-i", "y-a*x"}, {"x+1"});
  job.quantity = Quantity::product;
  job.system.algebraic = {{Symbol("i"), function_of("i^3-2")}};
  job.at = {{Symbol("a"), function_of("0")}};
  for (const Engine engine : {Engine::sampled, Engine::exact}) {
    EXPECT_EQ(dispatched(job, engine).result.items, std::vector{kept_form_of("1-i")});
  }
}

TEST(ExtensionPoint, TellsAFunctionFromOneThatEqualsItOnThePrimeField) {
  Progress progress;
  ThreadPool threads(1);
  const SamplingContext context{groebner_sources(singular_kernel()), progress, threads};
  for (const Quantity quantity : {Quantity::pushforward, Quantity::companion_matrix}) {
    Job job = job_of({"x-a"}, {"x^7"}, 7);
    job.quantity = quantity;
    job.basis = {{0}};
    ExtensionPoint point(singular_kernel(), context, job, 7, Random(1));
    EXPECT_TRUE(point.confirms({1, {kept_form_of("a^7", 7)}}));
    EXPECT_FALSE(point.confirms({1, {kept_form_of("a", 7)}}));
    EXPECT_FALSE(point.confirms({2, {kept_form_of("a^7", 7)}}));
  }
  // On all of F_7 this has one root, and its form a pole. In general it has two, and none.
  const Job hidden = job_of({"(a^7-a)*x^2+x-1"}, {"1/(x-1)"}, 7);
  ExtensionPoint generic(singular_kernel(), context, hidden, 14, Random(2));
  EXPECT_EQ(generic.structure(degrevlex_less).basis, (Monomials{{1}, {0}}));
  EXPECT_NO_THROW(generic.try_generic());
  const Job pole = job_of({"(x-1)*(x-a)"}, {"1/(x-1)"}, 7);
  EXPECT_THROW(ExtensionPoint(singular_kernel(), context, pole, 14, Random(3)).try_generic(),
               Degenerate);
}

TEST(ClearedJob, KeepsTheEquationsIfARootWouldComeOnAPole) {
  Progress progress;
  ThreadPool threads(1);
  const SamplingContext context{groebner_sources(singular_kernel()), progress, threads};
  const auto is_cleared = [&](const std::string& second) {
    const Job job = cleared(job_of({"a/x+b/(x-1)+c/(x-y)", second}), context);
    return job.system.equations[0].function().is_polynomial();
  };
  EXPECT_TRUE(is_cleared("e/y+f/(y-1)+c/(y-x)"));
  EXPECT_FALSE(is_cleared("(-a-c)/y+f/(y-1)+c/(y-x)")); // A root moves to x = y = 0.
}

} // namespace pushforward
