// The file in which a checkpoint keeps the roots that path tracking starts from. docs/formats.md
// describes it.
#pragma once

#include <filesystem>

#include "modular/prime_field.hpp"

namespace pushforward {

/// It is replaced whole or not at all, so any damage is an error, and the file then stays as it is.
class RootFile {
public:
  RootFile(std::filesystem::path path, std::uint64_t job_digest)
      : path_(std::move(path)), job_digest_(job_digest) {}

  /// There are no words unless some were saved.
  Words read() const;
  void save(const Words& words) const;

private:
  std::filesystem::path path_;
  std::uint64_t job_digest_;
};

} // namespace pushforward
