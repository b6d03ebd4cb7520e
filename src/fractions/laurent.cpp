#include "fractions/laurent.hpp"

#include <algorithm>

#include "fractions/pole_coordinates.hpp"
#include "reconstruct/chart.hpp"
#include "reconstruct/reconstruct.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

namespace {

/// A box times its poles that are not linear, in other coordinates.
class ChangedBox final : public BlackBox {
public:
  /// `old` holds the box's own coordinates as polynomials in `symbols`.
  ChangedBox(BlackBox& box, const Poles& poles, Symbols symbols, std::vector<Polynomial> old)
      : box_(box), poles_(poles), symbols_(std::move(symbols)), old_(std::move(old)) {}

  std::size_t outputs() const override { return box_.outputs(); }
  Samples values(const PrimeField& field, std::span<const Point> points) override {
    return evaluate(&BlackBox::values, field, points);
  }
  Samples mixture(const PrimeField& field, std::span<const Point> points) override {
    return evaluate(&BlackBox::mixture, field, points);
  }
  std::size_t batch_size() const override { return box_.batch_size(); }

private:
  Samples evaluate(decltype(&BlackBox::values) which, const PrimeField& field,
                   std::span<const Point> points) {
    const ReducedPolynomials change(field, symbols_, old_);
    std::vector<Point> moved;
    std::ranges::transform(points, std::back_inserter(moved), change);
    const ModularBox plain{field, old_.size(), 1,
                           [&](auto own) { return (box_.*which)(field, own); }};
    return cleared(plain, poles_.symbols, poles_.nonlinear).evaluate(moved);
  }

  BlackBox& box_;
  const Poles& poles_;
  Symbols symbols_;
  std::vector<Polynomial> old_;
};

/// One fraction for each denominator that the terms of a polynomial over a monomial have.
Expression split_by_poles(const RationalFunction& function, const PoleCoordinates& coordinates,
                          const Ring& plain, const RationalFunction& scale) {
  const Ring& ring = coordinates.poles()[0].ring();
  const std::vector<std::size_t> slots = coordinates.new_slots();
  const Polynomial bottom = function.denominator().expanded().in(ring);
  if (bottom.size() != 1) {
    throw Unlucky("a pole is none of the coordinates");
  }
  const Term below = bottom.term(0);
  std::map<Exponents, BalancedSum<Polynomial>> numerators;
  for (auto [powers, part] : function.numerator().expanded().in(ring).coefficients_in(slots)) {
    Exponents monomial = powers;
    for (std::size_t k = 0; k < slots.size(); ++k) {
      const Exponent shared = std::min(monomial[k], below.exponents[slots[k]]);
      part = part * coordinates.poles()[k].power(monomial[k] - shared);
      monomial[k] = below.exponents[slots[k]] - shared;
    }
    numerators.try_emplace(monomial, Polynomial(ring, 0)).first->second.add(part);
  }
  Expression total(ring.constants());
  for (const auto& [orders, numerator] : numerators) {
    RationalFunction fraction =
        scale * numerator.total().in(plain) / RationalFunction(plain, below.coefficient);
    for (std::size_t k = 0; k < orders.size(); ++k) {
      fraction =
          orders[k] == 0
              ? fraction
              : fraction *
                    RationalFunction(coordinates.poles()[k].in(plain)).power(-long{orders[k]});
    }
    total = total + fraction;
  }
  return total;
}

} // namespace

std::vector<Expression> in_pole_coordinates(BlackBox& box, const Poles& poles, Primes& primes,
                                            Random& random) {
  const Ring plain(Constants(primes.characteristic()), poles.symbols);
  const Ring ring = PoleCoordinates::ring_with_coordinates(plain, poles.linear.size());
  PoleCoordinates coordinates(ring, poles.symbols.size());
  for (const Factor& pole : poles.linear) {
    coordinates.offer(pole.base.in(ring));
  }
  Symbols symbols;
  for (const std::vector<std::size_t>& slots :
       {coordinates.kept_slots(), coordinates.new_slots()}) {
    for (const std::size_t slot : slots) {
      symbols.push_back(ring.symbol(slot));
    }
  }
  std::vector<Polynomial> old;
  for (std::size_t slot = 0; slot < poles.symbols.size(); ++slot) {
    old.push_back(coordinates.rewritten(Polynomial::variable(ring, slot)));
  }
  RationalFunction scale(plain, 1);
  for (const auto& [base, exponent] : poles.nonlinear) {
    scale = scale * RationalFunction(base).power(-exponent);
  }
  ChangedBox changed(box, poles, symbols, std::move(old));
  std::vector<Expression> outputs;
  for (const RationalFunction& function : reconstruct(changed, symbols, primes, random)) {
    outputs.push_back(split_by_poles(function, coordinates, plain, scale));
  }
  return outputs;
}

} // namespace pushforward
