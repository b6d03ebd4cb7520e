// Equations that are their own Gröbner basis, since their leading monomials are powers of the
// variables. Sums of polynomials over their roots take one normal form, and no companion matrix.
#pragma once

#include "job/job.hpp"
#include "quotient/kernel.hpp"
#include "quotient/standard_basis.hpp"
#include "support/progress.hpp"

namespace pushforward {

/// Nothing unless the equations are such a basis: in this ordering, or without one in `dp` or `lp`.
std::optional<Structure> structure_of_own_basis(const System& system, const MonomialOrder& order);

/// The result of a pushforward, residue or normal form of polynomials. Nothing for any other job,
/// or where the reduction has so many steps that sampling is cheaper.
std::optional<Result> by_normal_forms(const Kernel& kernel, Progress& progress, const Job& job);

} // namespace pushforward
