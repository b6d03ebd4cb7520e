// A point modulo p is lifted to Q, the outputs there are found exactly, and those are reduced
// modulo p. That is the value of the result at the point, since the result is a rational function.
// The values of "at" are not lifted but taken as they are, so one evaluation serves all primes.
#include "sources/by_tracking/tracking_source.hpp"

#include "sources/by_tracking/as_written.hpp"
#include "sources/by_tracking/exact_values.hpp"
#include "support/ranks.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

namespace {

/// A cheap point lifts to its own small integers. Any other takes fractions between 1/2 and 5/2,
/// with one denominator. Integers of that length would pull the roots to very different sizes.
/// Both signs let some roots come close to each pole, where all may keep away at a positive point.
std::vector<Rational> lifted(const PrimeField& field, std::span<const Word> point,
                             unsigned cheap_bits, bool takes_both_signs) {
  constexpr Word unit = 1U << 29;
  const bool is_cheap =
      std::ranges::all_of(point, [&](Word x) { return x >> (2 * cheap_bits) == 0; });
  std::vector<Rational> values;
  for (const Word x : point) {
    const bool is_negative = takes_both_signs && x % 2 == 1;
    const long top = field.multiply(is_negative ? field.negate(x) : x, field.reduce(unit));
    const Rational size = Rational(top < unit / 2 ? top + field.prime() : top) / unit;
    values.push_back(is_cheap ? Rational(x) : is_negative ? -size : size);
  }
  return values;
}

class TrackingSource final : public Source {
public:
  TrackingSource(const CompiledJob& compiled, const SolvedSystem& system)
      : compiled_(compiled), system_(system), own_values_(compiled, system),
        joint_values_(compiled, system) {}

  bool suits(const PrimeField& /*field*/) override { return true; }

  /// A point that has fewer roots fails when it is solved.
  std::size_t count_roots(const PrimeField& /*field*/, const Words& /*point*/) override {
    return system_.count();
  }

  Monomials standard_basis(const PrimeField& /*field*/, const Words& /*point*/,
                           const MonomialOrder& /*order*/) override {
    throw CannotTrack("path tracking knows no standard basis");
  }

  Words solve(const Request& request, const Words& point, bool learns) override {
    const auto& [outputs, field, roots, choices] = request;
    Words results;
    if (compiled_.forms().empty()) {
      return results;
    }
    for (const Rational& value : exact_values(request, point, learns)) {
      const std::optional<Word> residue = value.modulo(field);
      if (!residue) {
        throw Degenerate("the prime divides a denominator");
      }
      results.push_back(*residue);
    }
    return choices.weights.empty() ? results : Words{field.dot(choices.weights, results)};
  }

  /// Each point is solved, with its roots spread over the threads.
  bool is_ready(const PrimeField& /*field*/) override { return false; }
  std::optional<Words> evaluate(const Request& /*request*/, const Words& /*point*/) const override {
    return std::nullopt;
  }

  void expect_denominator(const RationalFunction& denominator) override {
    if (compiled_.job().at.empty()) { // Else its symbols are not the parameters.
      own_values_.expect_denominator(denominator);
      joint_values_.expect_denominator(denominator);
    }
  }

  bool has_gradient() const override {
    return compiled_.has_gradient() && system_.count() >= tuning::roots_for_small_points;
  }
  bool splits_a_point() const override { return true; }
  bool lifts_points() const override { return true; }
  unsigned cheap_bits() const override {
    const bool pays =
        system_.count() >= tuning::roots_for_small_points && system_.has_only_weights();
    return pays ? tuning::bits_of_a_small_point : 0;
  }

private:
  const std::vector<Rational>& exact_values(const Request& request, const Words& point,
                                            bool is_in_a_batch) {
    const std::size_t parameters = compiled_.parameters().size();
    const bool is_specialised = point.size() > parameters;
    const bool is_fixed = point.size() == parameters + 1 || parameters == 0;
    try {
      return (JointWork::ranks() != nullptr ? joint_values_ : own_values_)
          .at(request.outputs, exact_point(request.field, point),
              request.choices.directions.entries(), {is_fixed || !is_in_a_batch, is_specialised});
    } catch (const PoleAtPoint& failure) {
      if (!is_fixed) { // The free coordinates may be to blame.
        throw;
      }
      throw Error(pole_at_values, ", where ", failure.what());
    }
  }

  Parameters exact_point(const PrimeField& field, const Words& point) const {
    const Symbols& parameters = compiled_.parameters();
    const Substitution& at = compiled_.job().at;
    if (point.size() == parameters.size()) {
      const std::vector<Rational> values = lifted(field, point, cheap_bits(), takes_both_signs_);
      return {values.begin(), values.end()};
    }
    const Symbols symbols = free_symbols(compiled_, at);
    Substitution free;
    for (const Rational& value :
         lifted(field, std::span(point).subspan(parameters.size(), symbols.size()), cheap_bits(),
                takes_both_signs_)) {
      free.emplace(symbols[free.size()], RationalFunction(Ring(Constants(), {}), value));
    }
    Parameters exact;
    for (const Symbol& parameter : parameters) {
      exact.emplace_back(
          (at.contains(parameter) ? at.at(parameter).substituted(free) : free.at(parameter))
              .as_rational()
              .value());
    }
    return exact;
  }

