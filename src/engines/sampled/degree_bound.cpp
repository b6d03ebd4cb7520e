// Over a line in the parameters the roots sweep out a curve. Let equation i have the degree d_i in
// the variables and e_i in the parameters. By Bézout's theorem the curve meets a fibre in at most
// D = ∏ d_i points, and a hyperplane in the variables in at most H = Σ e_i D/d_i. A fraction with
// the degrees δ and η has at most δH + ηD poles on the curve, and so has its sum over the roots.
// The arithmetic Bézout theorem counts alike, with the bits of the coefficients in place of e_i.
//
// The theorem also holds in a product of projective lines, one for each variable. Then D is the
// permanent of the degrees d_ij of equation i in the variable j, and H is the sum of the permanents
// with the e_i in the place of one column. That is far less where the equations are sparse.
#include "engines/sampled/degree_bound.hpp"

#include "support/tuning.hpp"

namespace pushforward {

namespace {

class Curve {
public:
  explicit Curve(const CompiledJob& compiled) {
    for (std::size_t i = 0; i < compiled.equations(); ++i) {
      const Height& equation = compiled.polynomial(static_cast<PolynomialId>(i)).height;
      const double degree = std::max(equation.in_variables, 1.0);
      hyperplane_ = degree * hyperplane_ + fibre_ * equation;
      fibre_ *= degree;
      equations_ = equations_ + equation;
    }
    if (hyperplane_.in_parameters > tuning::degree_worth_a_permanent &&
        !compiled.job().is_tracked && compiled.equations() == compiled.variables()) {
      sharpen(compiled);
    }
  }

  /// The sum of their heights, which bounds each minor of ∂p/∂(z, a).
  const Height& equations() const { return equations_; }

