// Carries roots and balls from one rank to the others. One list of calls serves both ends: it packs
// its arguments where the message is written, and overwrites them where it is read.
#pragma once

#include "support/ranks.hpp"
#include "tracking/ball.hpp"
#include "tracking/tracker.hpp"

namespace pushforward {

class Courier {
public:
  /// For writing.
  Courier() = default;
  /// For reading.
  explicit Courier(Communicator::Message message)
      : message_(std::move(message)), is_reading_(true) {}

  const Communicator::Message& message() const { return message_; }

  template <class Plain>
  requires std::is_trivially_copyable_v<Plain>
  void carry(Plain& value) { carry_bytes(&value, sizeof value); }
  template <class Item> void carry(std::vector<Item>& items) {
    std::size_t count = items.size();
    carry(count);
    items.resize(count);
    for (Item& item : items) {
      carry(item);
    }
  }
  void carry(Ball& ball);
  void carry(Complex<BigFloat>& number);
  void carry(PathEnd& end);

private:
  void carry_bytes(void* bytes, std::size_t count);
  void carry_float(arf_struct* x);

  Communicator::Message message_;
  bool is_reading_ = false;
  std::size_t next_ = 0;
  std::vector<ulong> limbs_;
};

} // namespace pushforward
