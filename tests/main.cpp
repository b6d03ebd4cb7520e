#include <gtest/gtest.h>

#include "singular/singular_kernel.hpp"

int main(int count, char** words) {
  testing::InitGoogleTest(&count, words);
  pushforward::start_singular(PUSHFORWARD_SINGULAR);
  return RUN_ALL_TESTS();
}
