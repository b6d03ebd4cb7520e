// Planted sums of dlogs are hidden in a black box, and must come back no longer than they were.
#include "fractions/expression_box.hpp"
#include "fractions/shape_search.hpp"
#include "helpers.hpp"

namespace pushforward {

namespace {

struct Recovered {
  Expression form;
  /// The stages that ran, and the values that they took after the poles were known.
  std::string stages;
  std::size_t evaluations;
};

/// Notes the stages of a search.
class StageLog final : public BlackBox {
public:
  explicit StageLog(DerivedBox box) : box_(std::move(box)) {}

  std::size_t outputs() const override { return 1; }
  Samples values(const PrimeField& field, std::span<const Point> points) override {
    return box_.values(field, points);
  }
  Samples mixture(const PrimeField& field, std::span<const Point> points) override {
    return values(field, points);
  }
  void stage(const std::string& name, std::size_t /*evaluations*/) override { text += name + ", "; }

  std::string text;

private:
  DerivedBox box_;
};

/// Without a sum of dlogs, the search returns the form's value on some vectors.
Recovered recovered(const Expression& form, Shape shape, std::uint64_t seed = 1) {
  const Symbols symbols = form.symbols();
  std::size_t count = 0;
  FormBox counted = box_of(form, symbols);
  counted.evaluate = [&count, plain = counted.evaluate](const PrimeField& field, auto points,
                                                        const Contractions& vectors) {
    count += points.size();
    return plain(field, points, vectors);
  };
  Random random(seed);
  // The vectors are the same integers modulo each prime, so that the box is a function over Q.
  StageLog box({1, 1, [&](auto /*which*/, const PrimeField& field, auto points) {
                  Contractions small{{field, counted.degree, symbols.size()},
                                     {first_subset(counted.degree)}};
                  Random same(seed);
                  std::ranges::generate(small.vectors.entries(),
                                        [&] { return 1 + same.below(1000); });
                  return counted.evaluate(field, points, small);
                }});
  Primes primes(form.constants().characteristic(), random.fork());
  const Reconstruction single(box, symbols, primes, random);
  count = 0;
  const Sums sums = shortest_shape(box, {&counted, 1}, single, shape, primes, random);
  return {sums.items[0], box.text, count};
}

/// Two or three terms, each a product of up to two different symbols.
RationalFunction multilinear(const Ring& ring, Random& random) {
  RationalFunction sum(ring, 1 + static_cast<long>(random.below(5)));
  const std::size_t count = ring.symbols().size();
  for (std::size_t terms = 1 + random.below(2); terms > 0; --terms) {
    const std::size_t first = random.below(count);
    const std::size_t second = (first + 1 + random.below(count - 1)) % count;
    sum = sum + RationalFunction(ring, 1 + static_cast<long>(random.below(3))) *
                    Polynomial::variable(ring, first) *
                    Polynomial::variable(ring, second).power(random.below(4) > 0 ? 1 : 0);
  }
  return sum;
}

Ring ring_of(std::size_t symbols, Word characteristic = 0) {
  Symbols names;
  while (names.size() < symbols) {
    names.emplace_back(concat("a", names.size()));
  }
  return {Constants(characteristic), names};
}

} // namespace

TEST(Fibration, FindsALetterThatIsNoPole) {
  // On y = z the first argument is 1, so the residue there is 0.
  const Expression form =
      kept_form_of("3*dlog((x*y-w*u-t)/(x*z-w*u-t))*dlog(y-z)*dlog(w*y+z*v+u*t+1)");
  const Recovered found = recovered(form, Shape::shortest);
  EXPECT_EQ(found.form, form);
  EXPECT_EQ(found.form.summands().size(), 1U);
  EXPECT_TRUE(mentions(found.stages, "dlogs by fibration"));
  EXPECT_FALSE(mentions(recovered(form, Shape::fractions).stages, "fibration"));
}

TEST(Fibration, RandomSumsOfDlogsComeBack) {
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    Random random(seed);
    const Ring ring = ring_of(5 + seed % 7, seed % 6 == 5 ? 536870909 : 0);
    Expression form(ring.constants());
    for (std::size_t terms = 1 + seed % 8; terms > 0; --terms) {
      Expression product = RationalFunction(ring, 1 + static_cast<long>(random.below(4)));
      for (std::size_t degree = 2 + seed % 3; degree > 0; --degree) {
        const RationalFunction top = multilinear(ring, random);
        product = product *
                  Expression::dlog(random.below(4) == 0 ? top / multilinear(ring, random) : top);
      }
      form = form + product;
    }
    const Recovered found = recovered(form, Shape::automatic, seed);
    EXPECT_EQ(found.form, form) << seed << found.stages;
    // Among many terms, some may share letters in a way that the search does not undo.
    EXPECT_LE(found.form.summands().size(), form.summands().size() * 9 / 7) << seed << found.stages;
  }
}

TEST(Fibration, RandomProductsWithLettersThatAreNoPolesComeBack) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Ring ring = ring_of(6);
    // Where u is 0 the first argument is 1, so u is no pole.
    const RationalFunction u = multilinear(ring, random);
    const RationalFunction x = function_of("x");
    const RationalFunction y = function_of("y");
    const Expression form =
        Expression::dlog((x + u * multilinear(ring, random)) / (x + u)) * Expression::dlog(u) *
        Expression::dlog(y * multilinear(ring, random) + multilinear(ring, random));
    const Recovered found = recovered(form, Shape::shortest, seed);
    EXPECT_EQ(found.form, form) << seed;
    EXPECT_EQ(found.form.summands().size(), 1U) << seed;
  }
}

TEST(Fibration, AFailureAddsLessThanAFifth) {
  // The first form is not closed. The second has no variable in which its poles are linear.
  for (const char* text :
       {"(x+2*y+w)/(x*z+y*w+1)*dlog(x*y-w)*dlog(z*w+x+2)",
        "dlog((x^2+(y^2+z^2+w^2)*(z^2+1))/(x^2+(y^2+z^2+w^2)*w^2))*dlog(y^2+z^2+w^2)"}) {
    const Recovered with = recovered(kept_form_of(text), Shape::automatic);
    const Recovered without = recovered(kept_form_of(text), Shape::fractions);
    EXPECT_TRUE(mentions(with.stages, "dlogs by fibration, numerators"));
    EXPECT_EQ(with.form, without.form);
    EXPECT_LT(5 * with.evaluations, 6 * without.evaluations);
  }
}

} // namespace pushforward
