// Each choice of the algebraic numbers' conjugates has its own roots, and so its own product. The
// coordinates of the result in the monomials of those numbers then solve a Vandermonde system.
#include "sources/by_tracking/root_products.hpp"

#include "support/interrupt.hpp"

namespace pushforward {

namespace {

using Rows = std::vector<BallVector>;

class BallMatrix : public Scoped<acb_mat_struct> {
public:
  explicit BallMatrix(const Rows& rows)
      : Scoped(
            [&](acb_mat_struct* own) { acb_mat_init(own, std::ssize(rows), std::ssize(rows[0])); },
            acb_mat_clear) {
    for (long i = 0; i < std::ssize(rows); ++i) {
      for (long j = 0; j < std::ssize(rows[i]); ++j) {
        acb_set(acb_mat_entry(*this, i, j), rows[i][j].raw());
      }
    }
  }
};

/// The coefficients of ∏ (t − x) from the constant one up, without the last.
BallVector with_roots(const Rows& rows, std::size_t column) {
  std::vector<acb_struct> roots;
  for (const BallVector& row : rows) {
    roots.push_back(*row[column].raw());
  }
  expect_work(static_cast<double>(rows.size() * rows.size()) *
              static_cast<double>(WorkingPrecision::bits()));
  Scoped<acb_poly_struct> polynomial(acb_poly_init, acb_poly_clear);
  acb_poly_product_roots(polynomial, roots.data(), std::ssize(roots), WorkingPrecision::bits());
  BallVector coefficients(rows.size());
  for (long k = 0; k < std::ssize(rows); ++k) {
    acb_poly_get_coeff_acb(coefficients[k].raw(), polynomial, k);
  }
  return coefficients;
}

std::vector<Rows> by_conjugates(Rows rows, std::size_t numbers) {
  std::vector<Rows> groups;
  for (BallVector& row : rows) {
    const auto group = std::ranges::find_if(groups, [&](const Rows& known) {
      return std::ranges::equal(std::span(row).last(numbers), std::span(known[0]).last(numbers),
                                std::mem_fn(&Ball::overlaps));
    });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(std::move(row));
  }
  return groups;
}

/// The exponent of the last number runs fastest.
BallVector monomials_in(std::span<const Ball> numbers, const std::vector<std::size_t>& degrees) {
  BallVector monomials{Ball(Rational(1))};
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    BallVector longer;
    for (Ball monomial : monomials) {
      for (std::size_t exponent = 0; exponent < degrees[k]; ++exponent) {
        longer.push_back(std::exchange(monomial, monomial * numbers[k]));
      }
    }
    monomials = std::move(longer);
  }
  return monomials;
}

} // namespace

Ball product_of(const std::vector<BallVector>& rows, std::size_t column) {
  BallVector factors;
  for (const BallVector& row : rows) {
    factors.push_back(row[column]);
  }
  // A complex ball is a rectangle, which each product widens. So they are multiplied in a tree.
  for (std::size_t k = 0; k + 1 < factors.size(); k += 2) {
    poll_interrupt();
    factors.push_back(factors[k] * factors[k + 1]);
  }
  return factors.back();
}

std::optional<BallVector> multiplicative_items(const Job& job, std::vector<BallVector> rows) {
  const System& system = job.system;
  const std::size_t each = rows.size() / system.conjugates();
  Rows monomials;
  Rows values;
  for (const Rows& group : by_conjugates(std::move(rows), system.adjoined.size())) {
    if (group.size() != each) {
      return std::nullopt;
    }
    monomials.push_back(
        monomials_in(std::span(group[0]).last(system.adjoined.size()), system.adjoined));
    BallVector& own = values.emplace_back();
    for (std::size_t form = 0; form < job.forms.size(); ++form) {
      std::ranges::move(job.quantity == Quantity::product ? BallVector{product_of(group, form)}
                                                          : with_roots(group, form),
                        std::back_inserter(own));
    }
  }
  BallMatrix coordinates(values);
  if (acb_mat_solve(coordinates, BallMatrix(monomials), BallMatrix(values),
                    WorkingPrecision::bits()) == 0) {
    return std::nullopt;
  }
  BallVector items(values.size() * values[0].size());
  for (long k = 0; k < std::ssize(items); ++k) {
    acb_set(items[k].raw(),
            acb_mat_entry(coordinates, k % std::ssize(values), k / std::ssize(values)));
  }
  return items;
}

} // namespace pushforward
