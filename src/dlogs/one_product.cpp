// If a q-form S is the product of the dlogs of f_1, …, f_q, then each f_i lies in the annihilator
// A = {f : dlog f ∧ S = 0}, which is a linear condition on the exponents of the letters in f. But A
// mostly has a higher dimension than q, as it holds 1 + f beside f, and most of its subspaces of
// dimension q give S times a function.
//
// The right ones tend to have few letters. So letters that are no poles of S are dropped from A in
// a random order, for as long as the rest spans the same 1-forms at a point. Two points then show
// whether the product of that rest is a constant times S.
#include "dlogs/one_product.hpp"

#include <cmath>
#include <set>

#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// The first q vectors, and then for each further vector the sets in which it replaces one of them.
Contractions with_replacements(const Alphabet& alphabet, std::size_t degree, std::size_t vectors,
                               Random& random) {
  Contractions contractions{
      {vectors, alphabet.components(),
       alphabet.field().random_units(random, vectors * alphabet.components())},
      {first_subset(degree)}};
  for (auto further = static_cast<std::uint32_t>(degree); further < vectors; ++further) {
    for (std::size_t replaced = 0; replaced < degree; ++replaced) {
      Subset& set = contractions.chosen.emplace_back(first_subset(degree));
      set.erase(set.begin() + static_cast<std::ptrdiff_t>(replaced));
      set.push_back(further);
    }
  }
  return contractions;
}

/// The form and the dlogs of the letters at a point, on the first q vectors.
struct Witness {
  Word value;
  Matrix<PrimeField> dlogs;
};

class Annihilator {
public:
  /// Samples until a point adds no condition, or the dimension falls below the degree.
  Annihilator(const Alphabet& alphabet, const ModularForm& form, const Subset& letters,
              std::size_t dimension, Random& random)
      : field_(alphabet.field()), degree_(form.degree), conditions_(field_) {
    const Contractions contractions = with_replacements(alphabet, degree_, dimension, random);
    for (bool has_grown = true; (has_grown || witnesses_.size() < 2) &&
                                conditions_.pivots().size() + degree_ <= letters.size();) {
      const auto [point, values] = form.at_a_point(alphabet, contractions, random);
      const std::optional<Matrix<PrimeField>> dlogs = unless_degenerate(
          [&, &point = point] { return alphabet.dlogs(letters, point, contractions.vectors); });
      if (dlogs && values[0] != 0) {
        has_grown = add_conditions(transposed(field_, *dlogs), values);
      } else if (++failures_ > tuning::tries_for_a_point) {
        throw Unlucky("a form vanishes at most points");
      }
    }
    basis_ = kernel_of(field_, conditions_, letters.size());
  }

  /// Each row has the exponents of the letters.
  const Matrix<PrimeField>& basis() const { return basis_; }
  const Witness& witness(std::size_t k) const { return witnesses_[k]; }

private:
  /// On q + 1 vectors u, dlog f ∧ S is Σ ±dlog f(u_i)·S(u without u_i). A row of `dlogs` belongs to
  /// a vector.
  bool add_conditions(const Matrix<PrimeField>& dlogs, const Words& values) {
    bool has_grown = false;
    for (std::size_t further = degree_; further < dlogs.rows(); ++further) {
      Words weights(dlogs.rows());
      weights[further] = degree_ % 2 == 0 ? values[0] : field_.negate(values[0]);
      for (std::size_t i = 0; i < degree_; ++i) {
        const Word value = values[1 + (further - degree_) * degree_ + i];
        weights[i] = i % 2 == 0 ? value : field_.negate(value);
      }
      has_grown = conditions_.offer(row_times(field_, weights, dlogs)) || has_grown;
    }
    const Words& entries = dlogs.entries();
    const Matrix<PrimeField> first(degree_, dlogs.columns(),
                                   {entries.data(), entries.data() + degree_ * dlogs.columns()});
    witnesses_.push_back({values[0], transposed(field_, first)});
    return has_grown;
  }

  PrimeField field_;
  std::size_t degree_;
  Echelon<PrimeField> conditions_;
  int failures_ = 0;
  std::vector<Witness> witnesses_;
  Matrix<PrimeField> basis_;
};

