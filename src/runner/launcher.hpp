// Runs the worker program under a launcher such as mpirun. No shell sees any of the words.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "support/files.hpp"

namespace pushforward {

/// Splits at white space. Quotes keep a word together, and nothing else has a meaning.
std::vector<std::string> split_words(const std::string& text);

/// Waits for the program, and ends it on Ctrl-C. Returns how it ended, for a message.
std::string run_program(std::vector<std::string> words, const File& output);

/// A private folder that is removed with this object.
class ScratchFolder {
public:
  /// Inside `parent`.
  explicit ScratchFolder(const std::filesystem::path& parent);
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }

private:
  std::filesystem::path path_;
};

} // namespace pushforward
