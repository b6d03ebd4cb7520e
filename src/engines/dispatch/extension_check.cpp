// There are two ways to work at a point of F_q. The exact engine has quick bases there, and slow
// arithmetic. Or θ is adjoined as one more variable (adjunction.hpp), which is the reverse: traces
// over F_p then give the coordinates of a sum. Matrices have only the first way.
#include "engines/dispatch/extension_check.hpp"

#include <algorithm>
#include <cmath>

#include "engines/dispatch/adjunction.hpp"
#include "engines/sampled/confidence.hpp"
#include "engines/sampled/evaluator.hpp"
#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "support/luck.hpp"
#include "support/race.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

Constants large_extension(const Kernel& kernel, Word prime, double degree, Random& random) {
  constexpr double bits = error_bits + 2; // A count and a result are checked at the same point.
  const double needed = (bits + std::log2(std::clamp(degree, 2.0, 1e60))) / std::log2(prime);
  return random_extension(prime, std::max(static_cast<std::size_t>(std::ceil(needed)), 2UL), random,
                          kernel.polynomial_gcd());
}

/// The coefficient of θ^k in a constant of F_q.
Word coordinate(const RationalFunction& constant, std::size_t k) {
  const PrimeField field(constant.ring().constants().characteristic());
  for (const Term& term : constant.unit().terms()) {
    if (term.exponents.back() == k) {
      return term.coefficient.modulo(field).value();
    }
  }
  return 0;
}

} // namespace

ExtensionPoint::ExtensionPoint(const Kernel& kernel, const SamplingContext& context, const Job& job,
                               double degree, Random random)
    : kernel_(kernel), context_(context), job_(job), random_(random.fork()),
      field_(large_extension(kernel_, job.system.constants.characteristic(), degree, random)),
      compiled_(lifted(job)), engine_(kernel_, context.progress) {
  const Ring ring(field_, {});
  for (const Symbol& parameter : job.system.parameters) {
    std::vector<Rational> coordinates(field_.minimal_polynomial().size() - 1);
    std::ranges::generate(coordinates,
                          [&] { return static_cast<long>(random.below(field_.characteristic())); });
    point_.emplace(parameter, Polynomial::univariate(ring, coordinates));
  }
}

RationalFunction ExtensionPoint::lifted(const RationalFunction& function) const {
  return function.in(Ring(field_, function.ring().symbols()));
}

Expression ExtensionPoint::lifted(const Expression& form) const {
  return mapped(form, field_,
                [this](const RationalFunction& function) { return lifted(function); });
}

Job ExtensionPoint::lifted(Job job) const {
  const auto lift_all = [this](auto& list) {
    for (auto& entry : list) {
      entry = this->lifted(entry);
    }
  };
  job.system.constants = field_;
  lift_all(job.system.equations);
  lift_all(job.system.avoided);
  lift_all(job.system.selectors);
  lift_all(job.forms);
  job.at.clear();
  return job;
}

Structure ExtensionPoint::structure(const MonomialOrder& order) {
  if (order) {
    return exact().structure(compiled_, point_, order);
  }
  const auto by_traces = [&](const SamplingContext& context) {
    const CompiledJob compiled = over_prime_field(point_);
    const Point origin(compiled.parameters().size());
    return Evaluator(context, compiled)
               .structure(PrimeField(field_.characteristic()), origin)
               .roots /
           (field_.minimal_polynomial().size() - 1);
  };
  const auto exactly = [&](const SamplingContext& context) {
    return ExactEngine(kernel_, context.progress).structure(compiled_, point_, order).roots;
  };
  return {quicker(by_traces, exactly), {}};
}

std::size_t ExtensionPoint::quicker(const Way& by_traces, const Way& exactly) const {
  if (compiled_.generators().is_small()) {
    return by_traces(context_);
  }
  const auto alone = [&](const Way& way) {
    return Runner{[&] {
      Progress silent;
      ThreadPool one(1);
      return std::to_string(way({context_.source_for, silent, one}));
    }};
  };
  context_.progress.stage("check in an extension field");
  const std::optional<Finish> finish = race(std::array{alone(exactly), alone(by_traces)},
                                            context_.threads.size(), [](std::size_t) {});
  if (finish && finish->answer) {
    return std::stoul(*finish->answer);
  }
  return (finish && finish->runner == 0 ? exactly : by_traces)(context_);
}

ExactEngine& ExtensionPoint::exact() {
  if (compiled_.generators().macaulay_columns() > tuning::columns_worth_a_warning) {
    context_.progress.warn(concat(
        "modulo ", field_.characteristic(), " a matrix or a basis of so high a degree must be",
        " checked in an extension field, which may take far longer than a larger prime would"));
  }
  return engine_;
}

