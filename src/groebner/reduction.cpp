// The sparse part of an F4 step, which is most of the time of a large job. The rules form a
// triangular matrix, so reducing by them is a forward substitution. It runs column by column over a
// block of target rows side by side: each entry is then loaded once for the block, and each sum is
// reduced modulo p once.
#include "groebner/reduction.hpp"

#include <algorithm>
#include <numeric>

#include "support/memory.hpp"
#include "support/parallel.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// For each column, its values in the rows that are reduced together.
class Lanes {
public:
  Lanes(std::size_t columns, std::size_t rows)
      : rows_(rows), width_(rows <= 2 ? rows : (rows + simd::line - 1) / simd::line * simd::line) {
    resize_large(storage_, columns * width_ + simd::line);
  }

  std::span<Word> operator[](std::size_t column) {
    // Rows that start on a cache line halve the loads that the sums wait for.
    const auto address = reinterpret_cast<std::uintptr_t>(storage_.data());
    return {storage_.data() + (-address / sizeof(Word)) % simd::line + column * width_, width_};
  }

  /// Applies the rules, and writes what remains to the result from the row `first` on.
  void reduce(const Reduction& by, const PrimeField& field, const Words& pool,
              Matrix<PrimeField>& result, std::size_t first) {
    const simd::Modulus& modulus = simd::Modulus::of(field);
    const Word* values = (*this)[0].data();
    Words gathered(width_);
    for (std::size_t column = 0; column < by.rules.size(); ++column) {
      if (column % tuning::columns_between_polls == 0) {
        poll_interrupt();
      }
      const std::span<Word> value = (*this)[column];
      if (const std::span<const simd::Entry> entries = by.rules[column]; !entries.empty()) {
        simd::combine_entries(modulus, gathered, entries, pool.data(), values);
        std::ranges::transform(value, gathered, value.begin(),
                               [field](Word x, Word y) { return field.add(x, y); });
      }
      for (std::size_t lane = 0; column >= by.reducible && lane < rows_; ++lane) {
        result(first + lane, column - by.reducible) = value[lane];
      }
    }
  }

private:
  std::size_t rows_;
  std::size_t width_;
  Words storage_;
};

} // namespace

Matrix<PrimeField> Reduction::run(const PrimeField& field, const Words& pool, std::size_t first,
                                  std::size_t count) const {
  Matrix<PrimeField> result(field, count, remaining());
  const auto operations = static_cast<double>(count * rules.entries.size());
  SpareThreads::spread((count + block - 1) / block, operations, [&](std::size_t index) {
    const std::size_t done = index * block;
    const std::size_t rows = std::min(block, count - done);
    Lanes lanes(rules.size(), rows);
    for (std::size_t lane = 0; lane < rows; ++lane) {
      const Target& target = targets[first + done + lane];
      for (std::size_t k = 0; k < target.columns.size(); ++k) {
        lanes[target.columns[k]][lane] = pool[target.first + k];
      }
    }
    lanes.reduce(*this, field, pool, result, done);
  });
  return result;
}

// A counting sort. Each row is freed once it is placed, so the matrix is held only once.
Reduction::Columns::Columns(std::vector<Target> rows, std::size_t columns, std::uint32_t skipped)
    : ends(columns + 1) {
  for (const Target& row : rows) {
    for (std::size_t k = skipped; k < row.columns.size(); ++k) {
      ++ends[row.columns[k] + 1];
    }
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin()); // The starts, which grow into the ends.
  resize_large(entries, ends.back());
  ends.pop_back();
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    poll_interrupt();
    const Target row = std::move(rows[i]);
    for (std::uint32_t k = skipped; k < row.columns.size(); ++k) {
      entries[ends[row.columns[k]]++] = {i, row.first + k};
    }
  }
}

Matrix<PrimeField> Reduction::run_mixed(const PrimeField& field, const Words& pool,
                                        std::size_t blocks, Random& random) const {
  Words weights(blocks * targets.size() * block);
  std::ranges::generate(weights, [&] { return static_cast<Word>(random.below(field.prime())); });
  Matrix<PrimeField> result(field, blocks * block, remaining());
  const auto operations = static_cast<double>(result.rows() * rules.entries.size());
  SpareThreads::spread(blocks, operations, [&](std::size_t index) {
    Lanes lanes(rules.size(), block);
    for (std::size_t column = 0; column < rules.size(); ++column) {
      simd::combine_entries(simd::Modulus::of(field), lanes[column], mixed[column], pool.data(),
                            &weights[index * targets.size() * block]);
    }
    lanes.reduce(*this, field, pool, result, index * block);
  });
  return result;
}

} // namespace pushforward
