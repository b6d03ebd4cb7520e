// The second stage of the search for a sum: which poles meet, which is to say that some
// fraction of a short result has them all.
#pragma once

#include "fractions/route.hpp"

namespace pushforward {

/// How the numerators behave along a generic line that leaves a flat at t = 0.
struct Contact {
  /// The order of the pole along the flat, and 0 if there is none.
  std::size_t order = 0;
  /// The degree of the numerators in t.
  std::size_t degree = 0;
};
/// Takes one line of evaluations.
Contact contact_with(const Flat& flat, const Search& search, const ModularBox& numerators);

class Crossings {
public:
  /// All poles meet.
  Crossings() = default;
  /// `meet` is asked once for each pair of the first `poles`, with the later pole first.
  Crossings(std::size_t poles, const std::function<bool(std::size_t, std::size_t)>& meet);

  /// The poles after those that were asked about meet all.
  bool meet(std::size_t first, std::size_t second) const {
    return std::max(first, second) >= meet_.size() || meet_[first][second];
  }
  /// Where ℓ_1 + ℓ_3 = ℓ_2 + ℓ_4, the double residue at ℓ_1 = ℓ_3 = 0 can cancel between fractions
  /// that have both poles. In the result, all poles of such relations meet too.
  Crossings with_hidden(const Search& search) const;
  /// The products of poles that meet, with from `least` to `most` factors and no pole more often
  /// than its order. Returns nothing if there are more than `limit`.
  std::optional<std::vector<Subset>> cliques(const std::vector<Factor>& poles, std::size_t least,
                                             std::size_t most, double limit) const;

  friend bool operator==(const Crossings& x, const Crossings& y) = default;

private:
  std::vector<std::vector<bool>> meet_;
};

struct CrossingScan {
  Crossings crossings;
  /// The evaluations that the scan took, which are equations for an ansatz too.
  std::vector<std::pair<Point, Words>> samples;
};
/// Interpolates the numerator on one random plane. With gradients, which serve for a function whose
/// poles are all linear, that takes a third of the evaluations. Which curved poles meet is found
/// for forms only.
CrossingScan scan_a_plane(const Search& search, BlackBox::Evaluation which);

/// The same from the gradients on one line, for a function whose poles are linear and have
/// independent differentials.
CrossingScan scan_a_line(const Search& search);

/// Which poles meet in a combination of dlogs, from one evaluation: contracted with all but two
/// vectors the form is a 2-form, with a term for each pair that meets. Returns nothing unless the
/// poles are linear and their differentials independent.
std::optional<Crossings> crossings_at_a_point(const FormBox& form, const Search& search);

} // namespace pushforward
