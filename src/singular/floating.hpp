// The numbers of Singular's rings over `real` and `complex`.
#pragma once

#include "singular/handles.hpp"
#include "sources/by_tracking/numerical_roots.hpp"

namespace pushforward {

inline bool is_floating(coeffs domain) { return nCoeff_is_numeric(domain) != 0; }
inline bool is_complex(coeffs domain) { return nCoeff_is_long_C(domain) != 0; }

/// The bits to which a result must be right, so that all digits are which the ring holds.
long bits_of_ring(coeffs domain);

/// The decimal that Singular shows.
Approximation as_shown(number value, coeffs domain);
/// The number with all the bits that it holds.
Approximation as_held(number value, coeffs domain);
/// Refuses a number that the ring cannot hold.
OwnedNumber floating_number(const Approximation& value, coeffs domain);

} // namespace pushforward
