// Take a variable x in which all poles are linear. With the poles at x = r_j, and one of them as
// the reference r, a logarithmic form is
//
//     Σ dlog((x − r_j)/(x − r)) ∧ R_j + remainder,
//
// where the residues R_j and the remainder are logarithmic forms in the other variables. They are
// black boxes again (fibre.cpp), and the search recurs on them. The poles of a residue are those
// without x, and the places where r_j meets another r_i or infinity. So it finds letters that are
// no poles of the form itself.
//
// That alone would cut each cell into many terms. So the remainder is absorbed into the first dlogs
// where it can be (absorbing.cpp), each form is first tried as one product (one_product.cpp), and
// each sum is fused (fusing.cpp). For a canonical form, with x as the shift of Britto, Cachazo,
// Feng and Witten, this is their recursion.
#include "dlogs/fibration.hpp"

#include <set>

#include "dlogs/absorbing.hpp"
#include "dlogs/fibre.hpp"
#include "dlogs/fusing.hpp"
#include "dlogs/line_poles.hpp"
#include "dlogs/one_product.hpp"
#include "reconstruct/sampled_system.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// A variable, and the poles on its fibres.
struct Fibres {
  std::size_t component;
  std::vector<FibrePole> poles;
};

class Fibration {
public:
  Fibration(Alphabet& alphabet, Random& random)
      : alphabet_(alphabet), field_(alphabet.field()), random_(random) {}

  DlogSum operator()(const ModularForm& form, const Subset& poles) {
    if (form.degree == 0) {
      return {{value_of(form), {}}};
    }
    if (poles.empty()) {
      return {};
    }
    const bool may_be_one = is_decomposable(alphabet_, form, poles, random_);
    std::optional<DlogProduct> product =
        may_be_one ? as_one_product(alphabet_, form, poles, random_) : std::nullopt;
    const std::optional<Fibres> fibres = product ? std::nullopt : best_fibres(form, poles);
    if (may_be_one && form.degree >= 2 && fibres && fibres->poles.size() > 2) {
      product = in_further_letters(form, poles);
    }
    if (product) {
      return {std::move(*product)};
    }
    return fused(alphabet_, fibres ? along(*fibres, form, poles) : in_own_poles(form, poles),
                 random_);
  }

private:
  /// Fibres with more than two poles would cut one product into several terms. Before that happens,
  /// the form gets the letters that the fibres of all other variables would bring: first the places
  /// where a pole meets infinity, and then those where two poles meet.
  std::optional<DlogProduct> in_further_letters(const ModularForm& form, const Subset& poles) {
    for (const bool in_pairs : {false, true}) {
      const std::size_t before = alphabet_.size();
      for (const std::size_t component : alphabet_.components_of(poles)) {
        Fibres linear{component, {}};
        for (const Letter pole : poles) {
          if (alphabet_.degree(pole, component) == 1) {
            linear.poles.resize(in_pairs ? linear.poles.size() : 0);
            linear.poles.emplace_back(pole);
            add_collisions(linear);
          }
        }
      }
      if (std::optional<DlogProduct> product = alphabet_.size() > before
                                                   ? as_one_product(alphabet_, form, poles, random_)
                                                   : std::nullopt) {
        return product;
      }
    }
    return std::nullopt;
  }

  Word value_of(const ModularForm& form) {
    const Contractions vectors =
        Contractions::one(field_, random_, alphabet_.components(), form.degree);
    return form.at_a_point(alphabet_, vectors, random_).second[0];
  }

  /// The variable with the fewest poles on its fibres. Whether infinity is one takes evaluations.
  std::optional<Fibres> best_fibres(const ModularForm& form, const Subset& poles) {
    std::vector<std::tuple<std::size_t, std::size_t, std::size_t>> candidates;
    for (const std::size_t component : alphabet_.components_of(poles)) {
      std::size_t count = 0;
      std::size_t weight = 0;
      bool is_linear = true;
      for (const Letter pole : poles) {
        const long degree = alphabet_.degree(pole, component);
        count += degree;
        weight += degree * alphabet_.weight(pole);
        is_linear = is_linear && degree <= 1;
      }
      if (is_linear) {
        candidates.emplace_back(count, weight, component);
      }
    }
    std::ranges::sort(candidates);
    std::optional<Fibres> best;
    for (const auto& [count, weight, component] : candidates) {
      if (!best || std::max<std::size_t>(count, 2) < best->poles.size()) {
        Fibres own{component, poles_on_fibres(alphabet_, form, poles, component, random_)};
        best = best && best->poles.size() <= own.poles.size() ? best : own;
      }
    }
    if (best && best->poles.size() < 2) {
      throw NotLogarithmic("a form has a pole without a residue");
    }
    return best;
  }

  /// The slope and the offset of a pole as a linear function of x.
  std::pair<Polynomial, Polynomial> linear_parts(const FibrePole& pole,
                                                 std::size_t component) const {
    const Ring& ring = alphabet_.ring();
    if (!pole) {
      return {{ring, 0}, {ring, 1}};
    }
    const std::size_t slot = alphabet_.slot(component).value();
    const Polynomial slope = alphabet_[*pole].derivative(slot);
    return {slope, alphabet_[*pole] - slope * Polynomial::variable(ring, slot)};
  }

  /// Adds the letters that vanish where two poles meet on a fibre, or one meets infinity.
  void add_collisions(const Fibres& fibres) {
    std::vector<FibrePole> poles = fibres.poles;
    poles.emplace_back();
    for_each_subset(poles.size(), 2, [&](const Subset& pair) {
      const auto [first, second] = std::minmax(poles[pair[0]], poles[pair[1]]);
      if (first != second && collided_.emplace(first, second, fibres.component).second) {
        const auto [a, b] = linear_parts(first, fibres.component);
        const auto [c, d] = linear_parts(second, fibres.component);
        alphabet_.factors_of(a * d - b * c);
      }
    });
  }

