#include "helpers.hpp"
#include "runner/launcher.hpp"

namespace pushforward {

TEST(Launcher, SplitsWordsWithoutAShell) {
  EXPECT_EQ(split_words(" mpirun  -x 'A=b c' \"it's\" $HOME;ls ''"),
            (std::vector<std::string>{"mpirun", "-x", "A=b c", "it's", "$HOME;ls", ""}));
  EXPECT_TRUE(mentions(error_of([] { split_words("a 'b"); }), "not closed"));
}

} // namespace pushforward