bool ExtensionPoint::has_traces() const {
  return job_.quantity == Quantity::pushforward || job_.quantity == Quantity::global_residue;
}

/// The parameters of the new job are the offsets from the values. The equations hold them to first
/// order, which is all that the velocities at the offset 0 need.
CompiledJob ExtensionPoint::over_prime_field(const Substitution& values) const {
  const auto at_values = [&](const RationalFunction& function) {
    return function.substituted(values);
  };
  Job job = compiled_.job();
  job.method = job.method == Method::derivative ? Method::companion : job.method;
  job.basis.clear();
  for (Expression& given : job.system.equations) {
    const RationalFunction equation = expanded_function(given, "an equation");
    RationalFunction numerator = at_values(equation.numerator());
    for (const Symbol& parameter : compiled_.varying()) {
      numerator = numerator + at_values(equation.numerator().derivative(parameter)) *
                                  RationalFunction::symbol(numerator.ring(), parameter);
    }
    given = numerator / at_values(equation.denominator());
  }
  std::ranges::transform(job.system.avoided, job.system.avoided.begin(), at_values);
  std::ranges::transform(job.system.selectors, job.system.selectors.begin(), at_values);
  for (Expression& form : job.forms) {
    form = mapped(form, field_, at_values);
  }
  return CompiledJob(Adjunction(job).job());
}

/// Without a claimed result this only evaluates, and throws where that fails.
bool ExtensionPoint::traces_agree(const SamplingContext& context, const Substitution& values,
                                  const std::optional<Result>& claimed) {
  const CompiledJob compiled = over_prime_field(values);
  const PrimeField field(field_.characteristic());
  const Point origin(compiled.parameters().size());
  const std::size_t degree = field_.minimal_polynomial().size() - 1;
  Evaluator evaluator(context, compiled);
  const std::size_t roots = evaluator.structure(field, origin).roots;
  if (roots == 0 || (claimed && roots != degree * claimed->roots)) {
    return claimed && roots == degree * claimed->roots;
  }
  evaluator.expect_roots(roots);
  std::map<CoefficientIndex, Word> traces;
  for (std::uint32_t item = 0; claimed && item < compiled.forms().size(); ++item) {
    const Form value = expanded(evaluated(lifted(claimed->items[item / degree]), point_));
    for (const auto& [differentials, coefficient] : value.terms()) {
      Subset columns;
      for (const Symbol& symbol : differentials) {
        if (!contains(compiled.varying(), symbol)) {
          return false;
        }
        columns.push_back(static_cast<std::uint32_t>(place_of(compiled.varying(), symbol)));
      }
      traces[{item, columns}] = coordinate(coefficient, item % degree);
    }
  }
  const Bound contraction{static_cast<double>(compiled.varying().size() + 1), 0};
  for (std::size_t left = checks_needed(field.prime(), contraction); left > 0; --left) {
    const Outputs outputs = Outputs::mixture(compiled, roots, random_.next());
    const Outputs::Choices choices = outputs.choices(field);
    Word difference = evaluator.evaluate_afresh(outputs, field, origin)[0];
    for (const auto& [coefficient, trace] : traces) {
      difference =
          field.subtract(difference, field.multiply(trace, choices.weight(field, coefficient)));
    }
    if (difference != 0) {
      return false;
    }
  }
  return true;
}

bool ExtensionPoint::agrees(const Substitution& values, const std::optional<Result>& claimed) {
  const auto matches = [&](ExactEngine& engine) {
    const Result expected = engine.run(compiled_, values);
    return claimed && expected.roots == claimed->roots &&
           std::ranges::equal(claimed->items, expected.items,
                              [&](const Expression& item, const Expression& value) {
                                return evaluated(lifted(item), point_) == value;
                              });
  };
  if (!has_traces()) {
    return matches(exact());
  }
  return quicker(
             [&](const SamplingContext& context) { return traces_agree(context, values, claimed); },
             [&](const SamplingContext& context) {
               ExactEngine engine(kernel_, context.progress);
               return matches(engine);
             }) != 0;
}

void ExtensionPoint::try_generic() { agrees(point_, std::nullopt); }

bool ExtensionPoint::confirms(const Result& result) {
  if (!job_.at.empty() && structure(nullptr).roots != result.roots) {
    return false;
  }
  const auto agrees_at_values = [&] {
    Substitution values = point_;
    for (const auto& [parameter, value] : job_.at) {
      values.insert_or_assign(parameter, lifted(value).substituted(point_));
    }
    return agrees(values, result);
  };
  return unless_degenerate(agrees_at_values).value_or(false);
}

} // namespace pushforward
