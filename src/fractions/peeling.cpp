// Let s be the highest order of the pole along any flat, and X a flat with that order. In
// coordinates y across X and x along it, the part of degree −s in y is P(x, y)/∏ ℓ over the poles
// that vanish on X. P is a polynomial, since a pole in x would mean a higher order on a smaller
// flat. One line across X gives one value of P, and sparse interpolation gives P from two values
// for each term. That part is subtracted, and so on for the other flats and the lower orders, down
// to the polynomial part. Poles that are not linear stay a common denominator of all parts.
#include "fractions/peeling.hpp"

#include <algorithm>
#include <set>

#include "reconstruct/interpolation.hpp"
#include "reconstruct/lifting.hpp"
#include "reconstruct/line.hpp"

namespace pushforward {

namespace {

struct Part {
  Subset basis;
  Contact contact;
  /// P for each output: in the free symbols and then, if P holds y, in all y but the last, which
  /// is 1.
  std::vector<Image> numerators;
};

/// The numerators of the outputs modulo one prime, less the parts that are known.
class Remainder {
public:
  Remainder(BlackBox& box, const Poles& poles, const PrimeField& field)
      : poles_(poles), arrangement_(field, poles),
        whole_(numerators_of({field, poles.symbols.size(), box.batch_size(),
                              [&box, field](auto points) { return box.values(field, points); }},
                             poles)) {}

  const Arrangement& arrangement() const { return arrangement_; }

  Flat flat(const Subset& basis) const {
    std::optional<Flat> found = arrangement_.flat(basis);
    if (!found) {
      throw Unlucky("poles that were independent are not modulo another prime");
    }
    return std::move(*found);
  }

  ModularBox numerators() const {
    ModularBox modular = whole_;
    modular.evaluate = [this](std::span<const Point> points) {
      Samples samples = whole_.evaluate(points);
      for (std::size_t k = 0; k < points.size(); ++k) {
        if (samples[k]) {
          subtract_known(points[k], *samples[k]);
        }
      }
      return samples;
    };
    return modular;
  }

  DegreeBounds bounds(const Flat& flat, const Contact& contact) const {
    const std::size_t in_y = flat.multiplicity - contact.order;
    const long in_x = std::max(poles_.degree_over_linear() + static_cast<long>(contact.order), 0L);
    DegreeBounds result(flat.free_symbols.size(), in_x);
    result.each.insert(result.each.end(), in_y > 0 ? flat.basis.size() - 1 : 0,
                       static_cast<Exponent>(in_y));
    result.total += in_y;
    return result;
  }

  /// The values of P, which never fail.
  ModularBox leading_part(const Flat& flat, const Contact& contact, Random& random) const {
    const DegreeBounds degrees = bounds(flat, contact);
    const auto evaluate = [this, &flat, contact](std::span<const Point> points) {
      return leading_values(flat, contact, points);
    };
    return never_failing({field(), degrees.each.size(), 1, evaluate}, degrees.total, random);
  }

  void subtract(const Part& part) {
    Known& known = known_.emplace_back(
        Known{flat(part.basis), part.contact.order, MonomialChain(0), {}, part.numerators});
    known.chain = MonomialChain(bounds(known.flat, part.contact).each.size());
    for (const Image& image : part.numerators) {
      known.monomials.emplace_back();
      for (const Exponents& monomial : image.support) {
        known.monomials.back().push_back(known.chain.insert(monomial));
      }
    }
  }

  bool vanishes(Random& random) const {
    const ModularBox modular = numerators();
    Line line = random_line(modular, random);
    sample(modular, line, modular.spare());
    return std::ranges::all_of(line.values,
                               [&](const Words& values) { return is_zero(field(), values); });
  }

private:
  struct Known {
    Flat flat;
    std::size_t order;
    MonomialChain chain;
    std::vector<std::vector<MonomialChain::Index>> monomials;
    std::vector<Image> numerators;
  };

  const PrimeField& field() const { return arrangement_.field(); }

  /// The product of the poles that do not vanish on a flat.
  Word other_poles(const Flat& flat, const Words& values) const {
    Word product = 1;
    for (std::uint32_t j = 0; j < values.size(); ++j) {
      if (!std::ranges::binary_search(flat.poles, j)) {
        product = field().multiply(product, field().power(values[j], arrangement_.order(j)));
      }
    }
    return product;
  }

