// A search takes thousands of values. So the polynomials of all summands are laid out once for each
// prime, and a product of 1-forms is evaluated by its minors. Only the parts of other kinds go
// through the Interpreter.
#include "fractions/expression_box.hpp"

#include "dlogs/dlog_sum.hpp"
#include "forms/point_values.hpp"
#include "support/limits.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

class ReducedForm {
public:
  /// Throws Degenerate if the prime divides a denominator.
  ReducedForm(const PrimeField& field, const Expression& form, const Symbols& symbols)
      : alphabet_(field, {form.constants(), symbols}, symbols) {
    std::vector<Polynomial> bases;
    std::unordered_multimap<std::uint64_t, std::size_t> places;
    const auto place_of_base = [&](const Polynomial& base) {
      const auto [begin, end] = places.equal_range(base.digest());
      const auto found = std::find_if(
          begin, end, [&](const auto& entry) { return same_by_name(bases[entry.second], base); });
      if (found != end) {
        return found->second;
      }
      bases.push_back(base.in(alphabet_.ring()));
      return places.emplace(base.digest(), bases.size() - 1)->second;
    };
    for (const Expression& whole : form.summands()) {
      const Expression::Factors factors = whole.factors();
      Summand& summand = summands_.emplace_back(laid_out(factors));
      summand.powers.emplace_back(place_of_base(factors.function.unit()), 1);
      for (const auto& [base, exponent] : factors.function.factors()) {
        summand.powers.emplace_back(place_of_base(base), exponent);
      }
    }
    bases_.emplace(field, symbols, bases);
  }

  /// Throws Degenerate at a pole of any part.
  Words operator()(const Point& point, const Contractions& contractions) const {
    const PrimeField& field = alphabet_.field();
    const Words bases = (*bases_)(point);
    const Matrix<PrimeField> dlogs =
        alphabet_.dlogs(first_subset(alphabet_.size()), point, contractions.vectors);
    Words total(contractions.chosen.size());
    for (const Summand& summand : summands_) {
      poll_interrupt();
      Word top = 1;
      Word bottom = 1;
      for (const auto& [place, exponent] : summand.powers) {
        Word& side = exponent > 0 ? top : bottom;
        side = field.multiply(side, field.power(bases[place], std::labs(exponent)));
      }
      add_to(field, total,
             scaled(field, field.divide(top, bottom),
                    summand.other ? interpreted(*summand.other, point, contractions)
                                  : minors(summand, dlogs, contractions)));
    }
    return total;
  }

private:
  /// A product of powers times dlogs and differentials, or else times some `other` form.
  struct Summand {
    std::vector<std::pair<std::size_t, long>> powers;
    std::vector<DlogArgument> dlogs;
    Subset differentials;
    std::optional<Expression> other;
  };

  Summand laid_out(const Expression::Factors& factors) {
    Summand summand;
    std::vector<RationalFunction> arguments;
    for (const Expression& operand : factors.operands) {
      if (operand.kind() != Expression::Kind::dlog) {
        summand.other = Expression::product(
            {factors.function.power(0), factors.operands, factors.differentials});
        return summand;
      }
      arguments.push_back(operand.function());
    }
    summand.dlogs = arguments_of(alphabet_, arguments);
    for (const Symbol& symbol : factors.differentials) {
      summand.differentials.push_back(
          static_cast<std::uint32_t>(place_of(alphabet_.ring().symbols(), symbol)));
    }
    return summand;
  }

  Words minors(const Summand& summand, const Matrix<PrimeField>& dlogs,
               const Contractions& contractions) const {
    const PrimeField& field = alphabet_.field();
    const std::size_t degree = summand.dlogs.size() + summand.differentials.size();
    Matrix<PrimeField> values(field, contractions.vectors.rows(), degree);
    for (std::size_t vector = 0; vector < values.rows(); ++vector) {
      std::size_t column = 0;
      for (const DlogArgument& argument : summand.dlogs) {
        Word& value = values(vector, column++);
        for (const auto& [letter, exponent] : argument) {
          value = field.add(value, field.multiply(exponent, dlogs(letter, vector)));
        }
      }
      for (const std::size_t component : summand.differentials) {
        values(vector, column++) = contractions.vectors(vector, component);
      }
    }
    return minors_of(field, values, contractions.chosen, first_subset(degree));
  }

  Words interpreted(const Expression& form, const Point& point,
                    const Contractions& contractions) const {
    const Symbols& symbols = alphabet_.ring().symbols();
    PointValues<PrimeField> at = given_point(alphabet_.field(), symbols, point);
    Words values;
    for (const Subset& chosen : contractions.chosen) {
      Matrix<PrimeField> vectors(alphabet_.field(), chosen.size(), symbols.size());
      for (std::size_t k = 0; k < chosen.size(); ++k) {
        vectors.set_row(k, contractions.vectors.row(chosen[k]));
      }
      at.take_vectors(symbols, vectors, chosen.size());
      values.push_back(Interpreter(at, chosen.size()).only_coefficient(form));
    }
    return values;
  }

  Alphabet alphabet_;
  std::optional<ReducedPolynomials> bases_;
  std::vector<Summand> summands_;
};

} // namespace

bool can_be_sampled(const Constants& constants) {
  return !constants.is_extension() &&
         (constants.is_rationals() || constants.characteristic() >= limits::least_prime_to_sample);
}

FormBox box_of(const Expression& form, const Symbols& symbols) {
  const auto by_prime = std::make_shared<std::map<Word, ReducedForm>>();
  const auto evaluate = [form, symbols, by_prime](const PrimeField& field,
                                                  std::span<const Point> points,
                                                  const Contractions& contractions) {
    Samples samples;
    for (const Point& point : points) {
      samples.push_back(unless_degenerate([&] {
        return by_prime->try_emplace(field.prime(), field, form, symbols)
            .first->second(point, contractions);
      }));
    }
    return samples;
  };
  return {static_cast<std::size_t>(form.degree()), symbols, 1, evaluate};
}

DerivedBox on_vectors(FormBox form, std::function<Contractions(const PrimeField&)> vectors) {
  const std::size_t batch_size = form.batch_size;
  return {1, batch_size,
          [form = std::move(form), vectors = std::move(vectors)](
              BlackBox::Evaluation /*which*/, const PrimeField& field, auto points) {
            return form.evaluate(field, points, vectors(field));
          }};
}

DerivedBox mixture_of(const FormBox& form, Random& random) {
  return on_vectors(form, [components = form.varying.size(), degree = form.degree,
                           seed = random.next()](const PrimeField& field) {
    Random same(seed);
    return Contractions::one(field, same, components, degree);
  });
}

} // namespace pushforward
