// What the binary files of a checkpoint share: their first line, and the order of their bytes.
#pragma once

#include <cstdint>
#include <iomanip>
#include <optional>

#include "support/error.hpp"

namespace pushforward {

/// "pushforward NAME, format 1, job DIGEST".
struct FirstLine {
  FirstLine(std::string_view name, std::uint64_t job_digest)
      : title(concat("pushforward ", name, ", format ")), format(title + "1, "),
        whole(
            concat(format, "job ", std::hex, std::setw(16), std::setfill('0'), job_digest, "\n")) {}

  /// Why a file does not start with this line, if it does not.
  std::optional<std::string> fault_of(std::string_view bytes) const {
    if (bytes.starts_with(whole)) {
      return std::nullopt;
    }
    return bytes.starts_with(format)  ? "is damaged or belongs to another job"
           : bytes.starts_with(title) ? "is not in format 1, which this release reads"
                                      : "is damaged";
  }

  std::string title;
  std::string format;
  std::string whole;
};

inline void put_bytes(std::string& bytes, std::uint64_t number, std::size_t width) {
  for (std::size_t i = 0; i < width; ++i) {
    bytes += static_cast<char>(number >> (8 * i));
  }
}

inline std::uint64_t take_bytes(std::string_view& bytes, std::size_t width) {
  std::uint64_t number = 0;
  for (std::size_t i = 0; i < width; ++i) {
    number |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << (8 * i);
  }
  bytes.remove_prefix(width);
  return number;
}

} // namespace pushforward
