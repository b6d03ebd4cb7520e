// Such parameters need no sampling: one fibre gives the coefficient of each of their monomials, as
// a function of the other parameters. Those coefficients may be many thousands, but they span few
// functions. So only a basis F_j of their span is reconstructed, and the result is Σ F_j·Q_j for
// polynomials Q_j whose coefficients are those of the linear relations.
#include "engines/sampled/by_monomials.hpp"

#include <set>

#include "engines/sampled/guess.hpp"
#include "fractions/regrouping.hpp"
#include "fractions/shape_search.hpp"
#include "reconstruct/span.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// Some coefficients of monomials, as functions of the parameters that are sampled. The job's own
/// mixture serves as theirs, with random values for the other parameters.
class MonomialBox final : public BlackBox {
public:
  MonomialBox(Specialisation& specialisation, ResultBox& whole, const Symbols& sampled,
              const PolynomialIntegrand& integrand, std::uint64_t seed)
      : specialisation_(specialisation), whole_(whole), sampled_(sampled), seed_(seed),
        outputs_(Outputs::by_monomials(specialisation.evaluator().compiled(), integrand)
                     .without_check()) {}

  std::size_t outputs() const override { return outputs_.size(); }
  Samples values(const PrimeField& field, std::span<const Point> points) override {
    return specialisation_.evaluate(outputs_, field, completed(field, points));
  }
  Samples mixture(const PrimeField& field, std::span<const Point> points) override {
    return whole_.mixture(field, completed(field, points));
  }
  std::size_t hints() const override { return whole_.hints(); }
  Samples hint(std::size_t index, const PrimeField& field, std::span<const Point> points) override {
    return whole_.hint(index, field, completed(field, points));
  }
  std::size_t batch_size() const override { return whole_.batch_size(); }
  void stage(const std::string& name, std::size_t evaluations) override {
    whole_.stage(name, evaluations);
  }

private:
  std::vector<Point> completed(const PrimeField& field, std::span<const Point> points) const {
    const Symbols& all = specialisation_.free();
    Random random(Digest().add(seed_).add(field.prime()).value());
    std::vector<Point> wholes(points.size(), field.random_units(random, all.size()));
    for (std::size_t i = 0; i < sampled_.size(); ++i) {
      const std::size_t place = place_of(all, sampled_[i]);
      for (std::size_t k = 0; k < points.size(); ++k) {
        wholes[k][place] = points[k][i];
      }
    }
    return wholes;
  }

  Specialisation& specialisation_;
  ResultBox& whole_;
  const Symbols& sampled_;
  std::uint64_t seed_;
  Outputs outputs_;
};

class ByMonomials {
public:
  ByMonomials(Specialisation& specialisation, const Symbols& symbols,
              const PolynomialIntegrand& integrand)
      : specialisation_(specialisation), context_(specialisation.evaluator().context()),
        symbols_(symbols), integrand_(integrand),
        ring_(specialisation.evaluator().compiled().job().system.constants, specialisation.free()) {
    std::ranges::set_difference(specialisation.free(), symbols, std::back_inserter(sampled_));
  }

  Result run(ResultBox& whole, Primes& primes, Random& random) {
    whole.stage("relations between monomials", 0);
    MonomialBox all(specialisation_, whole, sampled_, integrand_, random.next());
    const Span span = span_of(all, sampled_.size(), primes, random);
    context_.progress.report(concat(integrand_.size(), " monomials, whose coefficients span ",
                                    span.basis.size(), " functions"));
    if (span.basis.empty()) {
      throw Unlucky("the coefficients of all monomials are 0 at a random point");
    }
    const PolynomialIntegrand basis = integrand_.restricted(span.basis);
    MonomialBox box(specialisation_, whole, sampled_, basis, random.next());
    box.stage("denominator", 0);
    const Reconstruction single(box, sampled_, primes, random,
                                {likely_factors(specialisation_, sampled_)});
    if (context_.inspect_size && !sampled_.empty()) {
      context_.inspect_size(terms_of_one_fraction(single, span, random), ring_.symbols().size());
    }
    const Sums sums = shortest_shape(box, {}, single, Shape::fractions, primes, random.fork());
    box.stage("grouping", 0);
    return assembled(span, sums.items);
  }

private:
  /// Over the common denominator, a coefficient is multiplied by the poles that it lacks. So it has
  /// about as many terms as their product, or more.
  static double terms_of_one_fraction(const Reconstruction& single, const Span& span,
                                      Random random) {
    const RationalFunction common = single.common_factor().denominator();
    const std::vector<RationalFunction> own = single.denominators(random);
    double terms = 0;
    for (const RationalFunction& denominator : own) {
      const RationalFunction lacking = (common / denominator).numerator();
      terms += static_cast<double>(lacking.expanded().size());
    }
    std::set<std::uint32_t> nonzero;
    for (const Subset& multiples : span.multiples) {
      nonzero.insert(multiples.begin(), multiples.end());
    }
    return terms / static_cast<double>(own.size()) * static_cast<double>(nonzero.size());
  }

