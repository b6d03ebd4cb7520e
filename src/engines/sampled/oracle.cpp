#include "engines/sampled/oracle.hpp"

#include "reconstruct/line.hpp"

namespace pushforward {

Oracle::Oracle(Sampler& sampler, const Substitution& at) : sampler_(sampler) {
  const Symbols& parameters = sampler.compiled().parameters();
  for (const Symbol& parameter : parameters) {
    const auto found = at.find(parameter);
    values_.push_back(found == at.end() ? std::nullopt : std::optional(found->second));
    const Symbols inside = found == at.end() ? Symbols{parameter} : found->second.symbols();
    free_.insert(free_.end(), inside.begin(), inside.end());
  }
  free_ = sorted_set(std::move(free_));
  for (const Symbol& parameter : parameters) {
    places_.push_back(place_of(free_, parameter));
  }
}

Point Oracle::whole(const PrimeField& field, const Point& point) const {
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

Samples Oracle::ask(const Question& question, const PrimeField& field,
                    std::span<const Point> points) {
  std::vector<Point> asked;
  std::vector<std::size_t> owners;
  for (std::size_t k = 0; k < points.size(); ++k) {
    try {
      asked.push_back(whole(field, points[k]));
      owners.push_back(k);
    } catch (const Degenerate&) {
      continue;
    }
  }
  Samples answers = sampler_.ask(question, field, asked);
  Samples samples(points.size());
  for (std::size_t k = 0; k < answers.size(); ++k) {
    samples[owners[k]] = std::move(answers[k]);
  }
  return samples;
}

Words Oracle::ask_afresh(const Question& question, const PrimeField& field, const Point& point) {
  return sampler_.ask_afresh(question, field, whole(field, point));
}

bool Oracle::has_gradients() const {
  return sampler_.compiled().has_gradient() && !free_.empty() &&
         std::ranges::all_of(values_,
                             [](const auto& value) { return !value || value->is_constant(); });
}

Samples Oracle::gradients(const PrimeField& field, std::span<const Point> points) {
  Samples samples = ask(Question::gradient(sampler_.compiled()).without_check(), field, points);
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

Words LimitOracle::limit(const Question& question, const PrimeField& field, const Point& point) {
  const Point base = whole(field, point);
  Random random(Digest().add(seed_).add(field.prime()).add(base).add(question.digest()).value());
  const Words weights = field.random_units(random, question.answers());
  // The first output mixes the others, so its denominator is theirs.
  const Probe probe{field, base.size(), sampler().batch_size(), [&](std::span<const Point> points) {
                      Samples samples = sampler().ask(question, field, points);
                      for (Sample& sample : samples) {
                        if (sample) {
                          sample->insert(sample->begin(), field.dot(weights, *sample));
                        }
                      }
                      return samples;
                    }};
  Line line(base, field.random_units(random, base.size()));
  if (!degrees_.contains(question.digest())) {
    Line generic = random_line(probe, random);
    degrees_[question.digest()] = fit_fraction(probe, generic).denominator.degree();
  }
  const Univariate denominator = fit_fraction(probe, line).denominator;
  // Where numerator and denominator both vanish, a factor t cancels and the degree drops.
  if (denominator(0) == 0 || denominator.degree() < degrees_[question.digest()]) {
    throw Degenerate("the result has a pole at the values of \"at\"");
  }
  const Words scales = denominator(line.nodes);
  Words limits;
  for (std::size_t output = 1; output <= question.answers(); ++output) {
    Words values = line.column(output);
    for (std::size_t k = 0; k < values.size(); ++k) {
      values[k] = field.multiply(values[k], scales[k]);
    }
    limits.push_back(
        field.divide(Univariate::through(field, line.nodes, values)(0), denominator(0)));
  }
  return limits;
}

Samples LimitOracle::ask(const Question& question, const PrimeField& field,
                         std::span<const Point> points) {
  Samples samples(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    try {
      samples[k] = limit(question, field, points[k]);
    } catch (const Degenerate&) {
      samples[k].reset();
    }
  }
  return samples;
}

Words LimitOracle::ask_afresh(const Question& question, const PrimeField& field,
                              const Point& point) {
  Random random(Digest().add(seed_).add(field.prime()).add(point).add(question.digest()).value());
  const Point generic = field.random_units(random, sampler().compiled().parameters().size());
  if (sampler().ask_afresh(question, field, generic) !=
      sampler().ask(question, field, {&generic, 1})[0]) {
    throw Unlucky("the replay and the kernel disagree");
  }
  return limit(question, field, point);
}

} // namespace pushforward
