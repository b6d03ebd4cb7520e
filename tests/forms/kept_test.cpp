// Every operation gives the same on an expression as on its expansion, which is built beside it by
// the arithmetic of expanded forms.
#include <numeric>

#include "forms/calculus.hpp"
#include "forms/kept_calculus.hpp"
#include "forms/matrices.hpp"
#include "fractions/partial_fractions.hpp"
#include "helpers.hpp"
#include "reader/storage.hpp"
#include "singular/singular_kernel.hpp"

namespace pushforward {

// These two work on the expanded form, as a reference for those that keep the shape.

static Form pullback(const Form& form, const Substitution& images) {
  const Form source = form.over(field_of(form.constants(), images));
  const Ring scalars(source.constants(), {});
  std::map<Symbol, Form> differential_of;
  for (const Symbol& symbol : Expression(source).symbols()) {
    const auto found = images.find(symbol);
    const Form image =
        found == images.end() ? RationalFunction::symbol(scalars, symbol) : found->second;
    differential_of.emplace(symbol, exterior_derivative(image.over(source.constants())));
  }
  BalancedSum<Form> sum((Form(source.constants())));
  for (const auto& [differentials, coefficient] : source.terms()) {
    Form volume = RationalFunction(scalars, 1);
    for (const Symbol& symbol : differentials) {
      volume = volume * differential_of.at(symbol);
    }
    sum.add(Form(coefficient.substituted(images)) * volume);
  }
  return sum.total();
}

/// The terms of a Laurent series are taken off one by one.
static Form residue(const Form& form, const Symbol& x, const RationalFunction& v) {
  check_place_of_residue(x, v, {});
  const RationalFunction local = RationalFunction::symbol(v.ring(), x);
  const Substitution origin{{x, RationalFunction(v.ring(), 0)}};
  const Form centred = pullback(form, {{x, local + v}});
  Form simple(form.constants());
  long with_dx = 1;
  long without_dx = 0;
  for (auto [differentials, coefficient] : centred.terms()) {
    const bool has_dx = contains(differentials, x);
    long order = order_of_pole(coefficient, x);
    (has_dx ? with_dx : without_dx) = std::max(has_dx ? with_dx : without_dx, order);
    for (; has_dx && order > 1; --order) {
      coefficient =
          coefficient - (coefficient * local.power(order)).substituted(origin) / local.power(order);
    }
    simple += has_dx ? Form(coefficient, differentials) : Form(form.constants());
  }
  if (without_dx >= with_dx) {
    refuse_pole(x, v);
  }
  return residue_at_zero(simple, x, v);
}

namespace {

struct Both {
  Expression kept;
  Form plain;
};

/// The sum over permutations, or for a Pfaffian over pairings, by expansion along the first row.
Form by_definition(const Square<Form>& rows, std::vector<std::size_t> left, bool is_pfaffian) {
  const Constants& constants = rows[0][0].constants();
  if (left.empty()) {
    return RationalFunction(Ring(constants, {}), 1);
  }
  const std::size_t row = is_pfaffian ? left[0] : rows.size() - left.size();
  left.erase(left.begin(), left.begin() + (is_pfaffian ? 1 : 0));
  Form total(constants);
  for (std::size_t k = 0; k < left.size(); ++k) {
    std::vector<std::size_t> rest = left;
    std::erase(rest, left[k]);
    const Form term = rows[row][left[k]] * by_definition(rows, rest, is_pfaffian);
    total = k % 2 == 0 ? total + term : total - term;
  }
  return total;
}

class Draw {
public:
  explicit Draw(std::uint64_t seed) : random_(seed), prime_(seed % 3 == 0 ? 7 : 0) {}

  /// Few different leaves, so that poles often cancel.
  RationalFunction leaf() {
    static const std::array texts{"x",       "y",       "z",   "2",     "x+y",    "x-1",
                                  "1/x",     "1/(x+y)", "y/x", "1/y",   "x*y-z",  "(y+1)/x",
                                  "1/(x-1)", "-1/x",    "-1",  "1/x^2", "z/(y-z)"};
    return function_of(texts[random_.below(texts.size())], prime_);
  }

  Both form(int degree, int depth) {
    if (depth == 0) {
      return degree == 0 ? of(leaf()) : product(one_form(), form(degree - 1, 0));
    }
    const Both first = form(degree, depth - 1);
    switch (random_.below(degree == 0 ? 7 : 4)) {
    case 0:
    case 1:
      return sum(first, form(degree, depth - 1));
    case 2:
      return product(form(0, depth - 1), first);
    case 3:
      return degree == 0 ? first : product(form(degree - 1, depth - 1), form(1, depth - 1));
    case 4:
      return power(first, first.plain.is_zero() ? 2 : -1);
    case 5:
      return power(first, 2);
    default:
      return matrix(random_.below(2) == 0);
    }
  }

private:
  static Both of(const Form& form) { return {form, form}; }
  static Both sum(const Both& x, const Both& y) { return {x.kept + y.kept, x.plain + y.plain}; }
  static Both product(const Both& x, const Both& y) { return {x.kept * y.kept, x.plain * y.plain}; }
  static Both power(const Both& x, long exponent) {
    return {x.kept.power(exponent), x.plain.coefficient({}).power(exponent)};
  }

