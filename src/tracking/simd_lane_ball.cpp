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

/// The column c counts B^(top − 1 − c). The first two only take carries.
struct Columns {
  static constexpr long for_carries = 2;

  double* at(long column, std::size_t lane) { return &values[column * lane_count + lane]; }
  long first_of(const LaneProduct& product) const {
    return top + 1 - product.left->top - product.right->top;
  }

  alignas(64) std::array<double, (LaneBall::most_digits + for_carries + 1) * lane_count> values;
  long top;
  long count;
};

HWY_INLINE Vector load(const Lanes& x, std::size_t lane) {
  return hn::Load(Tag(), &x.values[lane]);
}

/// Four digits of the left factor stay in registers while the right one passes by.
HWY_INLINE void add_product(Columns& columns, const LaneProduct& product, std::size_t lane) {
  const Tag d;
  const Lanes* x = product.left->digits.data();
  const Lanes* y = product.right->digits.data();
  const long first = columns.first_of(product);
  const long rows = std::min(product.left->length, columns.count - first);
  const Vector sign = hn::Set(d, product.sign);
  for (long i = 0; i < rows; i += 4) {
    const long room = columns.count - first - i;
    double* column = columns.at(first + i, lane);
    const Vector x0 = hn::Mul(sign, load(x[i], lane));
    if (i + 1 == rows) {
      for (long j = 0, end = std::min(product.right->length, room); j < end;
           ++j, column += lane_count) {
        hn::Store(hn::MulAdd(x0, load(y[j], lane), hn::Load(d, column)), d, column);
      }
      return;
    }
    const Vector x1 = hn::Mul(sign, load(x[i + 1], lane));
    const Vector x2 = hn::Mul(sign, load(x[i + 2], lane));
    const Vector x3 = hn::Mul(sign, load(x[i + 3], lane));
    Vector y1 = hn::Zero(d);
    Vector y2 = y1;
    Vector y3 = y1;
    for (long j = 0, end = std::min(product.right->length + LaneBall::padding, room); j < end;
         ++j, column += lane_count) {
      const Vector y0 = load(y[j], lane);
      const Vector half = hn::MulAdd(x2, y2, hn::MulAdd(x3, y3, hn::Load(d, column)));
      hn::Store(hn::MulAdd(x0, y0, hn::MulAdd(x1, y1, half)), d, column);
      y3 = y2;
      y2 = y1;
      y1 = y0;
    }
  }
}

/// Each column passes its excess on twice, and none waits for a chain of carries. A column is below
/// 2^53, so its first carry is at most 2^30, and its second at most 129.
HWY_INLINE void carry(Columns& columns, std::size_t lane) {
  const Tag d;
  const Vector base = hn::Set(d, LaneBall::base);
  const Vector inverse = hn::Set(d, 1 / LaneBall::base);
  Vector first_carry = hn::Zero(d);
  Vector second_carry = first_carry;
  for (long c = columns.count - 1; c >= 0; --c) {
    const Vector column = hn::Load(d, columns.at(c, lane));
    const Vector first = hn::Round(hn::Mul(column, inverse));
    const Vector rest = hn::Add(hn::NegMulAdd(first, base, column), first_carry);
    const Vector second = hn::Round(hn::Mul(rest, inverse));
    hn::Store(hn::Add(hn::NegMulAdd(second, base, rest), second_carry), d, columns.at(c, lane));
    first_carry = first;
    second_carry = second;
  }
}

HWY_INLINE bool is_empty(Columns& columns, long column) {
  const Tag d;
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    if (!hn::AllTrue(d, hn::Eq(hn::Load(d, columns.at(column, lane)), hn::Zero(d)))) {
      return false;
    }
  }
  return true;
}

/// The centre of x times the radius of y, in units of B^low.
HWY_INLINE Vector crossed(const LaneBall& x, const LaneBall& y, long low, std::size_t lane) {
  const Tag d;
  if (y.is_exact) {
    return hn::Zero(d);
  }
  const Vector size =
      hn::Add(hn::Abs(load(x.leading, lane)), hn::Set(d, power_of_base(-LaneBall::window)));
  return hn::Mul(hn::Mul(size, load(y.radius, lane)),
                 hn::Set(d, power_of_base(x.top + y.low() - low)));
}

/// The last factor and summand make up for the errors of `leading`, and for all rounding here.
HWY_INLINE void set_radius(Lanes& radius, std::span<const LaneProduct> products, long low,
                           double cut) {
  const Tag d;
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    Vector sum = hn::Set(d, cut);
    for (const auto& [x, y, sign] : products) {
      sum = hn::Add(sum, hn::Add(crossed(*x, *y, low, lane), crossed(*y, *x, low, lane)));
      if (!x->is_exact && !y->is_exact) {
        const Vector scale = hn::Set(d, power_of_base(x->low() + y->low() - low));
        sum = hn::MulAdd(hn::Mul(load(x->radius, lane), scale), load(y->radius, lane), sum);
      }
    }
    hn::Store(hn::MulAdd(sum, hn::Set(d, 1 + 0x1p-40), hn::Set(d, 0x1p-60)), d,
              &radius.values[lane]);
  }
}

