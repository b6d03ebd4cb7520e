// The irreducible polynomials that the arguments of dlogs are products of. They are called letters.
#pragma once

#include <deque>

#include "dlogs/form_box.hpp"
#include "reconstruct/line.hpp"
#include "symbolic/factor_table.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

using Letter = std::uint32_t;

class Alphabet {
public:
  /// A point has a coordinate for each symbol of the ring, and a vector one for each of `varying`.
  Alphabet(const PrimeField& field, Ring ring, const Symbols& varying);

  const PrimeField& field() const { return field_; }
  const Ring& ring() const { return ring_; }
  std::size_t coordinates() const { return ring_.symbols().size(); }
  std::size_t components() const { return slots_.size(); }
  /// The coordinate that a component of a vector belongs to, if the points have it.
  std::optional<std::size_t> slot(std::size_t component) const { return slots_[component]; }

  std::size_t size() const { return letters_.size(); }
  const Polynomial& operator[](Letter letter) const { return letters_[letter].polynomial; }
  /// The letter of an irreducible polynomial, which is added if it is new.
  Letter letter_of(const Polynomial& irreducible);
  /// The irreducible factors with their exponents.
  std::vector<std::pair<Letter, long>> factors_of(const Polynomial& polynomial);

  long degree(Letter letter, std::size_t component) const;
  /// The components in which one of the letters varies.
  Subset components_of(const Subset& letters) const;
  /// All letters that vary in these components and in no others, from the simplest on.
  Subset letters_within(const Subset& components) const;
  /// Grows with the length of a letter, and stays the same if the symbols are scaled or shifted.
  std::size_t weight(Letter letter) const;

  Word value(Letter letter, const Point& point) const { return letters_[letter].reduced(point)[0]; }
  /// The values of a letter's dlog on the rows. Throws Degenerate where the letter vanishes.
  Words dlog(Letter letter, const Point& point, const Matrix<PrimeField>& vectors) const;
  /// A row of those values for each letter.
  Matrix<PrimeField> dlogs(const Subset& letters, const Point& point,
                           const Matrix<PrimeField>& vectors) const;
  Univariate on_line(Letter letter, const Line& line) const;

private:
  struct Entry {
    Polynomial polynomial;
    ReducedPolynomials reduced;
    Subset components;
  };

  PrimeField field_;
  Ring ring_;
  std::vector<std::optional<std::size_t>> slots_;
  std::deque<Entry> letters_;
  std::multimap<std::uint64_t, Letter> by_digest_;
  FactorTable table_;
};

} // namespace pushforward
