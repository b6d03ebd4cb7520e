// If a linear form t separates the roots, each variable is a polynomial in t. That is the shape
// lemma, or Rouillier's rational univariate representation with its denominator inverted. A product
// then costs d² or d log d operations, where one of companion matrices costs d³.
//
// For a random functional ℓ, the sequence ℓ(t^k) has the minimal polynomial χ of t (Wiedemann,
// "Solving sparse linear equations over finite fields", 1986). Its generating function is N/χ, that
// of ℓ(z_i·t^k) is N_i/χ, and so z_i = N_i/N modulo χ.
#include "quotient/univariate_algebra.hpp"

#include <algorithm>

#include "modular/convolution.hpp"
#include "modular/euclid.hpp"
#include "quotient/krylov.hpp"
#include "support/limits.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// The monic minimal polynomial of a sequence. Euclid's algorithm does the work of Berlekamp and
/// Massey's.
Words minimal_polynomial(const PrimeField& field, const Words& sequence) {
  Words power(sequence.size() + 1);
  power.back() = 1;
  const Words found =
      euclid(field, power, Words(sequence.rbegin(), sequence.rend()), sequence.size() / 2).cofactor;
  return scaled(field, field.inverse(found.back()), found);
}

} // namespace

std::unique_ptr<UnivariateAlgebra> UnivariateAlgebra::find(const PrimeField& field,
                                                           const Border& border,
                                                           const Matrix<PrimeField>& normal_forms,
                                                           Random& random) {
  const std::size_t size = border.staircase().size();
  Words weights = field.random_units(random, border.staircase().variables());
  if (!border.is_complete()) {
    std::ranges::fill(weights, 0);
  }
  weights.back() = 1;
  std::optional<KrylovSequences> by_blocks;
  if (!border.is_complete() && size >= tuning::roots_for_blocks &&
      field.prime() > limits::least_prime_to_sample) {
    by_blocks = block_krylov_sequences(field, border, normal_forms, random);
  }
  const KrylovSequences sequences =
      by_blocks ? std::move(*by_blocks)
                : krylov_sequences(field, border, normal_forms, weights, random);
  const Univariate chi(field, minimal_polynomial(field, sequences[0]));
  if (chi.degree() != static_cast<long>(size)) {
    return nullptr;
  }
  auto algebra = std::make_unique<UnivariateAlgebra>(field, chi, std::move(weights));
  // χ is the minimal polynomial of the sequence, so it is coprime to the sequence's numerator.
  const Element scale = algebra->inverse(algebra->numerator_of(sequences[0])).value();
  for (std::size_t i = 1; i < sequences.size(); ++i) {
    algebra->variables_.push_back(algebra->multiply(algebra->numerator_of(sequences[i]), scale));
  }
  return algebra;
}

std::unique_ptr<UnivariateAlgebra> UnivariateAlgebra::without_roots(const Words& x) const {
  Univariate rest = chi_;
  for (Univariate common(field(), x); (common = gcd(rest, common)).degree() > 0;) {
    rest = rest.divided(common).first;
  }
  if (rest.degree() == 0) {
    return nullptr;
  }
  // The new algebra has its variables in the order in which they are asked for.
  auto algebra = std::make_unique<UnivariateAlgebra>(field(), rest, weights_);
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    algebra->variables_.push_back(Univariate(field(), times_variable(one(), i))
                                      .divided(rest)
                                      .second.coefficients(algebra->dimension()));
  }
  return algebra;
}

Words UnivariateAlgebra::on_powers(Words functional, std::size_t count) const {
  while (functional.size() < count) {
    functional.push_back(field().negate(field().dot(std::span(functional).last(dimension()),
                                                    std::span(coefficients_).first(dimension()))));
  }
  return functional;
}

Words UnivariateAlgebra::annihilator(const Words& x) const {
  const Univariate cofactor = chi_.divided(gcd(chi_, Univariate(field(), x))).first;
  return cofactor.divided(chi_).second.coefficients(dimension());
}

UnivariateAlgebra::UnivariateAlgebra(const PrimeField& field, const Univariate& chi, Words weights)
    : Algebra(field, chi.degree()), chi_(chi), weights_(std::move(weights)),
      coefficients_(chi.coefficients(dimension() + 1)),
      reversed_(coefficients_.rbegin(), coefficients_.rend()),
      reversed_inverse_(Univariate(field, reversed_).inverse_series(dimension())) {
  const std::size_t d = dimension();
  if (d >= (CyclicProducts::suits(field, 2 * d) ? tuning::roots_for_a_transform
                                                : tuning::roots_for_three_transforms)) {
    Transforms& kept = transforms_.emplace(Transforms{{field, 2 * d}, {field, d}, {}, {}, {}});
    kept.reversed = kept.whole.spectrum(std::span(reversed_).first(d));
    kept.reversed_inverse = kept.whole.spectrum(reversed_inverse_);
    kept.chi = kept.wrapped.spectrum(coefficients_);
  }
}

Words UnivariateAlgebra::times_inverse_series(View<PrimeField> x, std::size_t count) const {
  if (!transforms_) {
    return convolve(field(), x, reversed_inverse_, count);
  }
  const CyclicProducts& whole = transforms_->whole;
  return whole.product(whole.spectrum(x), transforms_->reversed_inverse, count);
}

