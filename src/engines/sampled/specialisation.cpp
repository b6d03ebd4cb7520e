// A limit needs no evaluation at the point itself: the result is fitted as a fraction on a random
// line through it, and that is taken at t = 0. If the denominator there has a lower degree than on
// a generic line, a factor has cancelled. The limit then depends on the direction, and is refused.
#include "engines/sampled/specialisation.hpp"

#include <algorithm>

#include "reconstruct/line.hpp"
#include "support/luck.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

Specialisation::Specialisation(Evaluator& evaluator, const Substitution& at)
    : evaluator_(evaluator), at_(at), free_(free_symbols(evaluator.compiled(), at)),
      names_free_(!at.empty() && evaluator.source().lifts_points()) {
  for (const Symbol& parameter : evaluator.compiled().parameters()) {
    values_.push_back(at.contains(parameter) ? std::optional(at.at(parameter)) : std::nullopt);
    places_.push_back(place_of(free_, parameter));
  }
}

Point Specialisation::whole(const PrimeField& field, const Point& point) const {
  Point result;
  result.reserve(values_.size());
  for (std::size_t k = 0; k < values_.size(); ++k) {
    const std::optional<Word> value =
        values_[k] ? value_at(field, *values_[k], free_, point) : point[places_[k]];
    if (!value) {
      throw Degenerate("a value of the option \"at\" has a pole here");
    }
    result.push_back(*value);
  }
  return result;
}

Point Specialisation::for_source(const PrimeField& field, const Point& point) const {
  Point result = whole(field, point);
  if (names_free_) {
    result.insert(result.end(), point.begin(), point.end());
    result.push_back(0);
  }
  return result;
}

Samples Specialisation::evaluate(const Outputs& outputs, const PrimeField& field,
                                 std::span<const Point> points) {
  std::vector<Point> wholes;
  std::vector<std::size_t> owners;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (std::optional<Point> point =
            unless_degenerate([&] { return for_source(field, points[k]); })) {
      wholes.push_back(std::move(*point));
      owners.push_back(k);
    }
  }
  Samples results = evaluator_.evaluate(outputs, field, wholes);
  Samples samples(points.size());
  for (std::size_t k = 0; k < results.size(); ++k) {
    samples[owners[k]] = std::move(results[k]);
  }
  return samples;
}

Words Specialisation::evaluate_afresh(const Outputs& outputs, const PrimeField& field,
                                      const Point& point) {
  return evaluator_.evaluate_afresh(outputs, field, for_source(field, point));
}

bool Specialisation::continues_generic_roots(std::size_t checks, Random random) {
  const CompiledJob& compiled = evaluator_.compiled();
  Primes primes(compiled.job().system.constants.characteristic(), random.fork());
  const PrimeField field = evaluator_.suitable_prime(primes);
  std::vector<Point> generic(1 + checks);
  std::ranges::generate(generic,
                        [&] { return field.random_units(random, compiled.parameters().size()); });
  const std::optional<Point> special =
      unless_degenerate([&] { return whole(field, field.random_units(random, free_.size())); });
  return special && evaluator_.continues_to(field, generic, *special);
}

bool Specialisation::has_gradients() const {
  return evaluator_.source().has_gradient() && !free_.empty() &&
         std::ranges::all_of(values_,
                             [](const auto& value) { return !value || value->is_constant(); });
}

Samples Specialisation::gradients(const PrimeField& field, std::span<const Point> points) {
  Samples samples =
      evaluate(Outputs::gradient(evaluator_.compiled()).without_check(), field, points);
  for (Sample& sample : samples) {
    if (sample) {
      Words own(1 + free_.size(), sample->front());
      for (std::size_t k = 0; k < values_.size(); ++k) {
        if (!values_[k]) {
          own[1 + places_[k]] = (*sample)[1 + k];
        }
      }
      sample = std::move(own);
    }
  }
  return samples;
}

std::unique_ptr<Specialisation> SpecialisationByLimit::of_part(Evaluator& part) const {
  Digest seed = Digest().add(seed_);
  for (const Expression& form : part.compiled().job().forms) {
    seed.add(form.digest());
  }
  auto limit = std::make_unique<SpecialisationByLimit>(part, at(), seed.value());
  limit->known_ = known_;
  return limit;
}

Words SpecialisationByLimit::limit(const Outputs& outputs, const PrimeField& field,
                                   const Point& point) {
  const Point base = whole(field, point);
  const std::uint64_t digest =
      Digest().add(seed_).add(field.prime()).add(base).add(outputs.digest()).value();
  if (digest == last_pole_) {
    throw Degenerate(pole_at_values);
  }
  if (const auto known = known_->find(digest); known != known_->end()) {
    return known->second;
  }
  Random random(digest);
  const Words weights = field.random_units(random, outputs.size());
  // The first output mixes the others, so its denominator is theirs.
  const ModularBox modular{field, base.size(), evaluator().batch_size(),
                           [&](std::span<const Point> points) {
                             Samples samples = evaluator().evaluate(outputs, field, points);
                             for (Sample& sample : samples) {
                               if (sample) {
                                 sample->insert(sample->begin(), field.dot(weights, *sample));
                               }
                             }
                             return samples;
                           }};
  Line line(base, field.random_units(random, base.size()));
  const auto generic_degree = [&] {
    if (!degrees_.contains(outputs.digest())) {
      Line generic = random_line(modular, random);
      degrees_[outputs.digest()] = fit_fraction(modular, generic).denominator.degree();
    }
    return degrees_[outputs.digest()];
  };
  const Univariate denominator = fit_fraction(modular, line).denominator;
  // Where numerator and denominator both vanish, a factor t cancels and the degree drops.
  if (denominator(0) == 0 || denominator.degree() < generic_degree()) {
    last_pole_ = digest;
    throw Degenerate(pole_at_values);
  }
  const Words scales = denominator(line.nodes);
  Words limits;
  for (std::size_t output = 1; output <= outputs.size(); ++output) {
    const Words values = pointwise(field, line.column(output), scales);
    limits.push_back(
        field.divide(Univariate::through(field, line.nodes, values)(0), denominator(0)));
  }
  return (*known_)[digest] = std::move(limits);
}

Samples SpecialisationByLimit::evaluate(const Outputs& outputs, const PrimeField& field,
                                        std::span<const Point> points) {
  Samples samples(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    samples[k] = unless_degenerate([&] { return limit(outputs, field, points[k]); });
  }
  return samples;
}

Words SpecialisationByLimit::evaluate_afresh(const Outputs& outputs, const PrimeField& field,
                                             const Point& point) {
  Random random(Digest().add(seed_).add(field.prime()).add(point).add(outputs.digest()).value());
  const Point generic = field.random_units(random, evaluator().compiled().parameters().size());
  if (evaluator().evaluate_afresh(outputs, field, generic) !=
      evaluator().evaluate(outputs, field, {&generic, 1})[0]) {
    throw Unlucky("the replay and the kernel disagree");
  }
  return limit(outputs, field, point);
}

} // namespace pushforward
