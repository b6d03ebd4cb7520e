#include "dlogs/line_poles.hpp"

#include "support/luck.hpp"

namespace pushforward {

namespace {

/// The denominator of each output on the line. `cleared` multiplies the samples before the fit.
std::vector<Univariate> denominators_on(Line& line, const ModularBox& forms, std::size_t degree,
                                        const Univariate& cleared, std::size_t most_samples) {
  const PrimeField& field = forms.field;
  std::vector<std::optional<Fraction>> fractions(1);
  for (std::size_t count = 1 + forms.spare();
       std::ranges::count(fractions, false, [](auto& fit) { return fit.has_value(); }) > 0;
       count += forms.next_batch(count)) {
    if (line.nodes.size() > most_samples) {
      throw NotLogarithmic("a form has too high a degree");
    }
    sample(forms, line, count);
    fractions.resize(line.values[0].size());
    for (std::size_t output = 0; output < fractions.size(); ++output) {
      Line own({}, {});
      own.nodes = line.nodes;
      for (const Word value : pointwise(field, line.column(output), cleared(line.nodes))) {
        own.values.push_back({value});
      }
      if (!fractions[output]) {
        fractions[output] = settled_fraction(field, own, forms.spare());
      }
    }
  }
  std::vector<Univariate> denominators;
  for (const std::optional<Fraction>& fraction : fractions) {
    const Univariate whole = fraction->denominator * cleared;
    if (fraction->numerator.degree() >= 0 &&
        fraction->numerator.degree() + static_cast<long>(degree) > whole.degree()) {
      throw NotLogarithmic("a form has a pole at infinity that is not logarithmic");
    }
    denominators.push_back(whole.divided(gcd(fraction->numerator, whole)).first);
  }
  return denominators;
}

} // namespace

std::vector<Subset> poles_on_a_line(const Alphabet& alphabet, const ModularBox& forms,
                                    std::size_t degree, const Subset& likely,
                                    const Subset& components, Random& random) {
  const Subset candidates = alphabet.letters_within(components);
  const auto on_one_line = [&] {
    Line line = random_line(forms, random);
    std::vector<Univariate> restricted;
    Univariate cleared = Univariate::constant(forms.field, 1);
    std::size_t most_samples = forms.spare();
    for (const Letter letter : candidates) {
      const Univariate& own = restricted.emplace_back(alphabet.on_line(letter, line));
      cleared = std::ranges::count(likely, letter) > 0 ? cleared * own : cleared;
      most_samples += 2 * own.degree();
    }
    std::vector<Subset> poles;
    for (Univariate rest : denominators_on(line, forms, degree, cleared, most_samples)) {
      Subset& own = poles.emplace_back();
      for (std::size_t k = 0; k < candidates.size(); ++k) {
        if (std::optional<Univariate> quotient = rest.divided_exactly(restricted[k])) {
          rest = std::move(*quotient);
          own.push_back(candidates[k]);
        }
      }
      if (rest.degree() > 0) {
        throw NotLogarithmic("a form has a pole that is no simple one in a letter");
      }
    }
    return poles;
  };
  // In a small field, a zero of the form may meet a pole on the line.
  if (forms.spare() > 1) {
    if (std::optional<std::vector<Subset>> poles =
            unless<NotLogarithmic>([&] { return unless_unlucky(on_one_line); })) {
      return std::move(*poles);
    }
  }
  return on_one_line();
}

Subset poles_of(const Alphabet& alphabet, const ModularForm& form, const Subset& likely,
                const Subset& components, Random& random) {
  const Contractions vectors =
      Contractions::one(alphabet.field(), random, alphabet.components(), form.degree);
  const ModularBox box{
      alphabet.field(), alphabet.coordinates(), form.batch_size,
      [&](std::span<const Point> points) { return form.evaluate(points, vectors); }};
  return poles_on_a_line(alphabet, box, form.degree, likely, components, random)[0];
}

} // namespace pushforward
