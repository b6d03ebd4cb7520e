// A symbolic basis is far larger than the result that it leads to, so the result is interpolated
// from values instead, as in Peraro's FiniteFlow and Klappert and Lange's FireFly. Random points
// vote on the count of roots, and guess.cpp finds a result. All of that is a guess. Only the last
// step is relied on: it compares the guess with new evaluations, at as many points as a bound on
// the degrees calls for.
#include "engines/sampled/sampled_engine.hpp"

#include <algorithm>
#include <bit>

#include "engines/sampled/confidence.hpp"
#include "engines/sampled/parameter_pole.hpp"
#include "engines/sampled/special_point.hpp"
#include "engines/sampled/verification.hpp"
#include "methods/fibre.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"
#include "symbolic/text.hpp"

namespace pushforward {

SampledEngine::SampledEngine(const SamplingContext& context, const CompiledJob& compiled,
                             Primes& primes, Random random)
    : context_(context), compiled_(compiled), primes_(primes), random_(random),
      evaluator_(context, compiled), count_(evaluator_, primes, random_),
      direct_(evaluator_, compiled.job().at),
      is_one_point_(primes.characteristic() != 0 && direct_.free().empty()) {}

bool SampledEngine::has_values() const {
  return std::ranges::any_of(compiled_.parameters(), [&](const Symbol& parameter) {
    return compiled_.job().at.contains(parameter);
  });
}

/// How many random points must fail before the failure is the job's own.
std::size_t SampledEngine::tries() const {
  return compiled_.parameters().empty() && primes_.characteristic() != 0
             ? 1
             : std::clamp<std::size_t>(count_.checks() + 1, tuning::tries_for_a_job,
                                       2 * tuning::tries_for_a_job);
}

Result SampledEngine::verified(Specialisation& specialisation, Result result) {
  if (verifications_ == most_verifications) {
    throw Unlucky("the result does not agree at a fresh point");
  }
  ++verifications_;
  aliases_ = may_alias(primes_.characteristic(), verify(specialisation, result, primes_, random_));
  context_.progress.report(concat(evaluator_.replayed(), " evaluations by replay"));
  return result;
}

Result SampledEngine::checked(Specialisation& specialisation) {
  Result claimed{evaluator_.roots(), {context_.claimed.begin(), context_.claimed.end()}};
  try {
    return verified(specialisation, claimed);
  } catch (const Disagreement&) {
    throw Refuted{constant_quotient(specialisation, claimed, primes_, random_)};
  }
}

Result SampledEngine::verified(Specialisation& specialisation, Guess& guess) {
  return context_.claimed.empty() ? verified(specialisation, guess.reconstructed())
                                  : checked(specialisation);
}

/// For a guess from values at the point itself, which are known to be those of the result.
Result SampledEngine::completed(Guess& guess) {
  std::optional<Result> result = guess.from_the_first_look();
  is_one_evaluation_ = result.has_value();
  return result ? std::move(*result) : verified(direct_, guess);
}

/// One or two evaluations show most poles at the values of "at", for which a limit takes a line.
void SampledEngine::refuse_plain_poles(const std::vector<Expression>& divisors,
                                       const std::string& cause) {
  const std::size_t roots = evaluator_.roots();
  if (const std::optional<Polynomial> pole =
          pole_in_parameters(context_, compiled_, roots, random_)) {
    // With algebraic numbers the denominator is no longer as the user wrote it.
    const bool is_rewritten = RationalFunction(*pole).holds_any(compiled_.job().system.variables);
    throw Error(pole_at_values, ", where ",
                is_rewritten ? "a denominator" : "the denominator " + abridged(plain_text(*pole)),
                " is 0");
  }
  if (divisors.size() == 1 &&
      has_pole_on_one_root(context_, compiled_.job(), divisors[0], roots, random_)) {
    throw Error(pole_at_values, cause);
  }
}

/// The result is a limit, once a generic point has shown that there is one at all. `cause` and
/// `divisors` say what has failed at the point itself.
Result SampledEngine::at_a_special_point(const std::vector<Expression>& divisors,
                                         const std::string& cause) {
  Specialisation generic(evaluator_, {});
  Guess symbolic(generic, primes_, random_, tries());
  if (compiled_.is_square()) {
    refuse_plain_poles(divisors, cause);
  }
  SpecialisationByLimit limit(evaluator_, compiled_.job().at, random_.next());
  std::optional<Guess> guess;
  try {
    guess.emplace(limit, primes_, random_, tuning::tries_for_a_job);
  } catch (const Degenerate& failure) {
    throw Error(failure.what(), cause);
  } catch (const CannotSample& failure) {
    if (!compiled_.is_square()) {
      throw;
    }
    // The exact engine takes no limits, and would only fail at the same point after long work.
    throw Error("the result has a pole or needs a limit at the values of \"at\"", cause, "; but ",
                failure.what());
  }
  if (limit.free().empty() || !context_.claimed.empty()) {
    return verified(limit, *guess);
  }
  return symbolic_or_by_limits(
      symbolic, generic, limit, random_.fork(),
      [this](Specialisation& own, Result result) { return verified(own, std::move(result)); });
}

/// The values of "at" are put in directly where the job can be evaluated there.
Result SampledEngine::at_values() {
  const bool is_first = !is_ordinary_;
  if (is_first) {
    is_ordinary_ = compiled_.is_square() || context_.at_is_generic ||
                   direct_.continues_generic_roots(count_.checks(), Random(random_).fork());
  }
  const bool is_ordinary = is_ordinary_.value();
  if (!is_ordinary && (!is_first || is_one_point_ || !context_.claimed.empty())) {
    return at_a_special_point({}, "");
  }
  if (is_one_point_) {
    evaluator_.expect_one_evaluation();
  }
  std::optional<Guess> guess;
  try { // A failure here is one of the values, and goes into the message if no limit exists.
    guess.emplace(direct_, primes_, random_, is_one_point_ ? 1 : 2);
  } catch (const Degenerate& failure) {
    const auto* pole = dynamic_cast<const PoleOnRoot*>(&failure);
    return at_a_special_point(pole != nullptr ? pole->divisors : std::vector<Expression>(),
                              ", where " + cause_of(failure.what()));
  }
  if (is_ordinary) {
    return completed(*guess);
  }
  // Some roots may belong to these values alone, which only limits can rule out.
  SpecialisationByLimit limit(evaluator_, compiled_.job().at, random_.next());
  return verified(limit, *guess);
}

/// A first look, a guess, and its verification.
Result SampledEngine::attempt() {
  // A guess that was refuted may have been fooled by the few primes that suit transforms.
  const std::size_t roots = evaluator_.roots();
  const bool takes_transforms = verifications_ == 0 && roots >= tuning::roots_for_a_transform;
  primes_.prefer_roots_of_unity(takes_transforms ? static_cast<Word>(std::bit_ceil(2 * roots)) : 1);
  if (has_values()) {
    return at_values();
  }
  if (is_one_point_) {
    evaluator_.expect_one_evaluation();
  }
  Guess guess(direct_, primes_, random_, tries());
  return completed(guess);
}

Result SampledEngine::run() {
  // Each point of the verification confirms the count too, so that a short vote will do for it.
  std::size_t roots = is_one_point_ ? 0 : count_.first_guess().roots;
  if (roots == 0 || compiled_.items(roots) == 0) {
    roots = structure(nullptr).roots;
  }
  aliases_ = !is_bezout_number(compiled_, roots) &&
             may_alias(primes_.characteristic(), degree_bound_of_count(compiled_));
  if (roots == 0 || compiled_.items(roots) == 0) {
    return {roots,
            std::vector(compiled_.items(roots), Expression(compiled_.job().system.constants))};
  }
  evaluator_.expect_roots(roots);
  const auto after_bad_luck = [&](const Unlucky& failure, bool is_last) {
    context_.progress.report(concat("starting again: ", failure.what()));
    if (is_last || verifications_ == most_verifications) {
      throw CannotSample("the sampled engine found no result that it could verify: ",
                         failure.what());
    }
  };
  return with_attempts(
      tuning::attempts_at_a_job, [&] { return attempt(); }, after_bad_luck);
}

} // namespace pushforward
