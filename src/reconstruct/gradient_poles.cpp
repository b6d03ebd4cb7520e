#include "reconstruct/gradient_poles.hpp"

#include <algorithm>

#include "linear/matrix.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// The linear form with these slopes that vanishes at the point. Its coefficients must be too small
/// for chance, also over F_p, or the form may be just the tangent of a curved pole.
std::optional<Polynomial> form_through(const Chart& chart, const PrimeField& field,
                                       const Point& point, Words slopes) {
  const auto lead = std::ranges::find_if(slopes, std::identity());
  if (lead == slopes.end()) {
    return std::nullopt;
  }
  slopes = scaled(field, field.inverse(*lead), slopes);
  slopes.push_back(field.negate(field.dot(slopes, point)));
  std::vector<Rational> coefficients;
  for (const Word slope : slopes) {
    const auto number = Rational::reconstruct(slope, field.prime(), tuning::ratio_slack_bits);
    if (!number) {
      return std::nullopt;
    }
    coefficients.push_back(*number);
  }
  return chart.linear_form(coefficients);
}

} // namespace

std::vector<Polynomial> poles_from_gradients(const Chart& chart, const PrimeField& field,
                                             const Line& line, const Fraction& on_line) {
  Line again = line.holds_gradients ? line : Line(line.base, line.direction);
  const long degree = on_line.numerator.degree() + on_line.denominator.degree();
  if (!unless_unlucky([&] { sample(chart.modulo(field, &BlackBox::gradients), again, degree); })) {
    return {};
  }
  const Words scales = (on_line.denominator * on_line.denominator)(again.nodes);
  const Words roots = on_line.denominator.roots();
  std::vector slopes(roots.size(), Words(line.base.size()));
  for (std::size_t i = 0; i < line.base.size(); ++i) {
    const Words values = pointwise(field, again.column(1 + i), scales);
    const Words at_roots = Univariate::through(field, again.nodes, values)(roots);
    for (std::size_t k = 0; k < roots.size(); ++k) {
      slopes[k][i] = at_roots[k];
    }
  }
  std::vector<Polynomial> forms;
  for (std::size_t k = 0; k < roots.size(); ++k) {
    if (auto form = form_through(chart, field, line.at(field, roots[k]), slopes[k])) {
      forms.push_back(std::move(*form));
    }
  }
  return forms;
}

} // namespace pushforward