  Both one_form() {
    const RationalFunction function = leaf();
    return random_.below(2) == 0 ? Both{dlog(Expression(function)), dlog(function)}
                                 : of(exterior_derivative(Form(function)));
  }

  Both matrix(bool is_pfaffian) {
    const std::size_t size = is_pfaffian ? 4 + 2 * (random_.below(4) / 3) : 2 + random_.below(3);
    Square<Form> plain(size, std::vector(size, Form(Constants(prime_))));
    Square<Expression> kept(size);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) {
        if ((!is_pfaffian || i < j) && random_.below(4) > 0) {
          plain[i][j] = leaf();
        }
        kept[i].emplace_back(plain[i][j]);
      }
    }
    std::vector<std::size_t> all(size);
    std::iota(all.begin(), all.end(), 0);
    return {is_pfaffian ? pfaffian_of(kept) : determinant_of(kept),
            by_definition(plain, all, is_pfaffian)};
  }

  Random random_;
  Word prime_;
};

constexpr std::uint64_t draws = 240;

template <class Check> void for_random_forms(const Check& check) {
  for (std::uint64_t seed = 0; seed < draws; ++seed) {
    Draw draw(seed);
    const Both both = draw.form(static_cast<int>(seed / 3 % 3), 1 + static_cast<int>(seed % 4 % 3));
    SCOPED_TRACE(concat("seed ", seed, ": ", factored_text(both.kept)));
    check(both, draw);
  }
}

/// Both give one value, or both refuse.
template <class Operation> void expect_same(const Both& both, const Operation& operation) {
  std::optional<Form> kept;
  std::optional<Form> plain;
  const std::string message = error_of([&] { kept = expanded(operation(both.kept)); });
  error_of([&] { plain = operation(both.plain); });
  EXPECT_EQ(kept, plain) << message;
}

std::map<std::string, long> orders_of(const std::vector<Factor>& factors) {
  std::map<std::string, long> orders;
  for (const auto& [base, exponent] : factors) {
    long& order = orders[canonical_text(RationalFunction(base))];
    order = std::max(order, exponent);
  }
  return orders;
}

} // namespace

TEST(KeptForms, ArithmeticAndIdentity) {
  for_random_forms([](const Both& both, Draw& draw) {
    EXPECT_EQ(expanded(both.kept), both.plain);
    EXPECT_EQ(is_zero(both.kept), both.plain.is_zero());
    EXPECT_TRUE(both.kept == Expression(both.plain));
    const Both other = draw.form(both.kept.degree(), 1);
    EXPECT_EQ(both.kept == other.kept, both.plain == other.plain);
  });
}

TEST(KeptForms, CoefficientsAndPoles) {
  for_random_forms([](const Both& both, Draw& /*draw*/) {
    std::vector<Symbols> support;
    std::vector<Factor> poles;
    for (const auto& [differentials, function] : both.plain.terms()) {
      support.push_back(differentials);
      EXPECT_EQ(expanded(coefficient(both.kept, differentials)), Form(function));
      for (const Factor& pole : function.denominator().expanded().irreducible_factors()) {
        poles.push_back(pole);
      }
    }
    EXPECT_EQ(support_of(both.kept), support);
    EXPECT_EQ(orders_of(poles_of(both.kept)), orders_of(poles));
  });
}

TEST(KeptForms, Derivatives) {
  for_random_forms([](const Both& both, Draw& /*draw*/) {
    expect_same(both, [](const auto& form) { return exterior_derivative(form); });
    expect_same(both, [](const auto& form) { return partial_derivative(form, Symbol("x")); });
    if (both.kept.degree() == 0 && !both.plain.is_zero()) {
      EXPECT_EQ(expanded(dlog(both.kept)), dlog(both.plain.coefficient({})));
    }
  });
}

TEST(KeptForms, ValuesPullbacksAndResidues) {
  for_random_forms([](const Both& both, Draw& draw) {
    const Word prime = both.plain.constants().characteristic();
    const Symbol x("x");
    for (const RationalFunction& image : {draw.leaf(), function_of("0", prime),
                                          function_of("-y", prime), function_of("1", prime)}) {
      const Substitution images{{x, image}};
      expect_same(both, [&](const auto& form) { return evaluated(form, images); });
      expect_same(both, [&](const auto& form) { return pullback(form, images); });
      expect_same(both, [&](const auto& form) { return residue(form, x, image); });
    }
  });
}

