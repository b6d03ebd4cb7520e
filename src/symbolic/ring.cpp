#include "symbolic/ring.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "symbolic/polynomial.hpp"
#include "symbolic/text.hpp"

namespace pushforward {

Polynomial minimal_polynomial_of(const Constants& constants) {
  return Polynomial::univariate(
      Ring(Constants(constants.characteristic()), {constants.generator()}),
      constants.minimal_polynomial());
}

Constants random_extension(Word prime, std::size_t degree, Random& random, Constants::Gcd gcd) {
  Scoped<nmod_poly_struct> candidate([&](auto* poly) { nmod_poly_init(poly, prime); },
                                     nmod_poly_clear);
  std::vector<Rational> minimal(degree + 1);
  do {
    for (std::size_t k = 0; k <= degree; ++k) {
      const ulong coefficient = k == degree ? 1 : random.below(prime);
      nmod_poly_set_coeff_ui(candidate, static_cast<slong>(k), coefficient);
      minimal[k] = static_cast<long>(coefficient);
    }
  } while (nmod_poly_is_irreducible(candidate) == 0);
  return {Polynomial::univariate(Ring(Constants(prime), {Symbol("#generator")}), minimal), gcd};
}

Constants::Constants(const Polynomial& given, Gcd gcd)
    : characteristic_(given.ring().constants().characteristic()) {
  const auto factors = given.irreducible_factors();
  if (factors.size() != 1 || factors[0].exponent != 1) {
    throw Error("the minimal polynomial ", abridged(plain_text(given)),
                " is not irreducible, so the coefficients are no field");
  }
  std::vector<Rational> minimal(given.total_degree() + 1);
  for (const Term& term : given.normalised().terms()) {
    minimal[term.exponents[0]] = term.coefficient;
  }
  extension_ =
      std::make_shared<Extension>(Extension{given.ring().symbol(0), std::move(minimal), gcd});
}

std::string Constants::name() const {
  std::string base = characteristic_ == 0 ? "Q" : concat("F_", characteristic_);
  if (!is_extension()) {
    return base;
  }
  return concat(base, "[", generator().name(), "]/(", plain_text(minimal_polynomial_of(*this)),
                ")");
}

bool operator==(const Constants& x, const Constants& y) {
  return x.characteristic_ == y.characteristic_ &&
         (x.extension_ == y.extension_ ||
          (x.is_extension() && y.is_extension() && x.generator() == y.generator() &&
           x.minimal_polynomial() == y.minimal_polynomial()));
}

const Constants& common_constants(const Constants& x, const Constants& y) {
  if (x == y || y.is_rationals()) {
    return x;
  }
  if (x.is_rationals()) {
    return y;
  }
  throw Error("cannot mix the coefficient fields ", x.name(), " and ", y.name(),
              "; only a form over Q can be used in another field");
}

Ring::Ring(Constants constants, Symbols symbols) {
  std::erase_if(symbols, [&](const Symbol& symbol) { return constants.is_generator(symbol); });
  auto data =
      std::make_shared<Data>(Data{std::move(constants), sorted_set(std::move(symbols)), {}});
  if (data->symbols.size() > limits::symbols) {
    throw TooLarge("there are more symbols than the limit of ", limits::symbols);
  }
  fmpq_mpoly_ctx_init(data->context, static_cast<slong>(data->symbols.size()) + 1, ORD_LEX);
  data_ = std::move(data);
}

std::optional<std::size_t> Ring::slot(const Symbol& symbol) const {
  if (constants().is_generator(symbol)) {
    return generator_slot();
  }
  const auto found = std::ranges::lower_bound(symbols(), symbol);
  if (found == symbols().end() || *found != symbol) {
    return std::nullopt;
  }
  return found - symbols().begin();
}

const Symbol& Ring::symbol(std::size_t slot) const {
  return slot == generator_slot() ? constants().generator() : symbols()[slot];
}

bool operator==(const Ring& x, const Ring& y) {
  return x.data_ == y.data_ || (x.constants() == y.constants() && x.symbols() == y.symbols());
}

Ring common_ring(const Ring& x, const Ring& y) {
  if (x == y) {
    return x;
  }
  const Constants& constants = common_constants(x.constants(), y.constants());
  Symbols both;
  std::set_union(x.symbols().begin(), x.symbols().end(), y.symbols().begin(), y.symbols().end(),
                 std::back_inserter(both));
  for (const Ring* ring : {&x, &y}) {
    if (ring->constants() == constants && ring->symbols().size() == both.size()) {
      return *ring;
    }
  }
  return {constants, std::move(both)};
}

} // namespace pushforward
