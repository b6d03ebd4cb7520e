// Each route to a sum is a guess with a fallback, so it can break while every value stays right.
// These tests assert which routes ran, and allow a tenth more evaluations than they take.
#include "fractions/ansatz.hpp"
#include "fractions/expression_box.hpp"
#include "fractions/shape_search.hpp"
#include "reconstruct/function_box.hpp"

namespace pushforward {

namespace {

std::vector<RationalFunction> coefficients_of(const Form& form) {
  std::vector<RationalFunction> functions;
  for (const auto& term : form.terms()) {
    functions.push_back(term.second);
  }
  return functions;
}

/// A function, or a form whose coefficients are the outputs of the box.
struct HiddenSum {
  explicit HiddenSum(const std::string& text)
      : form(kept_form_of(text)), symbols(form.symbols()),
        box(symbols, coefficients_of(expanded(form)), 0) {}

  /// The stages and evaluations are those after the denominator.
  void expect(std::size_t summands, const std::string& stages, std::size_t most_evaluations) {
    Primes primes(0, Random(1));
    Random random(2);
    const Reconstruction expanded(box, symbols, primes, random);
    box.stage("|", 0);
    const std::size_t before = box.evaluations();
    const std::vector forms(form.degree() > 0 ? 1 : 0, counted_form());
    const Expression found = shortest_shape(box, forms, expanded, shape, primes, random).items[0];
    EXPECT_EQ(found, form);
    EXPECT_EQ(found.summands().size(), summands);
    EXPECT_EQ(box.stages().substr(box.stages().find('|') + 3), stages);
    EXPECT_LE(box.evaluations() - before + contractions, most_evaluations);
  }

  FormBox counted_form() {
    FormBox counted = box_of(form, symbols);
    counted.evaluate = [this, plain = counted.evaluate](const auto& field, auto points,
                                                        const Contractions& vectors) {
      contractions += points.size();
      return plain(field, points, vectors);
    };
    return counted;
  }

  Expression form;
  Symbols symbols;
  FunctionBox box;
  Shape shape = Shape::fractions;
  std::size_t contractions = 0;
};

/// The k-th of `count` linear forms, which are independent if `symbols` is at least `count`.
std::string cyclic_pole(int k, int count, int symbols) {
  k %= count;
  return concat("(a", k % symbols, "+", 2 + k / symbols, "*a", (k + 1) % symbols, "+", k * k, ")");
}

std::string cycle_of_fractions() {
  std::string text = "0";
  for (int k = 0; k < 8; ++k) {
    text += concat("+", k + 1, "/(", cyclic_pole(k, 8, 8), "*", cyclic_pole(k + 1, 8, 8), ")");
  }
  return text;
}

/// Fourteen poles have more triples than are tried without asking which poles meet.
std::string triples_of_dlogs(int symbols) {
  std::string text = "0";
  for (int k = 0; k < 14; k += 2) {
    text += concat("+", k + 1);
    for (int j = k; j < k + 3; ++j) {
      text += "*dlog" + cyclic_pole(j, 14, symbols);
    }
  }
  return text;
}

} // namespace

TEST(Routes, FewProductsOfDlogsAreAllTried) {
  HiddenSum("dlog(a+b)*dlog(a*c-1)+3*dlog(a*c-1)*dlog(b^2+c)").expect(2, "products of dlogs", 3);
}

TEST(Routes, OnePointShowsWhichIndependentPolesOfDlogsMeet) {
  HiddenSum(triples_of_dlogs(14)).expect(7, "products of dlogs", 5);
}

TEST(Routes, APlaneShowsWhichDependentPolesOfDlogsMeet) {
  HiddenSum(triples_of_dlogs(7)).expect(7, "poles that meet, products of dlogs", 90);
}

TEST(Routes, ConstantNumeratorsComeFromValues) {
  HiddenSum(cycle_of_fractions()).expect(8, "poles that meet, fractions from values", 42);
}

TEST(Routes, ConstantNumeratorsComeFromGradients) {
  HiddenSum sum(cycle_of_fractions());
  sum.box.offer_gradients();
  sum.expect(8, "poles that meet, fractions from gradients", 13);
}

TEST(Routes, OneLineOfGradientsShowsWhichIndependentPolesMeet) {
  std::string text = "1/(a0^2*a1)";
  for (int k = 0; k < 12; ++k) {
    text += concat("+", k + 1, "/(a", k, "*a", (k + 1) % 12, "*a", (k + 2) % 12, ")");
  }
  HiddenSum sum(text);
  sum.box.offer_gradients();
  sum.expect(13, "poles that meet, fractions from gradients", 15); // A plane would take 22.
}

TEST(Routes, AnAnsatzMayBeAsLargeAsMemoryAndTheCostOfEvaluationsAllow) {
  struct Box final : BlackBox {
    std::size_t outputs() const override { return 1; }
    Samples values(const PrimeField& /*field*/, std::span<const Point> /*points*/) override {
      return {};
    }
    Samples mixture(const PrimeField& /*field*/, std::span<const Point> /*points*/) override {
      return {};
    }
    double operations() const override { return work; }
    double memory() override { return bytes; }

    double work = 1e4;
    double bytes = 2e9;
  } box;
  EXPECT_EQ(most_terms_of_an_ansatz(box), tuning::terms_of_a_quick_ansatz);
  box.work = 4e8;
  EXPECT_EQ(most_terms_of_an_ansatz(box), 1e4);
  box.bytes = 2e12;
  EXPECT_EQ(most_terms_of_an_ansatz(box), 2e4);
}

TEST(Routes, ADoubleResidueThatCancelsHidesNoFraction) {
  // The first two fractions have opposite residues at a = b = 0.
  HiddenSum("1/(a*b*(c+e))+1/(a*b*(a+b-c-e))+1/((f+g)*(g+h)*(h+k+1))")
      .expect(3, "poles that meet, fractions from values", 28);
}

TEST(Routes, AnyNumeratorsOverIndependentPoles) {
  HiddenSum("a/((a+c)^3*(e+f)^2)+c/((a+b)*(f-g)^3*(b+e)^2)+h*k/(h+k+a)")
      .expect(3, "poles as coordinates", 117);
}

TEST(Routes, AnyNumeratorsOverDependentPolesArePeeled) {
  HiddenSum("h^3/(b*(a+c+h)*(e+f+k)^2)+c/((a+b-k)*(f-g)*(b+e+h))"
            "+g/((a+b+c)*(c-e+k)*(a+g)*(f+h))")
      .expect(3, "poles that meet, fractions from values, poles that meet, peeling", 763);
}

TEST(Routes, ASumOvertakesTheSingleFractionThoughOneFractionHasAllPoles) {
  HiddenSum("1/((a+b+e)*(b+c+f+1)*(c+e+g+2))+(a+b+e)^8/(b+c+f+1)+(c+e+g+2)^7/(a+b+e)")
      .expect(3, "numerators, poles as coordinates", 974);
}

TEST(Routes, ASparseNumeratorStaysOneFraction) {
  HiddenSum("(a^9*b+c^7*e^2+3*f^8+1)/((a+b+e)*(b+c+f+1)*(c+e+2))").expect(1, "numerators", 40);
}

TEST(Routes, FailedAttemptsAddLessThanAFifthToADenseNumerator) {
  HiddenSum sum("((a+b+c+e+1)^11+(a-b+c-e-1)^11)/((a+b+e)*(b+c+1)*(c-e+2))");
  const std::size_t monomials = 1365; // Of degree up to 11 in four symbols.
  sum.expect(1, "numerators, poles as coordinates, numerators", monomials + monomials / 5);
}

} // namespace pushforward
