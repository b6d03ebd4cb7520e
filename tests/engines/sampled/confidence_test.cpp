#include "engines/sampled/confidence.hpp"

#include <cmath>

#include "engines/dispatch/dispatcher.hpp"
#include "forms/calculus.hpp"
#include "symbolic/text.hpp"
#include "systems.hpp"

namespace pushforward {

namespace {

Result exact_result(Job& job) {
  Progress progress;
  Options options;
  options.engine = Engine::exact;
  Dispatcher dispatcher(singular_kernel(), progress, options);
  if (job.needs_basis()) {
    job.basis = dispatcher.structure(job, degrevlex_less).basis;
  }
  Job generic = job;
  generic.at.clear();
  Result result = dispatcher.run(generic);
  for (Expression& item : result.items) {
    item = evaluated(expanded(item), job.at);
  }
  return result;
}

/// Of the expanded numerators and denominators.
Bound true_size(const Result& result) {
  Bound most;
  for (const Expression& item : result.items) {
    const Form form = expanded(item);
    for (const auto& term : form.terms()) {
      for (const RationalFunction& side : {term.second.numerator(), term.second.denominator()}) {
        const Polynomial expanded = side.expanded();
        most.degree = std::max(most.degree, static_cast<double>(expanded.total_degree()));
        for (const Term& own : expanded.terms()) {
          most.bits = std::max(most.bits, static_cast<double>(own.coefficient.bits()));
        }
      }
    }
  }
  return most;
}

/// Returns the true degree.
double expect_bounded(Job job) {
  const Result result = exact_result(job);
  const Bound truth = true_size(result);
  const CompiledJob compiled(job);
  for (const std::size_t roots : {std::size_t{0}, result.roots}) {
    const Bound bound = degree_bound(compiled, roots);
    EXPECT_GE(bound.degree, truth.degree) << job.system.equations[0];
    EXPECT_GE(bound.bits, truth.bits) << job.system.equations[0];
  }
  return truth.degree;
}

Job job_at(Quantity quantity, const std::vector<std::string>& equations,
           const std::vector<std::string>& forms, const Substitution& at = {}) {
  Job job = job_of(equations, forms);
  job.at = at;
  job.quantity = quantity;
  return job;
}

} // namespace

TEST(DegreeBound, HoldsForInputsThatHideTheirDegree) {
  using enum Quantity;
  const Substitution high{{Symbol("a"), function_of("(b+1)^3*(b+2)^4")}};
  const Substitution fractions{{Symbol("a"), function_of("1/(c+1)^3")},
                               {Symbol("b"), function_of("1/(c+2)^3")}};
  const std::vector<std::pair<Job, double>> degrees{
      {job_at(pushforward, {"z-1"}, {"(a+1)^5*(a+2)^6*(a+3)^7"}), 18},
      {job_at(pushforward, {"z-a^2"}, {"(z+1)^5*(z+2)^6/(z+3)"}), 22},
      {job_at(pushforward, {"z-a"}, {"z^2"}, high), 14},
      {job_at(pushforward, {"z-a-b"}, {"z"}, fractions), 6},
      {job_at(pushforward, {"x-a^3", "y-x^3", "z-y^3"}, {"z"}), 27},
      {job_at(pushforward, {"z-a"}, {"d(z)/(b+1)^9+d(a)/(b+2)^9"}), 18},
      {job_at(pushforward, {"(a+1)^7*z-1"}, {"d(z)"}), 8},
      {job_at(global_residue, {"(a+1)^4*(a+2)^5*z", "y/(a+3)"}, {"1"}), 9},
      {job_at(global_residue, {"(z-1)/(z+a)^6"}, {"1"}), 6},
      {job_at(global_residue, {"(z-a)^6"}, {"1/(z+a^2)"}), 12},
      {job_at(global_residue, {"a^3*z^2+z+1"}, {"z^6"}), 18},
      {job_at(companion_matrix, {"z^3-a^4"}, {"z^10"}), 16},
      {job_at(product, {"z^3-a^4"}, {"(z+1)^5"}), 20},
      {job_at(characteristic_polynomial, {"z^3-a^4"}, {"z^2"}), 8},
      {job_at(pushforward, {"z-a"}, {"z^9"}, {{Symbol("a"), function_of("7^99")}}), 0}};
  for (const auto& [job, degree] : degrees) {
    EXPECT_EQ(expect_bounded(job), degree) << job.forms[0];
  }
}

TEST(DegreeBound, HoldsForRandomJobs) {
  using enum Quantity;
  const Ring ring(Constants(), symbols_named({"a", "x", "y"}));
  Random random(3);
  const auto draw = [&](int degree) {
    return concat('(', plain_text(random_polynomial(ring, random, 3, degree, 1)), ')');
  };
  int solved = 0;
  for (int round = 0; round < 240; ++round) {
    const Quantity quantity =
        std::array{pushforward,      pushforward, global_residue,
                   companion_matrix, bezoutian,   companion_derivatives}[round % 6];
    const std::string function = draw(3) + "/" + draw(2);
    const std::vector<std::string> forms{round % 6 == 1 ? function + "*d" + draw(2) : function};
    const std::vector<std::string> equations{
        "x^2+a+" + draw(2), "(y^2+" + draw(3) + (round % 5 == 0 ? ")/" + draw(1) : ")")};
    const std::string error = error_of([&] {
      expect_bounded(
          job_at(quantity, equations, round % 6 < 4 ? forms : std::vector<std::string>()));
    });
    solved += error == "no error" ? 1 : 0;
  }
  EXPECT_GT(solved, 200);
}

TEST(ChecksNeeded, MeetTheBoundAgainstTheWorstPolynomial) {
  // ∏(a − k) for k = 1, …, degree vanishes at exactly that many of the p − 1 points.
  for (const Word prime : {16411U, 32003U, 536870909U}) {
    for (const double degree : {1.0, 50.0, 5000.0, 8204.0}) {
      const auto checks = static_cast<double>(checks_needed(prime, {degree, 0}));
      EXPECT_LT(8 * std::pow(degree / (prime - 1), checks), std::exp2(-40));
      EXPECT_FALSE(may_alias(prime, {degree, 0}));
    }
    EXPECT_TRUE(may_alias(prime, {static_cast<double>(prime), 0}));
  }
  // A product of a million of the 26,207,278 primes of 30 bits has at most 30 million bits.
  const auto checks = static_cast<double>(checks_needed(0, {0, 30e6}));
  EXPECT_LT(8 * std::pow(1e6 / 26207278, checks), std::exp2(-40));
  EXPECT_FALSE(is_proof(0, {1e9, 0}));
}

} // namespace pushforward
