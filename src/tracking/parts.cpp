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

void Parts::run(const Work& work, const Results& results, double operations) const {
  Communicator* ranks = JointWork::ranks();
  const std::size_t rank = ranks != nullptr ? ranks->rank() : 0;
  const std::size_t stride = ranks != nullptr ? ranks->size() : 1;
  const long bits = WorkingPrecision::bits();
  // An operation on balls takes about one on words for each bit.
  const double each = operations > 0 ? operations : 300 * static_cast<double>(bits);
  SpareThreads::spread((size() + stride - 1 - rank) / stride,
                       each * static_cast<double>(count_) / static_cast<double>(stride),
                       [&](std::size_t k) {
                         const WorkingPrecision precision(bits);
                         work((*this)[rank + k * stride]);
                       },
                       SpareThreads::Numbers::balls);
  if (ranks == nullptr || count_ == 0) {
    return;
  }
  const auto hand_over = [&](std::size_t owner, Courier& courier) {
    for (std::size_t number = owner; number < size(); number += stride) {
      results((*this)[number], courier);
    }
  };
  Courier outgoing;
  hand_over(rank, outgoing);
  // A rank takes its own message too, so that all hold the very same numbers.
  for (std::size_t owner = 0;
       Communicator::Message & message : ranks->exchange(outgoing.message())) {
    Courier incoming(std::move(message));
    hand_over(owner++, incoming);
  }
}

} // namespace pushforward
