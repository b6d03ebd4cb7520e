// With T′ for the term T without its first dlog, the remainder must be Σ dlog θ_T ∧ T′. That is a
// linear system for the exponents of the letters in the θ_T.
#include "dlogs/absorbing.hpp"

#include "reconstruct/sampled_system.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// The equations at one point. The unknowns go letter by letter, so that a solution has the later
/// letters only where it must.
std::vector<Words> equations_at(const Alphabet& alphabet, const DlogSum& tails,
                                const Subset& letters, const Point& point,
                                const Contractions& contractions, const Words& values) {
  const PrimeField& field = alphabet.field();
  const std::size_t degree = contractions.chosen[0].size();
  const Matrix<PrimeField> dlogs = alphabet.dlogs(letters, point, contractions.vectors);
  Contractions faces{contractions.vectors, {}};
  for (const Subset& set : contractions.chosen) {
    for (std::size_t i = 0; i < degree; ++i) {
      Subset& face = faces.chosen.emplace_back(set);
      face.erase(face.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
  std::vector equations(values.size(), Words(letters.size() * tails.size()));
  for (std::size_t term = 0; term < tails.size(); ++term) {
    const Sample minors =
        form_of(alphabet, {tails[term]}, degree - 1).evaluate({&point, 1}, faces)[0];
    if (!minors) {
      return {};
    }
    for (std::size_t k = 0; k < equations.size(); ++k) {
      Words cofactors(dlogs.columns());
      for (std::size_t i = 0; i < degree; ++i) {
        const Word minor = (*minors)[k * degree + i];
        cofactors[contractions.chosen[k][i]] = i % 2 == 0 ? minor : field.negate(minor);
      }
      for (std::size_t letter = 0; letter < letters.size(); ++letter) {
        equations[k][letter * tails.size() + term] = field.dot(dlogs.row(letter), cofactors);
      }
    }
  }
  for (std::size_t k = 0; k < equations.size(); ++k) {
    equations[k].push_back(values[k]);
  }
  return equations;
}

} // namespace

std::optional<DlogSum> absorbed(const Alphabet& alphabet, DlogSum sum, const ModularForm& remainder,
                                const Subset& letters, Random& random) {
  const PrimeField& field = alphabet.field();
  const std::size_t unknowns = letters.size() * sum.size();
  if (static_cast<double>(unknowns) > tuning::terms_of_a_quick_ansatz) {
    return std::nullopt;
  }
  DlogSum tails = sum;
  for (DlogProduct& tail : tails) {
    tail.arguments.erase(tail.arguments.begin());
  }
  const auto equations = [&](std::size_t /*missing*/) {
    // On q + 2 vectors, each θ_T has three values that matter.
    const std::size_t vectors = std::min(remainder.degree + 2, alphabet.components());
    Contractions contractions =
        Contractions::all(field, random, alphabet.components(), vectors, remainder.degree);
    contractions.chosen.resize(std::min(contractions.chosen.size(), 3 * sum.size() + 1));
    const auto [point, values] = remainder.at_a_point(alphabet, contractions, random);
    return unless_degenerate([&, &point = point, &values = values] {
             return equations_at(alphabet, tails, letters, point, contractions, values);
           })
        .value_or(std::vector<Words>());
  };
  const auto solution = solve_by_sampling(field, unknowns, 1, equations);
  if (!solution) {
    return std::nullopt;
  }
  for (std::size_t k = 0; k < unknowns; ++k) {
    DlogArgument& first = sum[k % sum.size()].arguments[0];
    const Letter letter = letters[k / sum.size()];
    if ((first[letter] = field.add(first[letter], solution->front()[k])) == 0) {
      first.erase(letter);
    }
  }
  const bool is_short = std::ranges::all_of(
      sum, [&](const DlogProduct& term) { return has_small_exponents(alphabet, term); });
  return is_short ? std::optional(std::move(sum)) : std::nullopt;
}

} // namespace pushforward