  void subtract_known(const Point& point, Words& outputs) const {
    poll_interrupt();
    const Words values = arrangement_.values(point);
    for (const Known& known : known_) {
      const Flat& flat = known.flat;
      Word scale = other_poles(flat, values);
      Point own;
      for (const std::size_t symbol : flat.free_symbols) {
        own.push_back(point[symbol]);
      }
      if (const std::size_t in_y = flat.multiplicity - known.order; in_y > 0) {
        const Word last = values[flat.basis.back()];
        const Word inverse = field().inverse(last);
        for (std::size_t k = 0; k + 1 < flat.basis.size(); ++k) {
          own.push_back(field().multiply(values[flat.basis[k]], inverse));
        }
        scale = field().multiply(scale, field().power(last, in_y));
      }
      const Words powers = known.chain.values(field(), own);
      for (std::size_t output = 0; output < outputs.size(); ++output) {
        std::uint64_t sum = 0;
        for (std::size_t k = 0; k < known.monomials[output].size(); ++k) {
          sum += field().multiply(known.numerators[output].coefficients[k],
                                  powers[known.monomials[output][k]]);
        }
        outputs[output] =
            field().subtract(outputs[output], field().multiply(scale, field().reduce(sum)));
      }
    }
  }

  /// On a line across the flat a numerator is t^μ times a polynomial, whose value at 0 is wanted.
  Samples leading_values(const Flat& flat, const Contact& contact,
                         std::span<const Point> points) const {
    const std::size_t in_y = flat.multiplicity - contact.order;
    const auto along = static_cast<std::ptrdiff_t>(flat.free_symbols.size());
    std::vector<Line> lines;
    for (const Point& point : points) {
      Words rates(point.begin() + along, point.end());
      Random generic(flat.basis.size());
      rates.resize(flat.basis.size(), 1);
      lines.emplace_back(arrangement_.point_on(flat, std::span(point).first(along)),
                         arrangement_.direction_off(
                             flat, in_y > 0 ? rates : field().random_units(generic, rates.size())));
    }
    Samples samples(points.size());
    if (flat.basis.empty()) {
      std::vector<Point> bases(points.begin(), points.end());
      samples = numerators().evaluate(bases);
    } else {
      sample(numerators(), lines, contact.degree - in_y + 1);
      std::ranges::transform(lines, samples.begin(),
                             [&](const Line& line) { return at_zero(line, in_y); });
    }
    for (std::size_t k = 0; k < lines.size(); ++k) {
      const Word others = other_poles(flat, arrangement_.values(lines[k].base));
      samples[k] = samples[k] && others != 0
                       ? Sample(scaled(field(), field().inverse(others), *samples[k]))
                       : Sample();
    }
    return samples;
  }

  /// By Lagrange's formula, of the values over t^power.
  Words at_zero(const Line& line, std::size_t power) const {
    Combination<PrimeField> sum(field());
    for (std::size_t k = 0; k < line.nodes.size(); ++k) {
      Word top = 1;
      Word bottom = field().power(line.nodes[k], power);
      for (const Word node : line.nodes) {
        if (node != line.nodes[k]) {
          top = field().multiply(top, node);
          bottom = field().multiply(bottom, field().subtract(node, line.nodes[k]));
        }
      }
      sum.add(field().divide(top, bottom), line.values[k]);
    }
    return sum.sum(line.values[0].size());
  }

  const Poles& poles_;
  Arrangement arrangement_;
  ModularBox whole_;
  std::vector<Known> known_;
};

/// The flats that can carry a part, by ascending rank. A fraction with independent poles has at
/// least the order r along the flat of any r of them, so they grow from each other.
class Flats {
public:
  Flats(const Remainder& remainder, const Crossings& crossings, std::size_t degree, Random& random)
      : arrangement_(remainder.arrangement()) {
    add(remainder.flat({}));
    std::set<Subset> tried;
    for (std::size_t rank = 0; rank < by_rank_.size(); ++rank) {
      for (const Flat& smaller : std::vector(by_rank_[rank])) {
        for (Flat& flat : grown(smaller, crossings, tried)) {
          const std::size_t order =
              contact_with(flat, arrangement_, remainder.numerators(), degree, random).order;
          highest_order_ = std::max(highest_order_, order);
          if (order > rank) {
            add(std::move(flat));
          }
        }
      }
    }
  }

