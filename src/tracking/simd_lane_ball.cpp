// The one operation on balls in lanes that all others come down to: a sum of products. The products
// of digits are added up exactly in columns, and carried once.
//
// Highway compiles this file once for each instruction set and picks one at run time.
#include "tracking/lane_ball.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tracking/simd_lane_ball.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pushforward::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lane_count>;
using Vector = hn::Vec<Tag>;

/// A lane is shifted by at most so many digits more than the others, where its first ones cancel.
constexpr long most_shift = 8;
/// So many first columns only take carries.
constexpr long for_carries = 2;
constexpr long width = lane_count;

// None of these arrays is set to 0 beforehand, which would cost more than a short product.
struct alignas(64) PerLane : std::array<double, lane_count> {};
struct alignas(64) Digits
    : std::array<double, 2 * (LaneBall::most_digits + most_shift + 3) * lane_count> {};

struct Range {
  long least;
  long most;
};

/// The column c counts B^(top − 1 − c). As in a ball, the parts alternate.
struct Columns {
  double* at(long column, std::size_t lane) { return &values[column * parts * width + lane]; }

  Digits values;
  PerLane top;
  /// For each product and lane, the column of its first digits.
  std::array<PerLane, 2> firsts;
  /// For each lane, the count of first columns that it drops since they are 0.
  PerLane zeros;
  std::array<Range, 2> range_of_firsts;
  Range range_of_zeros;
  long parts;
  long count;
};

HWY_INLINE Vector load(const PerLane& x, std::size_t lane) { return hn::Load(Tag(), &x[lane]); }
HWY_INLINE Vector load(const Lanes& x, std::size_t lane) {
  return hn::Load(Tag(), &x.values[lane]);
}
HWY_INLINE void store(Vector x, double* to) { hn::Store(x, Tag(), to); }
HWY_INLINE Vector all(long x) { return hn::Set(Tag(), static_cast<double>(x)); }

HWY_INLINE Range range_of(const PerLane& x) {
  const Tag d;
  Vector least = load(x, 0);
  Vector most = least;
  for (std::size_t lane = hn::Lanes(d); lane < lane_count; lane += hn::Lanes(d)) {
    least = hn::Min(least, load(x, lane));
    most = hn::Max(most, load(x, lane));
  }
  return {static_cast<long>(hn::GetLane(hn::MinOfLanes(d, least))),
          static_cast<long>(hn::GetLane(hn::MaxOfLanes(d, most)))};
}

/// As power_of_base. A sum with 2^52 has the integer in its lowest bits.
HWY_INLINE Vector power(Vector exponent) {
  const Tag d;
  const Vector field =
      hn::MulAdd(hn::Max(exponent, all(least_power_of_base)), all(LaneBall::digit_bits), all(1023));
  const Vector sum = hn::Add(hn::Min(field, all(2047)), hn::Set(d, 0x1p52));
  return hn::BitCast(d, hn::ShiftLeft<52>(hn::BitCast(hn::RebindToUnsigned<Tag>(), sum)));
}

/// Copies so many vectors, in the lanes of the mask. The other lanes stay.
HWY_INLINE void blend(double* to, const double* from, long count, hn::Mask<Tag> mask) {
  const Tag d;
  for (long k = 0; k < count * width && !hn::AllFalse(d, mask); k += width) {
    store(hn::IfThenElse(mask, hn::Load(d, from + k), hn::Load(d, to + k)), to + k);
  }
}

HWY_INLINE void clear(double* to, long count) {
  for (long k = 0; k < count * width; k += width) {
    store(hn::Zero(Tag()), to + k);
  }
}

/// One product on its way into the columns, for the lanes of one vector.
struct Factors {
  const LaneProduct& product;
  std::size_t lane;
  /// The digits of the right factor, which may be a shifted copy.
  const double* right;
  long right_length;
};

