// A form laid out for evaluation at many points modulo one prime.
#pragma once

#include "forms/contractions.hpp"
#include "forms/expression.hpp"
#include "modular/univariate.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

class ReducedForm {
public:
  /// The `symbols` ascend and include those of the form. They name the coordinates of a point and
  /// the components of a vector. Throws Degenerate if the prime divides a denominator.
  ReducedForm(const PrimeField& field, const Expression& form, const Symbols& symbols);

  /// Keeps the layout for another prime. Nothing changes if it throws Degenerate.
  void change_field(const PrimeField& field);
  const PrimeField& field() const { return field_; }

  /// About how many operations on words one point takes.
  double work() const { return work_; }
  /// A value for each chosen set of vectors. Throws Degenerate at a pole of any part.
  Words operator()(const Words& point, const Contractions& contractions) const;

  /// The numerator and the denominator of a constant combination of dlogs on the line
  /// base + t·direction, on one set of vectors. They are not in lowest terms. Throws Degenerate.
  std::pair<Univariate, Univariate> dlogs_on_line(const Words& base, const Words& direction,
                                                  const Contractions& vectors) const;

private:
  /// The places of bases, and their exponents.
  using Powers = std::vector<std::pair<std::size_t, long>>;
  /// A function times dlogs and differentials, or else times some `other` form.
  struct Summand {
    Powers function;
    std::vector<Powers> dlogs;
    Subset differentials;
    std::optional<Expression> other;
  };

  std::size_t place_of_base(const Polynomial& base);
  Powers powers_in(const RationalFunction& function);
  Summand laid_out(const Expression::Factors& factors);
  /// A row for each base, with the values of its dlog on the vectors if some summand needs them.
  Matrix<PrimeField> dlogs_at(const Words& point, const Words& values,
                              const Matrix<PrimeField>& vectors) const;
  Words minors(const Summand& summand, const Matrix<PrimeField>& dlogs,
               const Contractions& contractions) const;
  Words interpreted(const Expression& form, const Words& point,
                    const Contractions& contractions) const;

  PrimeField field_;
  Ring ring_;
  std::vector<Polynomial> bases_;
  std::unordered_multimap<std::uint64_t, std::size_t> places_;
  std::optional<ReducedPolynomials> all_bases_;
  /// Each base that stands in a dlog by itself, for its gradient.
  std::map<std::size_t, ReducedPolynomials> in_dlogs_;
  std::vector<Summand> summands_;
  double work_ = 0;
};

} // namespace pushforward
