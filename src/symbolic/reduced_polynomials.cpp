// All polynomials share one chain of monomials, so a point costs one product for each monomial and
// one for each term. The chain does not depend on the prime, and only the coefficients are reduced
// again for the next.
#include "symbolic/reduced_polynomials.hpp"

#include "support/interrupt.hpp"
#include "support/luck.hpp"

namespace pushforward {

ReducedPolynomials::ReducedPolynomials(const PrimeField& field, const Symbols& symbols,
                                       std::span<const Polynomial> polynomials)
    : field_(field), monomials_(symbols.size()) {
  std::optional<Ring> ring;
  std::vector<std::size_t> slots;
  Exponents monomial(symbols.size());
  for (const Polynomial& polynomial : polynomials) {
    if (!ring || !(*ring == polynomial.ring())) {
      ring = polynomial.ring();
      slots.clear();
      for (const Symbol& symbol : symbols) { // Without a generator its slot holds the exponent 0.
        slots.push_back(ring->slot(symbol).value_or(ring->generator_slot()));
      }
    }
    for (const Term& term : polynomial.terms()) {
      for (std::size_t i = 0; i < slots.size(); ++i) {
        monomial[i] = term.exponents[slots[i]];
      }
      terms_.push_back(monomials_.insert(monomial));
    }
    ends_.push_back(terms_.size());
  }
  change_field(field, polynomials);
}

void ReducedPolynomials::change_field(const PrimeField& field,
                                      std::span<const Polynomial> polynomials) {
  Words residues;
  residues.reserve(terms_.size());
  for (const Polynomial& polynomial : polynomials) {
    Rational content;
    fmpq_set(content.raw(), polynomial.raw()->content);
    const std::optional<Word> scale = content.modulo(field);
    if (!scale) {
      throw Degenerate("the prime divides a denominator");
    }
    for (const fmpz& integer : std::span(polynomial.raw()->zpoly->coeffs, polynomial.size())) {
      residues.push_back(
          field.multiply(*scale, static_cast<Word>(fmpz_fdiv_ui(&integer, field.prime()))));
    }
  }
  field_ = field;
  coefficients_ = std::move(residues);
}

Words ReducedPolynomials::operator()(std::span<const Word> point) const {
  const Words powers = monomials_.values(field_, point);
  Words values;
  values.reserve(ends_.size());
  std::size_t term = 0;
  for (const std::size_t end : ends_) {
    std::uint64_t sum = 0;
    for (; term < end; ++term) {
      sum += field_.multiply(coefficients_[term], powers[terms_[term]]);
    }
    values.push_back(field_.reduce(sum));
  }
  return values;
}

Words ReducedPolynomials::gradient(std::span<const Word> point,
                                   std::span<const Word> weights) const {
  const Words powers = monomials_.values(field_, point);
  const auto add = [&](Word& sum, Word x, Word y) { sum = field_.add(sum, field_.multiply(x, y)); };
  Words by_monomial(powers.size());
  for (std::size_t k = 0, term = 0; k < ends_.size(); ++k) {
    for (; term < ends_[k]; ++term) {
      add(by_monomial[terms_[term]], weights[k], coefficients_[term]);
    }
  }
  Words result(point.size());
  for (std::size_t i = powers.size(); i-- > 1;) { // The product rule, back along the chain.
    const auto& link = monomials_.link(i);
    add(link.is_square() ? by_monomial[link.parent] : result[link.variable], by_monomial[i],
        powers[link.parent]);
    add(by_monomial[link.parent], by_monomial[i],
        link.is_square() ? powers[link.parent] : point[link.variable]);
  }
  return result;
}

void reduce_modulo(const PrimeField& field, const Symbols& symbols,
                   std::span<const Polynomial> polynomials,
                   std::optional<ReducedPolynomials>& kept) {
  if (!kept) {
    kept.emplace(field, symbols, polynomials);
  } else if (kept->field().prime() != field.prime()) {
    kept->change_field(field, polynomials);
  }
}

std::optional<Word> value_at(const PrimeField& field, const RationalFunction& function,
                             const Symbols& symbols, std::span<const Word> point) {
  std::vector<Polynomial> parts;
  for (const Factor& factor : function.factors()) {
    parts.push_back(factor.base);
  }
  parts.push_back(function.unit());
  return unless_degenerate([&] {
    const Words values = ReducedPolynomials(field, symbols, parts)(point);
    Word result = values.back();
    for (std::size_t i = 0; i < function.factors().size(); ++i) {
      const long exponent = function.factors()[i].exponent;
      const Word power = field.power(values[i], std::labs(exponent));
      result = exponent > 0 ? field.multiply(result, power) : field.divide(result, power);
    }
    return result;
  });
}

} // namespace pushforward
