// One evaluation shows what is not 0. A list then falls into the parts whose entries are cheaper
// together than apart. For each part come the poles, and then a short sum or the numerators.
#include "engines/sampled/guess.hpp"

#include <algorithm>

#include "engines/sampled/by_monomials.hpp"
#include "engines/sampled/list_parts.hpp"
#include "fractions/shape_search.hpp"
#include "fractions/splitting.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

std::vector<Polynomial> likely_factors(const Specialisation& specialisation, const Symbols& free) {
  const Ring ring(specialisation.evaluator().compiled().job().system.constants, free);
  FactorTable table;
  for (const RationalFunction& function : specialisation.evaluator().context().likely_poles) {
    for (const Factor& factor : function.factors()) {
      if (!(factor.base.ring().constants() == ring.constants())) {
        continue;
      }
      const RationalFunction image = RationalFunction(factor.base).substituted(specialisation.at());
      if (std::ranges::includes(free, image.symbols())) {
        table.factors_of(image.in(ring));
      }
    }
  }
  return table.all();
}

template <class Look> void Guess::at_a_random_point(std::size_t tries, const Look& look) {
  context_.progress.stage("nonzero coefficients");
  Redraws redraws(tries);
  redraws([&] {
    const PrimeField field = evaluator_.suitable_prime(primes_);
    // A failure here is dear, since its cause is sought. So the point is larger than a cheap one
    // must be.
    look(field, cheap_units(field, random_, specialisation_.free().size(),
                            evaluator_.source().cheap_bits(), 6));
  });
}

Guess::Guess(Specialisation& specialisation, Primes& primes, Random& random, std::size_t tries)
    : specialisation_(specialisation), evaluator_(specialisation.evaluator()),
      context_(evaluator_.context()), compiled_(evaluator_.compiled()), primes_(primes),
      random_(random) {
  // At one point modulo p the coefficients are the result, and so settle a claim without any bound.
  const bool needs_support =
      context_.claimed.empty() ? context_.shape == Shape::expanded || specialisation.free().empty()
                               : primes.characteristic() != 0 && specialisation.free().empty();
  if (compiled_.job().quantity != Quantity::pushforward || compiled_.varying().empty() ||
      needs_support) {
    find_support(tries);
    return;
  }
  // Neither a sum of dlogs nor a claimed result needs the coefficients.
  at_a_random_point(tries, [&](const PrimeField& field, const Point& point) {
    nonzero_forms_ = nonzero_items(specialisation, evaluator_.roots(), field, point, random_);
  });
}

void Guess::find_support(std::size_t tries) {
  at_a_random_point(tries, [&](const PrimeField& field, const Point& point) {
    NonzeroCoefficients found =
        find_nonzero(specialisation_, evaluator_.roots(), field, point, random_);
    found.values.merge(support_.values);
    support_ = std::move(found);
  });
}

std::vector<CoefficientIndex> Guess::nonzero_indices() {
  if (nonzero_forms_ && !nonzero_forms_->empty()) {
    find_support(tuning::tries_for_a_job);
  }
  std::vector<CoefficientIndex> nonzero;
  for (const auto& entry : support_.values) {
    nonzero.push_back(entry.first);
  }
  return nonzero;
}

bool Guess::is_zero() const {
  return nonzero_forms_ ? nonzero_forms_->empty() : support_.values.empty();
}

std::optional<Result> Guess::from_the_first_look() {
  if (primes_.characteristic() == 0 || !specialisation_.free().empty() || nonzero_forms_ ||
      !support_.exhaustive) {
    return std::nullopt;
  }
  std::vector<Expression> values;
  const Ring numbers(compiled_.job().system.constants, {});
  for (const auto& entry : support_.values) {
    values.emplace_back(RationalFunction(numbers, entry.second));
  }
  return assembled(nonzero_indices(), values);
}

Result Guess::from_poles_on(ResultBox& box, Random& random) {
  const Symbols& symbols = specialisation_.free();
  box.stage("denominator", 0);
  const Quantity quantity = compiled_.job().quantity;
  const Zeros of_a_sum = context_.shape == Shape::shortest ? Zeros::if_small : Zeros::never;
  const Zeros zeros = quantity == Quantity::product ? Zeros::always : of_a_sum;
  const Reconstruction expanded(
      box, symbols, primes_, random,
      {likely_factors(specialisation_, symbols), box.has_one_output() ? zeros : Zeros::never});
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

Result Guess::as_a_whole() {
  if (is_zero()) {
    return assembled({}, {});
  }
  ResultBox box(specialisation_, Outputs::mixture(compiled_, evaluator_.roots(), random_.next()),
                [&] { return nonzero_indices(); });
  // Another stream would ask for other points than saved checkpoints hold.
  Random own = random_.fork().fork();
  return by_monomials_or_else(specialisation_, box, primes_, own,
                              [&] { return from_poles_on(box, own); });
}

/// Each part is a job of its own, whose source knows what this one has learned.
Result Guess::part_by_part(const std::vector<Subset>& parts) {
  Result result = assembled({}, {});
  const std::size_t in_a_form = result.items.size() / compiled_.forms().size();
  context_.progress.report(concat("the list falls into ", parts.size(), " parts"));
  Job job = compiled_.job();
  for (const Subset& forms : parts) {
    job.forms = picked(compiled_.job().forms, forms);
    const CompiledJob compiled(job);
    Evaluator evaluator(evaluator_, compiled, Digest().add(forms).value());
    const std::unique_ptr<Specialisation> specialisation = specialisation_.of_part(evaluator);
    const Result part =
        Guess(*specialisation, primes_, random_, tuning::tries_for_a_job).as_a_whole();
    for (std::size_t k = 0; k < part.items.size(); ++k) {
      result.items[forms[k / in_a_form] * in_a_form + k % in_a_form] = part.items[k];
    }
  }
  return result;
}

Result Guess::reconstructed() {
  return as_bad_luck([&] {
    // The copy leaves the stream as it is for a list that stays whole.
    const std::vector<Subset> parts =
        is_zero() ? std::vector<Subset>() : list_parts(specialisation_, Random(random_).fork());
    return parts.size() > 1 ? part_by_part(parts) : as_a_whole();
  });
}

Result Guess::assembled(const std::vector<CoefficientIndex>& indices,
                        const std::vector<Expression>& values) const {
  const Ring numbers(compiled_.job().system.constants, {});
  const std::size_t roots = evaluator_.roots();
  Result result{roots, std::vector(compiled_.items(roots), Expression(numbers.constants()))};
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Expression volume(RationalFunction(numbers, 1), differentials_of(compiled_, indices[k]));
    Expression& item = result.items[indices[k].item];
    for (const Expression& summand : values[k].summands()) {
      item = item + summand * volume;
    }
  }
  return result;
}

} // namespace pushforward
