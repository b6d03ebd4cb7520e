// A rank as two processes: one speaks MPI, and the other computes.
//
// The work forks, for its races, and some fabrics abort a process that forks after MPI_Init. So the
// rank forks once before MPI_Init. Its child does the work and never calls MPI, and the parent only
// relays the child's exchanges.
#pragma once

#include <functional>

#include "modular/prime_field.hpp"
#include "support/ranks.hpp"

namespace pushforward {

/// Runs `work`, which returns an exit status. Any status but 0 ends all ranks.
int run_as_rank(const std::function<int(Communicator&)>& work);

} // namespace pushforward
