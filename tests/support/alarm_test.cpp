#include "support/alarm.hpp"

#include "helpers.hpp"
#include "support/interrupt.hpp"

namespace pushforward {

TEST(Alarm, RingsAtAPollOnceItIsDueAndNotWithinItself) {
  int rings = 0;
  {
    const Alarm alarm(0, [&] {
      poll_interrupt();
      return ++rings < 2 ? 0 : 1e9;
    });
    {
      const Alarm::Muted muted;
      poll_interrupt();
    }
    EXPECT_EQ(rings, 0);
    for (int k = 0; k < 5; ++k) {
      poll_interrupt();
    }
    EXPECT_EQ(rings, 2);
  }
  poll_interrupt();
  EXPECT_EQ(rings, 2);
}

} // namespace pushforward
