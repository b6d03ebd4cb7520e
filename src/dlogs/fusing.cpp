// A sum of terms can be one product of dlogs only if it is a product of 1-forms at a point. That is
// a quadratic relation between six values, each of which is a sum over the terms. So many sets of
// terms can be sifted for the few that are worth the search of one_product.cpp.
#include "dlogs/fusing.hpp"

#include <set>

#include "dlogs/line_poles.hpp"
#include "dlogs/one_product.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// The sum of two terms whose arguments span spaces that share all dimensions but one. If x is
/// x_1∧…∧x_q, then y is a multiple of it in which one x_i has been replaced.
std::optional<DlogProduct> merged(const Alphabet& alphabet, const DlogProduct& x,
                                  const DlogProduct& y) {
  const PrimeField& field = alphabet.field();
  const std::size_t degree = x.arguments.size();
  const Subset letters = letters_of(DlogSum{x, y});
  const Matrix<PrimeField> first = exponents_of(field, x.arguments, letters);
  const Matrix<PrimeField> second = exponents_of(field, y.arguments, letters);
  Echelon<PrimeField> span(field);
  for (const Matrix<PrimeField>* rows : {&first, &second}) {
    for (std::size_t i = 0; i < degree; ++i) {
      if (span.offer(rows->row(i)) && span.pivots().size() > degree + 1) {
        return std::nullopt;
      }
    }
  }
  // The sum is a product of 1-forms, and its minors in the span's pivots show which.
  const std::vector<Words> basis = span.reduced_rows();
  const Subset pivots(span.pivots().begin(), span.pivots().end());
  std::vector<Subset> sets;
  for_each_subset(pivots.size(), degree, [&](const Subset& set) { sets.push_back(set); });
  Words minors;
  for (const Subset& set : sets) {
    const auto of = [&](const DlogProduct& term, const Matrix<PrimeField>& rows) {
      return field.multiply(term.coefficient,
                            minor_of(field, rows, first_subset(degree), picked(pivots, set)));
    };
    minors.push_back(field.add(of(x, first), of(y, second)));
  }
  const auto lead = std::ranges::find_if(minors, std::identity());
  if (lead == minors.end()) {
    return DlogProduct{0, {}};
  }
  // Set number k lacks the basis row q − k. Each row of the leading set gets a multiple of the row
  // that this set lacks.
  const std::size_t lacking = degree - (lead - minors.begin());
  DlogProduct sum{*lead, {}};
  for (const std::size_t row : sets[lead - minors.begin()]) {
    Words argument = basis[row];
    if (basis.size() > degree) {
      const Word ratio = field.divide(minors[degree - row], *lead);
      add_to(field, argument,
             scaled(field, (row + lacking) % 2 == 1 ? ratio : field.negate(ratio), basis[lacking]));
    }
    sum.arguments.push_back(argument_of(argument, letters));
  }
  return has_small_exponents(alphabet, sum) ? std::optional(std::move(sum)) : std::nullopt;
}

class Fusion {
public:
  Fusion(const Alphabet& alphabet, const DlogSum& sum, Random& random)
      : alphabet_(alphabet), field_(alphabet.field()), random_(random),
        degree_(sum[0].arguments.size()), contractions_(PluckerValues::contractions(
                                              alphabet, std::max<std::size_t>(degree_, 2), random)),
        point_(field_.random_units(random, alphabet.coordinates())),
        searches_left_(tuning::searches_for_each_term * sum.size()) {
    for (const DlogProduct& term : sum) {
      add(term);
    }
  }

  DlogSum result() {
    while (alive_.size() > 1 && (merge_pairs() || fuse_a_set())) {
    }
    return picked(terms_, alive_);
  }

private:
  void add(const DlogProduct& term) {
    if (term.coefficient == 0) {
      return;
    }
    const Sample values =
        degree_ < 2 ? Words(6)
                    : form_of(alphabet_, {term}, degree_).evaluate({&point_, 1}, contractions_)[0];
    alive_.push_back(static_cast<std::uint32_t>(terms_.size()));
    terms_.push_back(term);
    values_.push_back(values.value_or(field_.random_units(random_, 6)));
  }

