// A wrong guess differs from the result by a fraction whose numerator has a bounded size. By the
// lemma of Schwartz and Zippel that seldom vanishes at a random point modulo a random prime. Each
// check is of a new mixture, so it covers all coefficients, also those that were taken for 0. The
// first rests on a new Gröbner basis, and so does not share a fault of the trace.
#include "engines/sampled/verification.hpp"

#include "engines/sampled/confidence.hpp"
#include "forms/point_values.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// A bound on the numerator of the difference between the true result and a claimed one, contracted
/// with random vectors.
Bound of_difference(const CompiledJob& compiled, const Bound& truth, const Result& claimed) {
  Height most;
  for (const Expression& item : claimed.items) {
    if (!item.is_visibly_zero()) {
      const FractionHeight own = FractionHeight::of(item, {});
      most = max(most, max(own.numerator(), own.denominator()));
    }
  }
  const auto contraction = static_cast<double>(compiled.varying().size() + 1);
  return {truth.degree + most.in_parameters + contraction, truth.bits + most.bits + 1};
}

/// What a mixture must be if the result is right. A claimed result may hold symbols and
/// differentials that the true one lacks, and those get random values.
Word mixture_of(const Result& result, const Specialisation& specialisation,
                const Outputs::Choices& choices, const PrimeField& field, Point point) {
  Random random(Digest().add(field.prime()).add(point).add(choices.weights).value());
  const Symbols& varying = specialisation.evaluator().compiled().varying();
  Word sum = 0;
  for (std::size_t k = 0; k < result.items.size(); ++k) {
    const Expression& item = result.items[k];
    if (item.is_visibly_zero()) {
      continue;
    }
    Symbols symbols = specialisation.free();
    Symbols moving = varying;
    point.resize(symbols.size());
    for (const Symbol& symbol : item.symbols()) {
      if (!contains(symbols, symbol)) {
        symbols.push_back(symbol);
        point.push_back(field.random_unit(random));
      }
      if (item.degree() > 0 && !contains(moving, symbol)) {
        moving.push_back(symbol);
      }
    }
    const auto degree = static_cast<std::size_t>(item.degree());
    Matrix<PrimeField> vectors(degree, moving.size(),
                               field.random_units(random, degree * moving.size()));
    for (std::size_t row = 0; row < std::min(degree, choices.directions.rows()); ++row) {
      vectors.set_row(row, choices.directions.row(row));
    }
    PointValues<PrimeField> values = given_point(field, symbols, point);
    values.take_vectors(moving, vectors, degree);
    sum = field.add(sum, field.multiply(choices.weights[k],
                                        Interpreter(values, degree).only_coefficient(item)));
  }
  return sum;
}

/// The mixtures of the true result and of a claimed one at a new point.
struct Comparison {
  PrimeField field;
  Word truth;
  Word claimed;
};

std::optional<Comparison> compared(Specialisation& specialisation, const Result& result,
                                   bool is_afresh, Primes& primes, Random& random) {
  const PrimeField field = primes.for_check();
  const Point point = field.random_units(random, specialisation.free().size());
  const Outputs outputs =
      Outputs::mixture(specialisation.evaluator().compiled(), result.roots, random.next());
  return unless_degenerate([&]() -> std::optional<Comparison> {
    const Sample sample = is_afresh ? specialisation.evaluate_afresh(outputs, field, point)
                                    : specialisation.evaluate(outputs, field, {&point, 1})[0];
    if (!sample) {
      return std::nullopt;
    }
    return Comparison{field, (*sample)[0],
                      mixture_of(result, specialisation, outputs.choices(field), field, point)};
  });
}

} // namespace

Bound verify(Specialisation& specialisation, const Result& result, Primes& primes, Random& random) {
  const CompiledJob& compiled = specialisation.evaluator().compiled();
  Progress& progress = specialisation.evaluator().context().progress;
  const Bound difference = of_difference(compiled, degree_bound(compiled, result.roots), result);
  const std::size_t needed = checks_needed(primes.characteristic(), difference);
  if (primes.characteristic() == 0 && !is_proof(0, difference)) {
    progress.report("the bound on the result's degree is too high to prove the chance of an error");
  }
  progress.stage("verification", needed);
  for (std::size_t passed = 0, failed = 0; passed < needed;) {
    if (failed > needed + tuning::tries_for_a_job) {
      throw Unlucky("the evaluation fails at most points");
    }
    const std::optional<Comparison> values =
        compared(specialisation, result, passed == 0, primes, random);
    if (values && values->truth != values->claimed) {
      throw Disagreement("the result does not agree at a fresh point");
    }
    ++(values ? passed : failed);
  }
  return difference;
}

/// The quotients of the mixtures are joined by the Chinese remainder theorem, until a fraction
/// predicts the next ones.
std::optional<Rational> constant_quotient(Specialisation& specialisation, const Result& result,
                                          Primes& primes, Random& random) {
  Rational residue = 0;
  Rational modulus = 1;
  std::optional<Rational> guess;
  std::size_t agreeing = 0;
  for (int k = 0; k < tuning::points_for_a_factor && agreeing < tuning::spare_values; ++k) {
    const std::optional<Comparison> values =
        compared(specialisation, result, false, primes, random);
    if (!values || values->claimed == 0) {
      continue;
    }
    const PrimeField& field = values->field;
    const Word quotient = field.divide(values->truth, values->claimed);
    agreeing = guess && guess->modulo(field) == quotient ? agreeing + 1 : 0;
    if (agreeing == 0 && primes.characteristic() != 0) {
      guess = Rational::reconstruct(quotient, field.prime(), tuning::constant_slack_bits)
                  .value_or(Rational(quotient).centred_modulo(field.prime()));
    } else if (agreeing == 0) {
      residue = Rational::chinese_remainder(residue, modulus, quotient, field);
      modulus = modulus * field.prime();
      guess = Rational::reconstruct(residue, modulus, tuning::constant_slack_bits);
    }
  }
  return agreeing == tuning::spare_values ? guess : std::nullopt;
}

} // namespace pushforward
