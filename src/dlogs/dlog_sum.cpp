#include "dlogs/dlog_sum.hpp"

#include <numeric>
#include <set>

#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

using IntegerRow = std::vector<long>;

/// The reduced echelon form of the arguments, with each row scaled to integers, if those are small.
std::optional<std::vector<IntegerRow>>
integer_basis(const PrimeField& field, const DlogProduct& product, const Subset& letters) {
  const Matrix<PrimeField> exponents = exponents_of(field, product.arguments, letters);
  Echelon<PrimeField> echelon(field);
  for (std::size_t i = 0; i < exponents.rows(); ++i) {
    echelon.offer(exponents.row(i));
  }
  std::vector<IntegerRow> basis;
  for (const Words& row : echelon.reduced_rows()) {
    std::vector<std::pair<long, long>> fractions;
    long scale = 1;
    for (const Word entry : row) {
      const auto fraction = small_fraction(field, entry);
      if (!fraction) {
        return std::nullopt;
      }
      scale = std::lcm(scale, fractions.emplace_back(*fraction).second);
    }
    IntegerRow& integers = basis.emplace_back();
    for (const auto& [top, bottom] : fractions) {
      integers.push_back(top * (scale / bottom));
    }
  }
  return basis;
}

/// The long letters come first, so that an echelon form has each of them in few rows.
Subset longest_first(const Alphabet& alphabet, const DlogProduct& product) {
  Subset letters = letters_of({&product, 1});
  std::ranges::stable_sort(letters, std::greater(), std::bind_front(&Alphabet::weight, &alphabet));
  return letters;
}

/// Adds one row to another, or subtracts it, for as long as that makes a row shorter.
void shorten_rows(std::vector<IntegerRow>& rows,
                  const std::function<double(const IntegerRow&)>& length) {
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (std::size_t k = 0; k < 2 * rows.size() * rows.size(); ++k) {
      IntegerRow& row = rows[k / 2 / rows.size()];
      const IntegerRow& other = rows[k / 2 % rows.size()];
      IntegerRow sum = row;
      std::ranges::transform(row, other, sum.begin(),
                             [&](long x, long y) { return k % 2 == 0 ? x + y : x - y; });
      if (&row != &other && length(sum) < length(row)) {
        row = std::move(sum);
        has_changed = true;
      }
    }
  }
}

} // namespace

DlogProduct product_of(Word coefficient, const Subset& letters) {
  DlogProduct product{coefficient, {}};
  for (const Letter letter : letters) {
    product.arguments.push_back({{letter, 1}});
  }
  return product;
}

void multiply(const Alphabet& alphabet, DlogArgument& argument, Letter letter, long exponent) {
  const PrimeField& field = alphabet.field();
  const Word size = field.integer(std::labs(exponent));
  Word& own = argument[letter];
  own = exponent > 0 ? field.add(own, size) : field.subtract(own, size);
  if (own == 0 || alphabet.components_of({letter}).empty()) {
    argument.erase(letter);
  }
}

std::vector<DlogArgument> arguments_of(Alphabet& alphabet,
                                       const std::vector<RationalFunction>& functions) {
  std::vector<DlogArgument> arguments;
  for (const RationalFunction& function : functions) {
    DlogArgument& argument = arguments.emplace_back();
    for (const auto& [base, exponent] : function.factors()) {
      multiply(alphabet, argument, alphabet.letter_of(base), exponent);
    }
  }
  return arguments;
}

std::pair<Point, Words> ModularForm::at_a_point(const Alphabet& alphabet,
                                                const Contractions& contractions,
                                                Random& random) const {
  for (int tries = 0; tries < tuning::tries_for_a_point; ++tries) {
    Point point = alphabet.field().random_units(random, alphabet.coordinates());
    if (Sample sample = evaluate({&point, 1}, contractions)[0]) {
      return {std::move(point), std::move(*sample)};
    }
  }
  throw Unlucky("the evaluation fails at most points");
}

ModularForm form_of(const Alphabet& alphabet, DlogSum sum, std::size_t degree) {
  const Subset letters = letters_of(sum);
  std::vector<Matrix<PrimeField>> exponents;
  for (const DlogProduct& term : sum) {
    exponents.push_back(exponents_of(alphabet.field(), term.arguments, letters));
  }
  const auto at = [&alphabet, sum = std::move(sum), letters, exponents,
                   degree](const Point& point, const Contractions& contractions) {
    const PrimeField& field = alphabet.field();
    const Matrix<PrimeField> dlogs = alphabet.dlogs(letters, point, contractions.vectors);
    Words values(contractions.chosen.size());
    for (std::size_t k = 0; k < sum.size(); ++k) {
      const Words minors = minors_of(field, transposed(field, product(field, exponents[k], dlogs)),
                                     contractions.chosen, first_subset(degree));
      add_to(field, values, scaled(field, sum[k].coefficient, minors));
    }
    return values;
  };
  return {degree, 1, [at](std::span<const Point> points, const Contractions& contractions) {
            Samples samples;
            for (const Point& point : points) {
              samples.push_back(unless_degenerate([&] { return at(point, contractions); }));
            }
            return samples;
          }};
}