/// Adds sign·x·y from the column `first` on. So many rows, each a digit of x, stay in registers
/// while the digits of y pass by. The three counts are the parts of x, of y and of what is added.
template <long Rows, long Left, long Right, long Parts>
HWY_INLINE void add_rows(Columns& columns, long first, const Factors& factors, Vector sign) {
  const Tag d;
  const LaneBall& left = *factors.product.left;
  const Vector of_imaginary = factors.product.conjugates_left ? hn::Neg(sign) : sign;
  const long stride = columns.parts * width;
  for (long i = 0; i < std::min(left.length, columns.count - first); i += Rows) {
    // std::array would drop the alignment of a vector.
    Vector x_re[Rows];
    Vector x_im[Rows];
    Vector y_re[Rows];
    Vector y_im[Rows];
#pragma GCC unroll 4
    for (long r = 0; r < Rows; ++r) {
      x_re[r] = hn::Mul(sign, load(left.digits[(i + r) * Left], factors.lane));
      x_im[r] = hn::Mul(of_imaginary, load(left.digits[(i + r + 1) * Left - 1], factors.lane));
      y_re[r] = y_im[r] = hn::Zero(d);
    }
    double* column = columns.at(first + i, factors.lane);
    const double* y = factors.right;
    for (long room = std::min(factors.right_length + Rows - 1, columns.count - first - i); room > 0;
         --room, column += stride, y += Right * width) {
      y_re[0] = hn::Load(d, y);
      y_im[0] = hn::Load(d, y + (Right - 1) * width);
      Vector re = hn::Load(d, column);
      Vector im = hn::Load(d, column + (Parts - 1) * width);
#pragma GCC unroll 4
      for (long r = Rows - 1; r >= 0; --r) {
        re = hn::MulAdd(x_re[r], y_re[r], re);
        re = Left + Right == 4 ? hn::NegMulAdd(x_im[r], y_im[r], re) : re;
        im = Right == 2 ? hn::MulAdd(x_re[r], y_im[r], im) : im;
        im = Left == 2 ? hn::MulAdd(x_im[r], y_re[r], im) : im;
        y_re[r] = y_re[std::max(r - 1, 0L)];
        y_im[r] = y_im[std::max(r - 1, 0L)];
      }
      if constexpr (Parts == 2) {
        store(im, column + width);
      }
      store(re, column);
    }
  }
}

/// A complex product takes more rows where the registers are wide, since those are also more.
HWY_INLINE void add_product(Columns& columns, long first, const Factors& factors, Vector sign) {
  constexpr long rows = HWY_MAX_BYTES >= 64 ? 4 : 2;
  const LaneBall& left = *factors.product.left;
  const bool is_right_real = factors.product.right->parts == 1;
  if (left.parts == 1 && left.length == 1) {
    is_right_real ? add_rows<1, 1, 1, 1>(columns, first, factors, sign)
                  : add_rows<1, 1, 2, 2>(columns, first, factors, sign);
  } else if (left.parts == 1) {
    is_right_real ? add_rows<4, 1, 1, 1>(columns, first, factors, sign)
                  : add_rows<4, 1, 2, 2>(columns, first, factors, sign);
  } else if (is_right_real) {
    add_rows<4, 2, 1, 2>(columns, first, factors, sign);
  } else {
    columns.parts == 1 ? add_rows<rows, 2, 2, 1>(columns, first, factors, sign)
                       : add_rows<rows, 2, 2, 2>(columns, first, factors, sign);
  }
}

/// Where the lanes start in different columns, the right factor is shifted to make up for that. A
/// left factor of one digit is simply added once for each start.
HWY_INLINE void add_placed(Columns& columns, const LaneProduct& product, std::size_t number,
                           std::size_t lane) {
  const Tag d;
  const Range range = columns.range_of_firsts[number];
  const long most = std::min(range.most, columns.count - 1);
  if (product.left->length == 0 || product.right->length == 0 || range.least > most) {
    return;
  }
  const Vector firsts = load(columns.firsts[number], lane);
  const LaneBall& right = *product.right;
  Factors factors{product, lane, &right.digits[0].values[lane], right.length};
  Digits shifted;
  const bool is_shifted = range.least < range.most && product.left->length > 1;
  if (is_shifted) {
    const long longer = std::min(right.length + most - range.least, columns.count - range.least);
    // Lanes seldom differ by more than one column, and those two kinds take one pass.
    const long stride = right.parts * width;
    const long filled = std::min(right.length + 1, longer) * stride;
    const auto is_least = hn::Eq(firsts, all(range.least));
    const auto is_next = hn::Eq(firsts, all(range.least + 1));
    for (long k = 0; k < filled; k += width) {
      const Vector own = hn::IfThenElseZero(is_least, hn::Load(d, factors.right + k));
      store(k < stride ? own
                       : hn::IfThenElse(is_next, hn::Load(d, factors.right + k - stride), own),
            &shifted[k + lane]);
    }
    clear(&shifted[filled + lane], ((longer + LaneBall::padding) * stride - filled) / width);
    for (long first = range.least + 2; first <= most; ++first) {
      blend(&shifted[(first - range.least) * stride + lane], factors.right,
            std::min(right.length, columns.count - first) * right.parts,
            hn::Eq(firsts, all(first)));
    }
    factors.right = &shifted[lane];
    factors.right_length = longer;
  }
  for (long first = range.least; first <= (is_shifted ? range.least : most); ++first) {
    if (const auto mask = hn::Eq(is_shifted ? all(first) : firsts, all(first));
        !hn::AllFalse(d, mask)) {
      add_product(columns, first, factors, hn::IfThenElseZero(mask, hn::Set(d, product.sign)));
    }
  }
}

