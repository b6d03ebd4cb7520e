#include "sampling/sampled_engine.hpp"

#include "reconstruct/reconstruct.hpp"
#include "sampling/confidence.hpp"

namespace pushforward {

namespace {

/// So many bases from the kernel must agree on a count of roots before anything else is done.
constexpr std::size_t first_votes = 2;

/// Shows the nonzero coefficients to the reconstruction.
class OracleBox final : public BlackBox {
public:
  OracleBox(Oracle& oracle, Question values, Question mixture)
      : oracle_(oracle), values_(std::move(values).without_check()),
        mixture_(std::move(mixture).without_check()) {}

  std::size_t outputs() const override { return values_.answers(); }
  Samples values(const PrimeField& field, std::span<const Point> points) override {
    return oracle_.ask(values_, field, points);
  }
  Samples mixture(const PrimeField& field, std::span<const Point> points) override {
    return oracle_.ask(mixture_, field, points);
  }
  std::size_t hints() const override { return program().denominators().size(); }
  Samples hint(std::size_t index, const PrimeField& field, std::span<const Point> points) override {
    const auto denominator =
        std::next(program().denominators().begin(), static_cast<std::ptrdiff_t>(index));
    return oracle_.ask(Question::norm(program(), denominator->first).without_check(), field,
                       points);
  }
  std::size_t batch_size() const override { return oracle_.sampler().batch_size(); }
  void stage(const std::string& name, std::size_t evaluations) override {
    oracle_.sampler().context().progress.stage(name, evaluations);
  }

private:
  const Program& program() const { return oracle_.sampler().program(); }