/// A functional on the annihilator, whose kernel is free of a letter or of a pole at infinity.
struct Cut {
  Words values;
  double weight;
};

class ProductSearch {
public:
  ProductSearch(const Alphabet& alphabet, const Annihilator& annihilator, const Subset& letters,
                const Subset& poles, Random& random)
      : alphabet_(alphabet), field_(alphabet.field()), annihilator_(annihilator), letters_(letters),
        random_(random) {
    const Matrix<PrimeField> by_letter = transposed(field_, annihilator.basis());
    for (const Letter pole : poles) { // A pole cannot be dropped, and so neither can its multiples.
      is_new(by_letter.row_vector(std::ranges::find(letters, pole) - letters.begin()));
    }
    for (std::size_t k = letters.size(); k-- > 0;) {
      add_cut(by_letter.row_vector(k), static_cast<double>(alphabet.weight(letters[k])));
    }
    for (std::size_t component = 0; component <= alphabet.components(); ++component) {
      Words degrees;
      for (const Letter letter : letters) {
        degrees.push_back(field_.integer(component < alphabet.components()
                                             ? alphabet.degree(letter, component)
                                             : alphabet[letter].total_degree()));
      }
      add_cut(times_column(field_, annihilator.basis(), degrees), 0.5);
    }
  }

  std::optional<DlogProduct> run(int choices) {
    const std::optional<Quotient> first = quotient_at(0);
    const std::optional<Quotient> second = quotient_at(1);
    if (!first || !second) {
      return std::nullopt;
    }
    const Subset all = first_subset(first->cuts.columns());
    std::optional<DlogProduct> best;
    std::set<Subset> tried;
    const double orders =
        std::min<double>(tuning::orders_of_letters,
                         tuning::work_for_one_product /
                             (static_cast<double>(cuts_.size() + 1) * std::pow(all.size() + 1, 2)));
    for (int order = 0, repeats = 0;
         order < orders && choices > 0 && repeats < tuning::repeated_orders; ++order) {
      const std::optional<Subset> cuts = independent_cuts(first->cuts, order);
      if (!cuts) {
        break;
      }
      const bool is_fresh = tried.insert(*cuts).second;
      repeats = is_fresh ? 0 : repeats + 1;
      if (is_fresh &&
          field_.multiply(first->scale, minor_of(field_, first->cuts, *cuts, all)) ==
              field_.multiply(second->scale, minor_of(field_, second->cuts, *cuts, all))) {
        if (const DlogProduct found = product_without(*cuts);
            has_small_exponents(alphabet_, found)) {
          best = best && weight_of(alphabet_, *best) <= weight_of(alphabet_, found) ? best : found;
          --choices;
        }
      }
    }
    return best;
  }

private:
  /// The cuts on the part of the annihilator whose dlogs vanish at a point. By duality, a minor of
  /// these times the scale is the product of dlogs that those cuts leave, divided by the form. That
  /// holds up to a constant which depends on the cuts and not on the point.
  struct Quotient {
    Matrix<PrimeField> cuts;
    Word scale;
  };

  bool is_new(const Words& values) {
    const auto lead = std::ranges::find_if(values, std::identity());
    return lead != values.end() &&
           seen_.insert(scaled(field_, field_.inverse(*lead), values)).second;
  }

  void add_cut(Words values, double weight) {
    if (is_new(values)) {
      cuts_.push_back({std::move(values), weight});
    }
  }

  std::optional<Quotient> quotient_at(std::size_t k) const {
    const Witness& witness = annihilator_.witness(k);
    const Matrix<PrimeField> dlogs =
        transposed(field_, product(field_, annihilator_.basis(), witness.dlogs));
    Echelon<PrimeField> echelon(field_);
    for (std::size_t i = 0; i < dlogs.rows(); ++i) {
      if (!echelon.offer(dlogs.row(i))) {
        return std::nullopt;
      }
    }
    const Matrix<PrimeField> kernel = kernel_of(field_, echelon, dlogs.columns());
    // The kernel has a unit matrix beside the pivots, so the unit rows there complete the dlogs.
    Matrix<PrimeField> whole(field_, dlogs.columns(), dlogs.columns());
    std::ranges::copy(dlogs.entries(), whole.entries().begin());
    for (std::size_t column = 0, row = dlogs.rows(); column < whole.columns(); ++column) {
      if (std::ranges::count(echelon.pivots(), column) == 0) {
        whole(row++, column) = 1;
      }
    }
    Quotient quotient{{field_, cuts_.size(), kernel.rows()},
                      field_.divide(determinant(field_, whole), witness.value)};
    for (std::size_t i = 0; i < cuts_.size(); ++i) {
      quotient.cuts.set_row(i, times_column(field_, kernel, cuts_[i].values));
    }
    return quotient;
  }

