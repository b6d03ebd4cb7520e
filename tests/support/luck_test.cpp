#include "helpers.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// Fails so many times, and then returns the count of its calls.
template <class Failure> auto failing(int times, int& calls) {
  return [times, &calls] {
    if (++calls <= times) {
      throw Failure("failure ", calls);
    }
    return calls;
  };
}

} // namespace

TEST(Luck, RedrawsShareOneAllowanceAndThrowTheLastCause) {
  int calls = 0;
  Redraws redraws(3);
  EXPECT_EQ(redraws(failing<MultipleRoot>(2, calls)), 3);
  redraws.allow_one_more();
  EXPECT_EQ(error_of([&] { redraws(failing<Degenerate>(99, calls)); }), "failure 5");
}

TEST(Luck, EachLevelLeavesOtherFailuresAlone) {
  int calls = 0;
  EXPECT_FALSE(unless_degenerate(failing<InfinitelyManyRoots>(99, calls)));
  EXPECT_THROW(unless_degenerate(failing<Unlucky>(99, calls)), Unlucky);
  EXPECT_THROW(Redraws(9)(failing<TooLarge>(99, calls)), TooLarge);
  EXPECT_THROW(with_attempts(9, failing<Degenerate>(99, calls)), Degenerate);
  EXPECT_THROW(as_bad_luck(failing<Degenerate>(99, calls)), Unlucky);
  EXPECT_FALSE(unless_unlucky(failing<Degenerate>(99, calls)));
  EXPECT_THROW(unless_unlucky(failing<CannotSample>(99, calls)), CannotSample);
  EXPECT_EQ(calls, 7);
}

TEST(Luck, AttemptsAreCountedOnce) {
  int calls = 0;
  EXPECT_EQ(with_attempts(4, failing<Unlucky>(3, calls)), 4);
  calls = 0;
  std::vector<bool> were_last;
  const auto note = [&](const Unlucky& /*failure*/, bool is_last) { were_last.push_back(is_last); };
  EXPECT_EQ(error_of([&] { with_attempts(3, failing<Unlucky>(3, calls), note); }), "failure 3");
  EXPECT_EQ(were_last, (std::vector{false, false, true}));
}

} // namespace pushforward
