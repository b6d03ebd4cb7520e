// A symbolic basis is far larger than the result that it leads to, so the result is interpolated
// from values instead, as in Peraro's FiniteFlow and Klappert and Lange's FireFly. Random points
// vote on the count of roots, one evaluation shows what is not 0, and then come the poles and the
// numerators. All of that is a guess. Only the last step is relied on: it compares the guess with
// new evaluations, at as many points as a bound on the degrees calls for.
#include "engines/sampled/sampled_engine.hpp"

#include <algorithm>
#include <bit>

#include "engines/sampled/confidence.hpp"
#include "engines/sampled/parameter_pole.hpp"
#include "engines/sampled/verification.hpp"
#include "fractions/shape_search.hpp"
#include "fractions/splitting.hpp"
#include "methods/fibre.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"
#include "symbolic/factor_table.hpp"
#include "symbolic/text.hpp"

namespace pushforward {

namespace {

/// The irreducible factors of the functions at the values of "at", where they hold only the symbols
/// that stay free.
std::vector<Polynomial> likely_factors(std::span<const RationalFunction> functions, const Job& job,
                                       const Symbols& free) {
  const Ring ring(job.system.constants, free);
  FactorTable table;
  for (const RationalFunction& function : functions) {
    for (const Factor& factor : function.factors()) {
      if (!(factor.base.ring().constants() == ring.constants())) {
        continue;
      }
      const RationalFunction image = RationalFunction(factor.base).substituted(job.at);
      if (std::ranges::includes(free, image.symbols())) {
        table.factors_of(image.in(ring));
      }
    }
  }
  return table.all();
}

} // namespace

SampledEngine::SampledEngine(const SamplingContext& context, const CompiledJob& compiled,
                             Primes& primes, Random random)
    : context_(context), compiled_(compiled), primes_(primes), random_(random),
      evaluator_(context, compiled), count_(evaluator_, primes, random_),
      is_one_point_(primes.characteristic() != 0 &&
                    Specialisation(evaluator_, compiled.job().at).free().empty()) {}

template <class Look>
void SampledEngine::at_a_random_point(Specialisation& specialisation, std::size_t tries,
                                      const Look& look) {
  context_.progress.stage("nonzero coefficients");
  Redraws redraws(tries);
  redraws([&] {
    const PrimeField field = evaluator_.suitable_prime(primes_);
    look(field, cheap_units(field, random_, specialisation.free().size(),
                            evaluator_.source().cheap_bits()));
  });
}

void SampledEngine::find_support(Specialisation& specialisation, std::size_t tries) {
  at_a_random_point(specialisation, tries, [&](const PrimeField& field, const Point& point) {
    NonzeroCoefficients found = find_nonzero(specialisation, roots_, field, point, random_);
    found.values.merge(support_.values);
    support_ = std::move(found);
  });
}

/// Shows whether the specialisation works, and what is not 0. A sum of dlogs needs no coefficients.
void SampledEngine::take_first_look(Specialisation& specialisation, std::size_t tries) {
  nonzero_forms_.reset();
  if (context_.shape == Shape::expanded || specialisation.free().empty() ||
      compiled_.job().quantity != Quantity::pushforward || compiled_.varying().empty()) {
    find_support(specialisation, tries);
    return;
  }
  at_a_random_point(specialisation, tries, [&](const PrimeField& field, const Point& point) {
    nonzero_forms_ = nonzero_items(specialisation, roots_, field, point, random_);
  });
}

std::vector<CoefficientIndex> SampledEngine::nonzero_indices(Specialisation& specialisation) {
  if (nonzero_forms_ && !nonzero_forms_->empty()) {
    find_support(specialisation, tuning::tries_for_a_job);
  }
  std::vector<CoefficientIndex> nonzero;
  for (const auto& entry : support_.values) {
    nonzero.push_back(entry.first);
  }
  return nonzero;
}

/// The values of "at" are put in directly where the job can be evaluated there. Otherwise the
/// result is a limit, once a generic point has shown that there is one at all.
std::unique_ptr<Specialisation> SampledEngine::choose_specialisation() {
  const Substitution& at = compiled_.job().at;
  const std::size_t tries =
      compiled_.parameters().empty() && primes_.characteristic() != 0
          ? 1
          : std::clamp<std::size_t>(count_.checks() + 1, tuning::tries_for_a_job,
                                    2 * tuning::tries_for_a_job);
  auto direct = std::make_unique<Specialisation>(evaluator_, at);
  if (is_one_point_) {
    evaluator_.expect_one_evaluation();
  }
  const Symbols& parameters = compiled_.parameters();
  if (std::ranges::none_of(parameters,
                           [&](const Symbol& parameter) { return at.contains(parameter); })) {
    take_first_look(*direct, tries);
    return direct;
  }
  std::string cause;
  std::vector<Expression> divisors;
  if (compiled_.is_square() || context_.at_is_generic) {
    try { // A failure here is one of the values, and goes into the message if no limit exists.
      take_first_look(*direct, is_one_point_ ? 1 : 2);
      return direct;
    } catch (const Degenerate& failure) {
      cause = ", where " + cause_of(failure.what());
      if (const auto* pole = dynamic_cast<const PoleOnRoot*>(&failure)) {
        divisors = pole->divisors;
      }
    }
  }
  Specialisation generic(evaluator_, {});
  take_first_look(generic, tries);
  if (const std::optional<Polynomial> pole =
          compiled_.is_square() ? pole_in_parameters(context_, compiled_, roots_, random_)
                                : std::nullopt) {
    // With algebraic numbers the denominator is no longer as the user wrote it.
    const bool is_rewritten = RationalFunction(*pole).holds_any(compiled_.job().system.variables);
    throw Error(pole_at_values, ", where ",
                is_rewritten ? "a denominator" : "the denominator " + abridged(plain_text(*pole)),
                " is 0");
  }
  if (compiled_.is_square() && divisors.size() == 1 &&
      has_pole_on_one_root(context_, compiled_.job(), divisors[0], roots_, random_)) {
    throw Error(pole_at_values, cause);
  }
  auto limit = std::make_unique<SpecialisationByLimit>(evaluator_, at, random_.next());
  try {
    take_first_look(*limit, tuning::tries_for_a_job);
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
  support_.exhaustive = false;
  return limit;
}

Result SampledEngine::from_poles_on(ResultBox& box, const Symbols& symbols, Random& random) {
  box.stage("denominator", 0);
  const Quantity quantity = compiled_.job().quantity;
  const Zeros of_a_sum = context_.shape == Shape::shortest ? Zeros::if_small : Zeros::never;
  const Zeros zeros = quantity == Quantity::product ? Zeros::always : of_a_sum;
  const Reconstruction expanded(box, symbols, primes_, random,
                                {likely_factors(context_.likely_poles, compiled_.job(), symbols),
                                 box.has_one_output() ? zeros : Zeros::never});
  evaluator_.expect_denominator(expanded.common_factor().denominator());
  const auto expand_common = [&] {
    check_expansion(expanded.common_factor().denominator().factors());
  };
  if (context_.inspect_poles && !unless<TooLarge>(expand_common)) {
    // Each entry of a list may have only a few of the common poles.
    for (const RationalFunction& denominator : expanded.denominators(random)) {
      context_.inspect_poles(denominator.factors());
    }
  }
  const bool is_sum = quantity == Quantity::pushforward || quantity == Quantity::global_residue;
  if (context_.shape == Shape::expanded || !is_sum) {
    if (const auto products =
            context_.shape == Shape::shortest
                ? each_in_few_products(box, expanded, zeros, primes_, random.fork())
                : std::nullopt) {
      return assembled(box.indices(), *products);
    }
    const std::vector<RationalFunction> functions = expanded.outputs(box, random);
    return assembled(box.indices(), {functions.begin(), functions.end()});
  }
  const Subset items = nonzero_forms_.value_or(Subset());
  std::vector<FormBox> forms;
  for (const std::uint32_t item : items) {
    forms.push_back(box.form(item));
  }
  const Sums sums = shortest_shape(box, forms, expanded, context_.shape, primes_, random.fork());
  if (!sums.are_forms) {
    return assembled(box.indices(), sums.items);
  }
  Result result = assembled({}, {});
  for (std::size_t k = 0; k < items.size(); ++k) {
    result.items[items[k]] = sums.items[k];
  }
  return result;
}

Result SampledEngine::reconstructed(Specialisation& specialisation) {
  if (nonzero_forms_ ? nonzero_forms_->empty() : support_.values.empty()) {
    return assembled({}, {});
  }
  ResultBox box(specialisation, Outputs::mixture(compiled_, roots_, random_.next()),
                [&] { return nonzero_indices(specialisation); });
  // Another stream would ask for other points than saved checkpoints hold.
  Random own = random_.fork().fork();
  return as_bad_luck([&] { return from_poles_on(box, specialisation.free(), own); });
}

Result SampledEngine::assembled(const std::vector<CoefficientIndex>& indices,
                                const std::vector<Expression>& values) const {
  const Ring numbers(compiled_.job().system.constants, {});
  Result result{roots_, std::vector(compiled_.items(roots_), Expression(numbers.constants()))};
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Expression volume(RationalFunction(numbers, 1), differentials_of(compiled_, indices[k]));
    Expression& item = result.items[indices[k].item];
    for (const Expression& summand : values[k].summands()) {
      item = item + summand * volume;
    }
  }
  return result;
}

/// A first look, a guess, and its verification.
Result SampledEngine::attempt() {
  // A guess that was refuted may have been fooled by the few primes that suit transforms.
  const bool takes_transforms = verifications_ == 0 && roots_ >= tuning::roots_for_a_transform;
  primes_.prefer_roots_of_unity(takes_transforms ? static_cast<Word>(std::bit_ceil(2 * roots_))
                                                 : 1);
  const std::unique_ptr<Specialisation> specialisation = choose_specialisation();
  if (is_one_point_ && support_.exhaustive) {
    is_one_evaluation_ = true;
    std::vector<Expression> values;
    const Ring numbers(compiled_.job().system.constants, {});
    for (const auto& entry : support_.values) {
      values.emplace_back(RationalFunction(numbers, entry.second));
    }
    return assembled(nonzero_indices(*specialisation), values);
  }
  Result result = reconstructed(*specialisation);
  ++verifications_;
  aliases_ = may_alias(primes_.characteristic(), verify(*specialisation, result, primes_, random_));
  context_.progress.report(concat(evaluator_.replayed(), " evaluations by replay"));
  return result;
}

Result SampledEngine::run() {
  // Each point of the verification confirms the count too, so that a short vote will do for it.
  roots_ = is_one_point_ ? 0 : count_.first_guess().roots;
  if (roots_ == 0 || compiled_.items(roots_) == 0) {
    roots_ = structure(nullptr).roots;
  }
  aliases_ = !is_bezout_number(compiled_, roots_) &&
             may_alias(primes_.characteristic(), degree_bound_of_count(compiled_));
  if (roots_ == 0 || compiled_.items(roots_) == 0) {
    return assembled({}, {});
  }
  evaluator_.expect_roots(roots_);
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
