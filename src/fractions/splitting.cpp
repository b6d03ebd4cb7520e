// As a function of one variable x, the function is a sum of *pieces*: its principal part at each
// pole that holds x, and a polynomial. The denominator of a piece also has the places where its
// pole meets the others, and its numerator often falls into small factors where that of the sum has
// none. For an amplitude this is the recursion of Britto, Cachazo, Feng and Witten.
//
// A piece is a black box again, since as many values of x as the pieces have unknowns give them
// all. So one line shows the degrees of the pieces' numerators, and thereby which variable is best.
// The factors of each piece are then sought (reconstruct/axis_factors.cpp), and a piece whose
// numerator stays large is split again.
#include "fractions/splitting.hpp"

#include <algorithm>

#include "fractions/expression_box.hpp"
#include "fractions/poles.hpp"
#include "reconstruct/line.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

namespace {

using Function = std::function<Samples(const PrimeField&, std::span<const Point>)>;

/// The functions x^k/pole, for k below `unknowns`. The polynomial part has the pole 1.
struct Piece {
  Factor pole;
  std::size_t unknowns;
  /// How many terms its numerator may have.
  double size = 0;
};

struct Split {
  std::size_t variable;
  std::vector<Piece> pieces;

  double size() const {
    return std::accumulate(pieces.begin(), pieces.end(), 0.0,
                           [](double sum, const Piece& piece) { return sum + piece.size; });
  }
};

/// The values of all pieces of a split, modulo one prime.
class PieceValues {
public:
  PieceValues(const PrimeField& field, const Symbols& symbols, Split split, std::uint64_t seed)
      : field_(field), split_(std::move(split)), poles_(field, symbols, bases_of(split_)) {
    Random random(seed);
    Word place = field.random_unit(random);
    const Word step = field.random_unit(random);
    for (const Piece& piece : split_.pieces) {
      for (std::size_t k = 0; k < piece.unknowns; ++k) {
        places_.push_back(place = field.add(place, step));
      }
    }
  }

  Samples operator()(const Function& function, std::span<const Point> points) const {
    std::vector<Point> moved;
    for (const Point& point : points) {
      for (const Word x : places_) {
        moved.emplace_back(point)[split_.variable] = x;
      }
    }
    const Samples values = function(field_, moved);
    Samples samples;
    for (std::size_t k = 0; k < points.size(); ++k) {
      const std::size_t first = k * places_.size();
      samples.push_back(unless_degenerate([&] {
        return at(points[k], {&moved[first], places_.size()}, {&values[first], places_.size()});
      }));
    }
    return samples;
  }

private:
  static std::vector<Polynomial> bases_of(const Split& split) {
    std::vector<Polynomial> bases;
    bases.reserve(split.pieces.size());
    for (const Piece& piece : split.pieces) {
      bases.push_back(piece.pole.base);
    }
    return bases;
  }

  Words basis_at(const Point& point) const {
    const Words poles = poles_(point);
    Words basis;
    for (std::size_t j = 0; j < poles.size(); ++j) {
      basis.push_back(field_.inverse(field_.power(poles[j], split_.pieces[j].pole.exponent)));
      for (std::size_t k = 1; k < split_.pieces[j].unknowns; ++k) {
        basis.push_back(field_.multiply(basis.back(), point[split_.variable]));
      }
    }
    return basis;
  }

  Sample at(const Point& point, std::span<const Point> moved,
            std::span<const Sample> values) const {
    Matrix<PrimeField> basis(field_, moved.size(), moved.size());
    Words sides;
    for (std::size_t k = 0; k < moved.size(); ++k) {
      const Sample& value = values[k];
      if (!value) {
        return std::nullopt;
      }
      basis.set_row(k, basis_at(moved[k]));
      sides.push_back(value->front());
    }
    const std::optional<Words> weights = solve(field_, basis, sides);
    if (!weights) {
      return std::nullopt;
    }
    const Words here = basis_at(point);
    Words pieces;
    for (std::size_t first = 0; const Piece& piece : split_.pieces) {
      pieces.push_back(field_.dot(std::span(*weights).subspan(first, piece.unknowns),
                                  std::span(here).subspan(first, piece.unknowns)));
      first += piece.unknowns;
    }
    return pieces;
  }

  PrimeField field_;
  Split split_;
  ReducedPolynomials poles_;
  Words places_;
};

Samples only_output(Samples samples, std::size_t output) {
  for (Sample& sample : samples) {
    sample = sample ? Sample(Words{(*sample)[output]}) : std::nullopt;
  }
  return samples;
}

Function function_of_box(BlackBox& box) { return std::bind_front(&BlackBox::values, &box); }

/// About how many characters a sum of fractions takes.
std::size_t length_of_sum(const Expression& sum) {
  std::size_t length = 0;
  for (const Expression& summand : sum.summands()) {
    length += 2;
    for (const Factor& factor : summand.function().factors()) {
      length += factor.base.size() * (1 + factor.base.total_degree());
    }
  }
  return length;
}

class Splitting {
public:
  Splitting(BlackBox& listener, const Reconstruction& single, Primes& primes, Random random)
      : listener_(listener), ring_(single.common_factor().ring()), primes_(primes),
        random_(random) {}

