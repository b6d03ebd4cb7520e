// Names for the factors of a form, such as the brackets of spinors.
#pragma once

#include "forms/expression.hpp"

namespace pushforward {

struct NamedPolynomial {
  Symbol name;
  RationalFunction polynomial;
};

/// The form with a name for each factor that is a constant times its polynomial, in fractions,
/// dlogs and differentials. Of several names the first wins, and irreducible polynomials go before
/// products. The pullback that puts the polynomials for the names gives the form back.
Expression in_letters(const Expression& form, const std::vector<NamedPolynomial>& letters);

} // namespace pushforward