TEST(KeptForms, TextAndStorage) {
  for_random_forms([](const Both& both, Draw& /*draw*/) {
    const Word prime = both.plain.constants().characteristic();
    EXPECT_EQ(canonical_text(both.kept), canonical_text(both.plain));
    EXPECT_EQ(form_of(readable_text(both.kept), prime), both.plain);
    EXPECT_EQ(form_of(mathematica_text(both.kept), prime), both.plain);
    const Expression back = read_stored(stored_text(both.kept), nullptr);
    EXPECT_EQ(expanded(back), both.plain);
    EXPECT_EQ(back.kind(), both.kept.kind());
    EXPECT_EQ(back.summands().size(), both.kept.summands().size());
  });
}

TEST(KeptForms, PartialFractionsKeepValueAndPoles) {
  for_random_forms([](const Both& both, Draw& /*draw*/) {
    const Expression fractions = partial_fractions(singular_kernel(), both.kept);
    EXPECT_EQ(expanded(fractions), both.plain);
    const std::map<std::string, long> poles = orders_of(poles_of(both.plain));
    for (const Polynomial& pole : apparent_poles(fractions)) {
      EXPECT_TRUE(poles.contains(canonical_text(RationalFunction(pole)))) << fractions;
    }
  });
}

TEST(KeptForms, APullbackThatWouldBeLargeStaysASum) {
  const Substitution images{{Symbol("x"), function_of("a+b+c+e+f+g+h+1")},
                            {Symbol("y"), function_of("a-b+c-e+f-g+h")}};
  const Expression image = pullback(kept_form_of("(x^40+y^40)/(x^30-y^31)"), images);
  Substitution point{{Symbol("a"), function_of("1")}};
  for (const Symbol& symbol : symbols_named({"b", "c", "e", "f", "g", "h"})) {
    point.emplace(symbol, function_of("0"));
  }
  EXPECT_EQ(evaluated(image, point), kept_form_of("(2^40+1)/(2^30-1)"));
}

TEST(KeptForms, ResiduesOfFormsThatCannotBeExpanded) {
  const Expression huge = kept_form_of("(1/s+1/t+1/u+1/v)^2000+1/s-1/4");
  Substitution where_it_is_one;
  for (const char* name : {"s", "t", "u", "v"}) {
    where_it_is_one.emplace(Symbol(name), function_of("4"));
  }
  const auto times_huge = [&](const auto& form, const RationalFunction& place) {
    if constexpr (std::is_same_v<decltype(form), const Form&>) {
      return residue(form, Symbol("x"), place);
    } else {
      return evaluated(residue(huge * form, Symbol("x"), place), where_it_is_one);
    }
  };
  for_random_forms([&](const Both& both, Draw& /*draw*/) {
    if (!both.plain.constants().is_rationals()) {
      return;
    }
    // Most random forms have no logarithmic pole, until a power of x brings them one.
    for (const char* factor : {"1", "d(x)", "x*d(x)", "x^2*d(x)"}) {
      expect_same({both.kept * kept_form_of(factor), both.plain * form_of(factor)},
                  [&](const auto& form) { return times_huge(form, function_of("0")); });
    }
  });
}

TEST(KeptForms, WhatCannotBeExpandedKeepsItsSupportDlogAndResidue) {
  const std::string huge = "((1/s+1/t+1/u+1/v)^2000+1/s-1/4)";
  const auto at_fours = [](const Expression& form) {
    const RationalFunction four = function_of("4");
    return evaluated(
        form, {{Symbol("s"), four}, {Symbol("t"), four}, {Symbol("u"), four}, {Symbol("v"), four}});
  };
  EXPECT_EQ(support_of(kept_form_of(concat(huge, "*(d(x)+d(y))-", huge, "*d(x)"))),
            std::vector(1, symbols_named({"y"})));
  EXPECT_EQ(at_fours(dlog(kept_form_of(huge))), form_of("-125*(d(s)+d(t)+d(u)+d(v))-d(s)/16"));
  const Expression divided = kept_form_of(huge + "*d(x)/(x/(y+1)+x/(y-1))");
  EXPECT_EQ(at_fours(residue(divided, Symbol("x"), function_of("0"))), form_of("(y^2-1)/(2*y)"));
  const Expression cancelling = kept_form_of(huge + "*(1/(x*(x+1))-1/x)");
  EXPECT_EQ(apparent_poles(expanded_where_possible(cancelling)).size() + 1,
            apparent_poles(cancelling).size());
}

} // namespace pushforward