  /// (x − r)/(x − reference)
  DlogArgument ratio(const FibrePole& pole, const FibrePole& reference, std::size_t component) {
    DlogArgument argument;
    for (const auto& [own, sign] : {std::pair(pole, 1), std::pair(reference, -1)}) {
      if (own) {
        multiply(alphabet_, argument, *own, sign);
        for (const auto& [letter, exponent] :
             alphabet_.factors_of(linear_parts(own, component).first)) {
          multiply(alphabet_, argument, letter, -sign * exponent);
        }
      }
    }
    return argument;
  }

  /// The poles of the residue at each pole of the fibres, from one line.
  std::vector<Subset> poles_of_residues(const Fibres& fibres, const ModularForm& form,
                                        const Subset& likely, const Subset& components) {
    const ModularForm residues =
        residues_of(alphabet_, form, fibres.poles, fibres.component, random_);
    const Contractions vectors =
        Contractions::one(field_, random_, alphabet_.components(), residues.degree);
    const ModularBox box{field_, alphabet_.coordinates(), residues.batch_size,
                         [&](auto points) { return residues.evaluate(points, vectors); }};
    const ModularBox all = box.mapped([&](const Point& /*point*/, Words values) {
      values.push_back(field_.dot(values, Words(values.size(), 1)));
      return values;
    });
    return poles_on_a_line(alphabet_, all, residues.degree, likely, components, random_);
  }

  /// The residue at the first of the poles.
  ModularForm first_residue(const ModularForm& form, const Fibres& fibres) {
    ModularForm residues = residues_of(alphabet_, form, fibres.poles, fibres.component, random_);
    residues.evaluate = [all = residues.evaluate](auto points, const Contractions& contractions) {
      Samples samples = all(points, contractions);
      for (Sample& sample : samples) {
        if (sample) {
          sample->resize(contractions.chosen.size());
        }
      }
      return samples;
    };
    return residues;
  }

  /// A residue costs one value of the form for each residue that is still unknown. So the simplest
  /// is found first and subtracted, and the one with the most poles is the reference.
  DlogSum along(const Fibres& fibres, const ModularForm& form, const Subset& poles) {
    Subset components = alphabet_.components_of(poles);
    std::erase(components, fibres.component);
    add_collisions(fibres);
    const std::vector<Subset> own_poles = poles_of_residues(fibres, form, poles, components);
    Subset order = first_subset(fibres.poles.size());
    std::ranges::stable_sort(order, {}, [&](std::size_t j) { return own_poles[j].size(); });
    Fibres unknown{fibres.component, picked(fibres.poles, order)};
    DlogSum sum;
    for (std::size_t k = 0; k + 1 < order.size(); ++k) {
      const DlogArgument first = ratio(unknown.poles[0], unknown.poles.back(), fibres.component);
      for (DlogProduct& term :
           (*this)(first_residue(difference(alphabet_, form, sum), unknown), own_poles[order[k]])) {
        term.arguments.insert(term.arguments.begin(), first);
        sum.push_back(std::move(term));
      }
      unknown.poles.erase(unknown.poles.begin());
    }
    const ModularForm remainder = difference(alphabet_, form, sum);
    if (value_of(remainder) == 0) {
      return sum;
    }
    if (std::optional<DlogSum> whole =
            absorbed(alphabet_, sum, remainder, alphabet_.letters_within(components), random_)) {
      return std::move(*whole);
    }
    const DlogSum rest =
        (*this)(remainder, poles_of(alphabet_, remainder, poles, components, random_));
    sum.insert(sum.end(), rest.begin(), rest.end());
    return sum;
  }

  /// Where no variable serves, the form may still be a combination of the dlogs of its own poles.
  DlogSum in_own_poles(const ModularForm& form, const Subset& poles) {
    if (binomial(poles.size(), form.degree) > tuning::few_dlog_products) {
      throw NotLogarithmic("no variable has only linear poles");
    }
    std::vector<Subset> products;
    for_each_subset(poles.size(), form.degree, [&](const Subset& set) { products.push_back(set); });
    const auto equations = [&](std::size_t /*missing*/) {
      const Contractions vectors =
          Contractions::one(field_, random_, alphabet_.components(), form.degree);
      const auto [point, values] = form.at_a_point(alphabet_, vectors, random_);
      Words row = minors_of(field_, alphabet_.dlogs(poles, point, vectors.vectors), products,
                            vectors.chosen[0]);
      row.push_back(values[0]);
      return std::vector(1, row);
    };
    const auto solution = solve_by_sampling(field_, products.size(), 1, equations);
    if (!solution) {
      throw NotLogarithmic("no variable has only linear poles");
    }
    DlogSum sum;
    for (std::size_t k = 0; k < products.size(); ++k) {
      if (const Word coefficient = solution->front()[k]; coefficient != 0) {
        sum.push_back(product_of(coefficient, picked(poles, products[k])));
      }
    }
    return sum;
  }

  Alphabet& alphabet_;
  PrimeField field_;
  Random& random_;
  std::set<std::tuple<FibrePole, FibrePole, std::size_t>> collided_;
};

} // namespace

DlogSum by_fibration(Alphabet& alphabet, const ModularForm& form, const Subset& poles,
                     Random& random) {
  const Subset own = poles_of(alphabet, form, poles, alphabet.components_of(poles), random);
  return in_short_letters(alphabet, Fibration(alphabet, random)(form, own), random);
}

} // namespace pushforward
