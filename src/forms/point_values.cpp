#include "forms/point_values.hpp"

#include <algorithm>
#include <cmath>

namespace pushforward {

namespace {

/// Numbers in base `radix` with random digits below `digits`.
struct NumberSource {
  RationalFunction operator()() {
    RationalFunction number(radix.ring(), 0);
    for (std::size_t k = 0; k < length; ++k) {
      number =
          number * radix + RationalFunction(radix.ring(), static_cast<long>(random.below(digits)));
    }
    return number;
  }

  RationalFunction radix;
  std::uint64_t digits;
  std::size_t length;
  Random random;
};

/// Integers, or elements of a large extension of F_p. Where the field is an extension already, or
/// `symbols` stay free and so need a gcd, polynomials in one more symbol take their place.
NumberSource source_for(const Constants& constants, double bits, const Symbols& symbols,
                        Random random) {
  const Word prime = constants.characteristic();
  const long digits = prime == 0 ? 1L << 32 : prime;
  const auto length = static_cast<std::size_t>(std::ceil(bits / std::log2(digits)));
  if (prime == 0) {
    return {{Ring(constants, symbols), digits}, 1UL << 32, length, random};
  }
  const bool by_polynomials = constants.is_extension() || !symbols.empty();
  const Constants field =
      by_polynomials ? constants : random_extension(prime, std::max(length, 2UL), random);
  const Symbol radix = by_polynomials ? Symbol("#radix") : field.generator();
  Symbols all = symbols;
  all.push_back(radix);
  return {RationalFunction::symbol(Ring(field, all), radix), prime, length, random};
}

std::function<Word(const Polynomial&)> evaluator(const PrimeField& field,
                                                 std::function<Word(const Symbol&)> coordinate) {
  return [field, coordinate = std::move(coordinate), last = std::optional<Ring>(),
          point = std::vector<ulong>()](const Polynomial& polynomial) mutable {
    const Ring& ring = polynomial.ring();
    if (!polynomial.is_constant() && (!last || last->context() != ring.context())) {
      last = ring;
      point.assign(ring.slots(), 0);
      std::ranges::transform(ring.symbols(), point.begin(), coordinate);
    }
    return polynomial.value_modulo(field, point);
  };
}

} // namespace

PointValues<PrimeField> given_point(const PrimeField& field, const Symbols& symbols,
                                    const Words& values) {
  const auto coordinate =
      [symbols, values](const Symbol& symbol) { // A ring may have symbols that do not occur.
        const std::size_t place = place_of(symbols, symbol);
        return place < values.size() ? values[place] : 0;
      };
  return {field, evaluator(field, coordinate), nullptr};
}

PointValues<PrimeField> random_point(const PrimeField& field, Random random) {
  const auto coordinate = [field, seed = random.next()](const Symbol& symbol) {
    return field.reduce(Digest().add(seed).add(symbol.name()).value());
  };
  return {field, evaluator(field, coordinate),
          [field, random]() mutable { return field.reduce(random.next()); }};
}

PointValues<FunctionField> generic_point(const Constants& constants, double bits, Random random,
                                         const std::optional<Symbol>& line, std::uint64_t number) {
  const auto draw = std::make_shared<NumberSource>(
      source_for(constants, bits, line ? Symbols{*line} : Symbols(), random));
  draw->random = Random(Digest().add(draw->random.next()).add(number).value());
  const Ring ring = draw->radix.ring();
  const auto of_polynomial = [draw, ring, line,
                              point = Substitution()](const Polynomial& polynomial) mutable {
    const RationalFunction function =
        polynomial.in(Ring(ring.constants(), polynomial.ring().symbols()));
    for (const Symbol& symbol : function.symbols()) {
      if (!point.contains(symbol)) {
        const RationalFunction base = (*draw)();
        point.emplace(symbol,
                      line ? base + (*draw)() * RationalFunction::symbol(ring, *line) : base);
      }
    }
    return function.substituted(point).in(ring);
  };
  return {FunctionField(ring), of_polynomial, [draw] { return (*draw)(); }};
}

} // namespace pushforward
