#include "checkpoint/journal.hpp"

#include <fcntl.h>

#include "checkpoint/binary.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// The count of values in the record of a failed evaluation.
constexpr std::uint64_t failure_mark = UINT32_MAX;
constexpr std::size_t head_bytes = 8 + 4 + 4;
constexpr std::size_t checksum_bytes = 8;

/// The head has a checksum of its own, so that a damaged count is not taken for a cut.
std::uint64_t head_checksum(std::uint64_t key, std::uint64_t count) {
  return Digest().add(key).add(count).value() & UINT32_MAX;
}

/// After a crash, a file may have its new length but zeros in the place of its last bytes.
std::size_t before_last_zeros(std::string_view bytes) { return bytes.find_last_not_of('\0') + 1; }

} // namespace

Journal::Journal(const std::filesystem::path& path, std::uint64_t job_digest)
    : path_(path), file_(path, O_RDWR | O_CREAT | O_APPEND) {
  const FirstLine line("evaluations", job_digest);
  const std::string& header = line.whole;
  const std::string bytes = file_.read_all(std::filesystem::is_regular_file(path) ? SIZE_MAX : 0);
  if (const std::size_t written = before_last_zeros(bytes);
      written < header.size() && header.starts_with(bytes.substr(0, written))) {
    if (written < bytes.size()) {
      file_.truncate(written);
    }
    file_.write(header.substr(written));
    sync_name(path);
    return;
  }
  if (const std::optional<std::string> fault = line.fault_of(bytes)) {
    refuse(*fault);
  }
  if (const std::size_t whole = load(bytes, header.size()); whole < bytes.size()) {
    file_.truncate(whole);
  }
}

void Journal::refuse(const std::string& cause) const {
  throw Error("the checkpoint file ", path_.string(), " ", cause,
              "; it is left as it is, and moving it away starts the evaluations afresh");
}

std::size_t Journal::load(std::string_view bytes, std::size_t start) {
  // A wrong checksum that reaches into those zeros marks a cut, and any other marks damage.
  const std::size_t written = before_last_zeros(bytes);
  const auto refuse_unless_cut = [&](std::string_view after_checksum) {
    if (bytes.size() - after_checksum.size() <= written) {
      refuse(concat("is damaged at byte ", start));
    }
  };
  while (bytes.size() - start >= head_bytes) {
    std::string_view rest = bytes.substr(start);
    const Key key = take_bytes(rest, 8);
    const std::uint64_t count = take_bytes(rest, 4);
    if (take_bytes(rest, 4) != head_checksum(key, count)) {
      refuse_unless_cut(rest);
      break;
    }
    const std::size_t length = count == failure_mark ? 0 : count;
    if (rest.size() < length * sizeof(Word) + checksum_bytes) {
      break;
    }
    Words values(length);
    for (Word& value : values) {
      value = static_cast<Word>(take_bytes(rest, sizeof(Word)));
    }
    if (take_bytes(rest, checksum_bytes) != Digest().add(key).add(values).value()) {
      refuse_unless_cut(rest);
      break;
    }
    saved_[key] = count == failure_mark ? Sample() : Sample(std::move(values));
    start = bytes.size() - rest.size();
  }
  return start;
}

const Sample* Journal::find(Key key) const {
  const auto found = saved_.find(key);
  return found == saved_.end() ? nullptr : &found->second;
}

void Journal::append(Key key, const Sample& sample) {
  const Words values = sample.value_or(Words());
  const std::uint64_t count = sample ? values.size() : failure_mark;
  std::string record;
  put_bytes(record, key, 8);
  put_bytes(record, count, 4);
  put_bytes(record, head_checksum(key, count), 4);
  for (const Word value : values) {
    put_bytes(record, value, sizeof(Word));
  }
  put_bytes(record, Digest().add(key).add(values).value(), checksum_bytes);

  const std::lock_guard lock(mutex_);
  try {
    if (failure_.empty()) { // Nothing may follow a record that was cut short.
      file_.write(record);
    }
    if (since_sync_.seconds() > tuning::seconds_between_syncs) {
      file_.sync();
      since_sync_ = Stopwatch();
    }
  } catch (const Error& error) {
    failure_ = error.what();
  }
  if (!failure_.empty()) {
    throw Error(failure_, "; the checkpoint keeps the work up to here, and resumes from it");
  }
}

} // namespace pushforward