  /// Returns nothing if no split helps and the numerator is large.
  std::optional<Expression> operator()(const Function& function, const Reconstruction& single) {
    std::optional<Expression> whole = unless<TooLarge>(
        [&] { return in_one_fraction(limited(function, tuning::small_numerator), single); });
    if (single.numerator_bounds().total == 0) {
      return whole;
    }
    // A function that is known is far cheaper to evaluate than the box.
    const Function cheapest = whole ? written(*whole) : function;
    const std::optional<Split> split = best_split(cheapest, single);
    if (!split) {
      return whole;
    }
    const Expression sum = piece_by_piece(cheapest, *split, single);
    return whole && length_of_sum(*whole) <= length_of_sum(sum) ? whole : sum;
  }

  /// Throws TooLarge after so many evaluations.
  static Function limited(Function function, double budget) {
    return [function = std::move(function), left = std::make_shared<double>(budget)](
               const PrimeField& field, std::span<const Point> points) {
      if (*left -= static_cast<double>(points.size()); *left < 0) {
        throw TooLarge("a short sum takes more evaluations than its budget");
      }
      return function(field, points);
    };
  }

private:
  DerivedBox as_box(Function function) const {
    return {1, listener_.batch_size(),
            [function = std::move(function)](auto /*which*/, const PrimeField& field, auto points) {
              return function(field, points);
            }};
  }

  Function written(const Expression& function) const {
    return [box = box_of(function, ring_.symbols())](const PrimeField& field, auto points) {
      return box.evaluate(field, points, {{field, 0, box.varying.size()}, {{}}});
    };
  }

  Expression in_one_fraction(const Function& function, const Reconstruction& single) {
    DerivedBox box = as_box(function);
    return single.outputs(box, random_)[0];
  }

  Function pieces_of(const Function& function, const Split& split) {
    return [function, split, symbols = ring_.symbols(), seed = random_.next(),
            values = std::optional<PieceValues>(),
            prime = Word{0}](const PrimeField& field, std::span<const Point> points) mutable {
      if (std::exchange(prime, field.prime()) != field.prime()) {
        values.reset();
      }
      return (values ? *values : values.emplace(field, symbols, split, seed))(function, points);
    };
  }

  ModularBox modulo(const PrimeField& field, const Function& function) const {
    return {field, ring_.symbols().size(), listener_.batch_size(),
            std::bind_front(function, field)};
  }

  /// A numerator is taken to have one dense factor for each exponent, besides those that are known.
  double size_of(Univariate numerator, const std::vector<Univariate>& known) const {
    for (const Univariate& factor : known) {
      while (std::optional<Univariate> quotient =
                 numerator.degree() > 0 ? numerator.divided_exactly(factor) : std::nullopt) {
        numerator = std::move(*quotient);
      }
    }
    double size = 1;
    if (numerator.degree() > 0) {
      for (const auto& [factor, exponent] : numerator.squarefree_factors()) {
        size += binomial(ring_.symbols().size() + factor.degree(), factor.degree()) - 1;
      }
    }
    return size;
  }

  /// The splits with at least two pieces, from those with the fewest on.
  std::vector<Split> splits_of(const ModularBox& function, const std::vector<Factor>& poles) {
    std::vector<Split> splits;
    for (std::size_t variable = 0; variable < function.variables; ++variable) {
      Split split{variable, {}};
      for (const Factor& pole : poles) {
        if (const long degree = pole.base.in(ring_).degrees()[variable]; degree > 0) {
          split.pieces.push_back({pole, static_cast<std::size_t>(degree * pole.exponent)});
        }
      }
      if (split.pieces.empty()) {
        continue;
      }
      Line axis = random_line(function, random_);
      const Word stride = axis.direction[variable];
      axis.direction.assign(function.variables, 0);
      axis.direction[variable] = stride;
      const Fraction along = fit_fraction(function, axis);
      if (const long excess = along.numerator.degree() - along.denominator.degree(); excess >= 0) {
        split.pieces.push_back({{Polynomial(ring_, 1), 1}, static_cast<std::size_t>(excess + 1)});
      }
      if (split.pieces.size() > 1) {
        splits.push_back(std::move(split));
      }
    }
    std::ranges::stable_sort(splits, {}, [](const Split& split) { return split.pieces.size(); });
    return splits;
  }

