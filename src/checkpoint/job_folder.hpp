// The folder of a checkpoint: the job, its evaluations so far, and in the end its result.
#pragma once

#include <memory>

#include "checkpoint/journal.hpp"
#include "checkpoint/root_file.hpp"
#include "job/job.hpp"

namespace pushforward {

/// It holds the folder's lock for as long as it lives, and never overwrites another job's files.
class JobFolder {
public:
  /// Makes the folder if need be, and writes the job or checks that it is the one there.
  JobFolder(std::filesystem::path path, const Job& job, Constants::Gcd gcd, Progress& progress);

  /// Needs no lock, since a job is written once and whole.
  static Job read_job(const std::filesystem::path& path, Constants::Gcd gcd);

  /// The option "poles" of the last call that wrote the job for a worker.
  static std::vector<RationalFunction> read_poles(const std::filesystem::path& path,
                                                  const Constants& constants);
  void save_poles(const std::vector<RationalFunction>& poles) const;

  static std::uint64_t digest(const std::filesystem::path& path);

  Journal& journal();
  RootFile roots() const { return {path_ / "roots", digest_}; }
  std::optional<Result> result() const;
  void save(const Result& result) const;

  /// Where a worker leaves the cause of its failure.
  static std::filesystem::path error_file(const std::filesystem::path& path) {
    return path / "error";
  }

private:
  std::filesystem::path path_;
  Constants constants_;
  File lock_;
  std::uint64_t digest_ = 0;
  std::unique_ptr<Journal> journal_;
};

} // namespace pushforward
