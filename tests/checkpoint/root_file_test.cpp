#include "checkpoint/root_file.hpp"

#include "helpers.hpp"
#include "runner/launcher.hpp"
#include "support/files.hpp"

namespace pushforward {

TEST(RootFile, KeepsItsWordsAndRefusesAnyDamage) {
  const ScratchFolder folder(std::filesystem::temp_directory_path());
  const std::filesystem::path path = folder.path() / "roots";
  const RootFile file(path, 99);
  EXPECT_EQ(file.read(), Words());
  file.save({7, 0, 4'000'000'000});
  EXPECT_EQ(file.read(), (Words{7, 0, 4'000'000'000}));
  EXPECT_TRUE(mentions(error_of([&] { RootFile(path, 98).read(); }), "belongs to another job"));
  const std::string bytes = read_file(path);
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    std::string changed = bytes;
    changed[k] ^= 3;
    for (const std::string& damaged : {changed, bytes.substr(0, k)}) {
      replace_file(path, damaged);
      EXPECT_TRUE(mentions(error_of([&] { file.read(); }), "is left as it is")) << k;
      EXPECT_EQ(read_file(path), damaged);
    }
  }
}

} // namespace pushforward
