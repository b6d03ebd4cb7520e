#include "support/race.hpp"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/error.hpp"

namespace pushforward {

namespace {

using Answer = std::string;

const Runner endless{[]() -> Answer {
  while (true) {
    pause();
  }
}};
const Runner quitter{[] { return Answer(); }};
const Runner killed{[]() -> Answer { return std::to_string(raise(SIGKILL)); }};

std::optional<Finish> on_one_core(const std::vector<Runner>& runners) {
  return race(runners, 1, [](std::size_t) {});
}

} // namespace

TEST(Race, TheLastRunnerWinsPastAllThatHangOrDie) {
  const Finish finish =
      on_one_core({endless, killed, quitter, {[] { return Answer(100000, 'x'); }}}).value();
  EXPECT_EQ(finish.runner, 3);
  EXPECT_EQ(finish.answer, Answer(100000, 'x'));
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1);
}

TEST(Race, AnErrorIsAFinishWithoutAnAnswer) {
  const Finish finish = on_one_core({endless, {[]() -> Answer { throw Error("no"); }}}).value();
  EXPECT_EQ(finish.runner, 1);
  EXPECT_FALSE(finish.answer);
}

// Ctrl-Z stops the terminal's process group, and nothing outside it.
TEST(Race, RunnersStayInTheProcessGroup) {
  const Runner group{[] { return std::to_string(getpgrp()); }};
  EXPECT_EQ(on_one_core({endless, group}).value().answer, std::to_string(getpgrp()));
}

TEST(Race, EndsWithoutAWinner) { EXPECT_FALSE(on_one_core({quitter, killed})); }

} // namespace pushforward