/// Each column passes its excess on twice, and none waits for a chain of carries. A column is below
/// 2^53, so its first carry is at most 2^30, and its second at most 129.
HWY_INLINE void carry(Columns& columns, long part, std::size_t lane) {
  const Tag d;
  const Vector base = hn::Set(d, LaneBall::base);
  const Vector inverse = hn::Set(d, 1 / LaneBall::base);
  const long stride = columns.parts * width;
  Vector first_carry = hn::Zero(d);
  Vector second_carry = first_carry;
  double* values = columns.at(0, lane) + part * width;
  for (long k = (columns.count - 1) * stride; k >= 0; k -= stride) {
    const Vector column = hn::Load(d, values + k);
    const Vector first = hn::Round(hn::Mul(column, inverse));
    const Vector rest = hn::Add(hn::NegMulAdd(first, base, column), first_carry);
    const Vector second = hn::Round(hn::Mul(rest, inverse));
    store(hn::Add(hn::NegMulAdd(second, base, rest), second_carry), values + k);
    first_carry = first;
    second_carry = second;
  }
}

HWY_INLINE void count_zeros(Columns& columns) {
  const Tag d;
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    Vector count = hn::Zero(d);
    Vector seen = count;
    // Four columns are mostly enough, and are taken without a test whose outcome would be a
    // surprise.
    for (long c = 0; c < columns.count && (c < 4 || !hn::AllFalse(d, hn::Eq(seen, hn::Zero(d))));
         ++c) {
      const double* column = columns.at(c, lane);
      seen = hn::Add(seen, hn::Add(hn::Abs(hn::Load(d, column)),
                                   hn::Abs(hn::Load(d, column + (columns.parts - 1) * width))));
      count = hn::Add(count, hn::IfThenElseZero(hn::Eq(seen, hn::Zero(d)), all(1)));
    }
    store(count, &columns.zeros[lane]);
  }
  Range& range = columns.range_of_zeros = range_of(columns.zeros);
  if (range.most > range.least + most_shift) {
    range.most = range.least + most_shift;
    for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
      store(hn::Min(load(columns.zeros, lane), all(range.most)), &columns.zeros[lane]);
    }
  }
}

/// The centre of x times the radius of y, where B^(x.top + y.top) is B^scale units.
HWY_INLINE Vector crossed(const LaneBall& x, const LaneBall& y, Vector scale, std::size_t lane) {
  const Tag d;
  if (y.is_exact) {
    return hn::Zero(d);
  }
  const Vector size = hn::Add(load(x.size, lane), hn::Set(d, 2 * power_of_base(-LaneBall::window)));
  return hn::Mul(hn::Mul(size, load(y.radius, lane)), power(hn::Sub(scale, all(y.length))));
}