  const CompiledJob& compiled_;
  const SolvedSystem& system_;
  /// Joint work must find all ranks in the same state, whatever points each has had by itself.
  ExactValues own_values_;
  ExactValues joint_values_;
  bool takes_both_signs_ =
      system_.count() >= tuning::roots_past_groebner_bases && own_values_.may_be_a_quadrature();
};

/// The value of a function of at most one symbol, where that is i. Throws Degenerate at a pole.
Complex<Rational> complex_number(const RationalFunction& function) {
  const auto at_i = [](const RationalFunction& polynomial) {
    Complex<Rational> value(0, 0);
    for (const auto& [coefficient, exponents] : polynomial.expanded().terms()) {
      const Exponent power = *std::ranges::max_element(exponents);
      Rational& part = power % 2 == 0 ? value.re : value.im;
      part = power % 4 < 2 ? part + coefficient : part - coefficient;
    }
    return value;
  };
  const Complex<Rational> bottom = at_i(function.denominator());
  if (bottom.re.is_zero() && bottom.im.is_zero()) {
    throw Degenerate("a value of the option \"at\" has a pole");
  }
  return at_i(function.numerator()) * inverse(bottom);
}

std::uint64_t digest_of(const System& system) {
  Digest digest;
  for (const Symbol& variable : system.variables) {
    digest.add(variable.name());
  }
  for (const Expression& equation : system.equations) {
    digest.add(equation.digest());
  }
  for (const auto* functions : {&system.avoided, &system.selectors}) {
    digest.add(functions->size());
    for (const RationalFunction& function : *functions) {
      for (const Factor& factor : function.factors()) { // Their powers change no simple root.
        digest.add(factor.base.digest());
      }
      digest.add(0);
    }
  }
  return digest.value();
}

class SharedSystems final : public TrackingSources {
public:
  SharedSystems(std::uint64_t seed, SearchListeners listeners)
      : seed_(seed), listeners_(std::move(listeners)) {}

  std::unique_ptr<Source> source_for(const CompiledJob& compiled, Progress& progress) override {
    return std::make_unique<TrackingSource>(compiled, solved(compiled.job().system, progress));
  }

  Result approximate(const CompiledJob& compiled, const std::optional<Symbol>& unit, long bits,
                     Progress& progress) override {
    const SolvedSystem& system = solved(compiled.job().system, progress);
    Result result{system.count(),
                  std::vector(compiled.items(system.count()), Expression(Constants()))};
    if (result.roots == 0 || result.items.empty()) {
      return result;
    }
    progress.stage("digits");
    const Ring numbers(Constants(), {});
    const RationalFunction i = RationalFunction::symbol(numbers, unit.value_or(Symbol("#unit")));
    const Substitution& at = compiled.job().at;
    Parameters point;
    for (const Symbol& parameter : compiled.parameters()) {
      point.push_back(complex_number(at.contains(parameter) ? at.at(parameter) : i));
    }
    const Outputs outputs(compiled, all_indices(compiled, result.roots), 0);
    for (std::size_t k = 0;
         const auto& [re, im] : ExactValues(compiled, system).approximate(outputs, point, bits)) {
      result.items[k++] = RationalFunction(numbers, re) + RationalFunction(numbers, im) * i;
    }
    return result;
  }

  bool are_proved() const override {
    return std::ranges::all_of(systems_,
                               [](const auto& entry) { return entry.second.is_proved(); });
  }

  Words findings() const override {
    Words words;
    for (const auto& entry : systems_) {
      entry.second.findings().append_to(words);
    }
    for (const Findings& unused : adopted_) {
      unused.append_to(words);
    }
    return words;
  }

  void adopt(std::span<const Word> findings) override { adopted_ = Findings::all_in(findings); }

private:
  const SolvedSystem& solved(const System& system, Progress& progress) {
    const std::uint64_t digest = digest_of(system);
    const Random random(Digest().add(digest).add(seed_).value());
    if (!systems_.contains(digest)) {
      const SolvedSystem& solved = systems_
                                       .try_emplace(digest, as_written(system), progress, random,
                                                    adopted_, listeners_.on_roots)
                                       .first->second;
      const std::size_t taken =
          std::erase_if(adopted_, [&](const Findings& own) { return own.key == solved.key(); });
      if (taken == 0 && listeners_.on_findings) {
        listeners_.on_findings();
      }
      if (listeners_.on_roots) {
        listeners_.on_roots(solved.count());
      }
    }
    return systems_.at(digest);
  }

  std::uint64_t seed_;
  SearchListeners listeners_;
  std::map<std::uint64_t, SolvedSystem> systems_;
  std::vector<Findings> adopted_;
};

} // namespace

std::unique_ptr<TrackingSources> tracking_sources(std::uint64_t seed,
                                                  const SearchListeners& listeners) {
  return std::make_unique<SharedSystems>(seed, listeners);
}

} // namespace pushforward
