// Ben-Or and Tiwari, "A deterministic algorithm for sparse multivariate polynomial interpolation"
// (1988). At the points start·ratio^k, a polynomial of T terms gives a sum of T geometric
// sequences. Berlekamp and Massey's algorithm finds their recurrence from 2T values, and stops when
// it has settled, so T need not be known. Its roots are the monomials at `ratio`, whose exponents
// encoding.cpp reads off. The coefficients then solve a transposed Vandermonde system.
#include "reconstruct/interpolation.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "linear/matrix.hpp"
#include "modular/univariate.hpp"
#include "reconstruct/encoding.hpp"
#include "reconstruct/vandermonde.hpp"
#include "support/interrupt.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

constexpr const char* inseparable_terms =
    "sparse interpolation failed, since a polynomial has too many terms for a field of this size; "
    R"(try a larger prime, fewer free parameters by the option "at", or "engine", "exact")";

/// Whether so many monomials are all but sure to have different values at a random point.
bool hardly_collide(const PrimeField& field, std::size_t terms) {
  return tuning::collision_margin * terms * terms < field.prime();
}

/// The outputs at start·ratio^k. A term c·m adds c·m(start)·m(ratio)^k to its sequence.
class Progression {
public:
  Progression(const ModularBox& modular, std::size_t outputs, Point start, Point ratio)
      : modular_(modular), next_(std::move(start)), ratio_(std::move(ratio)), sequences_(outputs) {}

  const Words& operator[](std::size_t output) const { return sequences_[output]; }
  std::size_t length() const { return length_; }

  void extend(std::size_t length) {
    std::vector<Point> points;
    for (; length_ < length; ++length_) {
      points.push_back(std::exchange(next_, pointwise(modular_.field, next_, ratio_)));
    }
    for (const Sample& sample : modular_.evaluate(points)) {
      for (std::size_t output = 0; output < sequences_.size(); ++output) {
        sequences_[output].push_back(sample.value()[output]);
      }
    }
  }

private:
  const ModularBox& modular_;
  Point next_;
  Point ratio_;
  std::vector<Words> sequences_;
  std::size_t length_ = 0;
};

Words coefficients_from(const PrimeField& field, Words weights, const Words& monomials_at_start) {
  for (std::size_t j = 0; j < weights.size(); ++j) {
    weights[j] = field.divide(weights[j], monomials_at_start[j]);
  }
  return weights;
}

using Images = std::vector<std::optional<Image>>;

bool is_whole(const Images& images) {
  return std::ranges::all_of(images, [](const auto& image) { return image.has_value(); });
}

/// One pass of the sparse interpolation. With several groups of variables two monomials can take
/// the same value; the pass then misses them or invents a term, and is not `certain`.
class BenOrTiwari {
public:
  BenOrTiwari(const ModularBox& modular, std::size_t outputs, const DegreeBounds& bounds,
              Random& random)
      : modular_(modular), bounds_(bounds), encoding_(modular.field, bounds, random),
        start_(modular.field.random_units(random, modular.variables)),
        progression_(modular, outputs, start_, encoding_.ratio()), minimal_(outputs),
        images_(outputs) {}

  Images run(double budget) {
    const double dense = bounds_.monomials();
    const bool dense_fits = encoding_.groups() == 1 && dense <= budget;
    // Past half the count of all monomials, finding roots costs more than the other half does.
    find_recurrences(dense_fits ? std::floor(dense / 2) : budget);
    read_terms();
    if (dense_fits) {
      solve_densely();
    }
    return std::move(images_);
  }

  bool certain() const { return certain_; }

private:
  void find_recurrences(double budget) {
    std::deque<Recurrence> recurrences;
    for (std::size_t output = 0; output < minimal_.size(); ++output) {
      recurrences.emplace_back(modular_.field);
    }
    const auto most = static_cast<std::size_t>(std::min(budget, 1e9));
    for (std::size_t open = minimal_.size(); open > 0 && progression_.length() < most;) {
      const std::size_t before = progression_.length();
      progression_.extend(std::min(most, before + modular_.next_batch(before)));
      for (std::size_t output = 0; output < minimal_.size(); ++output) {
        if (!minimal_[output]) {
          recurrences[output].append(std::span(progression_[output]).subspan(before));
          minimal_[output] = recurrences[output].settled(modular_.spare());
          open -= minimal_[output] ? 1 : 0;
        }
      }
    }
  }

  void read_terms() {
    long most_terms = 0;
    for (const std::optional<Univariate>& minimal : minimal_) {
      most_terms = std::max(most_terms, minimal ? minimal->degree() : 0);
    }
    std::deque<Progression> marked;
    for (std::size_t group = 1; group < encoding_.groups(); ++group) {
      marked.emplace_back(modular_, minimal_.size(),
                          pointwise(modular_.field, start_, encoding_.marker(group)),
                          encoding_.ratio());
      marked.back().extend(most_terms);
    }
    certain_ = marked.empty() || hardly_collide(modular_.field, most_terms);
    for (std::size_t output = 0; output < minimal_.size(); ++output) {
      if (minimal_[output]) {
        images_[output] = terms_of(output, marked);
      }
    }
  }

  Image terms_of(std::size_t output, const std::deque<Progression>& marked) {
    const PrimeField& field = modular_.field;
    const Vandermonde system(field, minimal_[output]->roots());
    if (static_cast<long>(system.nodes().size()) != minimal_[output]->degree()) {
      throw Unlucky("sparse interpolation met values that are not those of a polynomial");
    }
    const Words weights = system.weights(progression_[output]);
    std::vector<Words> marked_weights;
    marked_weights.reserve(marked.size());
    for (const Progression& progression : marked) {
      marked_weights.push_back(system.weights(progression[output]));
    }
    Image image;
    for (std::size_t j = 0; j < weights.size(); ++j) {
      poll_interrupt();
      Words values{system.nodes()[j]};
      for (const Words& others : marked_weights) {
        values.push_back(field.divide(others[j], weights[j]));
      }
      if (const std::optional<Exponents> monomial = encoding_.decode(values)) {
        image.support.push_back(*monomial);
        image.coefficients.push_back(
            field.divide(weights[j], monomial_at(field, *monomial, start_)));
      } else {
        certain_ = false;
      }
    }
    return image;
  }

