// Each distinct polynomial is evaluated once at a point, and a product of 1-forms by its minors.
// Only the parts of other kinds go through the Interpreter.
#include "forms/reduced_form.hpp"

#include <cmath>

#include "forms/point_values.hpp"

namespace pushforward {

ReducedForm::ReducedForm(const PrimeField& field, const Expression& form, const Symbols& symbols)
    : field_(field), ring_(form.constants(), symbols) {
  for (const Expression& summand : form.summands()) {
    summands_.push_back(laid_out(summand.factors()));
  }
  all_bases_.emplace(field, symbols, bases_);
  for (const Polynomial& base : bases_) {
    work_ += tuning::operations_per_input_term * static_cast<double>(base.size());
  }
  for (const Summand& summand : summands_) {
    work_ += std::pow(form.degree() + 5, 3);
    for (const Expression& node :
         summand.other ? summand.other->nodes() : std::vector<Expression>()) {
      work_ += tuning::operations_per_term * static_cast<double>(1 + node.operands().size());
      for (const Factor& factor : node.function().factors()) {
        work_ += tuning::operations_per_term * static_cast<double>(factor.base.size()) / 4;
      }
    }
  }
}

void ReducedForm::change_field(const PrimeField& field) {
  all_bases_.value().change_field(field, bases_);
  for (auto& [place, base] : in_dlogs_) {
    base.change_field(field, {&bases_[place], 1});
  }
  field_ = field;
}

std::size_t ReducedForm::place_of_base(const Polynomial& base) {
  const auto [begin, end] = places_.equal_range(base.digest());
  const auto found = std::find_if(
      begin, end, [&](const auto& entry) { return same_by_name(bases_[entry.second], base); });
  if (found != end) {
    return found->second;
  }
  bases_.push_back(base.in(ring_));
  return places_.emplace(base.digest(), bases_.size() - 1)->second;
}

ReducedForm::Powers ReducedForm::powers_in(const RationalFunction& function) {
  Powers powers;
  for (const auto& [base, exponent] : function.factors()) {
    powers.emplace_back(place_of_base(base), exponent);
  }
  return powers;
}

ReducedForm::Summand ReducedForm::laid_out(const Expression::Factors& factors) {
  Summand summand{powers_in(factors.function), {}, {}, {}};
  summand.function.emplace_back(place_of_base(factors.function.unit()), 1);
  if (std::ranges::any_of(factors.operands, [](const Expression& operand) {
        return operand.kind() != Expression::Kind::dlog;
      })) {
    summand.other =
        Expression::product({factors.function.power(0), factors.operands, factors.differentials});
    return summand;
  }
  for (const Expression& operand : factors.operands) {
    for (const auto& [place, exponent] :
         summand.dlogs.emplace_back(powers_in(operand.function()))) {
      in_dlogs_.try_emplace(place, field_, ring_.symbols(), std::span(&bases_[place], 1));
    }
  }
  for (const Symbol& symbol : factors.differentials) {
    summand.differentials.push_back(static_cast<std::uint32_t>(place_of(ring_.symbols(), symbol)));
  }
  return summand;
}

Words ReducedForm::operator()(const Words& point, const Contractions& contractions) const {
  const Words values = (*all_bases_)(point);
  const Matrix<PrimeField> dlogs = dlogs_at(point, values, contractions.vectors);
  Words total(contractions.chosen.size());
  for (const Summand& summand : summands_) {
    poll_interrupt();
    Word top = 1;
    Word bottom = 1;
    for (const auto& [place, exponent] : summand.function) {
      Word& side = exponent > 0 ? top : bottom;
      side = field_.multiply(side, field_.power(values[place], std::labs(exponent)));
    }
    add_to(field_, total,
           scaled(field_, field_.divide(top, bottom),
                  summand.other ? interpreted(*summand.other, point, contractions)
                                : minors(summand, dlogs, contractions)));
  }
  return total;
}

Matrix<PrimeField> ReducedForm::dlogs_at(const Words& point, const Words& values,
                                         const Matrix<PrimeField>& vectors) const {
  Matrix<PrimeField> dlogs(field_, bases_.size(), vectors.rows());
  for (const auto& [place, base] : in_dlogs_) {
    dlogs.set_row(place, times_column(field_, vectors,
                                      base.gradient(point, Words{field_.inverse(values[place])})));
  }
  return dlogs;
}

Words ReducedForm::minors(const Summand& summand, const Matrix<PrimeField>& dlogs,
                          const Contractions& contractions) const {
  const std::size_t degree = summand.dlogs.size() + summand.differentials.size();
  Matrix<PrimeField> values(field_, contractions.vectors.rows(), degree);
  for (std::size_t column = 0; column < summand.dlogs.size(); ++column) {
    for (const auto& [place, exponent] : summand.dlogs[column]) {
      const Word size = field_.integer(std::labs(exponent));
      const Word weight = exponent > 0 ? size : field_.negate(size);
      for (std::size_t vector = 0; vector < values.rows(); ++vector) {
        Word& value = values(vector, column);
        value = field_.add(value, field_.multiply(weight, dlogs(place, vector)));
      }
    }
  }
  for (std::size_t column = summand.dlogs.size(); const std::size_t own : summand.differentials) {
    for (std::size_t vector = 0; vector < values.rows(); ++vector) {
      values(vector, column) = contractions.vectors(vector, own);
    }
    ++column;
  }
  return minors_of(field_, values, contractions.chosen, first_subset(degree));
}

Words ReducedForm::interpreted(const Expression& form, const Words& point,
                               const Contractions& contractions) const {
  const Symbols& symbols = ring_.symbols();
  PointValues<PrimeField> at = given_point(field_, symbols, point);
  Words values;
  for (const Subset& chosen : contractions.chosen) {
    Matrix<PrimeField> vectors(field_, chosen.size(), symbols.size());
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      vectors.set_row(k, contractions.vectors.row(chosen[k]));
    }
    at.take_vectors(symbols, vectors, chosen.size());
    values.push_back(Interpreter(at, chosen.size()).only_coefficient(form));
  }
  return values;
}

/// A base adds a matrix of rank one to the dlogs' values, so it divides a minor only once. The
/// product of all bases is therefore a denominator, and the numerator has no higher degree.
std::pair<Univariate, Univariate> ReducedForm::dlogs_on_line(const Words& base,
                                                             const Words& direction,
                                                             const Contractions& vectors) const {
  std::size_t degree = 0;
  for (const Polynomial& polynomial : bases_) {
    degree += polynomial.total_degree();
  }
  Words nodes;
  Words numerator;
  Words denominator;
  Words point = base;
  for (Word t = 0; nodes.size() <= degree; ++t, add_to(field_, point, direction)) {
    if (t > 2 * degree || t == field_.prime()) {
      throw Degenerate("a line has too few points off the poles");
    }
    Word product = 1;
    for (const Word value : (*all_bases_)(point)) {
      product = field_.multiply(product, value);
    }
    if (product != 0) {
      nodes.push_back(t);
      numerator.push_back(field_.multiply(product, (*this)(point, vectors)[0]));
      denominator.push_back(product);
    }
  }
  return {Univariate::through(field_, nodes, numerator),
          Univariate::through(field_, nodes, denominator)};
}

} // namespace pushforward
