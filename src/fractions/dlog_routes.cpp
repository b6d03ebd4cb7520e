// A canonical form is a constant combination of products of dlogs. On p random vectors such a
// product is a p×p minor of the dlogs' values, so the constants solve a linear system (ansatz.cpp).
// The coefficients of the form, of which there may be millions, are never needed.
//
// One route takes the products of poles that meet (crossings.cpp). The other finds the arguments
// too, modulo the first prime (dlogs/fibration.cpp).
#include "fractions/dlog_routes.hpp"

#include <algorithm>

#include "dlogs/fibration.hpp"
#include "dlogs/fusing.hpp"
#include "dlogs/line_poles.hpp"
#include "forms/kept_calculus.hpp"
#include "fractions/ansatz.hpp"
#include "fractions/dlog_coefficients.hpp"
#include "support/budget.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// The equations for constants before products of the dlogs of some arguments. One evaluation
/// contracts the form with many sets of vectors, and so gives as many equations.
class DlogEquations {
public:
  DlogEquations(const FormBox& box, const Search& search, std::vector<RationalFunction> arguments)
      : box_(box), ring_(Constants(search.primes.characteristic()), search.poles.symbols),
        random_(search.random), cheap_bits_(search.box.cheap_bits()),
        arguments_(std::move(arguments)) {}

  std::vector<Words> operator()(const PrimeField& field, const std::vector<Subset>& products,
                                std::size_t count) {
    std::size_t vectors = box_.degree;
    while (vectors < box_.varying.size() &&
           binomial(vectors + 1, box_.degree) <=
               std::min(tuning::contractions_at_a_point, static_cast<double>(products.size()))) {
      ++vectors;
    }
    const Contractions contractions =
        Contractions::all(field, random_, box_.varying.size(), vectors, box_.degree);
    const std::vector<Subset>& chosen = contractions.chosen;
    std::vector<Words> equations;
    std::vector<Point> points(std::clamp<std::size_t>(count / chosen.size(), 1, box_.batch_size));
    std::ranges::generate(
        points, [&] { return cheap_units(field, random_, ring_.symbols().size(), cheap_bits_); });
    const Samples samples = box_.evaluate(field, points, contractions);
    for (std::size_t k = 0; k < points.size(); ++k) {
      const std::optional<Matrix<PrimeField>> dlogs =
          unless_degenerate([&] { return dlogs_on(field, points[k], contractions.vectors); });
      for (std::size_t i = 0; dlogs && samples[k] && i < chosen.size(); ++i) {
        poll_interrupt();
        equations.push_back(minors_of(field, *dlogs, products, chosen[i]));
        equations.back().push_back((*samples[k])[i]);
      }
    }
    return equations;
  }

private:
  /// A row for each argument and a column for each vector.
  Matrix<PrimeField> dlogs_on(const PrimeField& field, const Point& point,
                              const Matrix<PrimeField>& vectors) {
    if (!alphabet_ || alphabet_->field().prime() != field.prime()) {
      alphabet_ = std::make_shared<Alphabet>(field, ring_, box_.varying);
    }
    const DlogProduct all{1, arguments_of(*alphabet_, arguments_)};
    const Subset letters = letters_of({&all, 1});
    return product(field, exponents_of(field, all.arguments, letters),
                   alphabet_->dlogs(letters, point, vectors));
  }

  const FormBox& box_;
  Ring ring_;
  Random& random_;
  unsigned cheap_bits_;
  std::vector<RationalFunction> arguments_;
  std::shared_ptr<Alphabet> alphabet_;
};

std::vector<RationalFunction> bases_of(const std::vector<Factor>& poles) {
  std::vector<RationalFunction> bases;
  bases.reserve(poles.size());
  for (const Factor& pole : poles) {
    bases.emplace_back(pole.base);
  }
  return bases;
}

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

Expression written_out(const Combinations& found, const std::vector<RationalFunction>& arguments,
                       const FormBox& form, const Search& search) {
  const Ring numbers(Constants(search.primes.characteristic()), {});
  const DlogProducts write(arguments);
  Expression total(numbers.constants());
  for (const auto& [product, coefficient] : found.front()) {
    total = total + write(RationalFunction(numbers, coefficient), product);
  }
  Symbols constants = search.poles.symbols;
  std::erase_if(constants, [&](const Symbol& symbol) { return contains(form.varying, symbol); });
  if (constants.empty()) {
    return total;
  }
  if (form.degree < form.varying.size() || search.poles.nonlinear.empty()) {
    return pullback(total, {}, constants);
  }
  // Beside constants a dlog would be written out, and the one coefficient is then shorter.
  Expression top(numbers.constants());
  for (const Expression& summand : total.summands()) {
    top = top + short_coefficients(summand, {form.varying})[0] *
                    Expression(RationalFunction(numbers, 1), form.varying);
  }
  return top;
}

/// A sum that was found modulo the first prime, with its constants fitted to the form again.
std::optional<Expression> lifted(const Alphabet& alphabet, const DlogSum& sum, const FormBox& form,
                                 const Search& search) {
  std::vector<RationalFunction> arguments;
  std::vector<Subset> products;
  for (const DlogProduct& term : sum) {
    Subset& product = products.emplace_back();
    for (RationalFunction& argument : written_arguments(alphabet, term)) {
      product.push_back(static_cast<std::uint32_t>(arguments.size()));
      arguments.push_back(std::move(argument));
    }
  }
  const std::optional<Combinations> found = solve_ansatz(
      {form.degree, form.degree, 1, DlogEquations(form, search, arguments)}, search, products);
  return found ? std::optional(written_out(*found, arguments, form, search)) : std::nullopt;
}