  void solve_densely() {
    if (is_whole(images_)) {
      return;
    }
    const PrimeField& field = modular_.field;
    const Grid grid(bounds_);
    const std::size_t size = grid.exponents().size();
    progression_.extend(size);
    const Vandermonde system(field, grid.monomials_at(field, encoding_.ratio(), size));
    const Words at_start = grid.monomials_at(field, start_, size);
    for (std::size_t output = 0; output < images_.size(); ++output) {
      if (!images_[output]) {
        images_[output] =
            grid.image(coefficients_from(field, system.weights(progression_[output]), at_start));
      }
    }
  }

  const ModularBox& modular_;
  const DegreeBounds& bounds_;
  Encoding encoding_;
  Point start_;
  Progression progression_;
  std::vector<std::optional<Univariate>> minimal_;
  Images images_;
  bool certain_ = true;
};

/// What the images do not yet explain. Outputs without an image count as 0.
ModularBox remainder(const ModularBox& modular, const Images& images) {
  return modular.mapped([field = modular.field, images](const Point& point, Words values) {
    poll_interrupt();
    for (std::size_t k = 0; k < images.size(); ++k) {
      values[k] = images[k] ? field.subtract(values[k], images[k]->at(field, point)) : 0;
    }
    return values;
  });
}

Image sum(const PrimeField& field, const Image& x, const Image& y) {
  ImageBuilder both(field);
  both.add(x);
  both.add(y);
  return both.image();
}

Images interpolate_sparsely(const ModularBox& modular, std::size_t outputs,
                            const DegreeBounds& bounds, double budget, Random& random) {
  BenOrTiwari first(modular, outputs, bounds, random);
  Images images = first.run(budget);
  bool certain = first.certain();
  for (int passes = 1; !certain; ++passes) {
    if (passes == tuning::passes_over_terms) {
      throw Unlucky(inseparable_terms);
    }
    const ModularBox rest = remainder(modular, images);
    BenOrTiwari next(rest, outputs, bounds, random);
    const Images more = next.run(budget);
    certain = true;
    for (std::size_t output = 0; output < outputs; ++output) {
      if (!images[output] || !more[output]) {
        images[output].reset();
      } else if (!more[output]->support.empty() || !next.certain()) {
        images[output] = sum(modular.field, *images[output], *more[output]);
        certain = false;
      }
    }
  }
  return images;
}

} // namespace

Images interpolate(const ModularBox& modular, std::size_t outputs, const DegreeBounds& bounds,
                   double budget, Random& random) {
  const double dense = bounds.monomials();
  if (dense > budget || Encoding::groups_needed(modular.field, bounds) == 1) {
    return interpolate_sparsely(modular, outputs, bounds, budget, random);
  }
  // Without distinct values for all monomials, dense interpolation needs a grid of its own.
  const double worth_trying =
      dense < tuning::largest_numerator_grid
          ? tuning::share_for_sparse * std::min<double>(dense, modular.field.prime())
          : budget;
  Images images = interpolate_sparsely(modular, outputs, bounds, worth_trying, random);
  if (is_whole(images)) {
    return images;
  }
  const Grid grid(bounds);
  std::ranges::transform(grid.interpolate(modular, random), images.begin(),
                         [&](const Words& coefficients) { return grid.image(coefficients); });
  return images;
}

std::vector<Words> interpolate_on(const ModularBox& modular, std::span<const Image> shapes,
                                  Random& random) {
  const PrimeField& field = modular.field;
  DegreeBounds bounds(modular.variables, 0);
  std::size_t most_terms = 0;
  for (const Image& shape : shapes) {
    most_terms = std::max(most_terms, shape.support.size());
    for (const Exponents& monomial : shape.support) {
      std::ranges::transform(monomial, bounds.each, bounds.each.begin(),
                             [](Exponent x, Exponent y) { return std::max(x, y); });
    }
  }
  std::vector<Vandermonde> systems;
  Point ratio;
  for (int tries = 0; systems.size() < shapes.size(); ++tries) {
    if (tries == tuning::tries_for_a_ratio) {
      throw Unlucky(inseparable_terms);
    }
    // A random ratio separates few terms. For many terms, Kronecker's ratio is surer.
    ratio = tries == 0 && hardly_collide(field, most_terms)
                ? field.random_units(random, modular.variables)
                : Encoding(field, bounds, random).ratio();
    systems.clear();
    for (const Image& shape : shapes) {
      if (!systems.emplace_back(field, monomials_at(field, shape.support, ratio)).is_regular()) {
        systems.clear();
        break;
      }
    }
  }
  const Point start = field.random_units(random, modular.variables);
  const bool checked = modular.variables > 0;
  Progression progression(modular, shapes.size(), start, ratio);
  progression.extend(most_terms + (checked ? 1 : 0));
  std::vector<Words> result;
  for (std::size_t output = 0; output < shapes.size(); ++output) {
    if (checked && !systems[output].explains(progression[output])) {
      throw Unlucky("a polynomial has other terms modulo another prime");
    }
    result.push_back(coefficients_from(field, systems[output].weights(progression[output]),
                                       monomials_at(field, shapes[output].support, start)));
  }
  return result;
}

} // namespace pushforward