  /// The bound for the product of a polynomial over the roots.
  Bound norm(const Height& height) const {
    const Height norm = height.in_variables * hyperplane_ + fibre_ * height;
    return {norm.in_parameters, norm.bits};
  }

private:
  /// Expands both permanents row by row. A partial one belongs to the set of its columns.
  void sharpen(const CompiledJob& compiled) {
    struct Partial {
      double fibre = 0;
      Height hyperplane;
    };
    const std::size_t n = compiled.variables();
    std::map<std::vector<bool>, Partial> partials{{std::vector<bool>(n), {1, {}}}};
    for (std::size_t i = 0; i < n; ++i) {
      Exponents degrees(n);
      for (const Exponents& monomial : compiled.generators().supports[i]) {
        std::ranges::transform(degrees, monomial, degrees.begin(), std::ranges::max);
      }
      const Height& equation = compiled.polynomial(static_cast<PolynomialId>(i)).height;
      std::map<std::vector<bool>, Partial> next;
      for (const auto& [used, partial] : partials) {
        // A row that takes its e_i uses no column, and the one column that stays free is replaced.
        if (partial.fibre > 0) {
          next[used].hyperplane = next[used].hyperplane + partial.fibre * equation;
        }
        for (std::size_t j = 0; j < n; ++j) {
          if (!used[j] && degrees[j] > 0) {
            std::vector<bool> more = used;
            more[j] = true;
            Partial& own = next[more];
            own = {own.fibre + degrees[j] * partial.fibre,
                   own.hyperplane + degrees[j] * partial.hyperplane};
          }
        }
      }
      if (next.size() > tuning::partial_permanents) {
        return;
      }
      partials = std::move(next);
    }
    Partial whole;
    for (const auto& entry : partials) {
      whole = {whole.fibre + entry.second.fibre, whole.hyperplane + entry.second.hyperplane};
    }
    if (whole.fibre <= fibre_ && whole.hyperplane.in_parameters < hyperplane_.in_parameters) {
      fibre_ = whole.fibre;
      hyperplane_ = whole.hyperplane;
    }
  }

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
Bound of_residue(const CompiledJob& compiled, const Curve& curve, const Height& top,
                 Height bottom) {
  const double socle = curve.equations().in_variables - static_cast<double>(compiled.variables());
  bottom.in_variables = std::max(bottom.in_variables, top.in_variables - socle + 1);
  const Bound resultant = curve.norm(bottom);
  return {resultant.degree + top.in_parameters, resultant.bits + top.bits};
}

Bound of_item(const CompiledJob& compiled, const Curve& curve, std::size_t item, bool is_regular) {
  FractionHeight function;
  for (const FormTerm& term : compiled.forms()[item]) {
    function = function + term.height;
  }
  function = function * compiled.residue_factor().height;
  const Height& minor = curve.equations();
  Height top = function.numerator();
  const Height bottom = function.denominator();
  if (compiled.job().is_multiplicative()) { // The product of t·bottom − top has all coefficients.
    return curve.norm(max(top, bottom) + Height{0, 0, 1});
  }
  if (compiled.job().quantity == Quantity::global_residue) {
    return is_regular ? of_residue(compiled, curve, top, bottom)
                      : curve.norm(max(top, bottom + minor));
  }
  // A sum over the roots is the residue of the function times the Jacobian. A form has another
  // minor in its place.
  if (compiled.degree(item) > 0) {
    return is_regular ? of_residue(compiled, curve, top + minor, bottom)
                      : curve.norm(max(top, bottom) + minor);
  }
  const Bound plain = curve.norm(max(top, bottom));
  top.in_variables -= static_cast<double>(compiled.variables());
  const Bound as_residue = of_residue(compiled, curve, top + minor, bottom);
  return is_regular && as_residue.degree < plain.degree ? as_residue : plain;
}

/// By Cramer's rule a coordinate is a quotient of two determinants of values at the roots. A
/// derivative or a Bezoutian holds two such quotients, and minors besides.
Bound in_standard_basis(const CompiledJob& compiled, const Curve& curve) {
  Height basis{1, 0, 0};
  for (const Exponents& monomial : compiled.job().basis) {
    basis = max(basis, {static_cast<double>(total_degree(monomial)), 0, 0});
  }
  Height functions;
  for (const std::vector<FormTerm>& form : compiled.forms()) {
    for (const FormTerm& term : form) {
      const FractionHeight& function = term.height;
      functions = max(functions, max(function.numerator(), function.denominator()));
    }
  }
  if (!compiled.forms().empty()) {
    return curve.norm(basis + functions);
  }
  const FractionHeight& residue_factor = compiled.residue_factor().height;
  return curve.norm(2 * (basis + curve.equations()) +
                    max(residue_factor.numerator(), residue_factor.denominator()));
}

/// The height of the values of "at" over their common denominator, and at least that of a
/// parameter.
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

std::optional<double> bezout_number(const CompiledJob& compiled) {
  if (compiled.job().is_tracked || compiled.is_saturated() || !compiled.is_square()) {
    return std::nullopt;
  }
  return compiled.generators().product_of_degrees();
}

bool is_bezout_number(const CompiledJob& compiled, std::size_t roots) {
  return roots > 0 && bezout_number(compiled) == static_cast<double>(roots);
}

double most_roots(const System& system) {
  double product = 1;
  for (const Expression& equation : system.equations) {
    product *=
        std::max(FractionHeight::of(equation, system.variables).numerator().in_variables, 1.0);
  }
  return product;
}

Bound degree_bound_of_count(const CompiledJob& compiled) {
  return Curve(compiled).norm(max(compiled.dropped(), {1, 0, 0}));
}

Bound degree_bound(const CompiledJob& compiled, std::size_t roots) {
  const Curve curve(compiled);
  const Quantity quantity = compiled.job().quantity;
  const bool is_regular = is_bezout_number(compiled, roots);
  Bound bound;
  if (quantity == Quantity::pushforward || quantity == Quantity::global_residue ||
      compiled.job().is_multiplicative()) {
    for (std::size_t item = 0; item < compiled.forms().size(); ++item) {
      bound = larger(bound, of_item(compiled, curve, item, is_regular));
    }
  } else if (quantity != Quantity::root_count) {
    bound = in_standard_basis(compiled, curve);
  }
  const Height values = of_values(compiled.job().at);
  return larger({bound.degree * values.in_parameters, bound.bits + bound.degree * values.bits},
                degree_bound_of_count(compiled));
}

} // namespace pushforward
