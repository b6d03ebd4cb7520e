#include "tracking/parts.hpp"

#include <gtest/gtest.h>

#include <barrier>
#include <thread>

namespace pushforward {

namespace {

/// Ranks that are threads of this process.
struct Table {
  std::barrier<> all_are_here{3};
  std::vector<Communicator::Message> messages{3};
};

class Seat final : public Communicator {
public:
  Seat(Table& table, std::size_t number) : table_(table), number_(number) {}

  std::size_t rank() const override { return number_; }
  std::size_t size() const override { return table_.messages.size(); }
  std::vector<Message> exchange(const Message& own) override {
    table_.messages[number_] = own;
    table_.all_are_here.arrive_and_wait();
    std::vector<Message> all = table_.messages;
    table_.all_are_here.arrive_and_wait();
    return all;
  }

private:
  Table& table_;
  std::size_t number_;
};

} // namespace

TEST(Parts, EachRankDoesItsShareAndGetsAllResults) {
  Table table;
  std::vector<std::vector<std::size_t>> owners(3, std::vector<std::size_t>(10, 9));
  {
    std::vector<std::jthread> ranks;
    ranks.reserve(3);
    for (std::size_t rank = 0; rank < 3; ++rank) {
      ranks.emplace_back([&, rank] {
        Seat seat(table, rank);
        const JointWork together(&seat);
        Parts(10, 3).run([&](const Part& part) { std::ranges::fill(part.of(owners[rank]), rank); },
                         [&](const Part& part, Courier& courier) {
                           for (std::size_t& owner : part.of(owners[rank])) {
                             courier.carry(owner);
                           }
                         });
      });
    }
  }
  EXPECT_EQ(owners, std::vector(3, std::vector<std::size_t>{0, 0, 0, 1, 1, 1, 2, 2, 2, 0}));
}

TEST(Courier, CarriesBallsUnchanged) {
  const WorkingPrecision precision(700);
  BallVector balls{Ball(), Ball(Rational(-1) / 3),
                   Ball(Complex<Rational>(Rational(7).power(-400), 5)), inverse(Ball())};
  Courier outgoing;
  outgoing.carry(balls);
  BallVector received(1, Ball(Rational(1) / 5));
  Courier(outgoing.message()).carry(received);
  ASSERT_EQ(received.size(), balls.size());
  for (std::size_t k = 0; k < 3; ++k) {
    EXPECT_NE(acb_equal(received[k].raw(), balls[k].raw()), 0);
  }
  EXPECT_FALSE(received[3].is_finite());
}

} // namespace pushforward
