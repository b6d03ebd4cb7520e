// Sums of products of dlogs modulo one prime, whose arguments are products of powers of letters.
#pragma once

#include "dlogs/alphabet.hpp"

namespace pushforward {

/// The exponent of each letter, modulo the prime.
using DlogArgument = std::map<Letter, Word>;

struct DlogProduct {
  Word coefficient;
  std::vector<DlogArgument> arguments;
};

using DlogSum = std::vector<DlogProduct>;

/// A constant times the dlogs of these letters.
DlogProduct product_of(Word coefficient, const Subset& letters);

/// The factors that the functions hold are irreducible, or are to count as letters all the same.
std::vector<DlogArgument> arguments_of(Alphabet& alphabet,
                                       const std::vector<RationalFunction>& functions);
/// Multiplies an argument by a power of a letter. A letter that does not vary is left out.
void multiply(const Alphabet& alphabet, DlogArgument& argument, Letter letter, long exponent);

/// A form modulo the prime of an alphabet.
struct ModularForm {
  /// Its values at a random point. Throws Unlucky if it fails at several.
  std::pair<Point, Words> at_a_point(const Alphabet& alphabet, const Contractions& contractions,
                                     Random& random) const;

  std::size_t degree;
  std::size_t batch_size;
  std::function<Samples(std::span<const Point>, const Contractions&)> evaluate;
};

/// The alphabet outlives both forms.
ModularForm form_of(const Alphabet& alphabet, DlogSum sum, std::size_t degree);
ModularForm difference(const Alphabet& alphabet, const ModularForm& form, const DlogSum& sum);

/// The letters that occur, ascending.
Subset letters_of(std::span<const DlogProduct> sum);
/// The sum of the weights of its letters.
std::size_t weight_of(const Alphabet& alphabet, const DlogProduct& product);
/// The exponents of these letters, which include all that occur: a row for each argument.
Matrix<PrimeField> exponents_of(const PrimeField& field, const std::vector<DlogArgument>& arguments,
                                const Subset& letters);
DlogArgument argument_of(View<PrimeField> exponents, const Subset& letters);

/// The fraction with a small numerator and denominator that has this residue, if there is one.
std::optional<std::pair<long, long>> small_fraction(const PrimeField& field, Word residue);
/// Whether some basis of the arguments has small exponents, so that it can be written down.
bool has_small_exponents(const Alphabet& alphabet, const DlogProduct& product);
/// Short arguments with the same product of dlogs, up to a constant. The exponents are small.
std::vector<RationalFunction> written_arguments(const Alphabet& alphabet,
                                                const DlogProduct& product);

/// The rows span the x with A·x = 0, where the echelon form is that of A.
Matrix<PrimeField> kernel_of(const PrimeField& field, const Echelon<PrimeField>& echelon,
                             std::size_t columns);

} // namespace pushforward
