#include "symbolic/text.hpp"

#include "support/interrupt.hpp"

namespace pushforward {

std::string Notation::power(const std::string& base, long exponent) const {
  return base + "^" + std::to_string(exponent);
}

std::string Notation::polynomial(const Polynomial& polynomial) const {
  const Ring& ring = polynomial.ring();
  const Word prime = ring.constants().characteristic();
  std::string text;
  for (std::size_t i = 0; i < polynomial.size(); ++i) {
    poll_interrupt();
    const Term term = polynomial.term(i);
    const Rational value = prime > 2 ? term.coefficient.centred_modulo(prime) : term.coefficient;
    const Rational magnitude = value.sign() < 0 ? -value : value;
    std::string product = magnitude == 1 ? "" : number(magnitude);
    for (std::size_t place = 0; place < ring.slots(); ++place) {
      const std::size_t slot = (place + ring.generator_slot()) % ring.slots(); // Generator first.
      if (const Exponent exponent = term.exponents[slot]; exponent > 0) {
        const std::string name = symbol(ring.symbol(slot));
        product += product.empty() ? "" : times();
        product += exponent == 1 ? name : power(name, exponent);
      }
    }
    if (value.sign() < 0 || i > 0) {
      text += value.sign() < 0 ? '-' : '+';
    }
    text += product.empty() ? "1" : product;
  }
  return text.empty() ? "0" : text;
}

} // namespace pushforward
