// The module's commands. The procedures of pushforward.lib call them under the same names, and
// pass what follows the fixed arguments as one list.
#pragma once

#include "singular/arguments.hpp"
#include "singular/returned.hpp"

namespace pushforward::commands {

// On forms, in form_commands.cpp.
Returned ext_diff(Arguments& arguments);
Returned dlog(Arguments& arguments);
Returned form_jacobian(Arguments& arguments);
Returned form_coeff(Arguments& arguments);
Returned form_terms(Arguments& arguments);
Returned form_at(Arguments& arguments);
Returned pullback(Arguments& arguments);
Returned form_residue(Arguments& arguments);
Returned form_series(Arguments& arguments);
Returned form_sum(Arguments& arguments);
Returned form_summands(Arguments& arguments);
Returned form_determinant(Arguments& arguments);
Returned form_pfaffian(Arguments& arguments);
Returned form_poles(Arguments& arguments);
Returned partial_fractions(Arguments& arguments);
Returned short_form(Arguments& arguments);
Returned form_in_letters(Arguments& arguments);

// On text and files, in text_commands.cpp.
Returned form_string(Arguments& arguments);
Returned write_form(Arguments& arguments);
Returned read_form(Arguments& arguments);
Returned parse_forms(Arguments& arguments);
Returned read_forms(Arguments& arguments);

// Over the roots, in root_commands.cpp.
Returned push_forward(Arguments& arguments);
Returned sum_over_roots(Arguments& arguments);
Returned global_residue(Arguments& arguments);
Returned product_over_roots(Arguments& arguments);
Returned characteristic_polynomial(Arguments& arguments);
Returned root_count(Arguments& arguments);
Returned quotient_basis(Arguments& arguments);
Returned companion_matrices(Arguments& arguments);
Returned companion_matrix(Arguments& arguments);
Returned companion_derivatives(Arguments& arguments);
/// The names of the further variables, and the entries as forms. The library makes the ring.
Returned bezout_matrix(Arguments& arguments);
Returned bezoutian(Arguments& arguments);
Returned dual_basis(Arguments& arguments);
Returned residue_weights(Arguments& arguments);
Returned quotient_inverse(Arguments& arguments);
Returned quotient_reduce(Arguments& arguments);

// On the roots themselves, in numerical_commands.cpp.
/// The roots as a text, and their multiplicities. The library makes the ring, and the next command
/// puts both there.
Returned numerical_roots(Arguments& arguments);
Returned keep_roots(Arguments& arguments);
Returned real_root_count(Arguments& arguments);
Returned root_parametrization(Arguments& arguments);

} // namespace pushforward::commands
