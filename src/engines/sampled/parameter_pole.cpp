// Let q be irreducible and free of the variables. If a form is q^−k·r with k > 0, then each value
// in its result is a negative power of q times that for r. So q is a pole if the result for r can
// be evaluated at one point of q = 0, and is not 0 there. If q holds algebraic numbers, that point
// is the one of "at", since elsewhere q would vanish for only some of their conjugates.
//
// A q that holds variables vanishes on some roots. If that is one simple root, and r is regular on
// all roots and not 0 on that one, then one summand has a pole and nothing can cancel it.
#include "engines/sampled/parameter_pole.hpp"

#include "engines/sampled/specialisation.hpp"
#include "forms/pole_order.hpp"
#include "reconstruct/line.hpp"
#include "reconstruct/primes.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

/// The job for the r of those forms that have a pole. A factor q of an equation divides a residue.
Job regular_part(const Job& given, const RationalFunction& q) {
  Job job = given;
  long from_equations = 0;
  PoleAlong along_q(q);
  for (Expression& equation : job.system.equations) {
    const long order = order_along(expanded_function(equation, "an equation"), q);
    equation = order == 0 ? equation : expanded_function(equation, "an equation") * q.power(order);
    from_equations -= job.quantity == Quantity::global_residue ? order : 0;
  }
  job.forms.clear();
  for (const Expression& form : given.forms) {
    if (const OrderedPole pole = along_q(form); pole.order + from_equations > 0) {
      job.forms.push_back(pole.regular);
    }
  }
  return job;
}

/// The values of some symbols at a random point of q = 0, if a random line has one modulo the
/// prime.
std::optional<Point> point_on(const Polynomial& q, const Symbols& all, const Symbols& wanted,
                              const PrimeField& field, Random& random) {
  Point base = field.random_units(random, all.size());
  const Line line(std::move(base), field.random_units(random, all.size()));
  const Words zeros = restricted(field, q, all, line).roots();
  if (zeros.empty()) {
    return std::nullopt;
  }
  const Point whole = line.at(field, zeros[0]);
  Point point;
  for (const Symbol& symbol : wanted) {
    point.push_back(whole[place_of(all, symbol)]);
  }
  return point;
}

/// Whether a job with these forms and this count of roots is not 0 at the values of "at".
bool is_nonzero_at_values(const SamplingContext& context, const Job& job, std::size_t roots,
                          Random& random) {
  const CompiledJob compiled(job);
  Evaluator evaluator(context, compiled);
  evaluator.expect_roots(roots);
  Primes primes(job.system.constants.characteristic(), random.fork());
  const PrimeField field = evaluator.suitable_prime(primes);
  Specialisation at(evaluator, job.at);
  return at.evaluate_afresh(Outputs::mixture(compiled, roots, random.next()), field,
                            field.random_units(random, at.free().size()))[0] != 0;
}

bool is_pole(const SamplingContext& context, const Job& job, const Polynomial& q, std::size_t roots,
             Random& random) {
  if (RationalFunction(q).holds_any(job.system.variables)) {
    const Job regular = regular_part(job, q);
    return !regular.forms.empty() && is_nonzero_at_values(context, regular, roots, random);
  }
  const CompiledJob regular(regular_part(job, q));
  Evaluator evaluator(context, regular);
  evaluator.expect_roots(roots);
  Primes primes(job.system.constants.characteristic(), random.fork());
  for (int k = 0; k < tuning::tries_for_a_point && !regular.forms().empty(); ++k) {
    const PrimeField field = evaluator.suitable_prime(primes);
    const Outputs mixture = Outputs::mixture(regular, roots, random.next());
    if (const std::optional<Point> point =
            point_on(q, sorted_set(job.system.parameters), regular.parameters(), field, random)) {
      return evaluator.evaluate_afresh(mixture, field, *point)[0] != 0;
    }
  }
  return false;
}

/// Whether a polynomial holds only parameters and adjoined numbers, and is 0 at the values.
bool vanishes(const RationalFunction& polynomial, const Job& job) {
  const Symbols& all = job.system.variables;
  const Symbols own(all.begin(), all.end() - std::ssize(job.system.adjoined));
  if (polynomial.holds_any(own)) {
    return false;
  }
  RationalFunction value = polynomial.substituted(job.at).numerator();
  for (const Expression& equation :
       std::span(job.system.equations).last(job.system.adjoined.size())) {
    const RationalFunction& minimal = equation.function();
    const Ring ring = common_ring(value.ring(), minimal.ring());
    value = value.in(ring)
                .expanded()
                .divided_with_remainder(minimal.in(ring).expanded().normalised())
                .second;
  }
  return value.is_zero();
}

/// The factor a − v of a divisor that the value v of one parameter a makes 0, and else the divisor.
/// That spares a divisor of high degree its factorisation.
RationalFunction vanishing_part(const RationalFunction& divisor, const Substitution& at) {
  for (const auto& [parameter, value] : at) {
    if (value.is_constant() && divisor.substituted({{parameter, value}}).is_zero()) {
      return RationalFunction::symbol(divisor.ring(), parameter) - value;
    }
  }
  return divisor;
}

} // namespace

bool has_pole_on_one_root(const SamplingContext& context, const Job& job, const Expression& divisor,
                          std::size_t roots, Random random) {
  if ((job.quantity != Quantity::pushforward && job.quantity != Quantity::global_residue) ||
      !divisor.is_term() || !divisor.function().holds_any(job.system.variables)) {
    return false;
  }
  Job regular = job;
  regular.method = Method::companion;
  regular.forms.clear();
  PoleAlong along_q(divisor.function());
  for (const Expression& form : job.forms) {
    if (const OrderedPole pole = along_q(form); pole.order > 0) {
      regular.forms.push_back(pole.regular);
    }
  }
  const auto proves_it = [&] {
    is_nonzero_at_values(context, regular, roots, random); // It throws unless r is regular.
    // Of a multiple root, the square of q leaves more than one dimension.
    regular.system.selectors = {divisor.function().power(2)};
    return is_nonzero_at_values(context, regular, job.system.conjugates(), random);
  };
  return !regular.forms.empty() && unless_unlucky(proves_it).value_or(false);
}

std::optional<Polynomial> pole_in_parameters(const SamplingContext& context,
                                             const CompiledJob& compiled, std::size_t roots,
                                             Random random) {
  const Job& job = compiled.job();
  FactorTable table;
  for (const auto& entry : compiled.denominators()) {
    if (const RationalFunction& divisor = compiled.divisor(entry.first).function();
        vanishes(divisor, job)) {
      table.factors_of(vanishing_part(divisor, job.at));
    }
  }
  for (const Polynomial& q : table.all()) {
    if (vanishes(q, job) &&
        unless_unlucky([&] { return is_pole(context, job, q, roots, random); }).value_or(false)) {
      return q;
    }
  }
  return std::nullopt;
}

} // namespace pushforward