  std::size_t highest_order() const { return highest_order_; }

  std::vector<Flat> all() const {
    std::vector<Flat> flats;
    for (const std::vector<Flat>& level : by_rank_) {
      flats.insert(flats.end(), level.begin(), level.end());
    }
    return flats;
  }

  /// A part on a flat with dependent poles may have poles on any flat that these span.
  void add_all_within(const Flat& whole) {
    std::set<Subset> seen;
    std::vector<Subset> bases{{}};
    for (std::size_t k = 0; k < bases.size() && bases[k].size() + 1 < whole.basis.size(); ++k) {
      for (const std::uint32_t pole : whole.poles) {
        Subset basis = bases[k];
        basis.push_back(pole);
        if (std::optional<Flat> flat = arrangement_.flat(basis);
            flat && seen.insert(flat->poles).second) {
          bases.push_back(basis);
          add(std::move(*flat));
        }
      }
    }
  }

private:
  void add(Flat flat) {
    by_rank_.resize(std::max(by_rank_.size(), flat.basis.size() + 1));
    if (held_.insert(flat.poles).second) {
      by_rank_[flat.basis.size()].push_back(std::move(flat));
    }
  }

  /// Without dependent poles, all pairs must meet and all smaller flats must be there.
  std::vector<Flat> grown(const Flat& smaller, const Crossings& crossings,
                          std::set<Subset>& tried) const {
    std::vector<Flat> flats;
    for (std::uint32_t pole = 0; pole < arrangement_.size(); ++pole) {
      Subset basis = smaller.basis;
      basis.insert(std::ranges::upper_bound(basis, pole), pole);
      std::optional<Flat> flat = arrangement_.flat(basis);
      const auto rest_is_held = [&](std::uint32_t other) {
        Subset rest = basis;
        std::erase(rest, other);
        return crossings.meet(pole, other) && held_.contains(rest);
      };
      if (flat && tried.insert(flat->poles).second &&
          (flat->poles.size() > basis.size() || std::ranges::all_of(basis, rest_is_held))) {
        flats.push_back(std::move(*flat));
      }
    }
    return flats;
  }

  const Arrangement& arrangement_;
  std::vector<std::vector<Flat>> by_rank_;
  std::set<Subset> held_;
  std::size_t highest_order_ = 0;
};

class Peeling {
public:
  Peeling(BlackBox& box, const Poles& poles, const PrimeField& field, Random& random)
      : box_(box), poles_(poles), random_(random), first_(box, poles, field) {}

  bool find_parts(const Crossings& crossings) {
    Flats flats(first_, crossings, poles_.numerator_degree, random_);
    for (std::size_t order = flats.highest_order(); order > 0; --order) {
      for (const Flat& flat : flats.all()) {
        if (flat.basis.size() > order || flat.multiplicity < order) {
          continue;
        }
        const Contact contact = contact_with(flat, first_.arrangement(), first_.numerators(),
                                             poles_.numerator_degree, random_);
        if (contact.order > order) {
          return false;
        }
        if (contact.order == order) {
          add_part(flat, contact);
          if (flat.poles.size() > flat.basis.size()) {
            flats.add_all_within(flat);
          }
        }
      }
    }
    if (poles_.degree_over_linear() >= 0) {
      add_part(first_.flat({}), {});
    }
    return first_.vanishes(random_);
  }

