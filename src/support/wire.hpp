// Bytes that one process of a program hands to another. They are never stored, and so have no
// version and no checks.
#pragma once

#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pushforward {

class WireWriter {
public:
  template <class Plain> void put(Plain value) { put_all(std::span(&value, 1)); }
  template <class Plain> void put_all(std::span<Plain> values) {
    bytes_.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
  }
  template <class Plain> void put_list(const std::vector<Plain>& values) {
    put(values.size());
    put_all(std::span(values));
  }
  void put_text(std::string_view text) {
    put(text.size());
    bytes_ += text;
  }
  std::string finish() { return std::move(bytes_); }

private:
  std::string bytes_;
};

class WireReader {
public:
  explicit WireReader(std::string_view bytes) : bytes_(bytes) {}

  template <class Plain> Plain take() {
    Plain value{};
    take_all(std::span(&value, 1));
    return value;
  }
  template <class Plain> void take_all(std::span<Plain> values) {
    bytes_.remove_prefix(bytes_.copy(reinterpret_cast<char*>(values.data()), values.size_bytes()));
  }
  template <class Plain> std::vector<Plain> take_list() {
    std::vector<Plain> values(take<std::size_t>());
    take_all(std::span(values));
    return values;
  }
  std::string take_text() {
    std::string text(take<std::size_t>(), '\0');
    take_all(std::span<char>(text));
    return text;
  }

private:
  std::string_view bytes_;
};

} // namespace pushforward
