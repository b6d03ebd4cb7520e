// The sizes past which a request is refused. docs/input.md lists them for users, and
// tests/support/limits_test.cpp tries each from both sides.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "support/error.hpp"
#include "support/memory.hpp"

namespace pushforward::limits {

/// The depth of brackets in a text, which the parser follows by recursion.
inline constexpr int nesting = 200;
/// The depth of sums and products within each other in a form. What goes deeper is expanded.
inline constexpr int kept_depth = 60;
inline constexpr long exponent = 1'000'000;
/// The k in 1e±k. It covers all floating-point formats up to quadruple precision, and keeps a
/// short text from filling the memory with zeros.
inline constexpr long scale = 10'000;
/// The symbols of one ring, in which each term holds an exponent for each.
inline constexpr std::size_t symbols = 2'000;
inline constexpr std::size_t text_bytes = std::size_t{128} << 20;
/// The terms of one text times its symbols, which is how many exponents it is read into.
inline constexpr double text_exponents = 512e6;
/// The factors of one product, counting equal ones once. Each new one is compared with all before
/// it.
inline constexpr std::size_t factors = 5'000;
/// The size of one expanded polynomial, estimated before it is expanded.
inline constexpr double polynomial_bytes = 256e6;
/// The count of roots. The limit admits the 40,320 of eleven particles.
inline constexpr std::size_t roots = 50'000;
/// The roots of a generic member of the family in which paths are tracked.
inline constexpr std::size_t tracked_roots = 5'000'000;
/// The precision of a sum over tracked roots.
inline constexpr long tracked_bits = 1L << 20;
/// The decimal digits of numerical roots.
inline constexpr long digits = 10'000;
/// The terms of a series, from its lowest power to its highest.
inline constexpr long series_terms = 1'000;
/// The coefficients of one result, zeros included: the terms of a form, or the entries of matrices.
inline constexpr std::size_t coefficients = 2'000'000;
/// The monomials of an integrand in the parameters that only it holds.
inline constexpr std::size_t monomials = 500'000;
/// The terms of one wedge product, each of which holds the names of its differentials.
inline constexpr std::size_t wedge_terms = 200'000;
/// The degree of a sampled result in the parameters: numerator plus denominator.
inline constexpr std::size_t sampled_degree = 5'000;
/// In a smaller field, random points are too often special.
inline constexpr std::uint32_t least_prime_to_sample = 1U << 14;
/// Past this the kernel's gcds crash, and with them all its arithmetic with parameters.
inline constexpr std::uint32_t largest_prime_with_parameters = 1U << 29;
/// The part of the memory within reach that one evaluation may take. The rest is left for the job
/// around it.
inline constexpr double share_of_memory = 0.8;
inline constexpr int threads = 1'024;

} // namespace pushforward::limits

namespace pushforward {

inline void check_coefficient_count(double count) {
  if (count > limits::coefficients) {
    throw TooLarge("the result could have ", count, " coefficients, past the limit of ",
                   limits::coefficients);
  }
}

} // namespace pushforward
