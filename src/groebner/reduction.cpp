#include "groebner/reduction.hpp"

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
    std::size_t start = 0;
    for (std::size_t column = 0; column < by.ends.size(); start = by.ends[column++]) {
      if (column % tuning::columns_between_polls == 0) {
        poll_interrupt();
      }
      const std::span<Word> value = (*this)[column];
      if (start < by.ends[column]) {
        simd::combine_entries(modulus, gathered, {&by.entries[start], by.ends[column] - start},
                              pool.data(), values);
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
  const auto operations = static_cast<double>(count * entries.size());
  SpareThreads::spread((count + block - 1) / block, operations, [&](std::size_t index) {
    const std::size_t done = index * block;
    const std::size_t rows = std::min(block, count - done);
    Lanes lanes(ends.size(), rows);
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

void Reduction::prepare_mixing() {
  std::vector<std::size_t>& next = target_ends; // It ends up as the ends.
  next.assign(ends.size() + 1, 0);
  for (const Target& target : targets) {
    for (const std::uint32_t column : target.columns) {
      ++next[column + 1];
    }
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  resize_large(target_entries, next.back());
  next.pop_back();
  for (std::uint32_t row = 0; row < targets.size(); ++row) {
    for (std::uint32_t k = 0; k < targets[row].columns.size(); ++k) {
      target_entries[next[targets[row].columns[k]]++] = {row, targets[row].first + k};
    }
  }
}

Matrix<PrimeField> Reduction::run_mixed(const PrimeField& field, const Words& pool,
                                        std::size_t blocks, Random& random) const {
  Words weights(blocks * targets.size() * block);
  std::ranges::generate(weights, [&] { return static_cast<Word>(random.below(field.prime())); });
  Matrix<PrimeField> result(field, blocks * block, remaining());
  const auto operations = static_cast<double>(result.rows() * entries.size());
  SpareThreads::spread(blocks, operations, [&](std::size_t index) {
    Lanes lanes(ends.size(), block);
    std::size_t start = 0;
    for (std::size_t column = 0; column < ends.size(); start = target_ends[column++]) {
      simd::combine_entries(simd::Modulus::of(field), lanes[column],
                            std::span(target_entries).subspan(start, target_ends[column] - start),
                            pool.data(), &weights[index * targets.size() * block]);
    }
    lanes.reduce(*this, field, pool, result, index * block);
  });
  return result;
}

} // namespace pushforward