Alphabet alphabet_of_poles(const FormBox& form, const Search& search) {
  Alphabet alphabet(search.arrangement.field(),
                    {Constants(search.primes.characteristic()), search.poles.symbols},
                    form.varying);
  for (const Factor& pole : search.poles.all()) {
    alphabet.letter_of(pole.base);
  }
  return alphabet;
}

/// Over linear poles the products of the poles' own dlogs are what people expect to read.
bool takes_other_arguments(const Search& search) {
  return search.shape == Shape::shortest ||
         (search.shape == Shape::automatic && !search.poles.nonlinear.empty());
}

/// The sum in fewer products, if fusing finds any.
std::optional<Expression> fewer_products(const Alphabet& alphabet, const DlogSum& sum,
                                         const FormBox& form, const Search& search) {
  return unless_unlucky([&] {
    return unless<NotLogarithmic>([&] {
      const DlogSum fewer = fused(alphabet, sum, search.random);
      return fewer.size() < sum.size()
                 ? lifted(alphabet, in_short_letters(alphabet, fewer, search.random), form, search)
                 : std::nullopt;
    });
  });
}

std::optional<Expression> combination_for(const FormBox& form, const Search& search,
                                          const Crossings& crossings) {
  search.box.stage("products of dlogs", 0);
  const std::vector<RationalFunction> arguments = bases_of(search.poles.all());
  const std::optional<Combinations> found = solve_ansatz(
      {form.degree, form.degree, 1, DlogEquations(form, search, arguments)}, search, crossings);
  if (!found) {
    return std::nullopt;
  }
  if (takes_other_arguments(search) && form.degree > 1) {
    const Alphabet alphabet = alphabet_of_poles(form, search);
    DlogSum sum;
    for (const auto& [product, coefficient] : found->front()) {
      sum.push_back(product_of(reduced(alphabet.field(), {{coefficient}})[0][0], product));
    }
    if (std::optional<Expression> fewer = fewer_products(alphabet, sum, form, search)) {
      return fewer;
    }
  }
  return written_out(*found, arguments, form, search);
}

/// Of the box itself only the mixture is evaluated, and one plane of it serves all forms.
std::optional<Sums> as_dlogs(const Search& search) {
  const Poles& poles = search.poles;
  std::optional<Crossings> on_plane;
  Sums sums{{}, true};
  for (const FormBox& form : search.forms) {
    const bool are_few =
        binomial(poles.all().size(), form.degree) <= tuning::few_dlog_products || form.degree < 2;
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

/// Throws TooLarge once the forms have taken the budget of evaluations.
std::optional<Sums> by_fibres(const Search& search) {
  search.box.stage("dlogs by fibration", 0);
  Sums sums{{}, true};
  double spent = 0;
  for (const FormBox& form : search.forms) {
    Alphabet alphabet = alphabet_of_poles(form, search);
    const auto evaluate = [&](std::span<const Point> points, const Contractions& contractions) {
      if (spent += static_cast<double>(points.size()); spent > search.budget) {
        throw TooLarge("the fibration takes more evaluations than its budget");
      }
      return form.evaluate(alphabet.field(), points, contractions);
    };
    const std::optional<DlogSum> sum = unless<NotLogarithmic>([&] {
      return by_fibration(alphabet, {form.degree, form.batch_size, evaluate},
                          first_subset(alphabet.size()), search.random);
    });
    std::optional<Expression> item = sum ? lifted(alphabet, *sum, form, search) : std::nullopt;
    if (!item) {
      return std::nullopt;
    }
    sums.items.push_back(std::move(*item));
  }
  return sums;
}

/// The letters take symbolic work too, which gets a budget in proportion.
std::optional<Sums> by_fibres_within_budget(const Search& search) {
  return within_budget(search.budget * tuning::operations_for_letters,
                       [&] { return by_fibres(search); })
      .value_or(std::nullopt);
}

} // namespace

/// Both routes cost little beside the coefficients, whatever the bound on their terms.
const Route products_of_dlogs{
    [](const Search& search) { return may_be_dlogs(search) ? 0 : HUGE_VAL; }, as_dlogs};
const Route fibration{[](const Search& search) {
                        return may_be_dlogs(search) && takes_other_arguments(search) ? 0 : HUGE_VAL;
                      },
                      by_fibres_within_budget};

DlogProducts::DlogProducts(const std::vector<RationalFunction>& arguments) {
  for (const RationalFunction& argument : arguments) {
    dlogs_.push_back(Expression::dlog(argument));
  }
}

DlogProducts::DlogProducts(const std::vector<Factor>& poles) : DlogProducts(bases_of(poles)) {}

Expression DlogProducts::operator()(Expression coefficient, const Subset& product) const {
  for (const std::size_t argument : product) {
    coefficient = coefficient * dlogs_[argument];
  }
  return coefficient;
}

std::optional<Expression> with_fused_dlogs(const std::vector<WrittenDlogs>& sum,
                                           const Search& search) {
  const FormBox& form = search.forms[0];
  Alphabet alphabet = alphabet_of_poles(form, search);
  DlogSum modular;
  for (const auto& [coefficient, arguments] : sum) {
    DlogProduct& term = modular.emplace_back(
        DlogProduct{reduced(alphabet.field(), {{coefficient.as_rational().value()}})[0][0], {}});
    for (const RationalFunction& argument : arguments) {
      DlogArgument& own = term.arguments.emplace_back();
      for (const auto& [base, exponent] : argument.factors()) {
        for (const auto& [letter, times] : alphabet.factors_of(base)) {
          multiply(alphabet, own, letter, times * exponent);
        }
      }
    }
  }
  return fewer_products(alphabet, modular, form, search);
}

} // namespace pushforward