/// In units of the last of so many digits after the zeros. A column that was left out has at most
/// one product of about B²/4 for each of the `cut_rows`, and the columns after the last digit are
/// together below one unit. The last factor and summand make up for the errors of `size`, and for
/// all rounding here.
HWY_INLINE Lanes radius_of(const Columns& columns, std::span<const LaneProduct> products,
                           long length, long cut_rows) {
  const Tag d;
  Lanes radius;
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    const Vector end = hn::Add(load(columns.zeros, lane), all(length + 1));
    Vector sum = hn::MulAdd(hn::Set(d, 0.26 * static_cast<double>(cut_rows)),
                            power(hn::Sub(end, all(columns.count))),
                            hn::IfThenElseZero(hn::Le(end, all(columns.count)), all(1)));
    for (std::size_t k = 0; k < products.size(); ++k) {
      const LaneBall& x = *products[k].left;
      const LaneBall& y = *products[k].right;
      const Vector scale = hn::Sub(end, load(columns.firsts[k], lane));
      sum = hn::Add(sum, hn::Add(crossed(x, y, scale, lane), crossed(y, x, scale, lane)));
      if (!x.is_exact && !y.is_exact) {
        const Vector of_radii = hn::Mul(all(2), power(hn::Sub(scale, all(x.length + y.length))));
        sum = hn::MulAdd(hn::Mul(load(x.radius, lane), of_radii), load(y.radius, lane), sum);
      }
    }
    store(hn::MulAdd(sum, hn::Set(d, 1 + 0x1p-40), hn::Set(d, 0x1p-60)), &radius.values[lane]);
  }
  return radius;
}

/// The count of last digits that are noise in all lanes. The radius changes to the unit without
/// them, which keeps it in the range of doubles.
HWY_INLINE long drop_noise(Lanes& radius) {
  const Tag d;
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    if (!hn::AllFalse(d, hn::Le(load(radius, lane), hn::Set(d, power_of_base(2))))) {
      return 0;
    }
  }
  double least = HUGE_VAL;
  for (const double own : radius.values) {
    least = own < least ? own : least;
  }
  const long count = least < HUGE_VAL ? std::ilogb(least) / LaneBall::digit_bits - 1 : 0;
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    store(hn::MulAdd(load(radius, lane), hn::Set(d, power_of_base(-count) * (1 + 0x1p-40)), all(1)),
          &radius.values[lane]);
  }
  return count;
}

HWY_INLINE void set_leading(LaneBall& target, std::size_t lane) {
  const Tag d;
  Vector re = hn::Zero(d);
  Vector im = re;
  // The digits and their padding fill the window, unless there is no digit.
  for (long k = target.length > 0 ? LaneBall::window - 1 : -1; k >= 0; --k) {
    const Vector scale = hn::Set(d, 1 / LaneBall::base);
    re = hn::Mul(hn::Add(re, load(target.digits[k * target.parts], lane)), scale);
    im = hn::Mul(hn::Add(im, load(target.digits[(k + 1) * target.parts - 1], lane)), scale);
  }
  store(re, &target.leading.values[lane]);
  store(target.parts == 1 ? hn::Abs(re) : hn::Add(hn::Abs(re), hn::Abs(im)),
        &target.size.values[lane]);
}

/// With a length below 0 no digit is left, and only the unit of the radius counts. An exponent that
/// doubles might not hold exactly makes the lane infinite.
HWY_INLINE void set_centre(LaneBall& target, Columns& columns, long length) {
  const Tag d;
  const Range range = columns.range_of_zeros;
  const long parts = target.parts = columns.parts;
  target.length = std::max(length, 0L);
  if (std::ssize(target.digits) < (target.length + LaneBall::padding) * parts) {
    target.digits.resize((target.length + LaneBall::padding) * parts);
  }
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    double* digits = &target.digits[0].values[lane];
    const Vector zeros = load(columns.zeros, lane);
    clear(columns.at(columns.count, lane), (range.most + length - columns.count) * parts);
    // Lanes seldom differ by more than one zero, and those two kinds take one pass.
    const auto is_least = hn::Eq(zeros, all(range.least));
    const double* least = columns.at(range.least, lane);
    const double* next = columns.at(std::min(range.least + 1, range.most), lane);
    for (long k = 0; k < length * parts * width; k += width) {
      store(hn::IfThenElse(is_least, hn::Load(d, least + k), hn::Load(d, next + k)), digits + k);
    }
    for (long first = range.least + 2; first <= range.most; ++first) {
      blend(digits, columns.at(first, lane), length * parts, hn::Eq(zeros, all(first)));
    }
    clear(digits + target.length * parts * width, LaneBall::padding);
    clear(digits + ((target.length + LaneBall::padding) * parts - LaneBall::padding) * width,
          LaneBall::padding);
    set_leading(target, lane);
    const Vector top = hn::Sub(hn::Sub(load(columns.top, lane), zeros), all(std::min(length, 0L)));
    const auto is_wild = hn::Gt(hn::Abs(top), hn::Set(d, 0x1p40));
    store(hn::IfThenZeroElse(is_wild, top), &target.top.values[lane]);
    if (!hn::AllFalse(d, is_wild)) {
      store(hn::IfThenElse(is_wild, hn::Set(d, HUGE_VAL), load(target.radius, lane)),
            &target.radius.values[lane]);
      target.is_exact = false;
    }
  }
}

