// A canonical form is a constant combination of products of dlogs of its poles. On p random vectors
// such a product is a p×p minor of the dlogs' values, so the constants solve a linear system
// (ansatz.cpp). The products are those of poles that meet (crossings.cpp). The coefficients of the
// form, of which there may be millions, are never needed.
#include "fractions/dlog_forms.hpp"

#include <algorithm>

#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "forms/point_values.hpp"
#include "fractions/ansatz.hpp"
#include "support/limits.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"
#include "symbolic/factor_table.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

namespace {

/// The minor in the named rows and columns. An ansatz takes up to millions of small minors, for
/// which this elimination without inverses is quicker than `determinant` or FLINT's.
Word minor_of(const PrimeField& field, const Matrix<PrimeField>& matrix, const Subset& rows,
              const Subset& columns) {
  const std::size_t size = rows.size();
  Matrix<PrimeField> a(field, size, size);
  for (std::size_t k = 0; k < size * size; ++k) {
    a.entries()[k] = matrix(rows[k / size], columns[k % size]);
  }
  Word top = 1;
  Word bottom = 1;
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t i = k + 1; i < size && a(k, k) == 0; ++i) {
      std::swap_ranges(a.row(k).begin(), a.row(k).end(), a.row(i).begin());
      top = field.negate(top);
    }
    top = field.multiply(top, a(k, k));
    for (std::size_t i = k + 1; i < size && top != 0; ++i) {
      bottom = field.multiply(bottom, a(k, k));
      for (std::size_t j = k + 1; j < size; ++j) {
        a(i, j) =
            field.subtract(field.multiply(a(i, j), a(k, k)), field.multiply(a(i, k), a(k, j)));
      }
    }
  }
  return top == 0 ? 0 : field.divide(top, bottom);
}

/// One evaluation contracts the form with many sets of vectors, and so gives as many equations.
class DlogEquations {
public:
  DlogEquations(const FormBox& box, const Search& search)
      : box_(box), symbols_(search.poles.symbols), random_(search.random),
        cheap_bits_(search.box.cheap_bits()) {
    for (const Factor& pole : search.poles.all()) {
      gradients_.push_back(pole.base);
      for (const Symbol& symbol : box.varying) {
        const Ring& ring = pole.base.ring();
        gradients_.push_back(ring.slot(symbol) ? pole.base.derivative(*ring.slot(symbol))
                                               : Polynomial(ring, 0));
      }
    }
  }

  std::vector<Words> operator()(const PrimeField& field, const std::vector<Subset>& products,
                                std::size_t count) {
    std::size_t vectors = box_.degree;
    while (vectors < box_.varying.size() &&
           binomial(vectors + 1, box_.degree) <=
               std::min(tuning::contractions_at_a_point, static_cast<double>(products.size()))) {
      ++vectors;
    }
    std::vector<Subset> chosen;
    for_each_subset(vectors, box_.degree, [&](const Subset& subset) { chosen.push_back(subset); });
    const ReducedPolynomials gradients(field, symbols_, gradients_);
    std::vector<Words> equations;
    std::vector<Point> points(std::clamp<std::size_t>(count / chosen.size(), 1, box_.batch_size));
    std::ranges::generate(
        points, [&] { return cheap_units(field, random_, symbols_.size(), cheap_bits_); });
    const FormBox::Values values = box_.evaluate(field, points, chosen, random_.next());
    for (std::size_t k = 0; k < points.size(); ++k) {
      const std::optional<Matrix<PrimeField>> dlogs =
          dlogs_on(field, gradients(points[k]), values.vectors);
      for (std::size_t i = 0; dlogs && values.samples[k] && i < chosen.size(); ++i) {
        poll_interrupt();
        Words& equation = equations.emplace_back();
        for (const Subset& product : products) {
          equation.push_back(minor_of(field, *dlogs, product, chosen[i]));
        }
        equation.push_back((*values.samples[k])[i]);
      }
    }
    return equations;
  }

private:
  /// A row for each pole and a column for each vector. Returns nothing on a pole.
  static std::optional<Matrix<PrimeField>> dlogs_on(const PrimeField& field,
                                                    std::span<const Word> gradients,
                                                    const Matrix<PrimeField>& vectors) {
    const std::size_t width = 1 + vectors.columns();
    Matrix<PrimeField> dlogs(field, gradients.size() / width, vectors.rows());
    for (std::size_t j = 0; j < dlogs.rows(); ++j) {
      if (gradients[j * width] == 0) {
        return std::nullopt;
      }
      dlogs.set_row(j, scaled(field, field.inverse(gradients[j * width]),
                              times_column(field, vectors, gradients.subspan(j * width + 1))));
    }
    return dlogs;
  }

  const FormBox& box_;
  const Symbols& symbols_;
  Random& random_;
  unsigned cheap_bits_;
  /// Each pole, followed by its derivatives.
  std::vector<Polynomial> gradients_;
};

