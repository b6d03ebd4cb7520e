#include "tracking/family.hpp"

#include <numbers>

#include "support/error.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/stepper.hpp"

namespace pushforward {

namespace {

using Number = Complex<BigFloat>;

/// An angle, in whole turns.
double random_angle(Random& random) { return std::ldexp(static_cast<double>(random.next()), -64); }

std::complex<double> on_circle(double turns) {
  return std::polar(1.0, 2 * std::numbers::pi * turns);
}

Complex<Rational> exactly(const Number& x) {
  Complex<Rational> value;
  arf_get_fmpq(value.re.raw(), x.re.raw());
  arf_get_fmpq(value.im.raw(), x.im.raw());
  return value;
}

Number as_number(std::complex<double> x) { return {BigFloat(x.real()), BigFloat(x.imag())}; }

} // namespace

Family::Family(const FamilyDesign& design, const WrittenSystem& system)
    : shape_{system.variables, 0, design.equations, {}, {}}, named_(shape_.parameters()),
      homotopy_(design.equations, system.variables, design.weights.size(), named_),
      most_roots_(design.most_roots), hyperplanes_(design.hyperplanes) {
  ProgramBuilder builder;
  const Symbols parameters = system.parameters();
  FunctionCompiler compiler(builder, {}, 0, parameters);
  Values member;
  for (const auto& [value, group] : design.weights) {
    member.push_back(compiler(WrittenSum{{value}}));
    groups_.push_back(group);
  }
  for (const Symbol& symbol : named_) {
    member.push_back(compiler.parameters()[place_of(parameters, symbol)]);
  }
  to_member_ = builder.program(compiler.parameters(), {}, member);
}

Parameters Family::member_at(const Parameters& point) const {
  try {
    return to_member_.outputs_at(point);
  } catch (const Error&) { // The only one is a division by 0.
    throw Degenerate("an equation has a pole at this point");
  }
}

Parameters Family::balanced(Parameters member) const {
  std::map<std::size_t, long> largest;
  for (std::size_t k = 0; k < groups_.size(); ++k) {
    if (member[k] != Complex<Rational>()) {
      const long size = magnitude(member[k]);
      long& known = largest.try_emplace(groups_[k], size).first->second;
      known = std::max(known, size);
    }
  }
  for (std::size_t k = 0; k < groups_.size(); ++k) {
    member[k] = Rational(2).power(-largest[groups_[k]]) * member[k];
  }
  return member;
}

Parameters Family::turned(Parameters member, Random random, int thirds) const {
  Parameters turns(homotopy_.variables());
  std::ranges::generate(
      turns, [&] { return exactly(as_number(on_circle(random_angle(random) + thirds / 3.0))); });
  for (std::size_t k = 0; k < groups_.size(); ++k) {
    member[k] = turns[groups_[k]] * member[k];
  }
  return member;
}

/// The equations are linear in the weights. So at a random point, a combination of n + 1 random
/// vectors of weights makes them 0. A point on the unit circles keeps high powers moderate.
auto Family::random_seed(Random& random, long spread) const -> std::optional<Seed> {
  const WorkingPrecision precision(256);
  const std::size_t n = homotopy_.variables();
  Coordinates<BigFloat> inputs;
  while (inputs.size() < n) {
    const long size = static_cast<long>(random.below(2 * spread + 1)) - spread;
    inputs.push_back(BigFloat(1.0).scaled(size) * as_number(on_circle(random_angle(random))));
  }
  std::ranges::copy(rounded_to<BigFloat>(random_parameters(homotopy_.parameters(), random)),
                    std::back_inserter(inputs));
  std::vector<Coordinates<BigFloat>> vectors;
  Coordinates<BigFloat> rows(n * (n + 1));
  for (std::size_t k = 0; k <= n; ++k) {
    vectors.push_back(rounded_to<BigFloat>(random_parameters(groups_.size(), random)));
    std::ranges::copy(vectors[k], &inputs[n]);
    const Coordinates<BigFloat> values = homotopy_.values().outputs_at(inputs);
    for (std::size_t i = 0; i < n; ++i) {
      rows[i * (n + 1) + k] = values[i];
    }
  }
  solve_in_place(std::span(rows), n);
  Seed seed;
  for (std::size_t j = 0; j < homotopy_.parameters(); ++j) {
    Number value = inputs[n + j];
    for (std::size_t k = 0; k < n && j < groups_.size(); ++k) {
      value = value - rows[k * (n + 1) + n] * vectors[k][j];
    }
    if (!Ball(value).is_finite()) {
      return std::nullopt;
    }
    seed.member.push_back(exactly(value));
  }
  seed.member = balanced(std::move(seed.member));
  for (const auto& [re, im] : std::span(inputs).first(n)) {
    seed.root.point.emplace_back(re.rounded(), im.rounded());
  }
  return seed;
}

/// A straight arc is the shortest, and generic in the weights. Other parameters may be large and
/// real, and need a bulge to stay away from the real line.
Arc Family::arc_to(const Parameters& generic, const Parameters& member) const {
  Random random(0);
  const Parameters start = turned(generic, random.fork());
  return named_.empty() ? Arc{start, balanced(member)}
                        : random_arc(start, balanced(member), 0, random);
}

/// Real members are parted by walls where two roots meet. Each group of the start's weights is
/// scaled to the end's and turned by an eighth of a circle, which changes no root. The arc then
/// passes beside those walls.
std::optional<Arc> Family::hop(const Parameters& from, const Parameters& to) const {
  if (!named_.empty()) {
    return std::nullopt;
  }
  Arc arc = Arc::hop(balanced(from), balanced(to));
  const WorkingPrecision precision(64);
  const auto rough = [](const Complex<Rational>& x) {
    return std::complex(BigFloat(x.re).rounded(), BigFloat(x.im).rounded());
  };
  struct Products {
    double of_start = 0;
    double of_end = 0;
    std::complex<double> mixed;
  };
  std::map<std::size_t, Products> by_group;
  for (std::size_t k = 0; k < groups_.size(); ++k) {
    auto& [of_start, of_end, mixed] = by_group[groups_[k]];
    of_start += std::norm(rough(arc.start[k]));
    of_end += std::norm(rough(arc.end[k]));
    mixed += rough(arc.end[k]) * std::conj(rough(arc.start[k]));
  }
  for (std::size_t k = 0; k < groups_.size(); ++k) {
    const auto& [of_start, of_end, mixed] = by_group[groups_[k]];
    if (std::norm(mixed) <= (1 - std::pow(tuning::distance_of_neighbours, 2)) * of_start * of_end) {
      return std::nullopt;
    }
    arc.start[k] = exactly(as_number(mixed / of_start * on_circle(0.125))) * arc.start[k];
  }
  return arc;
}

} // namespace pushforward