  /// The split whose pieces have the smallest numerators, if those are smaller than the function's.
  std::optional<Split> best_split(const Function& function, const Reconstruction& single) {
    listener_.stage("splitting", 0);
    const ModularBox modular = modulo(single.field(), function);
    const Line line = random_line(modular, random_);
    const RationalFunction common = single.common_factor();
    std::vector<Univariate> known;
    for (const Factor& factor : common.factors()) {
      known.push_back(restricted(modular.field, factor.base, ring_.symbols(), line));
    }
    Line own = line;
    double least = size_of(fit_fraction(modular, own).numerator, known);
    std::optional<Split> best;
    std::vector<Split> splits = splits_of(modular, poles_of(single).all());
    splits.resize(std::min(splits.size(), tuning::variables_to_split_in), {});
    for (Split& split : splits) {
      if (best && split.pieces.size() > best->pieces.size() + 1) {
        break;
      }
      measure(split, modulo(modular.field, pieces_of(function, split)), line, known);
      if (split.size() < least) {
        least = split.size();
        best = std::move(split);
      }
    }
    return best;
  }

  /// Fits all pieces on the line, from the same samples.
  void measure(Split& split, const ModularBox& pieces, Line line,
               const std::vector<Univariate>& known) const {
    for (std::size_t j = 0; j < split.pieces.size(); ++j) {
      const ModularBox turned = pieces.mapped([j](const Point& /*point*/, Words values) {
        std::rotate(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(j), values.end());
        return values;
      });
      split.pieces[j].size = size_of(fit_fraction(turned, line).numerator, known);
      for (Words& values : line.values) {
        std::rotate(values.begin(), values.begin() + 1, values.end());
      }
    }
  }

  /// A value of a piece costs one of the function for each unknown of the pieces that are left. So
  /// the smallest piece is found first, and subtracted.
  Expression piece_by_piece(const Function& function, Split split, const Reconstruction& single) {
    std::ranges::stable_sort(split.pieces, {}, &Piece::size);
    Prospects prospects{{}, Zeros::if_small};
    const auto note_factors = [&](const RationalFunction& product) {
      for (const Factor& factor : product.factors()) {
        prospects.likely_factors.push_back(factor.base.in(ring_));
      }
    };
    note_factors(single.common_factor());
    Expression sum(ring_.constants());
    for (; !split.pieces.empty(); split.pieces.erase(split.pieces.begin())) {
      const Function rest = difference_of(function, written(sum));
      const Function piece = split.pieces.size() == 1 ? rest : first_of(pieces_of(rest, split));
      DerivedBox box = as_box(piece);
      const Reconstruction own(box, ring_.symbols(), primes_, random_, prospects);
      const std::optional<Expression> found = (*this)(piece, own);
      sum = sum + (found ? *found : in_one_fraction(piece, own));
      note_factors(own.common_factor());
    }
    return sum;
  }

  static Function first_of(Function pieces) {
    return [pieces = std::move(pieces)](const PrimeField& field, std::span<const Point> points) {
      return only_output(pieces(field, points), 0);
    };
  }

  static Function difference_of(Function first, Function second) {
    return [first = std::move(first), second = std::move(second)](const PrimeField& field,
                                                                  std::span<const Point> points) {
      return differences(field, first(field, points), second(field, points));
    };
  }

  BlackBox& listener_;
  Ring ring_;
  Primes& primes_;
  Random random_;
};

} // namespace

std::optional<Expression> in_few_products(BlackBox& box, const Reconstruction& single,
                                          Primes& primes, Random random, double budget) {
  return unless<TooLarge>([&] {
    return Splitting(box, single, primes, random)(Splitting::limited(function_of_box(box), budget),
                                                  single);
  });
}

std::optional<std::vector<Expression>> each_in_few_products(BlackBox& box,
                                                            const Reconstruction& common,
                                                            Zeros zeros, Primes& primes,
                                                            Random random) {
  if (common.numerator_bounds().monomials() <=
      tuning::small_numerator * static_cast<double>(box.outputs())) {
    return std::nullopt;
  }
  if (box.has_one_output()) {
    const std::optional<Expression> sum =
        in_few_products(box, common, primes, random, tuning::most_for_a_first_attempt);
    return sum ? std::optional(std::vector{*sum}) : std::nullopt;
  }
  const RationalFunction shared = common.common_factor();
  Prospects prospects{{}, zeros};
  for (const Factor& factor : shared.factors()) {
    prospects.likely_factors.push_back(factor.base);
  }
  std::vector<Expression> sums;
  for (std::size_t output = 0; output < box.outputs(); ++output) {
    const auto evaluate = [&](auto /*which*/, const PrimeField& field, auto points) {
      return only_output(box.values(field, points), output);
    };
    DerivedBox one(1, box.batch_size(), evaluate, &box);
    const Reconstruction own(one, shared.ring().symbols(), primes, random, prospects);
    const std::optional<Expression> sum =
        in_few_products(one, own, primes, random.fork(), tuning::most_for_a_first_attempt);
    sums.push_back(sum ? *sum : Expression(own.outputs(one, random)[0]));
  }
  return sums;
}

} // namespace pushforward