class DlogProducts {
public:
  explicit DlogProducts(const std::vector<Factor>& poles) {
    for (const Factor& pole : poles) {
      dlogs_.push_back(Expression::dlog(pole.base));
    }
  }

  Expression operator()(Expression coefficient, const Subset& product) const {
    for (const std::size_t pole : product) {
      coefficient = coefficient * dlogs_[pole];
    }
    return coefficient;
  }

private:
  std::vector<Expression> dlogs_;
};

/// A product of p dlogs has simple poles, and falls off like the inverse p-th power.
bool may_be_dlogs(const Search& search) {
  const std::vector<Factor> all = search.poles.all();
  long falls_off = -static_cast<long>(search.poles.numerator_degree);
  for (const Factor& pole : all) {
    falls_off += pole.base.total_degree();
  }
  const auto falls_off_enough = [&](const FormBox& form) {
    return static_cast<long>(form.degree) <= falls_off;
  };
  const auto has_enough_poles = [&](const FormBox& form) {
    return form.degree > 0 && form.degree <= all.size();
  };
  return has_compound_pole(all) && std::ranges::any_of(search.forms, falls_off_enough) &&
         std::ranges::all_of(search.forms, has_enough_poles) &&
         std::ranges::all_of(all, [](const Factor& pole) { return pole.exponent == 1; });
}

std::optional<Expression> combination_for(const FormBox& form, const Search& search,
                                          const Crossings& crossings) {
  search.box.stage("products of dlogs", 0);
  const std::optional<Combinations> found =
      solve_ansatz({form.degree, form.degree, 1, DlogEquations(form, search)}, search, crossings);
  if (!found) {
    return std::nullopt;
  }
  const Ring numbers(Constants(search.primes.characteristic()), {});
  const DlogProducts product_of(search.poles.all());
  Expression total(numbers.constants());
  for (const auto& [product, coefficient] : found->front()) {
    total = total + product_of(RationalFunction(numbers, coefficient), product);
  }
  Symbols constants = search.poles.symbols;
  std::erase_if(constants, [&](const Symbol& symbol) { return contains(form.varying, symbol); });
  return constants.empty() ? total : pullback(total, {}, constants);
}

/// Of the box itself only the mixture is evaluated, and one plane of it serves all forms.
std::optional<Sums> as_dlogs(const Search& search) {
  const Poles& poles = search.poles;
  std::optional<Crossings> on_plane;
  Sums sums{{}, true};
  for (const FormBox& form : search.forms) {
    const bool are_few = binomial(poles.all().size(), form.degree) <= tuning::few_dlog_products ||
                         poles.linear.size() < 2;
    const std::optional<Crossings> own = are_few ? Crossings() : crossings_at_a_point(form, search);
    if (!own && !on_plane) {
      on_plane = scan_a_plane(search, &BlackBox::mixture).crossings;
    }
    std::optional<Expression> sum = combination_for(form, search, own ? *own : on_plane.value());
    if (!sum) {
      return std::nullopt;
    }
    sums.items.push_back(std::move(*sum));
  }
  return sums;
}

/// Takes the given form as a black box, whose one output is its value on some fixed vectors.
std::optional<Expression> by_sampling(const Expression& form, const std::vector<Factor>& factors,
                                      Random random) {
  long degree = -form.degree();
  for (const Factor& pole : factors) {
    degree += pole.base.total_degree();
  }
  const Poles poles(form.symbols(), factors, std::max(degree, 0L));
  const FormBox own = box_of(form, poles.symbols);
  DerivedBox box(1, 1, [&, seed = random.next()](auto /*which*/, auto& field, auto points) {
    return own.evaluate(field, points, {first_subset(own.degree)}, seed).samples;
  });
  Primes primes(form.constants().characteristic(), random.fork());
  const Arrangement arrangement(primes.next(), poles);
  const std::optional<Sums> sums = as_dlogs({box, {&own, 1}, poles, arrangement, primes, random});
  return sums ? std::optional(sums->items[0]) : std::nullopt;
}

/// Solves the same linear system at generic points, for fields without enough points modulo a
/// prime. The solution is unique on the pivots, so it lies in the constants if the form is a
/// combination.
std::optional<Expression> in_exact_arithmetic(const Expression& form,
                                              const std::vector<Factor>& poles, Random random) {
  const Constants& constants = form.constants();
  const auto products = Crossings().cliques(poles, form.degree(), form.degree(),
                                            tuning::most_terms_of_an_ansatz / 10);
  if (!products) {
    return std::nullopt;
  }
  const DlogProducts product_of(poles);
  const Expression one = RationalFunction(Ring(constants, {}), 1);
  const Random same_field = random.fork();
  const FunctionField field =
      generic_point(constants, tuning::bits_of_a_guessing_point, same_field).field();
  const auto one_equation = [&](std::size_t /*missing*/) {
    PointValues<FunctionField> point =
        generic_point(constants, tuning::bits_of_a_guessing_point, same_field, {}, random.next());
    point.draw_vectors(form.degree());
    Interpreter value_of(point, form.degree());
    Vector<FunctionField> equation;
    for (const Subset& product : *products) {
      equation.push_back(value_of.only_coefficient(product_of(one, product)));
    }
    equation.push_back(value_of.only_coefficient(form));
    return std::vector(1, equation);
  };
  const auto found = solve_by_sampling(field, products->size(), 1, one_equation);
  const auto is_number = [&](const RationalFunction& number) {
    return number.is_constant() && (constants.is_extension() || number.as_rational());
  };
  if (!found || !std::ranges::all_of(found->front(), is_number)) {
    return std::nullopt;
  }
  Expression total(constants);
  for (std::size_t k = 0; const RationalFunction& number : found->front()) {
    total = total +
            product_of(RationalFunction(number.unit().in(one.function().ring())), (*products)[k++]);
  }
  return total;
}

} // namespace

