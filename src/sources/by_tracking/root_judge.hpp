// Answers a question about roots from boxes around all of them, in rising precision.
#pragma once

#include "sources/by_tracking/numerical_roots.hpp"
#include "tracking/certification.hpp"

namespace pushforward {

struct RootBox {
  Box box;
  std::size_t multiplicity = 1;
};

/// A box for each distinct root, which is about as precise as is asked.
using RootBoxes = std::function<std::vector<RootBox>(long bits)>;

std::vector<NumericalRoot> judged_roots(const System& system, const RootBoxes& boxes,
                                        const RootQuestion& question);

} // namespace pushforward
