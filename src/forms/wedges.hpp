// A product of 1-forms stays the same if a multiple of one factor is added to another. These row
// operations prepare such a product for the next step, and multiply nothing out.
#pragma once

#include "forms/expression.hpp"

namespace pushforward {

/// A constant times the dlogs of some arguments.
struct WrittenDlogs {
  RationalFunction coefficient;
  std::vector<RationalFunction> arguments;
};
/// The summands of a form if all are such products, where dx/x counts as a dlog.
std::optional<std::vector<WrittenDlogs>> written_dlogs(const Expression& form);

/// The same form, where in each summand as few dlogs as possible hold one of these irreducible
/// polynomials.
Expression with_pivots(const Expression& form, const std::vector<RationalFunction>& letters);

/// The same form, where the 1-forms of each summand are in reduced echelon form if they are many
/// and all their coefficients are numbers. Such a product has few terms on its way to the
/// expansion.
Expression with_numbers_reduced(const Expression& form);

} // namespace pushforward
