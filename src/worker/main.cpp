// pushforward-worker: does the job in a folder on the ranks of MPI, and leaves the result there.
#include <algorithm>
#include <charconv>
#include <iostream>

#include "checkpoint/job_folder.hpp"
#include "engines/dispatch/dispatcher.hpp"
#include "singular/singular_kernel.hpp"
#include "support/limits.hpp"
#include "worker/relay.hpp"

namespace pushforward {

namespace {

constexpr const char* usage =
    "usage: pushforward-worker [--threads N] [--seed N] [--bases auto|kernel] [--quiet]\n"
    "                          [--result auto|expanded|fractions|short] [--formulation NAME]\n"
    "                          [--engine auto|sampled|homotopy] FOLDER\n"
    "FOLDER holds a job, written by a command with the options \"checkpoint\" and \"defer\".\n"
    "--threads counts for each rank (default 1). --quiet reports errors to the folder only.";

struct CommandLine {
  explicit CommandLine(std::span<char*> words) {
    options.only_samples = true;
    options.threads = 1;
    for (std::size_t k = 1; k < words.size(); ++k) {
      const std::string_view word = words[k];
      if (word == "--quiet") {
        quiet = true;
      } else if (word == "--seed" && k + 1 < words.size()) {
        options.seed = number(words[++k]);
      } else if (word == "--threads" && k + 1 < words.size()) {
        options.threads = std::clamp<std::uint64_t>(number(words[++k]), 1, limits::threads);
      } else if (word == "--engine" && k + 1 < words.size()) {
        options.engine = chosen<Engine>(words[++k], engine_names);
      } else if (word == "--bases" && k + 1 < words.size()) {
        options.bases = chosen<Bases>(words[++k], bases_names);
      } else if (word == "--formulation" && k + 1 < words.size()) {
        options.formulation = chosen<Formulation>(words[++k], formulation_names);
      } else if (word == "--result" && k + 1 < words.size()) {
        options.shape = chosen<Shape>(words[++k], shape_names);
      } else if (folder.empty() && !word.starts_with("--")) {
        folder = word;
      } else {
        throw Error(usage);
      }
    }
    if (folder.empty() || options.engine == Engine::exact) {
      throw Error(usage);
    }
  }

  static std::uint64_t number(std::string_view word) {
    std::uint64_t value = 0;
    const auto [end, failure] = std::from_chars(word.begin(), word.end(), value);
    if (failure != std::errc() || end != word.end()) {
      throw Error(usage);
    }
    return value;
  }

  template <class Choice, class Names>
  static Choice chosen(std::string_view word, const Names& names) {
    const auto* const found = std::ranges::find(names, word);
    if (found == names.end()) {
      throw Error(usage);
    }
    return static_cast<Choice>(found - names.begin());
  }

  Options options;
  std::filesystem::path folder;
  bool quiet = false;
};

void work(const CommandLine& given, Communicator& ranks) {
  start_singular(PUSHFORWARD_SINGULAR);
  const Kernel& kernel = singular_kernel();
  const Job job = JobFolder::read_job(given.folder, kernel.polynomial_gcd());
  const Words choices{static_cast<Word>(given.options.threads.value()),
                      static_cast<Word>(given.options.seed),
                      static_cast<Word>(given.options.seed >> 32)};
  if (ranks.exchange(choices)[0] != choices) { // They would ask for different points.
    throw Error("all ranks must have the same --threads and --seed");
  }
  const Progress::Reporter print = [](const std::string& line) { std::cerr << line + '\n'; };
  Progress progress(ranks.rank() == 0 && !given.quiet ? print : nullptr, false, print);
  std::optional<JobFolder> folder;
  if (ranks.rank() == 0) {
    folder.emplace(given.folder, job, kernel.polynomial_gcd(), progress);
  }
  if (ranks.exchange({folder && folder->result() ? 1U : 0U})[0][0] != 0) {
    return;
  }
  Journal* journal = folder ? &folder->journal() : nullptr;
  Options options = given.options;
  options.likely_poles = JobFolder::read_poles(given.folder, job.system.constants);
  Dispatcher dispatcher(kernel, progress, options);
  dispatcher.seed_from(JobFolder::digest(given.folder));
  if (folder) {
    dispatcher.keep_roots_in(folder->roots());
  }
  const Result result = dispatcher.run(job, journal, &ranks);
  if (folder) {
    progress.stage("result");
    folder->save(result);
  }
  progress.finish();
}

/// Returns the exit status.
int run(std::span<char*> words, Communicator& ranks) {
  std::optional<CommandLine> given;
  try {
    work(given.emplace(words), ranks);
    return 0;
  } catch (const std::exception& failure) {
    try {
      if (given && given->quiet) {
        replace_file(JobFolder::error_file(given->folder), failure.what());
        return 1;
      }
    } catch (const Error& unwritable) {
      std::cerr << "pushforward-worker: " << unwritable.what() << '\n';
    }
    std::cerr << "pushforward-worker: " << failure.what() << '\n';
    return 1;
  }
}

} // namespace

} // namespace pushforward

int main(int count, char** words) {
  using namespace pushforward;
  return run_as_rank([&](Communicator& ranks) { return run(std::span(words, count), ranks); });
}
