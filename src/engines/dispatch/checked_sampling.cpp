#include "engines/dispatch/checked_sampling.hpp"

#include <algorithm>

#include "engines/dispatch/extension_check.hpp"
#include "engines/sampled/confidence.hpp"
#include "engines/sampled/sampled_engine.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "methods/fibre.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// For work on the side, which has no part in the job's checkpoint and ranks.
SamplingContext on_its_own(const SamplingContext& context) {
  return {context.source_for, context.progress, context.threads};
}

/// With more equations than variables, the values of "at" may have roots of their own, so no check
/// can be made there. It is made on a random line through them, whose result must end in this one.
bool is_confirmed_on_a_line(const Kernel& kernel, SamplingContext context, Job job,
                            const Result& result, Random random) {
  const Ring numbers(job.system.constants, {});
  const Symbol t("#line");
  job.system.parameters.push_back(t);
  for (auto& entry : job.at) {
    const long slope = PrimeField(numbers.constants().characteristic()).random_unit(random);
    entry.second =
        entry.second + RationalFunction(numbers, slope) * RationalFunction::symbol(numbers, t);
  }
  context.at_is_generic = true;
  context.shape = Shape::expanded;
  const Substitution start{{t, RationalFunction(numbers, 0)}};
  const Result found = sampled_result(kernel, context, CompiledJob(std::move(job)), random.fork());
  return std::ranges::equal(found.items, result.items, [&](const auto& item, const auto& value) {
    return unless_degenerate([&] { return evaluated(item, start) == value; }).value_or(false);
  });
}

} // namespace

Structure sampled_structure(const Kernel& kernel, const SamplingContext& context,
                            const CompiledJob& compiled, const MonomialOrder& order,
                            Random random) {
  const Word characteristic = compiled.job().system.constants.characteristic();
  if (const Bound bound = degree_bound_of_count(compiled); may_alias(characteristic, bound)) {
    return ExtensionPoint(kernel, context, compiled.job(), bound.degree, random).structure(order);
  }
  Primes primes(characteristic, random.fork());
  return SampledEngine(context, compiled, primes, random).structure(order);
}

Result sampled_result(const Kernel& kernel, const SamplingContext& context,
                      const CompiledJob& compiled, Random random) {
  const Job& job = compiled.job();
  const Word characteristic = job.system.constants.characteristic();
  Primes primes(characteristic, random.fork());
  const Bound bound = degree_bound(compiled);
  const auto check = [&] {
    return ExtensionPoint(kernel, on_its_own(context), job, bound.degree, random.fork());
  };
  const std::string too_small = concat("the field ", job.system.constants.name(),
                                       " is too small to sample a result of so high a degree");
  SampledEngine engine(context, compiled, primes, random.fork());
  Result result;
  try {
    result = engine.run();
  } catch (const Degenerate&) {
    // If the failure is a true one, it happens in the extension too.
    if (may_alias(characteristic, bound) && unless<PoleOnRoot>([&] { check().try_generic(); })) {
      throw CannotSample(too_small);
    }
    throw;
  }
  const auto is_confirmed = [&] {
    const bool has_own_roots = !job.at.empty() && !compiled.is_square() && !context.at_is_generic;
    if (engine.is_one_evaluation() && !has_own_roots) {
      return check().structure(nullptr).roots == result.roots;
    }
    return has_own_roots
               ? is_confirmed_on_a_line(kernel, on_its_own(context), job, result, random.fork())
               : check().confirms(result);
  };
  if (engine.aliases() && !is_confirmed()) {
    throw CannotSample(too_small);
  }
  context.progress.report(concat("roots ", result.roots / job.system.conjugates(), ", evaluations ",
                                 context.progress.evaluations(), ", primes ", primes.count(),
                                 ", threads ", context.threads.size()));
  return result;
}

} // namespace pushforward
