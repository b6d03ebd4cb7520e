// A reduction modulo p costs far more than a product, so products are summed in 64 bits for as long
// as they cannot overflow, and reduced once.
//
// Highway compiles this file once for each instruction set and picks one at run time.
#include "modular/simd.hpp"

#include <algorithm>
#include <optional>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modular/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pushforward::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

struct Term {
  Word weight;
  const Word* row;
};

template <class Terms>
HWY_INLINE void combine_words(const Modulus& modulus, std::span<Word> out, std::size_t count,
                              const Terms& terms) {
  for (std::size_t column = 0; column < out.size(); ++column) {
    std::uint64_t sum = 0;
    for (std::size_t k = 0; k < count;) {
      for (const std::size_t end = std::min(count, k + modulus.run); k < end; ++k) {
        const Term term = terms(k);
        sum += std::uint64_t{term.weight} * term.row[column];
      }
      sum = modulus.field.reduce(sum);
    }
    out[column] = static_cast<Word>(sum);
  }
}

#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE || HWY_TARGET == HWY_SVE_256 ||                  \
    HWY_TARGET == HWY_SVE2_128
// These targets have no vectors that could be members of a struct.

template <class Terms>
HWY_INLINE void combine(const Modulus& modulus, std::span<Word> out, std::size_t count,
                        const Terms& terms) {
  combine_words(modulus, out, count, terms);
}

#else

/// One sum in each 32-bit lane. Even and odd lanes are multiplied apart, into 64 bits each.
template <class Narrow> class Sums {
public:
  using Wide = hn::Repartition<std::uint64_t, Narrow>;
  using Vector = hn::Vec<Narrow>;
  using WideVector = hn::Vec<Wide>;

  HWY_INLINE Sums() : even_(hn::Zero(Wide())), odd_(even_), even_carry_(even_), odd_carry_(even_) {}

  /// Adds x·y, where `y_odd` holds the odd lanes of y in its even ones.
  HWY_INLINE void add(Vector x, Vector y, Vector y_odd) {
    even_ = hn::Add(even_, hn::MulEven(x, y));
    odd_ = hn::Add(odd_, hn::MulEven(odd_lanes(x), y_odd));
  }

  /// Makes room for another run of products.
  HWY_INLINE void carry() {
    const WideVector mask = hn::Set(Wide(), UINT32_MAX);
    even_carry_ = hn::Add(even_carry_, hn::ShiftRight<32>(even_));
    odd_carry_ = hn::Add(odd_carry_, hn::ShiftRight<32>(odd_));
    even_ = hn::And(even_, mask);
    odd_ = hn::And(odd_, mask);
  }

  /// After `carry`.
  HWY_INLINE Vector reduced(const Modulus& modulus) const {
    const Vector even = reduce(modulus, even_, even_carry_);
    const Vector odd = reduce(modulus, odd_, odd_carry_);
    return hn::Or(even, narrow(hn::ShiftLeft<32>(hn::BitCast(Wide(), odd))));
  }

  static HWY_INLINE Vector odd_lanes(Vector x) {
    return narrow(hn::ShiftRight<32>(hn::BitCast(Wide(), x)));
  }

private:
  static HWY_INLINE Vector narrow(WideVector x) { return hn::BitCast(Narrow(), x); }

  static HWY_INLINE Vector reduce(const Modulus& modulus, WideVector rest, WideVector carry) {
    const Vector prime = hn::Set(Narrow(), modulus.field.prime());
    const Vector low = times_radix(modulus, 0, narrow(rest));
    const Vector middle = times_radix(modulus, 1, narrow(carry));
    const Vector high = times_radix(modulus, 2, odd_lanes(narrow(carry)));
    return below(hn::Add(below(hn::Add(low, middle), prime), high), prime);
  }

  /// Shoup's product of the even lanes with 2^(32·place) modulo p.
  static HWY_INLINE Vector times_radix(const Modulus& modulus, std::size_t place, Vector x) {
    const Vector prime = hn::Set(Narrow(), modulus.field.prime());
    const Vector estimate = hn::Set(Narrow(), modulus.radix_quotient[place]);
    const Vector quotient = odd_lanes(narrow(hn::MulEven(x, estimate)));
    const WideVector product = hn::MulEven(x, hn::Set(Narrow(), modulus.radix[place]));
    return below(narrow(hn::Sub(product, hn::MulEven(quotient, prime))), prime);
  }

  static HWY_INLINE Vector below(Vector x, Vector prime) { return hn::Min(x, hn::Sub(x, prime)); }

  WideVector even_;
  WideVector odd_;
  WideVector even_carry_;
  WideVector odd_carry_;
};

