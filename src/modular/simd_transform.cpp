// Pease's constant geometry: every stage pairs the two halves and interleaves the results, so no
// stage needs shuffles of its own. The butterflies keep words below 4p (Harvey, "Faster arithmetic
// for number-theoretic transforms", 2014). Highway compiles this file once for each instruction set
// and picks one at run time.
#include "modular/simd_transform.hpp"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modular/simd_transform.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pushforward::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<Word, TransformTables::most_lanes>;
using Lanes = hn::Vec<Tag>;

/// The upper halves of the products.
HWY_INLINE Lanes high_product(Lanes x, Lanes y) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(Tag(), static_cast<Word>(hn::GetLane(hn::MulEven(x, y)) >> 32));
#else
  const hn::Repartition<std::uint64_t, Tag> wide;
  const Lanes x_odd = hn::BitCast(Tag(), hn::ShiftRight<32>(hn::BitCast(wide, x)));
  const Lanes y_odd = hn::BitCast(Tag(), hn::ShiftRight<32>(hn::BitCast(wide, y)));
  return hn::OddEven(hn::BitCast(Tag(), hn::MulEven(x_odd, y_odd)),
                     hn::BitCast(Tag(), hn::ShiftRight<32>(hn::MulEven(x, y))));
#endif
}

HWY_INLINE Lanes below(Lanes x, Lanes bound) { return hn::Min(x, hn::Sub(x, bound)); }

/// Shoup's product, which is below 2p.
HWY_INLINE Lanes times(Lanes x, Lanes value, Lanes quotient, Lanes prime) {
  return hn::Sub(hn::Mul(x, value), hn::Mul(high_product(x, quotient), prime));
}

/// Where the roots of a stage start, and the mask for their period.
HWY_INLINE std::pair<std::size_t, std::size_t> roots_of_stage(std::size_t period) {
  constexpr std::size_t most = TransformTables::most_lanes;
  return {std::countr_zero(std::min(period, most)) * most, std::max(period, most) - 1};
}

void transform_kernel(const TransformTables& tables, Words& values, Words& scratch) {
  const Tag tag;
  const std::size_t half = tables.size / 2;
  const Lanes prime = hn::Set(tag, tables.field.prime());
  const Lanes twice = hn::Add(prime, prime);
  for (std::size_t period = 1; period <= half; period *= 2) {
    const auto [start, mask] = roots_of_stage(period);
    const Word* root = &tables.roots.values[start];
    const Word* quotient = &tables.roots.quotients[start];
    const Word* from = values.data();
    Word* to = scratch.data();
    for (std::size_t i = 0; i < half; i += hn::Lanes(tag)) {
      const Lanes x = below(hn::LoadU(tag, from + i), twice);
      const Lanes y = times(hn::LoadU(tag, from + half + i), hn::LoadU(tag, root + (i & mask)),
                            hn::LoadU(tag, quotient + (i & mask)), prime);
      hn::StoreInterleaved2(hn::Add(x, y), hn::Sub(hn::Add(x, twice), y), tag, to + 2 * i);
    }
    values.swap(scratch);
  }
}

void multiply_back_kernel(const TransformTables& tables, const Words& left, const Words& right,
                          Words& values, Words& scratch) {
  const Tag tag;
  const std::size_t half = tables.size / 2;
  const Lanes prime = hn::Set(tag, tables.field.prime());
  const Lanes twice = hn::Add(prime, prime);
  const Lanes inverse = hn::Set(tag, tables.inverse_of_prime);
  const Lanes scale = hn::Set(tag, tables.scale.values[0]);
  const Lanes scale_quotient = hn::Set(tag, tables.scale.quotients[0]);
  for (std::size_t i = 0; i < 2 * half; i += hn::Lanes(tag)) {
    const Lanes x = times(hn::LoadU(tag, &left[i]), scale, scale_quotient, prime);
    const Lanes y = below(hn::LoadU(tag, &right[i]), twice);
    const Lanes excess = high_product(hn::Mul(hn::Mul(x, y), inverse), prime);
    hn::StoreU(hn::Sub(hn::Add(high_product(x, y), prime), excess), tag, &values[i]);
  }
  for (std::size_t period = half; period >= 1; period /= 2) {
    const auto [start, mask] = roots_of_stage(period);
    const Word* root = &tables.inverse_roots.values[start];
    const Word* quotient = &tables.inverse_roots.quotients[start];
    const Word* from = values.data();
    Word* to = scratch.data();
    for (std::size_t i = 0; i < half; i += hn::Lanes(tag)) {
      Lanes x = prime;
      Lanes y = prime;
      hn::LoadInterleaved2(tag, from + 2 * i, x, y);
      hn::StoreU(below(hn::Add(x, y), twice), tag, to + i);
      hn::StoreU(times(hn::Sub(hn::Add(x, twice), y), hn::LoadU(tag, root + (i & mask)),
                       hn::LoadU(tag, quotient + (i & mask)), prime),
                 tag, to + half + i);
    }
    values.swap(scratch);
  }
  for (std::size_t i = 0; i < 2 * half; i += hn::Lanes(tag)) {
    hn::StoreU(below(hn::LoadU(tag, &values[i]), prime), tag, &values[i]);
  }
}

} // namespace pushforward::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pushforward::simd {

HWY_EXPORT(transform_kernel);
HWY_EXPORT(multiply_back_kernel);

namespace {

/// The k-th root is the product of the primitive 2^(j+2)-th ones, over the bits j of k.
Multipliers roots_from(const PrimeField& field, Word primitive, std::size_t size) {
  Words all{1};
  for (std::size_t order = 4; order <= size; order *= 2) {
    const Word step = field.power(primitive, size / order);
    for (std::size_t k = 0; k < order / 4; ++k) {
      all.push_back(field.multiply(all[k], step));
    }
  }
  Multipliers table;
  for (std::size_t period = 1; period < TransformTables::most_lanes; period *= 2) {
    for (std::size_t lane = 0; lane < TransformTables::most_lanes; ++lane) {
      table.add(field, all[lane % period]);
    }
  }
  for (const Word root : all) {
    table.add(field, root);
  }
  return table;
}

} // namespace

TransformTables::TransformTables(const PrimeField& prime_field, std::size_t length)
    : field(prime_field), size(length) {
  const Word prime = field.prime();
  while (prime * inverse_of_prime != 1) { // Newton's iteration doubles the bits that are right.
    inverse_of_prime *= 2 - prime * inverse_of_prime;
  }
  Word nonsquare = 2;
  while (field.power(nonsquare, prime / 2) == 1) {
    ++nonsquare;
  }
  const Word primitive = field.power(nonsquare, (prime - 1) / size);
  roots = roots_from(field, primitive, size);
  inverse_roots = roots_from(field, field.inverse(primitive), size);
  scale.add(field, field.divide(field.reduce(std::uint64_t{1} << 32), field.integer(size)));
}

void transform(const TransformTables& tables, Words& values, Words& scratch) {
  HWY_DYNAMIC_DISPATCH(transform_kernel)(tables, values, scratch);
}

void multiply_back(const TransformTables& tables, const Words& x, const Words& y, Words& product,
                   Words& scratch) {
  HWY_DYNAMIC_DISPATCH(multiply_back_kernel)(tables, x, y, product, scratch);
}

} // namespace pushforward::simd
#endif