  std::vector<Expression> lifted(Primes& primes) {
    Lifting lifting;
    lifting.residues = [&](const PrimeField& field) { return residues_modulo(field); };
    lifting.agrees = [&](const PrimeField& field, const Words& guess) {
      return agrees(field, guess);
    };
    const std::vector<Rational> numbers =
        lift(first_.arrangement().field(), coefficients_of(parts_), primes, lifting);
    const Ring ring(Constants(primes.characteristic()), poles_.symbols);
    std::vector outputs(box_.outputs(), Expression(ring.constants()));
    const Rational* next = numbers.data();
    for (const Part& part : parts_) {
      for (std::size_t output = 0; output < outputs.size(); ++output) {
        outputs[output] =
            outputs[output] + fraction_of(ring, part, part.numerators[output].support, next);
        next += part.numerators[output].support.size();
      }
    }
    return outputs;
  }

private:
  void add_part(const Flat& flat, const Contact& contact) {
    Part& part = parts_.emplace_back(Part{flat.basis, contact, {}});
    for (std::optional<Image>& image :
         interpolate(first_.leading_part(flat, contact, random_), box_.outputs(),
                     first_.bounds(flat, contact), HUGE_VAL, random_)) {
      if (!image) {
        throw Unlucky("a numerator has too many terms");
      }
      part.numerators.push_back(std::move(*image));
    }
    first_.subtract(part);
  }

  static Words coefficients_of(const std::vector<Part>& parts) {
    Words all;
    for (const Part& part : parts) {
      for (const Image& image : part.numerators) {
        all.insert(all.end(), image.coefficients.begin(), image.coefficients.end());
      }
    }
    return all;
  }

  Words residues_modulo(const PrimeField& field) {
    Remainder remainder(box_, poles_, field);
    std::vector<Part> parts = parts_;
    for (Part& part : parts) {
      const Flat flat = remainder.flat(part.basis);
      std::vector<Words> found = interpolate_on(remainder.leading_part(flat, part.contact, random_),
                                                part.numerators, random_);
      for (std::size_t output = 0; output < found.size(); ++output) {
        part.numerators[output].coefficients = std::move(found[output]);
      }
      remainder.subtract(part);
    }
    return coefficients_of(parts);
  }

  bool agrees(const PrimeField& field, std::span<const Word> guess) {
    Remainder remainder(box_, poles_, field);
    for (Part part : parts_) {
      for (Image& image : part.numerators) {
        std::copy_n(guess.begin(), image.coefficients.size(), image.coefficients.begin());
        guess = guess.subspan(image.coefficients.size());
      }
      remainder.subtract(part);
    }
    return remainder.vanishes(random_);
  }

  RationalFunction fraction_of(const Ring& ring, const Part& part,
                               const std::vector<Exponents>& support,
                               const Rational* numbers) const {
    const Flat flat = first_.flat(part.basis);
    const std::size_t along = flat.free_symbols.size();
    std::map<Exponents, std::vector<Term>> by_y;
    for (const Exponents& monomial : support) {
      Exponents y(monomial.begin() + static_cast<std::ptrdiff_t>(along), monomial.end());
      Term& term = by_y[y].emplace_back(Term{*numbers++, Exponents(ring.slots())});
      for (std::size_t i = 0; i < along; ++i) {
        term.exponents[flat.free_symbols[i]] = monomial[i];
      }
    }
    BalancedSum<Polynomial> numerator(Polynomial(ring, 0));
    for (const auto& [y, terms] : by_y) {
      Polynomial product(ring, terms);
      long left = static_cast<long>(flat.multiplicity - part.contact.order);
      for (std::size_t k = 0; k < flat.basis.size() && left > 0; ++k) {
        const long exponent = k < y.size() ? y[k] : left;
        product = product * poles_.linear[flat.basis[k]].base.in(ring).power(exponent);
        left -= exponent;
      }
      numerator.add(product);
    }
    RationalFunction fraction = numerator.total();
    std::vector<Factor> below = poles_.nonlinear;
    for (const std::size_t pole : flat.poles) {
      below.push_back(poles_.linear[pole]);
    }
    for (const auto& [base, exponent] : below) {
      fraction = std::move(fraction) * RationalFunction(base).power(-exponent);
    }
    return fraction;
  }

  BlackBox& box_;
  const Poles& poles_;
  Random& random_;
  Remainder first_;
  std::vector<Part> parts_;
};

} // namespace

std::optional<std::vector<Expression>> peel(BlackBox& box, const Poles& poles,
                                            const Crossings& crossings, const PrimeField& field,
                                            Primes& primes, Random& random) {
  Peeling peeling(box, poles, field, random);
  return peeling.find_parts(crossings) ? std::optional(peeling.lifted(primes)) : std::nullopt;
}

} // namespace pushforward
