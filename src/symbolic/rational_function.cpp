// Amplitudes have denominators of many small factors, whose product is far too large to expand. So
// a function is a list of factors, and lowest terms are kept by gcds between single factors: where
// two share a divisor, both are split. Nothing is factored into irreducibles. A sum takes out what
// its two terms share, and expands only the rest.
#include "symbolic/rational_function.hpp"

#include <algorithm>
#include <tuple>

#include "support/error.hpp"
#include "support/limits.hpp"

namespace pushforward {

namespace {

bool share_a_symbol(const Polynomial& x, const Polynomial& y) {
  for (std::size_t slot = 0; slot < x.ring().generator_slot(); ++slot) {
    if (x.degrees()[slot] > 0 && y.degrees()[slot] > 0) {
      return true;
    }
  }
  return false;
}

/// The gcd of two different bases, unless it is 1.
std::optional<Polynomial> common_factor(const Polynomial& x, const Polynomial& y) {
  if (x.size() == 1 || y.size() == 1 || (x.total_degree() == 1 && y.total_degree() == 1) ||
      !share_a_symbol(x, y)) {
    return std::nullopt;
  }
  if (x.total_degree() == 1 || y.total_degree() == 1) {
    const auto& [linear, other] = x.total_degree() == 1 ? std::tie(x, y) : std::tie(y, x);
    if (const std::optional<bool> divides = divisibility_by_linear(other, linear)) {
      return *divides ? std::optional(linear) : std::nullopt;
    }
  }
  const Polynomial divisor = gcd(x, y);
  return divisor.is_constant() ? std::nullopt : std::optional(divisor);
}

} // namespace

long checked_exponent(long exponent) {
  if (std::labs(exponent) > limits::exponent) {
    throw TooLarge("the exponent ", exponent, " is past the limit of ", limits::exponent);
  }
  return exponent;
}

RationalFunction::RationalFunction(const Polynomial& polynomial) : unit_(polynomial) {
  if (polynomial.is_constant()) {
    return;
  }
  unit_ = polynomial.leading_constant();
  const Exponents content = polynomial.monomial_content();
  for (std::size_t slot = 0; slot < content.size(); ++slot) {
    if (content[slot] > 0) {
      factors_.push_back({Polynomial::variable(ring(), slot), checked_exponent(content[slot])});
    }
  }
  const Polynomial rest = factors_.empty() ? polynomial : polynomial.divided_by_monomial(content);
  if (!rest.is_constant()) {
    factors_.push_back({rest * unit_.constant_inverse(), 1});
  }
}

RationalFunction RationalFunction::symbol(const Ring& ring, const Symbol& symbol) {
  const Ring home = ring.slot(symbol) ? ring : common_ring(ring, Ring(Constants(), {symbol}));
  return Polynomial::variable(home, home.slot(symbol).value());
}

void RationalFunction::absorb(const Polynomial& base, long exponent) {
  if (exponent == 0 || base.is_constant()) {
    return;
  }
  const auto same =
      std::ranges::find_if(factors_, [&](const Factor& factor) { return factor.base == base; });
  if (same != factors_.end()) {
    const long total = checked_exponent(same->exponent + exponent);
    if (total * same->exponent > 0) {
      same->exponent = total;
    } else {
      factors_.erase(same);
      absorb(base, total);
    }
    return;
  }
  for (auto factor = factors_.begin(); factor != factors_.end(); ++factor) {
    if (factor->exponent * exponent > 0) {
      continue;
    }
    if (const std::optional<Polynomial> divisor = common_factor(factor->base, base)) {
      const Factor split = *factor;
      factors_.erase(factor);
      absorb(split.base.divided_by(*divisor).value(), split.exponent);
      absorb(*divisor, split.exponent + exponent);
      absorb(base.divided_by(*divisor).value(), exponent);
      return;
    }
  }
  if (factors_.size() >= limits::factors) {
    throw TooLarge("a product has more different factors than the limit of ", limits::factors);
  }
  factors_.push_back({base, exponent});
}

bool RationalFunction::is_polynomial() const {
  return std::ranges::all_of(factors_, [](const Factor& factor) { return factor.exponent > 0; });
}

std::optional<Rational> RationalFunction::as_rational() const {
  if (!is_constant() || unit_.degrees().back() > 0) {
    return std::nullopt;
  }
  return is_zero() ? Rational() : unit_.term(0).coefficient;
}

std::uint64_t RationalFunction::digest_of_factors() const {
  std::uint64_t sum = 0;
  for (const auto& [base, exponent] : factors_) {
    sum += Digest().add(base.digest()).add(exponent).value();
  }
  return sum;
}

bool RationalFunction::holds_any(const Symbols& wanted) const {
  const Symbols own = symbols();
  return std::find_first_of(own.begin(), own.end(), wanted.begin(), wanted.end()) != own.end();
}

Symbols RationalFunction::symbols() const {
  Symbols result;
  for (std::size_t slot = 0; slot < ring().generator_slot(); ++slot) {
    if (std::ranges::any_of(
            factors_, [&](const Factor& factor) { return factor.base.degrees()[slot] > 0; })) {
      result.push_back(ring().symbol(slot));
    }
  }
  return result;
}

RationalFunction RationalFunction::side(long sign) const {
  RationalFunction result(ring(), 1);
  for (const auto& [base, exponent] : factors_) {
    if (exponent * sign > 0) {
      result.factors_.push_back({base, exponent * sign});
    }
  }
  return result;
}

RationalFunction RationalFunction::numerator() const {
  RationalFunction result = side(1);
  result.unit_ = unit_ * denominator().unit_;
  return result;
}

RationalFunction RationalFunction::denominator() const {
  RationalFunction result = side(-1);
  if (ring().constants().is_rationals() && !is_zero()) {
    result.unit_ = Polynomial(ring(), unit_.term(0).coefficient.denominator());
  }
  return result;
}

Polynomial RationalFunction::expanded() const {
  if (factors_.size() > 2) {
    check_expansion(factors_);
  }
  Polynomial result = unit_;
  for (const bool symbols : {true, false}) { // Symbols first, while the product is one term.
    for (const auto& [base, exponent] : factors_) {
      if ((base.size() == 1) == symbols) {
        result = result * base.power(exponent);
      }
    }
  }
  return result;
}

RationalFunction operator+(const RationalFunction& x, const RationalFunction& y) {
  if (!(x.ring() == y.ring())) {
    const Ring ring = common_ring(x.ring(), y.ring());
    return x.in(ring) + y.in(ring);
  }
  if (x.is_zero() || y.is_zero()) {
    return x.is_zero() ? y : x;
  }
  // x + y = shared·(left + right), where `shared` has the least common denominator and the
  // factors that both numerators visibly have.
  RationalFunction left = x.side(1);
  RationalFunction right = y.side(1);
  RationalFunction shared = x.side(-1).inverse();
  for (Factor& first : left.factors_) {
    for (Factor& second : right.factors_) {
      if (first.base == second.base) {
        const long exponent = std::min(first.exponent, second.exponent);
        shared.factors_.push_back({first.base, exponent});
        first.exponent -= exponent;
        second.exponent -= exponent;
      }
    }
  }
  for (const auto& [base, exponent] : (y.side(-1) / x.side(-1)).factors_) {
    (exponent > 0 ? left : right).factors_.push_back({base, std::labs(exponent)});
    if (exponent > 0) {
      shared.absorb(base, -exponent);
    }
  }
  left.unit_ = x.unit_;
  right.unit_ = y.unit_;
  return std::move(shared) * (left.expanded() + right.expanded());
}

RationalFunction operator-(const RationalFunction& x, const RationalFunction& y) { return x + -y; }

RationalFunction operator*(RationalFunction x, const RationalFunction& y) {
  if (!(x.ring() == y.ring())) {
    const Ring ring = common_ring(x.ring(), y.ring());
    return x.in(ring)*y.in(ring);
  }
  if (x.is_zero() || y.is_zero()) {
    return x.is_zero() ? x : y;
  }
  x.unit_ = x.unit_ * y.unit_;
  if (x.is_constant()) {
    x.factors_ = y.factors_;
    return x;
  }
  for (const auto& [base, exponent] : y.factors_) {
    x.absorb(base, exponent);
  }
  return x;
}

RationalFunction operator/(const RationalFunction& x, const RationalFunction& y) {
  return x * y.inverse();
}

RationalFunction RationalFunction::operator-() const {
  RationalFunction result = *this;
  result.unit_ = -unit_;
  return result;
}

bool operator==(const RationalFunction& x, const RationalFunction& y) {
  const Ring ring = common_ring(x.ring(), y.ring());
  const RationalFunction left = x.in(ring);
  const RationalFunction right = y.in(ring);
  return left.unit_ == right.unit_ && (left.is_zero() || (left / right).is_constant());
}

RationalFunction RationalFunction::inverse() const {
  RationalFunction result = *this;
  result.unit_ = unit_.constant_inverse();
  for (Factor& factor : result.factors_) {
    factor.exponent = -factor.exponent;
  }
  return result;
}

RationalFunction RationalFunction::power(long exponent) const {
  if (checked_exponent(exponent) <= 0) {
    return exponent == 0 ? RationalFunction(ring(), 1) : inverse().power(-exponent);
  }
  RationalFunction result = *this;
  for (Factor& factor : result.factors_) {
    factor.exponent = checked_exponent(factor.exponent * exponent);
  }
  result.unit_ = unit_.power(exponent);
  return result;
}

RationalFunction RationalFunction::derivative(const Symbol& symbol) const {
  const std::size_t slot = ring().slot(symbol).value_or(ring().generator_slot());
  if (slot == ring().generator_slot()) {
    return {ring(), 0};
  }
  // f' = (f/product)·sum, where sum/product = Σ exponent·base'/base.
  RationalFunction rest = *this;
  Polynomial sum(ring(), 0);
  Polynomial product(ring(), 1);
  for (const auto& [base, exponent] : factors_) {
    if (base.degrees()[slot] > 0) {
      sum = sum * base + Polynomial(ring(), exponent) * base.derivative(slot) * product;
      product = product * base;
      rest.absorb(base, -1);
    }
  }
  return rest * sum;
}

RationalFunction RationalFunction::in(const Ring& target) const {
  if (ring() == target) {
    return *this;
  }
  RationalFunction result(unit_.in(target));
  if (ring().constants() == target.constants()) {
    for (const auto& [base, exponent] : factors_) {
      result.factors_.push_back({base.in(target), exponent});
    }
    return result;
  }
  for (const auto& [base, exponent] : factors_) {
    const RationalFunction image = base.in(target);
    if (image.is_zero() && exponent < 0) {
      throw Degenerate("a denominator is 0 over ", target.constants().name());
    }
    result = std::move(result) * image.power(exponent);
  }
  return result;
}

} // namespace pushforward
