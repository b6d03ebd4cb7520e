#include "tracking/arc.hpp"

#include "support/tracking_tuning.hpp"

namespace pushforward {

Parameters random_parameters(std::size_t count, Random& random) {
  constexpr long scale = 1L << 52;
  const auto draw = [&] {
    return Rational(static_cast<long>(random.below(2 * scale)) - scale) / scale;
  };
  Parameters values(count);
  std::ranges::generate(values, [&] { return Complex<Rational>{draw(), draw()}; });
  return values;
}

long magnitude(const Complex<Rational>& x) {
  return std::lround(BigFloat(norm(x)).logarithm()[0] / 2);
}

Arc random_arc(const Parameters& start, const Parameters& end, long reach, Random& random) {
  Arc arc{start, end, random_parameters(start.size(), random),
          random_parameters(start.size(), random)};
  for (std::size_t k = 0; k < start.size(); ++k) {
    const long size = magnitude(norm(start[k]) + norm(end[k]) + 1) / 2;
    const Rational scale = Rational(2).power(size + reach);
    arc.early[k] = scale * arc.early[k];
    arc.late[k] = scale * arc.late[k];
  }
  return arc;
}

Arc Arc::bent(Random& random) const {
  Arc arc = random_arc(start, end, tuning::reach_of_a_detour, random);
  for (std::size_t k = 0; k < early.size(); ++k) {
    arc.early[k] = arc.early[k] + early[k];
    arc.late[k] = arc.late[k] + late[k];
  }
  return arc;
}

} // namespace pushforward