/// The route costs little beside the coefficients, whatever the bound on their terms.
const Route products_of_dlogs{
    [](const Search& search) { return may_be_dlogs(search) ? 0 : HUGE_VAL; }, as_dlogs};

FormBox box_of(const Expression& form, const Symbols& symbols) {
  const auto evaluate = [&form, &symbols](const PrimeField& field, std::span<const Point> points,
                                          const std::vector<Subset>& chosen, std::uint64_t seed) {
    Random random(seed);
    const std::size_t count = chosen.back().back() + 1;
    FormBox::Values values{
        {count, symbols.size(), field.random_units(random, count * symbols.size())},
        Samples(points.size())};
    for (std::size_t k = 0; k < points.size(); ++k) {
      PointValues<PrimeField> point = given_point(field, symbols, points[k]);
      point.take_vectors(symbols, values.vectors, count);
      values.samples[k] = unless_degenerate([&] {
        Exterior<Word> all = Interpreter(point, count)(form);
        Words on_chosen(chosen.size());
        std::ranges::transform(chosen, on_chosen.begin(),
                               [&](const Subset& subset) { return all[subset]; });
        return on_chosen;
      });
    }
    return values;
  };
  return {static_cast<std::size_t>(form.degree()), symbols, 1, evaluate};
}

std::optional<Expression> dlog_combination(const Expression& form,
                                           const std::vector<Factor>& poles) {
  const Constants& constants = form.constants();
  const bool can_sample =
      !constants.is_extension() &&
      (constants.is_rationals() || constants.characteristic() >= limits::least_prime_to_sample);
  if (std::ranges::any_of(poles, [](const Factor& pole) { return pole.exponent > 1; })) {
    return std::nullopt;
  }
  Random random(form.digest());
  const auto attempt = [&] {
    std::optional<Expression> found = can_sample ? by_sampling(form, poles, random.fork())
                                                 : in_exact_arithmetic(form, poles, random.fork());
    if (found && !(*found == form)) {
      throw Unlucky("a guessed combination of dlogs differs from the form");
    }
    return found;
  };
  return unless_unlucky([&] {
    return with_attempts(tuning::attempts_at_a_part, [&] { return as_bad_luck(attempt); });
  });
}

std::optional<Expression> as_written_in_dlogs(const Expression& form,
                                              const std::vector<Factor>& poles) {
  FactorTable table;
  std::map<const void*, std::uint32_t> numbers;
  for (const Factor& pole : poles) {
    numbers.emplace(table.factors_of(pole.base)[0].base.raw(), numbers.size());
  }
  // As a form in the symbols of the dlogs, which are numbered like the poles.
  Form formal(form.constants());
  for (const Expression& summand : form.summands()) {
    Expression::Factors factors = summand.factors();
    std::vector<RationalFunction> arguments;
    for (const Expression& operand : factors.operands) {
      if (operand.kind() != Expression::Kind::dlog) {
        return std::nullopt;
      }
      arguments.push_back(operand.function());
    }
    for (const Symbol& symbol : factors.differentials) {
      arguments.push_back(RationalFunction::symbol(factors.function.ring(), symbol));
      factors.function = factors.function * arguments.back();
    }
    if (!factors.function.is_constant()) {
      return std::nullopt;
    }
    Form product = factors.function;
    for (const RationalFunction& argument : arguments) {
      Form sum(form.constants());
      for (const auto& [base, exponent] : table.factors_of(argument)) {
        if (!numbers.contains(base.raw())) {
          return std::nullopt;
        }
        sum += Form(RationalFunction(factors.function.ring(), exponent),
                    {Symbol(std::to_string(numbers.at(base.raw())))});
      }
      product = product * sum;
    }
    formal += product;
  }
  const DlogProducts product_of(poles);
  Expression total(form.constants());
  for (const auto& [names, coefficient] : formal.terms()) {
    Subset product;
    for (const Symbol& name : names) {
      product.push_back(static_cast<std::uint32_t>(std::stoul(name.name())));
    }
    total = total + product_of(coefficient, product);
  }
  return total;
}

} // namespace pushforward
