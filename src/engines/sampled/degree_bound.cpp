// Over a line in the parameters the roots sweep out a curve. Let equation i have the degree d_i in
// the variables and e_i in the parameters. By Bézout's theorem the curve meets a fibre in at most
// D = ∏ d_i points, and a hyperplane in the variables in at most H = Σ e_i D/d_i. A fraction with
// the degrees δ and η has at most δH + ηD poles on the curve, and so has its sum over the roots.
// The arithmetic Bézout theorem counts alike, with the bits of the coefficients in place of e_i.
#include "engines/sampled/degree_bound.hpp"

namespace pushforward {

namespace {

class Curve {
public:
  explicit Curve(const Program& program) {
    for (std::size_t i = 0; i < program.equations(); ++i) {
      const Height& equation = program.polynomial(static_cast<PolynomialId>(i)).height;
      const double degree = std::max(equation.in_variables, 1.0);
      hyperplane_ = degree * hyperplane_ + fibre_ * equation;
      fibre_ *= degree;
      equations_ = equations_ + equation;
    }
  }

  /// The sum of their heights, which bounds each minor of ∂p/∂(z, a).
  const Height& equations() const { return equations_; }

  /// Of the product of a polynomial over the roots.
  Bound norm(const Height& height) const {
    const Height norm = height.in_variables * hyperplane_ + fibre_ * height;
    return {norm.in_parameters, norm.bits};
  }

private:
  double fibre_ = 1;
  Height hyperplane_;
  Height equations_;
};

Bound larger(const Bound& x, const Bound& y) {
  return {std::max(x.degree, y.degree), std::max(x.bits, y.bits)};
}

/// With no root at infinity, Res(P/Q) is a polynomial over the resultant of the equations and
/// Q·h^e, where h homogenises and e is the order of the pole at h = 0 (Jouanolou; Cattani,
/// Dickenstein and Sturmfels). The degree of P hardly counts, which matters modulo a prime like
/// 32003.
Bound of_residue(const Program& program, const Curve& curve, const Height& top, Height bottom) {
  const double socle = curve.equations().in_variables - static_cast<double>(program.variables());
  bottom.in_variables = std::max(bottom.in_variables, top.in_variables - socle + 1);
  const Bound resultant = curve.norm(bottom);
  return {resultant.degree + top.in_parameters, resultant.bits + top.bits};
}

Bound of_item(const Program& program, const Curve& curve, std::size_t item, bool is_regular) {
  FractionHeight function;
  for (const FormTerm& term : program.forms()[item]) {
    function = function + term.height;
  }
  function = function * program.cleared().height;
  const Height& minor = curve.equations();
  Height top = function.numerator();
  const Height bottom = function.denominator();
  if (program.job().is_multiplicative()) { // The product of t·bottom − top has all coefficients.
    return curve.norm(max(top, bottom) + Height{0, 0, 1});
  }
  if (program.job().quantity == Quantity::global_residue) {
    return is_regular ? of_residue(program, curve, top, bottom)
                      : curve.norm(max(top, bottom + minor));
  }
  // A sum over the roots is the residue of the function times the Jacobian. A form has another
  // minor in its place.
  if (program.degree(item) > 0) {
    return is_regular ? of_residue(program, curve, top + minor, bottom)
                      : curve.norm(max(top, bottom) + minor);
  }
  const Bound plain = curve.norm(max(top, bottom));
  top.in_variables -= static_cast<double>(program.variables());
  const Bound as_residue = of_residue(program, curve, top + minor, bottom);
  return is_regular && as_residue.degree < plain.degree ? as_residue : plain;
}

/// By Cramer's rule a coordinate is a quotient of two determinants of values at the roots. A
/// derivative or a Bezoutian holds two such quotients, and minors besides.
Bound in_standard_basis(const Program& program, const Curve& curve) {
  Height basis{1, 0, 0};
  for (const Exponents& monomial : program.job().basis) {
    basis = max(basis, {static_cast<double>(total_degree(monomial)), 0, 0});
  }
  Height functions;
  for (const std::vector<FormTerm>& form : program.forms()) {
    for (const FormTerm& term : form) {
      const FractionHeight& function = term.height;
      functions = max(functions, max(function.numerator(), function.denominator()));
    }
  }
  if (!program.forms().empty()) {
    return curve.norm(basis + functions);
  }
  const FractionHeight& cleared = program.cleared().height;
  return curve.norm(2 * (basis + curve.equations()) +
                    max(cleared.numerator(), cleared.denominator()));
}

/// Of the values over their common denominator, and at least that of a parameter.
Height of_values(const Substitution& at) {
  Height numerators{0, 1, 0};
  Height denominators;
  for (const auto& entry : at) {
    Height numerator = Height::of(entry.second.unit(), {});
    denominators.bits += numerator.bits;
    for (const auto& [base, exponent] : entry.second.factors()) {
      Height& side = exponent > 0 ? numerator : denominators;
      side = side + static_cast<double>(std::labs(exponent)) * Height::of(base, {});
    }
    numerators = max(numerators, numerator);
  }
  return numerators + denominators;
}

} // namespace

std::optional<double> bezout_number(const Program& program) {
  if (program.is_saturated() || !program.is_square()) {
    return std::nullopt;
  }
  double product = 1;
  for (const Monomials& support : program.generators().supports) {
    product *= static_cast<double>(total_degree(leading_monomial(support)));
  }
  return product;
}

double most_roots(const System& system) {
  double product = 1;
  for (const RationalFunction& equation : system.equations) {
    product *=
        std::max(FractionHeight::of(equation, system.variables).numerator().in_variables, 1.0);
  }
  return product;
}

Bound degree_bound_of_count(const Program& program) {
  return Curve(program).norm(max(program.dropped(), {1, 0, 0}));
}

Bound degree_bound(const Program& program, std::size_t roots) {
  const Curve curve(program);
  const Quantity quantity = program.job().quantity;
  const bool is_regular = roots > 0 && bezout_number(program) == static_cast<double>(roots);
  Bound bound;
  if (quantity == Quantity::pushforward || quantity == Quantity::global_residue ||
      program.job().is_multiplicative()) {
    for (std::size_t item = 0; item < program.forms().size(); ++item) {
      bound = larger(bound, of_item(program, curve, item, is_regular));
    }
  } else if (quantity != Quantity::root_count) {
    bound = in_standard_basis(program, curve);
  }
  const Height values = of_values(program.job().at);
  return larger({bound.degree * values.in_parameters, bound.bits + bound.degree * values.bits},
                degree_bound_of_count(program));
}

} // namespace pushforward
