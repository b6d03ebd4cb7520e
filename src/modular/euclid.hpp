// Euclid's algorithm on polynomials over F_p. It is quadratic, but in vector instructions it beats
// FLINT's half-gcd for as many roots as a system may have.
#pragma once

#include "modular/prime_field.hpp"

namespace pushforward {

/// remainder ≡ cofactor·b modulo a. The last coefficient of each is not 0.
struct EuclideanStep {
  Words remainder;
  Words cofactor;
};

/// The first remainder of a and b that has at most `length` coefficients. b is shorter than a.
EuclideanStep euclid(const PrimeField& field, std::span<const Word> a, std::span<const Word> b,
                     std::size_t length);

} // namespace pushforward
