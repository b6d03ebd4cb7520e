#include "checkpoint/root_file.hpp"

#include "checkpoint/binary.hpp"
#include "support/files.hpp"
#include "support/random.hpp"

namespace pushforward {

Words RootFile::read() const {
  if (!std::filesystem::exists(path_)) {
    return {};
  }
  const auto refusal = [&](const std::string& cause) {
    return Error(
        "the checkpoint file ", path_.string(), " ", cause,
        "; it is left as it is, and moving it away starts the search for the roots afresh");
  };
  const std::string bytes =
      read_file(path_, std::filesystem::is_regular_file(path_) ? SIZE_MAX : 0);
  const FirstLine line("roots", job_digest_);
  if (const std::optional<std::string> fault = line.fault_of(bytes)) {
    throw refusal(*fault);
  }
  std::string_view rest = std::string_view(bytes).substr(line.whole.size());
  Words words;
  while (rest.size() > sizeof(std::uint64_t)) {
    words.push_back(static_cast<Word>(take_bytes(rest, sizeof(Word))));
  }
  if (rest.size() != sizeof(std::uint64_t) ||
      take_bytes(rest, sizeof(std::uint64_t)) != Digest().add(words).value()) {
    throw refusal("is damaged");
  }
  return words;
}

void RootFile::save(const Words& words) const {
  std::string bytes = FirstLine("roots", job_digest_).whole;
  for (const Word word : words) {
    put_bytes(bytes, word, sizeof(Word));
  }
  put_bytes(bytes, Digest().add(words).value(), sizeof(std::uint64_t));
  replace_file(path_, bytes);
}

} // namespace pushforward
