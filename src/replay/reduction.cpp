#include "replay/reduction.hpp"

namespace pushforward {

Matrix<PrimeField> Reduction::run(const PrimeField& field, const Words& pool, std::size_t first,
                                  std::size_t count) const {
  constexpr std::size_t vector = 16;
  constexpr std::size_t columns_between_polls = 1024;
  const simd::Modulus& modulus = simd::Modulus::of(field);
  Matrix<PrimeField> result(field, count, remaining());
  for (std::size_t done = 0; done < count; done += block) {
    const std::size_t rows = std::min(block, count - done);
    const std::size_t lanes = rows <= 2 ? rows : (rows + vector - 1) / vector * vector;
    // Rows that start on a cache line halve the loads that the sums wait for.
    Words storage(ends.size() * lanes + vector);
    Word* values = storage.data() +
                   (-reinterpret_cast<std::uintptr_t>(storage.data()) / sizeof(Word)) % vector;
    for (std::size_t lane = 0; lane < rows; ++lane) {
      const Target& target = targets[first + done + lane];
      for (std::size_t k = 0; k < target.columns.size(); ++k) {
        values[target.columns[k] * lanes + lane] = pool[target.first + k];
      }
    }
    Words gathered(lanes);
    std::size_t start = 0;
    for (std::size_t column = 0; column < ends.size(); start = ends[column++]) {
      if (column % columns_between_polls == 0) {
        poll_interrupt();
      }
      Word* value = values + column * lanes;
      if (start < ends[column]) {
        simd::combine_entries(modulus, gathered, {&entries[start], ends[column] - start},
                              pool.data(), values);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
          value[lane] = field.add(value[lane], gathered[lane]);
        }
      }
      for (std::size_t lane = 0; column >= reducible && lane < rows; ++lane) {
        result(done + lane, column - reducible) = value[lane];
      }
    }
  }
  return result;
}

} // namespace pushforward