/// In each lane the larger product starts right after the columns for carries.
HWY_INLINE void place_products(Columns& columns, std::span<const LaneProduct> products) {
  const Tag d;
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    const Vector first =
        hn::Add(load(products.front().left->top, lane), load(products.front().right->top, lane));
    const Vector last =
        hn::Add(load(products.back().left->top, lane), load(products.back().right->top, lane));
    const Vector start = hn::Add(hn::Max(first, last), all(for_carries));
    store(hn::Sub(start, all(1)), &columns.top[lane]);
    store(hn::Sub(start, first), &columns.firsts[0][lane]);
    store(hn::Sub(start, last), &columns.firsts[1][lane]);
  }
  columns.parts = 1;
  for (std::size_t k = 0; k < products.size(); ++k) {
    const auto& [x, y, sign, conjugates] = products[k];
    columns.range_of_firsts[k] =
        products.size() == 1 ? Range{for_carries, for_carries} : range_of(columns.firsts[k]);
    columns.parts =
        conjugates && x == y ? columns.parts : std::max({columns.parts, x->parts, y->parts});
  }
}

/// There is a product, and no factor is the exact 0.
void dot_of_lanes(LaneBall& target, std::span<const LaneProduct> products, long most_length) {
  const Tag d;
  Columns columns;
  place_products(columns, products);
  long whole = 0;
  long useful = most_length + for_carries + 1;
  long rows = 0;
  bool is_exact = true;
  for (std::size_t k = 0; k < products.size(); ++k) {
    const LaneBall& x = *products[k].left;
    const LaneBall& y = *products[k].right;
    const long last = columns.range_of_firsts[k].most;
    whole = std::max(whole, last + x.length + y.length - 1);
    // Below the last digit of a factor that is not exact, there is only noise.
    useful = x.is_exact ? useful : std::min(useful, last + x.length + 1);
    useful = y.is_exact ? useful : std::min(useful, last + y.length + 1);
    rows += std::min(x.length, y.length) * std::min(x.parts, y.parts);
    is_exact = is_exact && x.is_exact && y.is_exact;
  }
  columns.count = std::min(whole, useful);
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    clear(columns.at(0, lane), columns.count * columns.parts);
    for (std::size_t k = 0; k < products.size(); ++k) {
      add_placed(columns, products[k], k, lane);
    }
    for (long part = 0; part < columns.parts; ++part) {
      carry(columns, part, lane);
    }
  }
  count_zeros(columns);
  long length = std::min(most_length, columns.count - columns.range_of_zeros.least);
  if (is_exact && columns.range_of_zeros.least + length == whole) {
    target.drop_radius();
  } else {
    target.radius = radius_of(columns, products, length, columns.count < whole ? rows : 0);
    target.is_exact = false;
    length -= drop_noise(target.radius);
  }
  set_centre(target, columns, length);
}

} // namespace pushforward::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pushforward {

HWY_EXPORT(dot_of_lanes);

/// The shorter factor goes to the left, where it makes the rows.
void set_dot(LaneBall& target, std::initializer_list<LaneProduct> products, long length) {
  std::array<LaneProduct, 2> nonzero{};
  std::size_t count = 0;
  for (const LaneProduct& product : products) {
    const auto& [x, y, sign, conjugates] = product;
    if (!x->is_zero() && !y->is_zero()) {
      nonzero.at(count++) =
          x->length <= y->length || conjugates ? product : LaneProduct{y, x, sign};
    }
  }
  if (count > 0) {
    HWY_DYNAMIC_DISPATCH(dot_of_lanes)
    (target, std::span(nonzero).first(count), std::min(length, LaneBall::most_digits));
  } else {
    target.drop_radius();
    target.leading = target.size = Lanes();
    target.length = 0;
    target.parts = 1;
  }
}

} // namespace pushforward
#endif