ModularForm difference(const Alphabet& alphabet, const ModularForm& form, const DlogSum& sum) {
  if (sum.empty()) {
    return form;
  }
  return {form.degree, form.batch_size,
          [field = alphabet.field(), form, known = form_of(alphabet, sum, form.degree)](
              std::span<const Point> points, const Contractions& contractions) {
            return differences(field, form.evaluate(points, contractions),
                               known.evaluate(points, contractions));
          }};
}

Subset letters_of(std::span<const DlogProduct> sum) {
  std::set<Letter> letters;
  for (const DlogProduct& term : sum) {
    for (const DlogArgument& argument : term.arguments) {
      for (const auto& [letter, exponent] : argument) {
        letters.insert(letter);
      }
    }
  }
  return {letters.begin(), letters.end()};
}

std::size_t weight_of(const Alphabet& alphabet, const DlogProduct& product) {
  std::size_t total = 0;
  for (const Letter letter : letters_of({&product, 1})) {
    total += alphabet.weight(letter);
  }
  return total;
}

Matrix<PrimeField> exponents_of(const PrimeField& field, const std::vector<DlogArgument>& arguments,
                                const Subset& letters) {
  Matrix<PrimeField> exponents(field, arguments.size(), letters.size());
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    for (const auto& [letter, exponent] : arguments[i]) {
      exponents(i, std::ranges::find(letters, letter) - letters.begin()) = exponent;
    }
  }
  return exponents;
}

DlogArgument argument_of(View<PrimeField> exponents, const Subset& letters) {
  DlogArgument argument;
  for (std::size_t k = 0; k < letters.size(); ++k) {
    if (exponents[k] != 0) {
      argument.emplace(letters[k], exponents[k]);
    }
  }
  return argument;
}

std::optional<std::pair<long, long>> small_fraction(const PrimeField& field, Word residue) {
  for (Word bottom = 1; bottom <= tuning::most_exponent_of_a_letter; ++bottom) {
    const Word top = field.multiply(residue, bottom);
    if (std::min(top, field.negate(top)) <= tuning::most_exponent_of_a_letter) {
      return std::pair(top < field.negate(top) ? long{top} : -long{field.negate(top)},
                       long{bottom});
    }
  }
  return std::nullopt;
}

bool has_small_exponents(const Alphabet& alphabet, const DlogProduct& product) {
  return integer_basis(alphabet.field(), product, longest_first(alphabet, product)).has_value();
}

std::vector<RationalFunction> written_arguments(const Alphabet& alphabet,
                                                const DlogProduct& product) {
  const Subset letters = longest_first(alphabet, product);
  std::optional<std::vector<IntegerRow>> rows = integer_basis(alphabet.field(), product, letters);
  if (!rows || rows->size() != product.arguments.size()) {
    throw Unlucky("the exponents in a dlog are not small");
  }
  shorten_rows(*rows, [&](const IntegerRow& row) {
    double length = 0;
    for (std::size_t k = 0; k < row.size(); ++k) {
      length += static_cast<double>(std::labs(row[k]) * (1 + alphabet[letters[k]].size()));
    }
    return length;
  });
  std::vector<RationalFunction> arguments;
  for (const IntegerRow& row : *rows) {
    RationalFunction argument(alphabet.ring(), 1);
    for (std::size_t k = row.size(); k-- > 0;) {
      argument = std::move(argument) * RationalFunction(alphabet[letters[k]]).power(row[k]);
    }
    arguments.push_back(argument.inverse().is_polynomial() ? argument.inverse() : argument);
  }
  return arguments;
}

Matrix<PrimeField> kernel_of(const PrimeField& field, const Echelon<PrimeField>& echelon,
                             std::size_t columns) {
  const std::vector<std::size_t>& pivots = echelon.pivots();
  const std::vector<Words> rows = echelon.reduced_rows();
  Matrix<PrimeField> kernel(field, columns - pivots.size(), columns);
  for (std::size_t column = 0, next = 0; column < columns; ++column) {
    if (std::ranges::count(pivots, column) == 0) {
      for (std::size_t k = 0; k < rows.size(); ++k) {
        kernel(next, pivots[k]) = field.negate(rows[k][column]);
      }
      kernel(next++, column) = 1;
    }
  }
  return kernel;
}

} // namespace pushforward
