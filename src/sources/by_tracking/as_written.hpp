// A job's system in the terms of path tracking.
#pragma once

#include "job/job.hpp"
#include "tracking/written_system.hpp"

namespace pushforward {

/// The system is over Q. Each summand of an equation becomes one fraction, and the sum stays as it
/// is unless a pole cancels in it. Throws CannotTrack if there are too few equations.
WrittenSystem as_written(const System& system);

} // namespace pushforward
