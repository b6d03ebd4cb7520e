// The schoolbook product, as sums of shifted copies of one factor. A block of the result stays in
// registers and is reduced once, which for short factors beats every cleverer method.
#include "modular/convolution.hpp"

#include <algorithm>

#include "modular/simd.hpp"
#include "modular/univariate.hpp"
#include "support/tuning.hpp"

namespace pushforward {

Words convolve(const PrimeField& field, std::span<const Word> x, std::span<const Word> y,
               std::size_t count) {
  constexpr std::size_t block = 64;
  if (std::min(x.size(), y.size()) > tuning::long_factor) {
    return (Univariate(field, x) * Univariate(field, y)).coefficients(count);
  }
  Words padded(y.size() + 2 * block);
  std::ranges::copy(y, padded.begin() + block);
  Words result(count + simd::line);
  const simd::Modulus& modulus = simd::Modulus::of(field);
  for (std::size_t start = 0; start < count; start += block) {
    const std::size_t width =
        std::min(block, (count - start + simd::line - 1) / simd::line * simd::line);
    const std::size_t first = start >= y.size() ? start - y.size() + 1 : 0;
    const std::size_t last = std::min(x.size(), start + width);
    if (first < last) {
      simd::combine_strided(modulus, std::span(result).subspan(start, width),
                            x.subspan(first, last - first), &padded[block + start - first], -1);
    }
  }
  result.resize(count);
  return result;
}

} // namespace pushforward