  Grouping grouping() const {
    if (context_.shape == Shape::expanded || context_.inspect_size) {
      return Grouping::one_fraction;
    }
    return context_.shape == Shape::fractions ? Grouping::by_poles : Grouping::shorter;
  }

  Exponents in_ring(const Exponents& monomial) const {
    Exponents exponents(ring_.slots());
    for (std::size_t i = 0; i < symbols_.size(); ++i) {
      exponents[place_of(ring_.symbols(), symbols_[i])] = monomial[i];
    }
    return exponents;
  }

  Result assembled(const Span& span, const std::vector<Expression>& basis) const {
    const Evaluator& evaluator = specialisation_.evaluator();
    std::vector<std::vector<SeparatedProduct>> products(evaluator.compiled().forms().size());
    Monomials monomials(integrand_.size());
    for (std::size_t j = 0; j < basis.size(); ++j) {
      std::map<std::size_t, std::vector<Term>> terms;
      for (std::size_t k = 0; const std::size_t output : span.multiples[j]) {
        if (monomials[output].empty()) {
          monomials[output] = in_ring(integrand_.monomial_of(output));
        }
        terms[integrand_.function_of(output)].push_back({span.factors[j][k++], monomials[output]});
      }
      for (const auto& [function, own] : terms) {
        products[function].push_back({basis[j], Polynomial(ring_, own)});
      }
    }
    Result result{evaluator.roots(), {}};
    for (std::size_t k = 0; k < products.size(); ++k) {
      Expression total(ring_.constants());
      for (const Expression& summand :
           regrouped(products[k], ring_, symbols_, grouping()).summands()) {
        total = total + summand * integrand_.outer_factor(k);
      }
      result.items.push_back(total);
    }
    return result;
  }

  Specialisation& specialisation_;
  const SamplingContext& context_;
  const Symbols& symbols_;
  const PolynomialIntegrand& integrand_;
  Ring ring_;
  Symbols sampled_;
};

} // namespace

Result by_monomials_or_else(Specialisation& specialisation, ResultBox& box, Primes& primes,
                            Random& random, const std::function<Result()>& otherwise) {
  Evaluator& evaluator = specialisation.evaluator();
  const Symbols symbols = evaluator.source().has_monomials()
                              ? polynomial_parameters(evaluator.compiled(), specialisation.at())
                              : Symbols();
  if (symbols.empty()) {
    return otherwise();
  }
  std::optional<PolynomialIntegrand> integrand;
  try {
    integrand.emplace(evaluator.compiled(), symbols);
  } catch (const TooManyMonomials& failure) {
    if (auto result = evaluator.within(tuning::evaluations_past_the_monomials, otherwise)) {
      return std::move(*result);
    }
    throw TooLarge("the result is too large: in the ", symbols.size(), " parameters ",
                   symbols.front().name(), ", ..., ", symbols.back().name(),
                   ", which no equation holds, the integrand has ", failure.what(),
                   "; give some of them values with the option \"at\"");
  } catch (const TooLarge&) {
    return otherwise();
  }
  return integrand->is_worth_it(evaluator.compiled())
             ? ByMonomials(specialisation, symbols, *integrand).run(box, primes, random)
             : otherwise();
}

} // namespace pushforward
