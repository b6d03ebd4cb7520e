// Sums of products of dlogs whose expansion is out of reach, and which have a pole that cancels.
#include "forms/wedges.hpp"

#include "forms/kept_calculus.hpp"
#include "forms/word_points.hpp"
#include "helpers.hpp"
#include "support/budget.hpp"

namespace pushforward {

namespace {

/// Each of the five dlogs holds four of the ten symbols a0, …, a9.
std::string five_dlogs(const std::string& cofactor) {
  std::string text;
  for (int k = 0; k < 10; k += 2) {
    text += concat("*dlog(", cofactor, "(a", k, "*a", k + 1, "+a", (k + 2) % 10, "*a", (k + 5) % 10,
                   "+", k + 1, "))");
  }
  return text;
}

/// One form twice. The `long_way` has x − y·a0 in all its dlogs, and that pole cancels.
struct TwoWays {
  explicit TwoWays(Word characteristic)
      : short_way(kept_form_of("dlog((x+a1)/(y*a2+1))" + five_dlogs(""), characteristic)),
        long_way(kept_form_of("dlog((x+a1)/(x-y*a0))" + five_dlogs("(x+a1)^2/(x-y*a0)^2*") +
                                  "-dlog((y*a2+1)/(x-y*a0))" + five_dlogs("(x-y*a0)/(y*a2+1)*"),
                              characteristic)) {}

  Expression short_way;
  Expression long_way;
};

} // namespace

TEST(Wedges, PivotsLeaveOneDlogWithTheLetter) {
  const Expression form = kept_form_of("dlog(x^4*(y+1))*dlog((z+1)/x^6)*dlog(x^3*(y+z))");
  const Expression pivoted = with_pivots(form, {function_of("x")});
  EXPECT_EQ(expanded(pivoted), expanded(form));
  EXPECT_EQ(std::ranges::count_if(
                pivoted.operands(),
                [](const Expression& dlog) { return contains(dlog.symbols(), Symbol("x")); }),
            1);
}

TEST(Wedges, APoleThatCancelsIsNoPole) {
  for (const Word prime : {0U, 536870909U}) {
    const TwoWays form(prime);
    const Substitution on_it{{Symbol("x"), function_of("y*a0", prime)}};
    const auto without_expanding = [&] {
      EXPECT_EQ(form.long_way, form.short_way);
      EXPECT_EQ(poles_of(form.long_way).size(), 7U);
      EXPECT_EQ(evaluated(form.long_way, on_it), evaluated(form.short_way, on_it));
      EXPECT_EQ(pullback(form.long_way, on_it), pullback(form.short_way, on_it));
      EXPECT_TRUE(residue(form.long_way, Symbol("x"), on_it.begin()->second).is_visibly_zero());
      return true;
    };
    EXPECT_EQ(within_budget(2e9, without_expanding), true);
  }
}

TEST(Wedges, ATruePoleBesideOneThatCancelsIsNamed) {
  const Substitution on_both{{Symbol("x"), function_of("y*a0")},
                             {Symbol("a2"), function_of("-1/y")}};
  EXPECT_TRUE(mentions(error_of([&] { evaluated(TwoWays(0).long_way, on_both); }), "a2*y+1"));
}

TEST(Wedges, AResidueHasOneProductForEachSummand) {
  const TwoWays form(0);
  const Expression found = residue(form.long_way, Symbol("x"), function_of("-a1"));
  EXPECT_EQ(found, kept_form_of("1" + five_dlogs("")));
  EXPECT_EQ(found.summands().size(), 1U);
}

TEST(Wedges, FunctionsHaveALimitOnAPoleThatCancels) {
  // The difference of the two powers is a multiple of x − y.
  const Expression form = kept_form_of("((x+z+w)^300-(y+z+w)^300)/(x-y)");
  EXPECT_EQ(evaluated(form, {{Symbol("x"), function_of("y")}}), kept_form_of("300*(y+z+w)^299"));
}

TEST(Wedges, TheSupportLeavesOutCoefficientsThatCancel) {
  // Six dlogs in three symbols each, none of which they share, have 3^6 coefficients.
  std::string rest;
  for (int k = 1; k < 6; ++k) {
    rest += concat("*dlog(a", k, "*b", k, "+c", k, "^3+1)");
  }
  const Expression form =
      kept_form_of("dlog((a0+b0*c0)*(x+y+1))" + rest + "-dlog((x+y+1)^2)" + rest + "/2");
  EXPECT_EQ(support_of(form).size(), 729U);
  Substitution point;
  for (const Symbol& symbol : form.symbols()) {
    point.emplace(symbol, function_of(concat(point.size() + 2)));
  }
  EXPECT_EQ(support_of(evaluated(form, point)), support_of(form));
}

TEST(WordPoints, AreMoreForALargerFormAndNoneForOneThatMayAlias) {
  const auto needed = [](const char* text, Word characteristic) {
    return word_points_needed(kept_form_of(text, characteristic), 1);
  };
  EXPECT_EQ(needed("x+y", 0), 2U);
  EXPECT_GT(needed("(x+y)^100000+x", 0), needed("x+y", 0));
  EXPECT_EQ(needed("(x+y+z)^32003-x-y-z", 32003), std::nullopt);
  EXPECT_FALSE(is_zero(kept_form_of("(x+y+z+1)^32003-x-y-z-1", 32003)));
}

} // namespace pushforward