/// The columns from `start` on that fill `Count` vectors.
template <std::size_t Count, class Narrow, class Terms>
HWY_INLINE void combine_block(Narrow tag, const Modulus& modulus, Word* out, std::size_t start,
                              std::size_t count, const Terms& terms) {
  const std::size_t lanes = hn::Lanes(tag);
  Sums<Narrow> sums[Count]; // The constructor of a std::array could not use the instruction set.
  for (std::size_t k = 0; k < count;) {
    for (const std::size_t end = std::min(count, k + modulus.run); k < end; ++k) {
      const Term term = terms(k);
      const auto weight = hn::Set(tag, term.weight);
      for (std::size_t i = 0; i < Count; ++i) {
        sums[i].add(hn::LoadU(tag, term.row + start + i * lanes), weight, weight);
      }
    }
    for (std::size_t i = 0; i < Count; ++i) {
      sums[i].carry();
    }
  }
  for (std::size_t i = 0; i < Count; ++i) {
    hn::StoreU(sums[i].reduced(modulus), tag, out + start + i * lanes);
  }
}

template <class Narrow, class Terms>
HWY_INLINE void combine_blocks(Narrow tag, const Modulus& modulus, std::span<Word> out,
                               std::size_t count, const Terms& terms) {
  const std::size_t lanes = hn::Lanes(tag);
  std::size_t start = 0;
  for (; start + 4 * lanes <= out.size(); start += 4 * lanes) {
    combine_block<4>(tag, modulus, out.data(), start, count, terms);
  }
  // A last block that is not full steps back and does some columns again.
  for (; start + lanes < out.size() && 2 * lanes <= out.size(); start += 2 * lanes) {
    combine_block<2>(tag, modulus, out.data(), std::min(start, out.size() - 2 * lanes), count,
                     terms);
  }
  for (; start < out.size(); start += lanes) {
    combine_block<1>(tag, modulus, out.data(), std::min(start, out.size() - lanes), count, terms);
  }
}

template <class Terms>
HWY_INLINE void combine(const Modulus& modulus, std::span<Word> out, std::size_t count,
                        const Terms& terms) {
  const hn::ScalableTag<Word> full;
  const hn::CappedTag<Word, 4> small;
  if (out.size() >= hn::Lanes(full)) {
    combine_blocks(full, modulus, out, count, terms);
  } else if (out.size() >= hn::Lanes(small)) {
    combine_blocks(small, modulus, out, count, terms);
  } else {
    combine_words(modulus, out, count, terms);
  }
}

/// Adds the products over a whole number of vectors to the totals.
template <std::size_t Count>
HWY_INLINE std::size_t add_dots(const Modulus& modulus, std::uint64_t* totals,
                                const Word* const* rows, const Word* const* vectors,
                                std::size_t length) {
  using Narrow = hn::ScalableTag<Word>;
  const Narrow tag;
  const typename Sums<Narrow>::Wide wide;
  const std::size_t lanes = hn::Lanes(tag);
  const std::size_t whole = length - length % lanes;
  const auto radix = hn::Set(tag, modulus.radix[1]);
  const auto low = hn::Set(wide, UINT32_MAX);
  decltype(hn::Zero(wide)) sums[Count * tile];
  for (auto& sum : sums) {
    sum = hn::Zero(wide);
  }
  for (std::size_t done = 0; done < whole;) {
    for (const std::size_t end = std::min(whole, done + modulus.short_run / 2 * lanes); done < end;
         done += lanes) {
#pragma GCC unroll 4
      for (std::size_t r = 0; r < tile; ++r) {
        const auto x = hn::LoadU(tag, rows[r] + done);
#pragma GCC unroll 4
        for (std::size_t v = 0; v < Count; ++v) {
          const auto y = hn::LoadU(tag, vectors[v] + done);
          const auto odd = hn::MulEven(Sums<Narrow>::odd_lanes(x), Sums<Narrow>::odd_lanes(y));
          sums[v * tile + r] = hn::Add(sums[v * tile + r], hn::Add(hn::MulEven(x, y), odd));
        }
      }
    }
#pragma GCC unroll 16
    for (auto& sum : sums) {
      sum =
          hn::Add(hn::And(sum, low), hn::MulEven(hn::BitCast(tag, hn::ShiftRight<32>(sum)), radix));
    }
  }
#pragma GCC unroll 16
  for (std::size_t k = 0; k < Count * tile; ++k) {
    const std::uint64_t high = hn::GetLane(hn::SumOfLanes(wide, hn::ShiftRight<32>(sums[k])));
    totals[k] = std::uint64_t{modulus.field.reduce(high)} * modulus.radix[1] +
                hn::GetLane(hn::SumOfLanes(wide, hn::And(sums[k], low)));
  }
  return whole;
}

#define PUSHFORWARD_HAS_SUMS
#endif

void dots_kernel(const Modulus& modulus, Word* out, const Word* const* rows,
                 std::span<const Word* const> vectors, std::size_t length) {
  std::array<std::uint64_t, tile * tile> totals{};
  std::size_t done = 0;
#ifdef PUSHFORWARD_HAS_SUMS
  done = vectors.size() == 1 ? add_dots<1>(modulus, totals.data(), rows, vectors.data(), length)
                             : add_dots<tile>(modulus, totals.data(), rows, vectors.data(), length);
#endif
  for (std::size_t k = 0; k < tile * vectors.size(); ++k) {
    Word tail = 0;
    combine_words(modulus, std::span(&tail, 1), length - done, [&](std::size_t i) {
      return Term{rows[k % tile][done + i], vectors[k / tile] + done + i};
    });
    out[k] = modulus.field.reduce(totals[k] + tail);
  }
}

