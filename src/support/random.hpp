// Seeded randomness and hashing, equal on every platform.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace pushforward {

/// SplitMix64, which unlike the standard engines costs nothing to seed. Each evaluation seeds one.
class Random {
public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t word = state_ += 0x9e3779b97f4a7c15ULL;
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9ULL;
    word = (word ^ (word >> 27)) * 0x94d049bb133111ebULL;
    return word ^ (word >> 31);
  }
  std::uint64_t below(std::uint64_t bound) { return next() % bound; }

  /// An independent stream. How much is drawn from it has no effect on this one, so a stage
  /// whose appetite depends on the count of threads does not move the stages after it.
  Random fork() { return Random(next()); }

private:
  std::uint64_t state_;
};

/// A 64-bit digest for checksums and keys. Checkpoints store it, so it must not change.
class Digest {
public:
  Digest& add(std::uint64_t word) {
    state_ = (state_ ^ word) * 0xff51afd7ed558ccdULL;
    state_ = (state_ ^ (state_ >> 33)) * 0xc4ceb9fe1a85ec53ULL;
    state_ ^= state_ >> 29;
    return *this;
  }
  Digest& add(std::span<const std::uint32_t> words) {
    for (const std::uint32_t word : words) {
      add(word);
    }
    return add(words.size());
  }
  Digest& add(std::string_view text) {
    for (const char letter : text) {
      add(static_cast<unsigned char>(letter));
    }
    return add(text.size());
  }
  std::uint64_t value() const { return state_; }

private:
  std::uint64_t state_ = 0x9e3779b97f4a7c15ULL;
};

} // namespace pushforward
