#include "forms/calculus.hpp"
#include "forms/kept_calculus.hpp"
#include "helpers.hpp"

namespace pushforward {

TEST(Calculus, IdentitiesOnRandomForms) {
  Random random(5);
  const Ring ring(Constants(), symbols_named({"x", "y", "z"}));
  const auto function = [&] {
    return RationalFunction(random_polynomial(ring, random, 2, 2)) /
           random_polynomial(ring, random, 2, 1);
  };
  for (int round = 0; round < 20; ++round) {
    const Expression v = Form(function(), {Symbol("x")}) + Form(function(), {Symbol("z")});
    const Expression w = Form(function(), {Symbol("y")}) + Form(function(), {Symbol("z")});
    const Substitution map{{Symbol("x"), function_of("s*t+1")},
                           {Symbol("y"), function_of("s/(t-3)")}};
    EXPECT_EQ(v * w, -(w * v));
    EXPECT_TRUE(is_zero(exterior_derivative(exterior_derivative(v))));
    EXPECT_EQ(exterior_derivative(v * w), exterior_derivative(v) * w - v * exterior_derivative(w));
    EXPECT_EQ(pullback(exterior_derivative(v), map), exterior_derivative(pullback(v, map)));
    EXPECT_EQ(pullback(v * w, map), pullback(v, map) * pullback(w, map));
  }
}

TEST(Calculus, Residues) {
  const Expression form = kept_form_of("dlog(y+x)*dlog(x-a)");
  EXPECT_EQ(residue(form, Symbol("x"), function_of("a")), kept_form_of("-dlog(y+a)"));
  EXPECT_TRUE(is_zero(residue(form, Symbol("x"), function_of("0"))));
  const auto at_zero = [](const std::string& text) {
    return error_of([&] { residue(kept_form_of(text), Symbol("x"), function_of("0")); });
  };
  EXPECT_EQ(residue(kept_form_of("d(x)/(x^2*(x+y))"), Symbol("x"), function_of("0")),
            form_of("-1/y^2"));
  EXPECT_TRUE(mentions(at_zero("d(y)/x"), "not logarithmic"));
}

TEST(Calculus, JacobianFollowsTheOrderOfItsSymbols) {
  const std::vector functions{kept_form_of("x*y"), kept_form_of("x/y")};
  EXPECT_EQ(jacobian(functions, symbols_named({"x", "y"})), kept_form_of("-2*x/y"));
  EXPECT_EQ(jacobian(functions, symbols_named({"y", "x"})), kept_form_of("2*x/y"));
}

} // namespace pushforward
