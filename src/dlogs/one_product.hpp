// Recognises a form as one product of dlogs.
#pragma once

#include <array>

#include "dlogs/dlog_sum.hpp"

namespace pushforward {

/// A form at one point, on the six pairs of four vectors and on the same others. These values are
/// linear in the form.
struct PluckerValues {
  /// The vectors for a form of degree 2 or more.
  static Contractions contractions(const Alphabet& alphabet, std::size_t degree, Random& random);
  /// Plücker's relation, which holds at random vectors only for a product of 1-forms.
  static bool are_decomposable(const PrimeField& field, View<PrimeField> values);
};

/// Whether a form with these poles is a product of 1-forms. It takes at most one value.
bool is_decomposable(const Alphabet& alphabet, const ModularForm& form, const Subset& poles,
                     Random& random);

/// The form as one product of dlogs of the alphabet's letters, if the search finds one. It takes
/// the shortest of the first `choices` that it finds.
std::optional<DlogProduct> as_one_product(const Alphabet& alphabet, const ModularForm& form,
                                          const Subset& poles, Random& random, int choices = 1);

} // namespace pushforward
