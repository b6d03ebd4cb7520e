#include "tracking/parts.hpp"

#include "support/parallel.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/lane_ball.hpp"

namespace pushforward {

namespace {

/// A few roots make two parts, and some more make eight. A part fills its lanes where it can.
std::size_t length_of_a_part(std::size_t count) {
  const std::size_t length =
      std::max(std::min(count / 8, tuning::roots_in_a_part), count / tuning::most_parts);
  return count < 2 * lane_count ? count / 2 + count % 2 + (count == 0 ? 1 : 0)
                                : (length + lane_count - 1) / lane_count * lane_count;
}

} // namespace

Parts::Parts(std::size_t count) : Parts(count, length_of_a_part(count)) {}

void Parts::run(const std::function<void(const Part&)>& work, double operations) const {
  const long bits = WorkingPrecision::bits();
  // An operation on balls takes about one on words for each bit.
  const double each = operations > 0 ? operations : 300 * static_cast<double>(bits);
  SpareThreads::spread(
      size(), each * static_cast<double>(count_),
      [&](std::size_t number) {
        const WorkingPrecision precision(bits);
        work((*this)[number]);
      },
      SpareThreads::Numbers::balls);
}

} // namespace pushforward
