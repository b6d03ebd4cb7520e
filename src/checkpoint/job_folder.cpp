#include "checkpoint/job_folder.hpp"

#include <fcntl.h>

#include "checkpoint/job_text.hpp"

namespace pushforward {

namespace fs = std::filesystem;

namespace {

fs::path made(fs::path folder) {
  std::error_code failure;
  fs::create_directories(folder, failure);
  if (failure) {
    throw Error("cannot make the checkpoint folder ", folder.string(), ": ", failure.message());
  }
  return folder;
}

template <class Parser> auto parsed(const fs::path& file, const Parser& parse) {
  const std::string text = read_file(file);
  try {
    return parse(text);
  } catch (const Error& failure) {
    throw Error("the checkpoint file ", file.string(), " ", failure.what(),
                "; it is left as it is");
  }
}

} // namespace

JobFolder::JobFolder(fs::path path, const Job& job, Constants::Gcd gcd, Progress& progress)
    : path_(made(std::move(path))), constants_(job.system.constants),
      lock_(path_ / "lock", O_RDWR | O_CREAT) {
  const File::Lock lock = lock_.try_lock();
  if (lock == File::Lock::held_by_another) {
    throw Error("another run is using the checkpoint folder ", path_.string(),
                "; wait for it to end, or choose another folder");
  }
  if (lock == File::Lock::unsupported) {
    progress.warn(concat("the file system has no locks: see to it that no other run uses the ",
                         "checkpoint folder ", path_.string()));
  }
  const fs::path file = path_ / "job";
  if (!fs::exists(file)) {
    if (fs::exists(path_ / "evaluations") || fs::exists(path_ / "result")) {
      throw Error("the checkpoint folder ", path_.string(),
                  " is damaged: it has saved work but no file \"job\"; choose another folder");
    }
    replace_file(file, job_text(job));
    sync_name(path_);
  } else if (!same_job(read_job(path_, gcd), job)) {
    throw Error("the checkpoint folder ", path_.string(),
                " belongs to another job; it is left as it is, so choose another folder");
  }
  digest_ = digest(path_);
}

std::uint64_t JobFolder::digest(const fs::path& path) {
  return Digest().add(read_file(path / "job")).value();
}

Job JobFolder::read_job(const fs::path& path, Constants::Gcd gcd) {
  return parsed(path / "job", [&](const std::string& text) { return parse_job(text, gcd); });
}

std::vector<RationalFunction> JobFolder::read_poles(const fs::path& path,
                                                    const Constants& constants) {
  if (!fs::exists(path / "poles")) {
    return {};
  }
  return parsed(path / "poles",
                [&](const std::string& text) { return parse_poles(text, constants); });
}

void JobFolder::save_poles(const std::vector<RationalFunction>& poles) const {
  if (poles.empty()) {
    fs::remove(path_ / "poles");
  } else {
    replace_file(path_ / "poles", poles_text(poles));
  }
}

Journal& JobFolder::journal() {
  if (!journal_) {
    journal_ = std::make_unique<Journal>(path_ / "evaluations", digest_);
  }
  return *journal_;
}

std::optional<Result> JobFolder::result() const {
  if (!fs::exists(path_ / "result")) {
    return std::nullopt;
  }
  return parsed(path_ / "result",
                [&](const std::string& text) { return parse_result(text, digest_, constants_); });
}

void JobFolder::save(const Result& result) const {
  replace_file(path_ / "result", result_text(result, digest_));
}

} // namespace pushforward
