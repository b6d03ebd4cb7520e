#include "dlogs/alphabet.hpp"

#include <set>

namespace pushforward {

Alphabet::Alphabet(const PrimeField& field, Ring ring, const Symbols& varying)
    : field_(field), ring_(std::move(ring)) {
  for (const Symbol& symbol : varying) {
    slots_.push_back(ring_.slot(symbol));
  }
}

Letter Alphabet::letter_of(const Polynomial& irreducible) {
  const Polynomial own = irreducible.in(ring_).normalised();
  const auto [begin, end] = by_digest_.equal_range(own.digest());
  const auto found =
      std::find_if(begin, end, [&](const auto& entry) { return (*this)[entry.second] == own; });
  if (found != end) {
    return found->second;
  }
  const auto letter = static_cast<Letter>(size());
  Entry& entry = letters_.emplace_back(Entry{own, {field_, ring_.symbols(), {&own, 1}}, {}});
  entry.components = first_subset(components());
  std::erase_if(entry.components, [&](std::size_t k) { return degree(letter, k) == 0; });
  by_digest_.emplace(own.digest(), letter);
  return letter;
}

std::vector<std::pair<Letter, long>> Alphabet::factors_of(const Polynomial& polynomial) {
  std::vector<std::pair<Letter, long>> factors;
  for (const auto& [base, exponent] : table_.factors_of(RationalFunction(polynomial))) {
    factors.emplace_back(letter_of(base), exponent);
  }
  return factors;
}

long Alphabet::degree(Letter letter, std::size_t component) const {
  return slots_[component] ? (*this)[letter].degrees()[*slots_[component]] : 0;
}

Subset Alphabet::components_of(const Subset& letters) const {
  std::set<std::uint32_t> all;
  for (const Letter letter : letters) {
    all.insert(letters_[letter].components.begin(), letters_[letter].components.end());
  }
  return {all.begin(), all.end()};
}

Subset Alphabet::letters_within(const Subset& components) const {
  Subset letters = first_subset(size());
  std::erase_if(letters, [&](Letter letter) {
    const Subset& own = letters_[letter].components;
    return own.empty() || !std::ranges::includes(components, own);
  });
  std::ranges::stable_sort(letters, {}, std::bind_front(&Alphabet::weight, this));
  return letters;
}

std::size_t Alphabet::weight(Letter letter) const {
  const std::vector<long>& degrees = (*this)[letter].degrees();
  return (*this)[letter].total_degree() * std::accumulate(degrees.begin(), degrees.end(), 0L);
}

Words Alphabet::dlog(Letter letter, const Point& point, const Matrix<PrimeField>& vectors) const {
  const Entry& entry = letters_[letter];
  const Words gradient = entry.reduced.gradient(point, Words{field_.inverse(value(letter, point))});
  Words covector(components());
  for (const std::size_t component : entry.components) {
    covector[component] = gradient[slots_[component].value()];
  }
  return times_column(field_, vectors, covector);
}

Matrix<PrimeField> Alphabet::dlogs(const Subset& letters, const Point& point,
                                   const Matrix<PrimeField>& vectors) const {
  Matrix<PrimeField> rows(field_, letters.size(), vectors.rows());
  for (std::size_t k = 0; k < letters.size(); ++k) {
    rows.set_row(k, dlog(letters[k], point, vectors));
  }
  return rows;
}

Univariate Alphabet::on_line(Letter letter, const Line& line) const {
  const Words nodes = first_subset((*this)[letter].total_degree() + 1);
  Words values;
  for (const Word t : nodes) {
    values.push_back(value(letter, line.at(field_, t)));
  }
  Univariate result = Univariate::through(field_, nodes, values);
  if (result.degree() != (*this)[letter].total_degree()) {
    throw Unlucky("a letter has a lower degree on a random line");
  }
  return result;
}

} // namespace pushforward
