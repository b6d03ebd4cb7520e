// The sum of a variable over the roots has a pole for every way in which a root can escape, and a
// large system has thousands of those. But for likelihood equations with the Jacobian J, and two
// products a·dz and b·dz of n dlogs, the sum of a·b/J is their intersection number (Mizera,
// "Scattering amplitudes from intersection theory", 2018). It has only the poles that both forms
// share.
//
// So b starts as a, and then exchanges its dlogs one by one. The sums get shorter along that chain,
// until they are 0. A sum of 0 shows nothing: in a product of two systems it hides the roots of one
// behind the sum over the other.
//
// A map that keeps each pole up to a constant would permute the roots and keep these summands, so
// half of the roots could have half of the sum. Only the identity keeps hyperplanes that are
// connected, which they are if their β invariant is not 0 (Crapo, 1967).
#include "tracking/intersection_numbers.hpp"

#include "linear/matrix.hpp"
#include "support/tracking_tuning.hpp"
#include "symbolic/function_field.hpp"
#include "tracking/derivatives.hpp"

namespace pushforward {

namespace {

/// The first of these hyperplanes whose slopes are independent.
Subset basis_among(const std::vector<AffineForm>& planes, Subset some) {
  const Ring ring(Constants(), {});
  const FunctionField numbers(ring);
  Echelon<FunctionField> slopes(numbers);
  std::erase_if(some, [&](std::uint32_t k) {
    Vector<FunctionField> row;
    for (const Rational& slope : std::span(planes[k]).first(planes[k].size() - 1)) {
      row.emplace_back(ring, slope);
    }
    return !slopes.offer(row);
  });
  return some;
}

Subset shuffled(std::size_t count, Random& random) {
  Subset order = first_subset(count);
  for (std::size_t k = 1; k < count; ++k) {
    std::swap(order[k], order[random.below(k + 1)]);
  }
  return order;
}

/// J is a Hessian with generic weights, so its leading minors are not 0, and serve as pivots.
Value inverse_jacobian(ProgramBuilder& builder, FunctionCompiler& compiler,
                       const std::vector<WrittenSum>& equations) {
  Values sums;
  std::ranges::transform(equations, std::back_inserter(sums), std::ref(compiler));
  std::vector<Values> rows;
  for (const Value variable : compiler.variables()) {
    Tangent tangent(builder);
    tangent.set(variable, ProgramBuilder::one());
    std::ranges::transform(sums, std::back_inserter(rows.emplace_back()), std::ref(tangent));
  }
  Value product = ProgramBuilder::one();
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const Value scale = builder.invert(rows[k][k]);
    product = builder.multiply(product, scale);
    for (std::size_t i = k + 1; i < rows.size(); ++i) {
      const Value factor = builder.multiply(rows[k][i], scale);
      for (std::size_t j = i; j < rows.size(); ++j) { // The matrix is symmetric.
        rows[i][j] = builder.add(rows[i][j], -builder.multiply(factor, rows[k][j]));
      }
    }
  }
  return product;
}

} // namespace

std::optional<Program> intersection_summands(const Family& family, Random& random) {
  const std::vector<AffineForm>& planes = family.hyperplanes();
  const WrittenSystem& shape = family.shape();
  const std::size_t n = shape.variables.size();
  if (basis_among(planes, first_subset(planes.size())).size() < n ||
      beta_invariant(planes).value_or(0) == 0) {
    return std::nullopt;
  }
  ProgramBuilder builder;
  const Symbols named = shape.parameters();
  FunctionCompiler compiler(builder, shape.variables, family.homotopy().parameters() - named.size(),
                            named);
  const Value scale = inverse_jacobian(builder, compiler, shape.equations);
  Values forms;
  for (const AffineForm& plane : planes) {
    Value& form = forms.emplace_back(builder.constant(plane.back()));
    for (std::size_t i = 0; i < n; ++i) {
      form =
          builder.add(form, builder.multiply(builder.constant(plane[i]), compiler.variables()[i]));
    }
  }
  Values outputs;
  for (int chain = 0; chain < tuning::chains_of_dlogs; ++chain) {
    Subset unused = shuffled(planes.size(), random);
    Subset basis = basis_among(planes, unused);
    Value product = ProgramBuilder::one();
    for (const std::uint32_t k : basis) {
      product = builder.multiply(product, forms[k]);
      std::erase(unused, k);
    }
    outputs.push_back(builder.multiply(scale, builder.power(product, -2)));
    for (std::size_t step = 0; step < n; ++step) {
      // The first hyperplane goes, unless no other can take its place.
      Subset candidates(basis.begin() + 1, basis.end());
      candidates.insert(candidates.end(), unused.begin(), unused.end());
      candidates.push_back(basis[0]);
      const std::uint32_t old = std::exchange(basis, basis_among(planes, candidates))[0];
      if (std::erase(unused, basis.back()) > 0) {
        outputs.push_back(builder.multiply(builder.multiply(outputs.back(), forms[old]),
                                           builder.invert(forms[basis.back()])));
      }
    }
  }
  return builder.program(compiler.variables(), compiler.parameters(), outputs);
}

} // namespace pushforward
