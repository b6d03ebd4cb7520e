// The option "equals": a result that the user claims, and the answer whether it is right.
#pragma once

#include "singular/job_builder.hpp"

namespace pushforward {

/// The claimed forms, of which there must be one for each form of the job. None without the option.
std::vector<Expression> claimed_forms(const JobBuilder& builder);

/// 1 if the forms that were found are the claimed ones, and otherwise a refutation.
Returned verdict(const JobBuilder& builder, const std::vector<Expression>& found,
                 const std::vector<Expression>& claimed);
/// 0, after a line that names the factor if there is one.
Returned refutation(const std::optional<RationalFunction>& factor);

} // namespace pushforward
