// A polynomial's values at the N-th roots of unity are its spectrum, and a product is pointwise
// there. A factor that recurs is transformed once, which FLINT's product does not offer. With three
// primes the integer coefficients are found exactly, by Garner's form of the Chinese remainder
// theorem, and then reduced.
#include "modular/cyclic_products.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace pushforward {

namespace {

/// Each is 1 modulo 2^22, and four times each is above 2^31. They ascend.
constexpr std::array<Word, 3> transform_primes{943718401, 985661441, 998244353};

std::size_t transform_size(std::size_t length) {
  return std::bit_ceil(std::max(length, 2 * simd::TransformTables::most_lanes));
}

Words& scratch_of(std::size_t size) {
  thread_local Words scratch;
  scratch.resize(size);
  return scratch;
}

Words combined(const PrimeField& field, const Words& weights, const std::vector<Words>& rows,
               std::size_t count) {
  std::vector<const Word*> starts(weights.size());
  std::ranges::transform(rows.data(), rows.data() + weights.size(), starts.begin(),
                         [](const Words& row) { return row.data(); });
  Words sum(count);
  field.combine(sum, weights, starts);
  return sum;
}

} // namespace

bool CyclicProducts::suits(const PrimeField& field, std::size_t length) {
  return field.prime() < (1U << 30) && field.prime() % transform_size(length) == 1;
}

CyclicProducts::CyclicProducts(const PrimeField& field, std::size_t length) : field_(field) {
  if (suits(field, length)) {
    tables_.emplace_back(field, transform_size(length));
    return;
  }
  for (const Word prime : transform_primes) {
    tables_.emplace_back(PrimeField(prime), transform_size(length));
  }
}

CyclicProducts::Spectrum CyclicProducts::spectrum(std::span<const Word> coefficients) const {
  Words folded(size());
  std::ranges::copy(coefficients.first(std::min(size(), coefficients.size())), folded.begin());
  for (std::size_t k = size(); k < coefficients.size(); ++k) {
    folded[k % size()] = field_.add(folded[k % size()], coefficients[k]);
  }
  Spectrum result(tables_.size() - 1, folded);
  result.push_back(std::move(folded));
  for (std::size_t k = 0; k < tables_.size(); ++k) {
    simd::transform(tables_[k], result[k], scratch_of(size()));
  }
  return result;
}

Words CyclicProducts::product(const Spectrum& x, const Spectrum& y, std::size_t count) const {
  std::vector<Words> digits(tables_.size());
  for (std::size_t k = 0; k < tables_.size(); ++k) {
    digits[k].resize(size());
    simd::multiply_back(tables_[k], x[k], y[k], digits[k], scratch_of(size()));
  }
  if (tables_.size() == 1) {
    return {digits[0].data(), digits[0].data() + count};
  }
  // Garner's digits: the integer is d_0 + d_1·p_0 + d_2·p_0·p_1.
  const auto radices = [](const PrimeField& field) {
    const Word first = field.reduce(transform_primes[0]);
    return Words{1, first, field.multiply(first, field.reduce(transform_primes[1]))};
  };
  for (std::size_t k = 1; k < tables_.size(); ++k) {
    const PrimeField& field = tables_[k].field;
    Words weights = radices(field);
    weights.resize(k + 1);
    const Word scale = field.inverse(weights[k]);
    for (Word& weight : weights) {
      weight = field.negate(field.multiply(weight, scale));
    }
    weights[k] = scale;
    digits[k] = combined(field, weights, digits, count);
  }
  // Sums of products expect words below the prime, but three are few enough for any.
  return combined(field_, radices(field_), digits, count);
}

} // namespace pushforward
