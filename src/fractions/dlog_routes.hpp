// What the routes to a sum of dlogs share with the commands that are given a form.
#pragma once

#include "forms/wedges.hpp"
#include "fractions/route.hpp"

namespace pushforward {

/// Writes products of the dlogs of some functions, which are named by their places.
class DlogProducts {
public:
  explicit DlogProducts(const std::vector<RationalFunction>& arguments);
  explicit DlogProducts(const std::vector<Factor>& poles);

  Expression operator()(Expression coefficient, const Subset& product) const;

private:
  std::vector<Expression> dlogs_;
};

/// The one form of the search, which is this sum, in as few products as fusing finds.
std::optional<Expression> with_fused_dlogs(const std::vector<WrittenDlogs>& sum,
                                           const Search& search);

} // namespace pushforward
