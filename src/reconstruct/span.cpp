// The values at one point are a row of a matrix, whose columns have the relations of the outputs.
// So rows are added until the rank stops growing, and the reduced echelon form holds the relations.
#include "reconstruct/span.hpp"

#include "linear/matrix.hpp"
#include "support/luck.hpp"
#include "support/memory.hpp"

namespace pushforward {

namespace {

/// The values at new random points, of which there is at least one.
std::vector<Words> some_rows(const ModularBox& modular, std::size_t count, Random& random) {
  for (int tries = 0; tries < tuning::tries_for_a_point; ++tries) {
    std::vector<Point> points(count);
    std::ranges::generate(points, [&] { return modular.cheap_point(random); });
    std::vector<Words> rows;
    for (Sample& sample : modular.evaluate(points)) {
      if (sample) {
        rows.push_back(std::move(*sample));
      }
    }
    if (!rows.empty()) {
      return rows;
    }
  }
  throw Unlucky("the evaluation fails at most points");
}

/// The relations modulo one prime, with the basis ascending. There are none if the rank passes
/// `most`.
std::optional<std::pair<Span, Residues>> span_modulo(const ModularBox& modular, std::size_t most,
                                                     Random& random) {
  Echelon<PrimeField> echelon(modular.field);
  for (std::size_t idle = 0; idle < modular.spare();) {
    const std::size_t rank = echelon.pivots().size();
    if (rank > most) {
      return std::nullopt;
    }
    for (const Words& row : some_rows(modular, modular.next_batch(rank), random)) {
      check_evaluation_size(static_cast<double>(2 * rank * row.size() * sizeof(Word)),
                            "the coefficients of the monomials");
      idle = echelon.offer(row) ? 0 : idle + 1;
    }
  }
  const std::vector<Words> rows = echelon.reduced_rows();
  Subset order = first_subset(rows.size());
  std::ranges::sort(order, {}, [&](std::size_t k) { return echelon.pivots()[k]; });
  Span span;
  Residues residues;
  for (const std::size_t k : order) {
    span.basis.push_back(static_cast<std::uint32_t>(echelon.pivots()[k]));
    Subset& multiples = span.multiples.emplace_back(first_subset(rows[k].size()));
    std::erase_if(multiples, [&](std::size_t output) { return rows[k][output] == 0; });
    multiples.shrink_to_fit();
    residues.push_back(picked(rows[k], multiples));
  }
  return {{std::move(span), std::move(residues)}};
}

/// Throws TooLarge if the factors are long.
Lifted factors_of(const Span& span, const PrimeField& first, const Residues& residues,
                  const std::function<ModularBox(const PrimeField&)>& modulo, Primes& primes,
                  Random& random) {
  int further_primes = 0;
  const auto further = [&](const PrimeField& field) {
    if (++further_primes > tuning::primes_for_relations) {
      throw TooLarge("the relations have long numbers");
    }
    auto found = span_modulo(modulo(field), span.basis.size(), random);
    if (!found || found->first.multiples != span.multiples) {
      throw Unlucky("the outputs have other relations modulo another prime");
    }
    return std::move(found->second);
  };
  const auto agrees = [&](const PrimeField& field, const Residues& guess) {
    const Words row = some_rows(modulo(field), 1, random)[0];
    Words rest = row;
    for (std::size_t j = 0; j < span.basis.size(); ++j) {
      for (std::size_t k = 0; const std::size_t output : span.multiples[j]) {
        rest[output] =
            field.subtract(rest[output], field.multiply(guess[j][k++], row[span.basis[j]]));
      }
    }
    return is_zero(field, rest);
  };
  return lift(first, residues, primes, {further, agrees});
}

} // namespace

Span span_of(BlackBox& box, std::size_t symbols, Primes& primes, Random& random) {
  const auto modulo = [&](const PrimeField& field) {
    return box.modulo(field, symbols, &BlackBox::values);
  };
  const PrimeField field = primes.next();
  const std::vector<Words> rows = some_rows(modulo(field), 1 + modulo(field).spare(), random);
  Subset nonzero = first_subset(box.outputs());
  std::erase_if(nonzero, [&](std::size_t output) {
    return std::ranges::all_of(rows, [&](const Words& row) { return row[output] == 0; });
  });
  if (auto found =
          symbols > 0 ? span_modulo(modulo(field), nonzero.size() / 2, random) : std::nullopt) {
    Span& span = found->first;
    if (std::optional<Lifted> factors = unless<TooLarge>(
            [&] { return factors_of(span, field, found->second, modulo, primes, random); })) {
      span.factors = std::move(*factors);
      return std::move(span);
    }
  }
  Span all{nonzero, {}, Lifted(nonzero.size(), {1})};
  for (const std::uint32_t output : nonzero) {
    all.multiples.push_back({output});
  }
  return all;
}

} // namespace pushforward