  void replace(const Subset& set, const DlogProduct& term) {
    std::erase_if(alive_, [&](std::uint32_t k) { return std::ranges::binary_search(set, k); });
    add(term);
  }

  bool is_decomposable(const Subset& set) const {
    std::array<Word, 6> sum{};
    for (const std::size_t k : set) {
      std::ranges::transform(sum, values_[k], sum.begin(),
                             [&](Word x, Word y) { return field_.add(x, y); });
    }
    return PluckerValues::are_decomposable(field_, sum);
  }

  /// Each term is compared once with those before it.
  bool merge_pairs() {
    const std::size_t before = alive_.size();
    for (; compared_ < terms_.size(); ++compared_) {
      poll_interrupt();
      for (std::size_t k = 0; k < alive_.size() && alive_[k] < compared_; ++k) {
        const Subset pair{alive_[k], compared_};
        if (const std::optional<DlogProduct> sum =
                is_decomposable(pair) ? merged(alphabet_, terms_[pair[0]], terms_[pair[1]])
                                      : std::nullopt) {
          replace(pair, *sum);
          break;
        }
      }
    }
    return alive_.size() < before;
  }

  bool fuses(const Subset& set) {
    if (searches_left_ == 0 || !is_decomposable(set) || !tried_.insert(set).second) {
      return false;
    }
    --searches_left_;
    const DlogSum sum = picked(terms_, set);
    const ModularForm form = form_of(alphabet_, sum, degree_);
    const Subset letters = letters_of(sum);
    const Subset poles =
        poles_of(alphabet_, form, letters, alphabet_.components_of(letters), random_);
    const std::optional<DlogProduct> product =
        poles.empty() ? DlogProduct{0, {}} : as_one_product(alphabet_, form, poles, random_);
    if (product) {
      replace(set, *product);
    }
    return product.has_value();
  }

  /// The whole sum goes first, and then the sets by their size.
  bool fuse_a_set() {
    const Subset alive = alive_;
    bool has_fused = fuses(alive);
    for (std::size_t size = 2; !has_fused && size < alive.size(); ++size) {
      if (searches_left_ > 0 && binomial(alive.size(), size) <= tuning::sets_to_sift) {
        poll_interrupt();
        for_each_subset(alive.size(), size, [&](const Subset& places) {
          has_fused = has_fused || fuses(picked(alive, places));
        });
      }
    }
    return has_fused;
  }

  const Alphabet& alphabet_;
  PrimeField field_;
  Random& random_;
  std::size_t degree_;
  Contractions contractions_;
  Point point_;
  std::size_t searches_left_;
  /// All terms that the sum has had, their values for Plücker's relation, and those that it has.
  DlogSum terms_;
  std::vector<Words> values_;
  Subset alive_;
  std::uint32_t compared_ = 0;
  std::set<Subset> tried_;
};

} // namespace

DlogSum fused(const Alphabet& alphabet, const DlogSum& sum, Random& random) {
  return sum.size() < 2 ? sum : Fusion(alphabet, sum, random).result();
}

DlogSum in_short_letters(const Alphabet& alphabet, DlogSum sum, Random& random) {
  for (DlogProduct& term : sum) {
    const ModularForm form = form_of(alphabet, {term}, term.arguments.size());
    const Subset letters = letters_of({&term, 1});
    const Subset poles = poles_of(alphabet, form, letters, alphabet.components_of(letters), random);
    const std::optional<DlogProduct> other =
        poles.size() == letters.size()
            ? std::nullopt
            : as_one_product(alphabet, form, poles, random, tuning::choices_of_letters);
    if (other && weight_of(alphabet, *other) < weight_of(alphabet, term)) {
      term = *other;
    }
  }
  return sum;
}

} // namespace pushforward