/// The count of last digits that are noise in all lanes. The radius changes to the unit without
/// them, which keeps it in the range of doubles.
HWY_INLINE long drop_noise(Lanes& radius) {
  const Tag d;
  Vector smallest = load(radius, 0);
  for (std::size_t lane = hn::Lanes(d); lane < lane_count; lane += hn::Lanes(d)) {
    smallest = hn::Min(smallest, load(radius, lane));
  }
  const double least = hn::GetLane(hn::MinOfLanes(d, smallest));
  const bool has_noise = least > LaneBall::base * LaneBall::base && least < HUGE_VAL;
  if (!has_noise) {
    return 0;
  }
  const long count = std::ilogb(least) / LaneBall::digit_bits - 1;
  radius = radius * Lanes(power_of_base(-count) * (1 + 0x1p-40)) + Lanes(1.0);
  return count;
}

HWY_INLINE void set_centre(LaneBall& target, Columns& columns, long first, long length) {
  const Tag d;
  target.top = columns.top - first;
  target.length = length;
  if (std::ssize(target.digits) < length + LaneBall::padding) {
    target.digits.resize(length + LaneBall::padding);
  }
  Lanes* digits = target.digits.data();
  Vector smallest = hn::Set(d, 1);
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    Vector leading = hn::Zero(d);
    double weight = 1;
    for (long k = 0; k < length; ++k) {
      const Vector digit = hn::Load(d, columns.at(first + k, lane));
      hn::Store(digit, d, &digits[k].values[lane]);
      if (k < LaneBall::window) {
        weight *= 1 / LaneBall::base;
        leading = hn::MulAdd(digit, hn::Set(d, weight), leading);
      }
    }
    for (long k = 0; k < LaneBall::padding; ++k) {
      hn::Store(hn::Zero(d), d, &digits[length + k].values[lane]);
    }
    hn::Store(leading, d, &target.leading.values[lane]);
    smallest = hn::Min(smallest, hn::Abs(leading));
  }
  target.smallest = hn::GetLane(hn::MinOfLanes(d, smallest));
}

/// There is a product, no factor is the exact 0, and the left factors are the shorter ones.
void dot_of_lanes(LaneBall& target, std::span<const LaneProduct> products, long most_length) {
  const Tag d;
  Columns columns; // NOLINT(*-member-init): only the columns in use are cleared.
  columns.top = std::numeric_limits<long>::min();
  long lowest = std::numeric_limits<long>::max();
  // Far below the last digit of a factor that is not exact, there is only noise.
  long noise = std::numeric_limits<long>::min();
  long rows = 0;
  bool is_exact = true;
  for (const auto& [x, y, sign] : products) {
    columns.top = std::max(columns.top, x->top + y->top + 1);
    lowest = std::min(lowest, x->low() + y->low());
    noise = x->is_exact ? noise : std::max(noise, x->low() + y->top - LaneBall::window);
    noise = y->is_exact ? noise : std::max(noise, y->low() + x->top - LaneBall::window);
    rows += x->length;
    is_exact = is_exact && x->is_exact && y->is_exact;
  }
  columns.count =
      std::min(columns.top - std::max(lowest, noise), most_length + Columns::for_carries + 1);
  for (std::size_t lane = 0; lane < lane_count; lane += hn::Lanes(d)) {
    for (long c = 0; c < columns.count; ++c) {
      hn::Store(hn::Zero(d), d, columns.at(c, lane));
    }
    for (const LaneProduct& product : products) {
      add_product(columns, product, lane);
    }
    carry(columns, lane);
  }
  long first = 0;
  while (first < columns.count && is_empty(columns, first)) {
    ++first;
  }
  long length = std::min(most_length, columns.count - first);
  const long unused = columns.count - first - length;
  // A column that was left out has at most one product of about B²/4 for each row, and the digits
  // after the last are together below one unit.
  const bool is_cut = columns.count < columns.top - lowest;
  const double cut = (is_cut ? 0.26 * static_cast<double>(rows) * power_of_base(1 - unused) : 0) +
                     (unused > 0 ? 1 : 0);
  is_exact = is_exact && cut == 0;
  Lanes radius;
  if (!is_exact) {
    set_radius(radius, products, columns.top - first - length, cut);
    length -= drop_noise(radius);
    first += std::min(length, 0L); // Where no digit is left, only the unit of the radius counts.
    length = std::max(length, 0L);
  }
  target.radius = radius;
  target.is_exact = is_exact;
  set_centre(target, columns, first, length);
}

} // namespace pushforward::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pushforward {

HWY_EXPORT(dot_of_lanes);

void set_dot(LaneBall& target, std::initializer_list<LaneProduct> products, long length) {
  std::array<LaneProduct, 3> nonzero{};
  std::size_t count = 0;
  for (const auto& [x, y, sign] : products) {
    if (!x->is_zero() && !y->is_zero()) {
      nonzero.at(count++) =
          x->length <= y->length ? LaneProduct{x, y, sign} : LaneProduct{y, x, sign};
    }
  }
  if (count > 0) {
    HWY_DYNAMIC_DISPATCH(dot_of_lanes)
    (target, std::span(nonzero).first(count), std::min(length, LaneBall::most_digits));
  } else if (!target.is_zero()) {
    target.drop_radius();
    target.leading = Lanes();
    target.length = 0;
    target.smallest = 0;
  }
}

} // namespace pushforward
#endif
