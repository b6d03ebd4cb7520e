#include "symbolic/function_wire.hpp"

#include <algorithm>

#include "support/interrupt.hpp"

namespace pushforward {

namespace {

std::span<ulong> packed_exponents(const fmpz_mpoly_struct* polynomial, const Ring& ring) {
  const slong words = mpoly_words_per_exp(polynomial->bits, ring.context()->zctx->minfo);
  return {polynomial->exps, static_cast<std::size_t>(words * polynomial->length)};
}

} // namespace

bool FunctionWriter::put_number_of(Numbering& known, const void* object) {
  const auto [entry, is_new] = known.try_emplace(object, known.size());
  put(entry->second);
  return is_new;
}

/// A small integer is its own word. A large one is a pointer, which the sign and the limbs follow.
void FunctionWriter::put_integer(const fmpz* integer) {
  put(*integer);
  if (COEFF_IS_MPZ(*integer)) {
    const mpz_srcptr large = COEFF_TO_PTR(*integer);
    put(static_cast<long>(mpz_size(large)) * mpz_sgn(large));
    put_all(std::span(mpz_limbs_read(large), mpz_size(large)));
  }
}

void FunctionReader::take_integer(fmpz* integer) {
  if (const auto word = take<fmpz>(); !COEFF_IS_MPZ(word)) {
    fmpz_set_si(integer, word);
    return;
  }
  const auto size = take<long>();
  std::vector<ulong> limbs(std::labs(size));
  take_all(std::span(limbs));
  fmpz_set_ui_array(integer, limbs.data(), std::labs(size));
  if (size < 0) {
    fmpz_neg(integer, integer);
  }
}

void FunctionWriter::put_rational(const Rational& number) {
  put_integer(fmpq_numref(number.raw()));
  put_integer(fmpq_denref(number.raw()));
}

Rational FunctionReader::take_rational() {
  Rational number;
  take_integer(fmpq_numref(number.raw()));
  take_integer(fmpq_denref(number.raw()));
  return number;
}

void FunctionWriter::put_symbols(const Symbols& symbols) {
  put(symbols.size());
  for (const Symbol& symbol : symbols) {
    put_text(symbol.name());
  }
}

Symbols FunctionReader::take_symbols() {
  Symbols symbols;
  for (auto count = take<std::size_t>(); count > 0; --count) {
    symbols.emplace_back(take_text());
  }
  return symbols;
}

void FunctionWriter::put_constants(const Constants& constants) {
  put(constants.characteristic());
  put(constants.is_extension());
  if (constants.is_extension() && put_number_of(extensions_, &constants.generator())) {
    put_text(constants.generator().name());
    put(constants.polynomial_gcd());
    put(constants.minimal_polynomial().size());
    for (const Rational& coefficient : constants.minimal_polynomial()) {
      put_rational(coefficient);
    }
  }
}

Constants FunctionReader::take_constants() {
  Constants prime_field(take<Word>());
  if (!take<bool>()) {
    return prime_field;
  }
  return take_numbered(extensions_, [&] {
    const Ring ring(prime_field, {Symbol(take_text())});
    const auto gcd = take<Constants::Gcd>();
    std::vector<Rational> minimal(take<std::size_t>());
    std::ranges::generate(minimal, [&] { return take_rational(); });
    return Constants(Polynomial::univariate(ring, minimal), gcd);
  });
}

void FunctionWriter::put_polynomial(const Polynomial& polynomial) {
  if (!put_number_of(polynomials_, polynomial.raw())) {
    return;
  }
  const Ring& ring = polynomial.ring();
  if (put_number_of(rings_, ring.context())) {
    put_constants(ring.constants());
    put_symbols(ring.symbols());
  }
  const fmpz_mpoly_struct* whole = polynomial.raw()->zpoly;
  put(whole->length);
  put(whole->bits);
  put_all(packed_exponents(whole, ring));
  for (const fmpz& coefficient : std::span(whole->coeffs, whole->length)) {
    put_integer(&coefficient);
  }
  put_integer(fmpq_numref(polynomial.raw()->content));
  put_integer(fmpq_denref(polynomial.raw()->content));
}

Polynomial FunctionReader::take_polynomial() {
  poll_interrupt();
  return take_numbered(polynomials_, [&] {
    Polynomial polynomial(take_numbered(rings_, [&] {
      const Constants constants = take_constants();
      return Ring(constants, take_symbols());
    }));
    fmpz_mpoly_struct* whole = polynomial.draft()->zpoly;
    const auto length = take<slong>();
    fmpz_mpoly_fit_length_reset_bits(whole, length, take<flint_bitcnt_t>(),
                                     polynomial.context()->zctx);
    whole->length = length;
    take_all(packed_exponents(whole, polynomial.ring()));
    for (fmpz& coefficient : std::span(whole->coeffs, length)) {
      take_integer(&coefficient);
    }
    take_integer(fmpq_numref(polynomial.draft()->content));
    take_integer(fmpq_denref(polynomial.draft()->content));
    return polynomial;
  });
}

void FunctionWriter::put_function(const RationalFunction& function) {
  put_polynomial(function.unit());
  put(function.factors().size());
  for (const auto& [base, exponent] : function.factors()) {
    put_polynomial(base);
    put(exponent);
  }
}

RationalFunction FunctionReader::take_function() {
  RationalFunction function = take_polynomial();
  for (auto count = take<std::size_t>(); count > 0; --count) {
    const Polynomial base = take_polynomial();
    function.factors_.push_back({base, take<long>()});
  }
  return function;
}

} // namespace pushforward
