#include "support/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <memory>
#include <optional>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/progress.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// The first number of a file, or the one after a word.
std::optional<double> number_in(const char* path, std::string_view label = "") {
  std::ifstream file(path);
  for (std::string word; word != label && file >> word;) {
  }
  double number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

double read_memory_within_reach() {
  constexpr double kilobyte = 1024;
  const double held = number_in("/proc/self/status", "VmRSS:").value_or(0);
  const double free =
      number_in("/proc/meminfo", "MemAvailable:").value_or(tuning::kilobytes_if_unknown);
  rlimit cap{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &cap);
  return std::min({kilobyte * (held + free), static_cast<double>(cap.rlim_cur),
                   number_in("/sys/fs/cgroup/memory.max").value_or(HUGE_VAL),
                   number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes").value_or(HUGE_VAL)});
}

} // namespace

double memory_within_reach() {
  thread_local std::optional<Stopwatch> age; // Loops ask at every step.
  thread_local double bytes = 0;
  if (!age || age->seconds() > 1) {
    age.emplace();
    bytes = read_memory_within_reach();
  }
  return bytes;
}

void advise_large_pages(void* start, std::size_t bytes) {
  constexpr std::size_t large_page = std::size_t{2} << 20;
  if (std::align(large_page, large_page, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % large_page, MADV_HUGEPAGE);
  }
}

bool fits_in_memory(double bytes) {
  return bytes <= tuning::bytes_that_always_fit ||
         bytes <= limits::share_of_memory * memory_within_reach();
}

void check_evaluation_size(double bytes, std::string_view what) {
  if (!fits_in_memory(bytes)) {
    throw Error(std::string(what), " would take at least ", std::ceil(bytes / 1e6),
                " MB at one point, but this machine has only ",
                std::floor(limits::share_of_memory * memory_within_reach() / 1e6), " MB to spare");
  }
}

} // namespace pushforward
