// What an expression is, as opposed to how it is written: whether it is 0, which of its
// coefficients are, and which poles it has.
//
// A value at a point that is not 0 is a proof. The opposite answer comes from the expansion where
// that is quick, and otherwise from random points, and then errs with a chance below 2^−40.
#pragma once

#include "forms/expression.hpp"

namespace pushforward {

bool is_zero(const Expression& expression);
bool operator==(const Expression& x, const Expression& y);

/// The differentials of the coefficients that are not 0, ascending.
std::vector<Symbols> support_of(const Expression& expression);

/// The irreducible factors of the common denominator: short ones first, and then by their text.
std::vector<Factor> poles_of(const Expression& expression);
/// The poles that the expression is written with, in the same order. Some may cancel.
std::vector<Polynomial> apparent_poles(const Expression& expression);

/// The first of these 0-forms that has zeros, all of which are poles of the expression. It takes a
/// few lines and no expansion. There is none if that cannot be shown in a moment.
std::optional<std::size_t> first_true_divisor(const Expression& expression,
                                              const std::vector<Expression>& divisors);

/// Whether one line shows a denominator that holds one of the symbols. To say no proves nothing.
bool shows_pole_in(const Expression& function, const Symbols& symbols);

/// Whether the expression is sure to be past the limits once it is expanded, as its poles alone
/// show.
bool has_too_large_a_denominator(const Expression& expression);

} // namespace pushforward
