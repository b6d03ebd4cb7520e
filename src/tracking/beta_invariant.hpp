// The count of roots of likelihood equations whose poles are all linear.
#pragma once

#include <optional>
#include <vector>

#include "symbolic/rational.hpp"

namespace pushforward {

/// The coefficient of each variable, and then the constant term.
using AffineForm = std::vector<Rational>;

/// The absolute Euler characteristic of the complement of the hyperplanes. If they have the full
/// rank, that many critical points has a generic product of powers of them (Varchenko; Orlik and
/// Terao, "The number of critical points of a product of powers of linear functions", 1995).
/// Returns nothing if it would take long.
std::optional<double> beta_invariant(const std::vector<AffineForm>& planes);

} // namespace pushforward