  /// The first order drops the longest letters first, and later ones are more and more random.
  std::optional<Subset> independent_cuts(const Matrix<PrimeField>& cuts, int order) {
    std::vector<std::pair<double, std::uint32_t>> keys;
    for (std::uint32_t k = 0; k < cuts_.size(); ++k) {
      const double noise = static_cast<double>(random_.below(1024)) / 1024 * std::log2(1 + order);
      keys.emplace_back(-std::log2(cuts_[k].weight) - noise, k);
    }
    std::ranges::sort(keys);
    Echelon<PrimeField> echelon(field_);
    Subset taken;
    for (std::size_t k = 0; k < keys.size() && taken.size() < cuts.columns(); ++k) {
      if (echelon.offer(cuts.row(keys[k].second))) {
        taken.push_back(keys[k].second);
      }
    }
    std::ranges::sort(taken);
    return taken.size() == cuts.columns() ? std::optional(std::move(taken)) : std::nullopt;
  }

  DlogProduct product_without(const Subset& cuts) const {
    Echelon<PrimeField> echelon(field_);
    for (const std::size_t k : cuts) {
      echelon.offer(cuts_[k].values);
    }
    const Matrix<PrimeField>& basis = annihilator_.basis();
    const Matrix<PrimeField> rows =
        product(field_, kernel_of(field_, echelon, basis.rows()), basis);
    const Witness& witness = annihilator_.witness(0);
    DlogProduct found{
        field_.divide(witness.value, determinant(field_, product(field_, rows, witness.dlogs))),
        {}};
    for (std::size_t i = 0; i < rows.rows(); ++i) {
      found.arguments.push_back(argument_of(rows.row(i), letters_));
    }
    return found;
  }

  const Alphabet& alphabet_;
  PrimeField field_;
  const Annihilator& annihilator_;
  const Subset& letters_;
  Random& random_;
  std::set<Words> seen_;
  std::vector<Cut> cuts_;
};

} // namespace

Contractions PluckerValues::contractions(const Alphabet& alphabet, std::size_t degree,
                                         Random& random) {
  Contractions all =
      Contractions::all(alphabet.field(), random, alphabet.components(), degree + 2, degree);
  all.chosen.resize(6); // In lexicographic order, these have the first vectors in common.
  return all;
}

bool PluckerValues::are_decomposable(const PrimeField& field, View<PrimeField> values) {
  return field.add(field.multiply(values[0], values[5]), field.multiply(values[2], values[3])) ==
         field.multiply(values[1], values[4]);
}

bool is_decomposable(const Alphabet& alphabet, const ModularForm& form, const Subset& poles,
                     Random& random) {
  const std::size_t dimension = alphabet.components_of(poles).size();
  if (form.degree < 2 || dimension < form.degree + 2) {
    return dimension >= form.degree;
  }
  const Contractions vectors = PluckerValues::contractions(alphabet, form.degree, random);
  return PluckerValues::are_decomposable(alphabet.field(),
                                         form.at_a_point(alphabet, vectors, random).second);
}

std::optional<DlogProduct> as_one_product(const Alphabet& alphabet, const ModularForm& form,
                                          const Subset& poles, Random& random, int choices) {
  const Subset components = alphabet.components_of(poles);
  const Subset letters = alphabet.letters_within(components);
  if (components.size() < form.degree) {
    return std::nullopt;
  }
  const Annihilator annihilator(alphabet, form, letters, components.size(), random);
  if (annihilator.basis().rows() < form.degree) {
    return std::nullopt;
  }
  return ProductSearch(alphabet, annihilator, letters, poles, random).run(choices);
}

} // namespace pushforward
