// Planted products and short sums are hidden in a black box or expanded, and must come back.
#include "fractions/dlog_coefficients.hpp"
#include "fractions/shape_search.hpp"
#include "fractions/short_form.hpp"
#include "reconstruct/function_box.hpp"
#include "singular/singular_kernel.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

std::size_t shown_length(const Expression& form) { return readable_text(form).size(); }

/// A quotient of small polynomials, whose one pole that holds x is linear in it.
RationalFunction piece_with_a_pole(const Ring& ring, Random& random) {
  const Ring others(ring.constants(), symbols_named({"a", "b", "c", "e", "f", "g"}));
  const auto small = [&] { return RationalFunction(random_polynomial(others, random, 3, 2, 1)); };
  return small().power(3) /
         (small() * (RationalFunction::symbol(ring, Symbol("x")) * small() + small()));
}

} // namespace

TEST(Splitting, RandomSumsOfProductsComeBack) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Random random(seed);
    const Word characteristic = seed == 5 ? 536870909 : 0;
    const Ring ring(Constants(characteristic), symbols_named({"a", "b", "c", "e", "f", "g", "x"}));
    Expression sum(ring.constants());
    for (std::uint64_t k = 0; k < 2 + seed % 2; ++k) {
      sum = sum + piece_with_a_pole(ring, random);
    }
    FunctionBox box(ring.symbols(), {expanded_function(sum, "").in(ring)}, seed == 0 ? 50 : 0);
    Primes primes(characteristic, random.fork());
    const Reconstruction single(box, ring.symbols(), primes, random, {{}, Zeros::if_small});
    const Expression found =
        shortest_shape(box, {}, single, Shape::shortest, primes, random).items[0];
    EXPECT_EQ(found, sum) << seed;
    EXPECT_LE(found.summands().size(), sum.summands().size()) << seed;
    EXPECT_TRUE(mentions(box.stages(), "splitting")) << seed;
  }
}

TEST(Splitting, EachEntryOfAListHasItsOwnFactors) {
  const std::vector products{function_of("(a*b-c)^5*(a+e*f)^4/(b*f+1)"),
                             function_of("(a*b-c)^2*(c*e-f-1)^7")};
  const Symbols symbols = products[0].symbols();
  FunctionBox box(symbols, products, 0);
  Primes primes(0, Random(1));
  Random random(2);
  const Reconstruction common(box, symbols, primes, random);
  const Sums found = shortest_shape(box, {}, common, Shape::shortest, primes, random);
  for (std::size_t k = 0; k < products.size(); ++k) {
    EXPECT_EQ(found.items[k], products[k]);
    EXPECT_EQ(found.items[k].function().factors().size(), products[k].factors().size());
  }
}

TEST(ShortForm, UndoesAnExpansion) {
  for (const Word prime : {0U, 32003U}) {
    for (const char* text :
         {"(a*b-c)^3*(a+b+1)^2/(c^2+1)", "1/(a*b-c*e+1)+1/(a*c+b*e+2)+1/(a*e+b*c+3)",
          "dlog((x*y-w)/(x*z-w))*dlog(y-z)", "dlog((x+y^2)^2*(x*y+1)/(z^2+x))",
          "(a+b)^4/(x*a+c)*d(y)+(a-c*b)^3/(x*b+1)*d(y)", "1/(a^2+b^2+1)^2+b/(a^2-b^3+3)"}) {
      const Expression planted = kept_form_of(text, prime);
      const Expression found =
          short_form(singular_kernel(), kept_form_of(canonical_text(planted), prime));
      EXPECT_EQ(found, planted) << text;
      EXPECT_LE(shown_length(found), shown_length(planted)) << text << " gave " << found;
    }
  }
}

TEST(ShortForm, FusesDlogs) {
  const Expression four = kept_form_of("(dlog(a*b+1)-dlog(a+c))*dlog(b*c+2)");
  const Expression found =
      short_form(singular_kernel(),
                 kept_form_of("dlog(a*b+1)*dlog(b*c+2)-dlog(a+c)*dlog(b*c+2)+2*dlog(a*b+1)*dlog(e+"
                              "1)-2*dlog(a+c)*dlog(e+1)"));
  EXPECT_EQ(found, four + kept_form_of("2*dlog((a*b+1)/(a+c))*dlog(e+1)"));
  EXPECT_EQ(found.summands().size(), 1U);
}

TEST(ShortForm, IsNeverLongerInAnyField) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Ring ring(Constants(std::array<Word, 3>{0, 7, 32003}[seed % 3]),
                    symbols_named({"x", "y", "z"}));
    const auto some = [&] { return RationalFunction(random_polynomial(ring, random, 3, 2, 1)); };
    Expression form = Expression(some() / some()) + some() * some() / some();
    for (std::uint64_t k = 0; k < seed % 4 % 3; ++k) {
      form = form * (Expression::dlog(some()) + Expression::dlog(some() / some()));
    }
    const Expression found = short_form(singular_kernel(), form);
    EXPECT_EQ(expanded(found), expanded(form)) << seed;
    EXPECT_LE(shown_length(found), shown_length(form)) << seed;
  }
}

TEST(DlogCoefficients, AreThoseOfTheExpansionWithOneProductForEachSummand) {
  for (const Word prime : {0U, 7U, 536870909U}) {
    const Expression form = kept_form_of(
        "dlog(a*e-b*c)*dlog(a/(c*g-e*f))*dlog(f)+x*dlog((a*g-b*f)/(a+1))*dlog(b*c+g)*dlog(e^2+f)",
        prime);
    const Form whole = expanded(form);
    std::vector<Symbols> wanted = support_of(form);
    wanted.push_back(symbols_named({"f", "a", "e"}));
    wanted.push_back(symbols_named({"a", "b", "x"}));
    const std::vector<Expression> found = short_coefficients(form, wanted);
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      EXPECT_EQ(expanded(found[k]), Form(whole.coefficient(wanted[k]))) << k;
      EXPECT_TRUE(prime == 7 || found[k].summands().size() <= 2) << found[k];
    }
  }
}

} // namespace pushforward