Word dot_kernel(const Modulus& modulus, std::span<const Word> x, const Word* y) {
  std::size_t done = 0;
  std::uint64_t total = 0;
#ifdef PUSHFORWARD_HAS_SUMS
#undef PUSHFORWARD_HAS_SUMS
  using Narrow = hn::ScalableTag<Word>;
  const Narrow tag;
  const std::size_t lanes = hn::Lanes(tag);
  if (const std::size_t whole = x.size() - x.size() % lanes; whole > 0) {
    Sums<Narrow> sums;
    while (done < whole) {
      for (const std::size_t end = std::min(whole, done + modulus.run * lanes); done < end;
           done += lanes) {
        const auto factor = hn::LoadU(tag, y + done);
        sums.add(hn::LoadU(tag, x.data() + done), factor, Sums<Narrow>::odd_lanes(factor));
      }
      sums.carry();
    }
    std::array<Word, hn::MaxLanes(Narrow())> parts{};
    hn::StoreU(sums.reduced(modulus), tag, parts.data());
    for (const Word part : parts) {
      total += part;
    }
  }
#endif
  Word tail = 0;
  combine_words(modulus, std::span(&tail, 1), x.size() - done, [&](std::size_t k) {
    return Term{x[done + k], y + done + k};
  });
  return modulus.field.reduce(total + tail);
}

void rows_kernel(const Modulus& modulus, std::span<Word> out, std::span<const Word> weights,
                 const Word* const* rows) {
  combine(modulus, out, weights.size(), [&](std::size_t k) { return Term{weights[k], rows[k]}; });
}

void strided_kernel(const Modulus& modulus, std::span<Word> out, std::span<const Word> weights,
                    const Word* first, std::ptrdiff_t stride) {
  combine(modulus, out, weights.size(), [&](std::size_t k) {
    return Term{weights[k], first + static_cast<std::ptrdiff_t>(k) * stride};
  });
}

void entries_kernel(const Modulus& modulus, std::span<Word> out, std::span<const Entry> entries,
                    const Word* pool, const Word* rows) {
  combine(modulus, out, entries.size(), [&](std::size_t k) {
    return Term{pool[entries[k].weight], rows + entries[k].row * out.size()};
  });
}

} // namespace pushforward::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pushforward::simd {

HWY_EXPORT(dot_kernel);
HWY_EXPORT(dots_kernel);
HWY_EXPORT(rows_kernel);
HWY_EXPORT(strided_kernel);
HWY_EXPORT(entries_kernel);

Modulus::Modulus(const PrimeField& prime_field) : field(prime_field) {
  const std::uint64_t largest = field.prime() - 1;
  run = std::min<std::uint64_t>((UINT64_MAX - UINT32_MAX) / (largest * largest), 1U << 20);
  short_run = std::min<std::uint64_t>(
      (UINT64_MAX - std::uint64_t{UINT32_MAX} * field.prime()) / (largest * largest), run);
  Word power = 1;
  for (std::size_t place = 0; place < radix.size(); ++place) {
    const std::uint64_t shifted = std::uint64_t{power} << 32;
    radix[place] = power;
    radix_quotient[place] = static_cast<Word>(shifted / field.prime());
    power = field.reduce(shifted);
  }
}

const Modulus& Modulus::of(const PrimeField& field) {
  thread_local std::optional<Modulus> last;
  if (!last || last->field.prime() != field.prime()) {
    last.emplace(field);
  }
  return *last;
}

Word dot(const Modulus& modulus, std::span<const Word> x, const Word* y) {
  return HWY_DYNAMIC_DISPATCH(dot_kernel)(modulus, x, y);
}

void dots(const Modulus& modulus, Word* out, const Word* const* rows,
          std::span<const Word* const> vectors, std::size_t length) {
  HWY_DYNAMIC_DISPATCH(dots_kernel)(modulus, out, rows, vectors, length);
}

void combine_rows(const Modulus& modulus, std::span<Word> out, std::span<const Word> weights,
                  const Word* const* rows) {
  HWY_DYNAMIC_DISPATCH(rows_kernel)(modulus, out, weights, rows);
}

void combine_strided(const Modulus& modulus, std::span<Word> out, std::span<const Word> weights,
                     const Word* first, std::ptrdiff_t stride) {
  HWY_DYNAMIC_DISPATCH(strided_kernel)(modulus, out, weights, first, stride);
}

void combine_entries(const Modulus& modulus, std::span<Word> out, std::span<const Entry> entries,
                     const Word* pool, const Word* rows) {
  HWY_DYNAMIC_DISPATCH(entries_kernel)(modulus, out, entries, pool, rows);
}

} // namespace pushforward::simd
#endif
