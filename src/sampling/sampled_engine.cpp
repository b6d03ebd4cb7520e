#include "sampling/sampled_engine.hpp"

#include "reconstruct/reconstruct.hpp"
#include "sampling/confidence.hpp"

namespace pushforward {

namespace {

/// Shows the nonzero coefficients to the reconstruction.
class OracleBox final : public BlackBox {
public:
  OracleBox(Oracle& oracle, Question values, Question mixture)
      : oracle_(oracle), values_(std::move(values)), mixture_(std::move(mixture)) {}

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
    return oracle_.ask(Question::norm(program(), denominator->first), field, points);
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

double degree_of(const std::vector<RationalFunction>& functions) {
  long most = 0;
  for (const RationalFunction& function : functions) {
    long degree = 0;
    for (const auto& [base, exponent] : function.factors()) {
      degree += std::labs(exponent) * base.total_degree();
    }
    most = std::max(most, degree);
  }
  return static_cast<double>(most);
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

Structure SampledEngine::structure(const MonomialOrder& order) {
  context_.progress.stage("basis");
  const std::size_t needed = checks_needed(program_, {}, 0);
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
    const bool is_most =
        !order && bezout_number(program_) == static_cast<double>(found.roots) && found.roots > 0;
    const auto agreeing = static_cast<std::size_t>(std::count(votes.begin(), votes.end(), found));
    if (is_most || (agreeing >= needed && 2 * agreeing > votes.size())) {
      return found;
    }
    if (votes.size() > 8 * needed) {
      throw CannotSample("random points do not agree on the count of roots");
    }
  }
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
                                : std::min<std::size_t>(checks_needed(program_, at, 0) + 1, 6);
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
  const std::size_t needed = checks_needed(program_, at, degree_of(values));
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
  roots_ = structure(nullptr).roots;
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
      if (primes_.characteristic() != 0 && oracle->free().empty() && support_.exhaustive) {
        certain_ = bezout_number(program_) == static_cast<double>(roots_);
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
