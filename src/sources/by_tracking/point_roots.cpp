#include "sources/by_tracking/point_roots.hpp"

#include "support/luck.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

Parameters PointRoots::of_system(const Parameters& point) const {
  Parameters own;
  for (const Symbol& symbol : system_.parameters()) {
    own.push_back(point[place_of(parameters_, symbol)]);
  }
  return own;
}

void PointRoots::move_to(const Parameters& point, Persistence persistence) {
  if (failure_ && point == point_) {
    throw LostRoot(*failure_);
  }
  const bool still_serve = limit_
                               ? point == point_ && persistence.takes_limit
                               : roots_ && of_system(point) == of_system(point_) && are_real(point);
  point_ = point;
  if (still_serve) {
    return;
  }
  roots_.reset();
  limit_.reset();
  failure_.reset();
  try {
    find_roots(persistence);
  } catch (const LostRoot& failure) {
    failure_ = persistence.is_thorough ? std::optional(failure.what()) : std::nullopt;
    throw;
  }
}

/// Where another point will do, a path gets only a little more precision than others have taken,
/// since one that never arrives would use all that it gets. Beside many roots that costs less than
/// another point.
void PointRoots::find_roots(Persistence persistence) {
  if (persistence.takes_limit) {
    ClusterLimit limit(system_, std::bind_front(&PointRoots::of_system, this), point_);
    roots_ = unless_degenerate([&] { return limit.regular_roots(last_); });
    if (roots_ && !limit.is_empty()) {
      limit_.emplace(std::move(limit));
    }
  }
  if (!roots_) {
    const long least = system_.count() >= tuning::roots_past_groebner_bases ? 2 : 1;
    const long usual = std::max(2 * path_bits_, least * DoubleDouble::bits());
    roots_ = system_.roots_at(
        of_system(point_), persistence.is_thorough ? tuning::most_bits_of_a_path : usual, &last_);
  }
  if (are_real(point_)) { // A real system may have an integrand that is not.
    roots_->pair_conjugates();
  }
  path_bits_ = std::max(path_bits_, roots_->path_bits);
}

} // namespace pushforward