  Oracle& oracle_;
  Question values_;
  Question mixture_;
};

/// Of the numerator of the difference between the true result and a claimed one, contracted with
/// random vectors.
Bound of_difference(const Program& program, const Bound& truth,
                    const std::vector<RationalFunction>& claimed) {
  Height most;
  for (const RationalFunction& function : claimed) {
    Height own = Height::of(function.unit(), {});
    for (const auto& [base, exponent] : function.factors()) {
      own = own + static_cast<double>(std::labs(exponent)) * Height::of(base, {});
    }
    most = max(most, own);
  }
  const auto contraction = static_cast<double>(program.varying().size() + 1);
  return {truth.degree + most.in_parameters + contraction, truth.bits + most.bits + 1};
}

} // namespace

SampledEngine::SampledEngine(const Context& context, const Program& program, Primes& primes,
                             Random random)
    : context_(context), program_(program), primes_(primes), random_(random),
      sampler_(context, program) {}

PrimeField SampledEngine::suitable_prime() {
  while (true) {
    if (const PrimeField field = primes_.next(); sampler_.suits(field)) {
      return field;
    }
  }
}

bool SampledEngine::is_bezout_number(std::size_t roots) const {
  return roots > 0 && bezout_number(program_) == static_cast<double>(roots);
}

Structure SampledEngine::vote(const MonomialOrder& order, std::size_t needed) {
  context_.progress.stage("basis");
  std::vector<Structure> votes;
  for (std::size_t failures = 0;;) {
    const PrimeField field = suitable_prime();
    const Point point = field.random_units(random_, program_.parameters().size());
    Structure found;
    try {
      found.roots = sampler_.count_roots(field, point);
      found.basis = order ? sampler_.standard_basis(field, point, order) : Monomials();
    } catch (const Degenerate&) {
      if (++failures >= needed + votes.size()) {
        throw;
      }
      continue;
    }
    votes.push_back(found);
    // The generic count is at least that of a point, and at most Bézout's number.
    const bool is_most = !order && is_bezout_number(found.roots);
    const auto agreeing = static_cast<std::size_t>(std::count(votes.begin(), votes.end(), found));
    if (is_most || (agreeing >= needed && 2 * agreeing > votes.size())) {
      return found;
    }
    if (votes.size() > 8 * needed) {
      throw CannotSample("random points do not agree on the count of roots");
    }
  }
}

/// A replay shows that there are at most so many roots, and the check of those roots that there are
/// no fewer. So it casts a vote at a small part of the cost of a basis.
bool SampledEngine::confirms_count(std::size_t roots) {
  const std::size_t needed = checks_for_count();
  if (is_bezout_number(roots) || needed <= first_votes) {
    return true;
  }
  constexpr std::size_t most_roots_to_replay = 2000;
  if (roots == 0 || roots > most_roots_to_replay || needed == first_votes + 1) {
    return vote(nullptr, needed - first_votes).roots == roots;
  }
  sampler_.expect_roots(roots);
  const Question nothing(program_, {}, 0);
  std::size_t passed = first_votes;
  for (std::size_t tries = 0; passed < needed && tries < 2 * needed; ++tries) {
    const PrimeField field = primes_.for_check();
    const Point point = field.random_units(random_, program_.parameters().size());
    passed += sampler_.ask(nothing, field, {&point, 1})[0] ? 1 : 0;
  }
  return passed == needed;
}

std::size_t SampledEngine::checks_for_count() const {
  return checks_needed(primes_.characteristic(), degree_bound_of_count(program_));
}

Structure SampledEngine::structure(const MonomialOrder& order) {
  const std::size_t needed = checks_for_count();
  if (!order) {
    if (Structure found = vote(nullptr, std::min(needed, first_votes));
        confirms_count(found.roots)) {
      return found;
    }
  }
  return vote(order, needed);
}

void SampledEngine::find_support(Oracle& oracle, std::size_t tries) {
  context_.progress.stage("nonzero coefficients");
  for (std::size_t failures = 1;; ++failures) {
    const PrimeField field = suitable_prime();
    try {
      const Point point = field.random_units(random_, oracle.free().size());
      NonzeroCoefficients found = find_nonzero(oracle, roots_, field, point, random_);
      found.values.merge(support_.values);
      support_ = std::move(found);
      return;
    } catch (const Degenerate&) {
      if (failures >= tries) {
        throw;
      }
    }
  }
}

std::unique_ptr<Oracle> SampledEngine::choose_oracle(const Substitution& at) {
  const std::size_t tries = program_.parameters().empty() && primes_.characteristic() != 0
                                ? 1
                                : std::clamp<std::size_t>(checks_for_count() + 1, 3, 6);
  auto direct = std::make_unique<Oracle>(sampler_, at);
  const bool is_one_point = primes_.characteristic() != 0 && direct->free().empty();
  if (is_one_point) {
    sampler_.expect_one_evaluation();
  }
  const Symbols& parameters = program_.parameters();
  if (std::none_of(parameters.begin(), parameters.end(),
                   [&](const Symbol& parameter) { return at.contains(parameter); })) {
    find_support(*direct, tries);
    return direct;
  }
  std::string cause;
  if (program_.equations() == program_.variables()) {
    try {
      find_support(*direct, is_one_point ? 1 : 2);
      return direct;
    } catch (const Degenerate& failure) {
      cause = concat(", where ", failure.what());
    }
  }
  Oracle generic(sampler_, {});
  find_support(generic, tries);
  auto limit = std::make_unique<LimitOracle>(sampler_, at, random_.next());
  try {
    find_support(*limit, 3);
  } catch (const Degenerate& failure) {
    throw Error(failure.what(), cause);
  }
  support_.exhaustive = false;
  return limit;
}

void SampledEngine::verify(Oracle& oracle, const Substitution& at,
                           const std::vector<RationalFunction>& values) {
  const Bound difference = of_difference(program_, degree_bound(program_, at, roots_), values);
  const std::size_t needed = checks_needed(primes_.characteristic(), difference);
  aliases_ = may_alias(primes_.characteristic(), difference);
  if (primes_.characteristic() == 0 && !is_proof(0, difference)) {
    context_.progress.report(
        "the bound on the result's degree is too high to prove the chance of an error");
  }
  context_.progress.stage("verification", needed);
  for (std::size_t passed = 0, failed = 0; passed < needed;) {
    if (failed > needed + 3) {
      throw Unlucky("the evaluation fails at most points");
    }
    const PrimeField field = primes_.for_check();
    const Point point = field.random_units(random_, oracle.free().size());
    const Question question = Question::mixture(program_, roots_, random_.next());
    const Question::Choices choices = question.choices(field);
    try {
      const Sample sample = passed == 0 ? oracle.ask_afresh(question, field, point)
                                        : oracle.ask(question, field, {&point, 1})[0];
      Word expected = 0;
      auto function = values.begin();
      for (const auto& entry : support_.values) {
        const Word value = value_at(field, *function++, oracle.free(), point).value();
        expected = field.add(expected, field.multiply(value, choices.weight(field, entry.first)));
      }
      if (sample.value()[0] != expected) {
        throw Unlucky("the result does not agree at a fresh point");
      }
      ++passed;
    } catch (const Degenerate&) {
      ++failed;
    } catch (const std::bad_optional_access&) {
      ++failed;
    }
  }
}

Result SampledEngine::assembled(const std::vector<RationalFunction>& values) const {
  Result result{roots_,
                std::vector(program_.items(roots_), Form(program_.task().system.constants))};
  auto function = values.begin();
  for (const auto& entry : support_.values) {
    result.items[entry.first.item] += Form(*function++, differentials_of(program_, entry.first));
  }
  return result;
}

Result SampledEngine::run(const Substitution& at) {
  constexpr int most_attempts = 8;
  // Each point of the verification confirms the count too, so that a short vote will do for it.
  const bool is_one_point = primes_.characteristic() != 0 && Oracle(sampler_, at).free().empty();
  roots_ = is_one_point ? 0 : vote(nullptr, std::min(checks_for_count(), first_votes)).roots;
  if (roots_ == 0 || program_.items(roots_) == 0) {
    roots_ = structure(nullptr).roots;
  }
  aliases_ = !is_bezout_number(roots_) &&
             may_alias(primes_.characteristic(), degree_bound_of_count(program_));
  if (roots_ == 0 || program_.items(roots_) == 0) {
    return assembled({});
  }
  sampler_.expect_roots(roots_);
  for (int attempt = 1;; ++attempt) {
    try {
      const std::unique_ptr<Oracle> oracle = choose_oracle(at);
      std::vector<Coefficient> nonzero;
      std::vector<RationalFunction> values;
      const Ring constants(program_.task().system.constants, {});
      for (const auto& [coefficient, value] : support_.values) {
        nonzero.push_back(coefficient);
        values.emplace_back(constants, value);
      }
      if (is_one_point && support_.exhaustive) {
        return assembled(values); // The one evaluation is the result.
      }
      if (!nonzero.empty()) {
        Question wanted(program_, std::move(nonzero), 0);
        OracleBox box(*oracle, std::move(wanted),
                      Question::mixture(program_, roots_, random_.next()));
        Random own = random_.fork();
        values = reconstruct(box, oracle->free(), primes_, own);
      }
      verify(*oracle, at, values);
      context_.progress.end_stage();
      context_.progress.report(concat(values.size(), " nonzero coefficients, ", sampler_.replayed(),
                                      " evaluations by replay"));
      return assembled(values);
    } catch (const Unlucky& failure) {
      context_.progress.report(concat("starting again: ", failure.what()));
      if (attempt == most_attempts) {
        throw CannotSample("the sampled engine found no result that it could verify: ",
                           failure.what());
      }
    }
  }
}

} // namespace pushforward