Words UnivariateAlgebra::numerator_of(const Words& functional) const {
  const View<PrimeField> head = std::span(functional).first(dimension());
  Words result = transforms_ ? transforms_->whole.product(transforms_->whole.spectrum(head),
                                                          transforms_->reversed, dimension())
                             : convolve(field(), reversed_, head, dimension());
  std::ranges::reverse(result);
  return result;
}

Words UnivariateAlgebra::functional_of(Element element) const {
  std::ranges::reverse(element);
  return times_inverse_series(element, dimension());
}

Words UnivariateAlgebra::one() const {
  Words result = zero();
  result[0] = 1;
  return result;
}

Words UnivariateAlgebra::times_own_variable(const Words& x, std::size_t variable) const {
  return multiply(x, variables_[variable]);
}

Words UnivariateAlgebra::multiply(const Words& x, const Words& y) const {
  poll_interrupt();
  const auto is_scalar = [&](const Words& element) {
    return pushforward::is_zero(field(), std::span(element).subspan(1));
  };
  if (is_scalar(x) || is_scalar(y)) {
    return is_scalar(x) ? scaled(field(), x[0], y) : scaled(field(), y[0], x);
  }
  // Barrett's reduction: the reversed quotient is a product of power series.
  const std::size_t size = dimension();
  const CyclicProducts* whole = transforms_ ? &transforms_->whole : nullptr;
  const Words result = whole != nullptr
                           ? whole->product(whole->spectrum(x), whole->spectrum(y), 2 * size - 1)
                           : convolve(field(), x, y, 2 * size - 1);
  Words quotient = times_inverse_series(
      Words(result.rbegin(), result.rbegin() + static_cast<std::ptrdiff_t>(size) - 1), size - 1);
  std::ranges::reverse(quotient);
  Words remainder(result.data(), result.data() + size);
  if (!transforms_) {
    subtract_from(field(), remainder, convolve(field(), quotient, coefficients_, size));
    return remainder;
  }
  // The remainder is short, so a transform of half the length finds it, where all wraps around.
  const CyclicProducts& wrapped = transforms_->wrapped;
  Words around(result.data() + std::min(wrapped.size(), result.size()),
               result.data() + result.size());
  around.resize(size);
  add_to(field(), remainder, around);
  subtract_from(field(), remainder,
                wrapped.product(wrapped.spectrum(quotient), transforms_->chi, size));
  return remainder;
}

std::optional<Words> UnivariateAlgebra::inverse(const Words& x) const {
  auto [common, cofactor] = euclid(field(), coefficients_, x, 1);
  if (common.empty()) {
    return std::nullopt;
  }
  cofactor.resize(dimension());
  return scaled(field(), field().inverse(common[0]), cofactor);
}

/// Montgomery's trick: one inverse, and three products for each further element.
std::optional<std::vector<Words>> UnivariateAlgebra::inverses(std::vector<Words> elements) const {
  std::vector<Words> before{one()};
  for (const Words& element : elements) {
    before.push_back(multiply(before.back(), element));
  }
  std::optional<Words> rest = inverse(before.back());
  if (!rest) {
    return std::nullopt;
  }
  for (std::size_t k = elements.size(); k-- > 0;) {
    const Words element = std::exchange(elements[k], multiply(*rest, before[k]));
    if (k > 0) {
      rest = multiply(*rest, element);
    }
  }
  return elements;
}

Matrix<PrimeField> UnivariateAlgebra::matrix(const Words& x) const {
  const auto size = static_cast<double>(dimension());
  check_evaluation_size(3 * size * size * sizeof(Word), "the companion matrices");
  Matrix<PrimeField> result(field(), dimension(), dimension());
  Words row = x;
  for (std::size_t k = 0; k < dimension(); ++k) {
    result.set_row(k, row);
    std::rotate(row.rbegin(), row.rbegin() + 1, row.rend());
    subtract_from(field(), row, scaled(field(), std::exchange(row[0], 0), coefficients_));
  }
  return result;
}

Words UnivariateAlgebra::trace() const {
  return functional_of(chi_.derivative().coefficients(dimension()));
}

/// The coefficients follow from the traces of the powers of x, by Newton's identities, which divide
/// by 1, …, d.
Words UnivariateAlgebra::characteristic_polynomial(const Words& x) const {
  if (field().prime() <= dimension()) {
    return Algebra::characteristic_polynomial(x);
  }
  const Words functional = trace();
  Words power_sums;
  Words coefficients{1}; // They descend.
  for (Words power = x; power_sums.size() < dimension(); power = multiply(power, x)) {
    power_sums.insert(power_sums.begin(), field().dot(functional, power));
    coefficients.push_back(field().divide(field().negate(field().dot(coefficients, power_sums)),
                                          static_cast<Word>(power_sums.size())));
  }
  return {coefficients.rbegin(), coefficients.rend() - 1};
}

bool UnivariateAlgebra::is_generated_by_variables() const {
  Combination<PrimeField> t(field());
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    t.add(weights_[i], variables_[i]);
  }
  return t.sum(dimension()) ==
         Univariate(field(), Words{0, 1}).divided(chi_).second.coefficients(dimension());
}

Words UnivariateAlgebra::weighted(const Words& functional, const Words& x) const {
  return functional_of(multiply(numerator_of(functional), x));
}

} // namespace pushforward
