// Products of polynomials modulo p that are held as plain vectors of coefficients.
#pragma once

#include <span>

#include "modular/prime_field.hpp"

namespace pushforward {

/// The first `count` coefficients of x·y.
Words convolve(const PrimeField& field, std::span<const Word> x, std::span<const Word> y,
               std::size_t count);

} // namespace pushforward
