// Entries that are reconstructed together share each fibre, which is most of an evaluation. But
// they also share one common denominator, and the count of evaluations grows with a power of its
// degree. One line shows the denominator of each entry. From the largest entry down, each joins the
// part to whose estimated cost it adds least, unless it is cheaper alone.
#include "engines/sampled/list_parts.hpp"

#include <algorithm>

#include "reconstruct/line.hpp"
#include "support/limits.hpp"
#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

struct ListPart {
  Subset entries;
  Univariate denominator;
  /// The most by which the degree of a numerator passes that of its denominator.
  long excess;

  long degree() const { return 2 * denominator.degree() + excess; }

  /// In the times that one entry adds to one evaluation.
  double cost(std::size_t symbols) const {
    const auto on_a_line = static_cast<double>(degree() + 2);
    return (tuning::evaluations_of_any_part + on_a_line * (symbols > 1 ? on_a_line : 1)) *
           (tuning::entries_in_a_fibre + static_cast<double>(entries.size()));
  }

  ListPart joined(const ListPart& other) const {
    ListPart both{
        entries, denominator * other.denominator.divided(gcd(denominator, other.denominator)).first,
        std::max(excess, other.excess)};
    both.entries.insert(both.entries.end(), other.entries.begin(), other.entries.end());
    return both;
  }
};

/// One value for each entry: a random combination of its items, each on random vectors.
ModularBox mixtures_of_entries(Specialisation& specialisation, std::size_t entries,
                               Random& random) {
  Evaluator& evaluator = specialisation.evaluator();
  const CompiledJob& compiled = evaluator.compiled();
  Primes primes(compiled.job().system.constants.characteristic(), random.fork());
  const PrimeField field = evaluator.suitable_prime(primes);
  std::vector<CoefficientIndex> items;
  for (const std::uint32_t item : first_subset(compiled.items(evaluator.roots()))) {
    items.push_back(contracted(compiled, {item, {}}));
  }
  const Words weights = field.random_units(random, items.size() / entries);
  const Outputs outputs = Outputs(compiled, std::move(items), random.next()).without_check();
  const ModularBox all{field, specialisation.free().size(), evaluator.batch_size(),
                       [&specialisation, outputs, field](std::span<const Point> points) {
                         return specialisation.evaluate(outputs, field, points);
                       },
                       evaluator.source().cheap_bits()};
  return all.mapped([field, weights](const Point& /*point*/, const Words& values) {
    Words mixed;
    for (std::size_t first = 0; first < values.size(); first += weights.size()) {
      mixed.push_back(field.dot(weights, std::span(values).subspan(first, weights.size())));
    }
    return mixed;
  });
}

/// Each entry as a part of its own. Their fits share the evaluations on one line.
std::vector<ListPart> fitted_entries(const ModularBox& modular, std::size_t entries,
                                     Random& random) {
  Line line = random_line(modular, random);
  std::vector<ListPart> parts;
  for (const std::uint32_t entry : first_subset(entries)) {
    for (std::size_t count = 1 + modular.spare(); parts.size() == entry;) {
      if (count > limits::sampled_degree) {
        throw CannotSample("the degree of the result is past the sampled engine's limit of ",
                           limits::sampled_degree);
      }
      sample(modular, line, count);
      Line own(line.base, line.direction);
      for (std::size_t k = 0; k < count; ++k) {
        own.nodes.push_back(line.nodes[k]);
        own.values.push_back({line.values[k][entry]});
      }
      if (const auto fraction = settled_fraction(modular.field, own, modular.spare())) {
        parts.push_back({{entry},
                         fraction->denominator,
                         fraction->numerator.degree() - fraction->denominator.degree()});
      }
      // Samples that are there already cost nothing, and fewer fits reach their end.
      count = std::max(count + modular.next_batch(count), std::min(4 * count, line.nodes.size()));
    }
  }
  return parts;
}

std::vector<ListPart> joined_where_cheaper(std::vector<ListPart> entries, std::size_t symbols) {
  std::ranges::stable_sort(entries, std::greater<>(), &ListPart::degree);
  std::vector<ListPart> parts;
  for (ListPart& entry : entries) {
    ListPart* best = nullptr;
    double least = entry.cost(symbols);
    for (ListPart& part : std::span(parts).last(std::min(parts.size(), tuning::parts_to_compare))) {
      if (const double added = part.joined(entry).cost(symbols) - part.cost(symbols);
          added <= least) {
        best = &part;
        least = added;
      }
    }
    if (best != nullptr) {
      *best = best->joined(entry);
    } else {
      parts.push_back(std::move(entry));
    }
  }
  return parts;
}

} // namespace

std::vector<Subset> list_parts(Specialisation& specialisation, Random random) {
  const CompiledJob& compiled = specialisation.evaluator().compiled();
  const Job& job = compiled.job();
  // The coordinates of a sum over algebraic numbers have become forms, and stay together.
  const bool is_sum =
      job.quantity == Quantity::pushforward || job.quantity == Quantity::global_residue;
  const std::size_t in_an_entry = is_sum ? job.system.conjugates() : 1;
  const std::size_t entries = job.forms.size() / in_an_entry;
  const std::size_t symbols = specialisation.free().size();
  if (entries < 2 || symbols == 0) {
    return {first_subset(job.forms.size())};
  }
  // Only a single entry has a gradient, which is worth the values of several.
  const std::size_t most_apart = compiled.suits_gradients() && in_an_entry == 1
                                     ? symbols / tuning::symbols_for_a_shared_value
                                     : 0;
  std::vector<Subset> together{first_subset(entries)};
  if (entries > most_apart) {
    specialisation.evaluator().context().progress.stage("poles of each entry");
    const ModularBox modular = mixtures_of_entries(specialisation, entries, random);
    together.clear();
    for (ListPart& part : joined_where_cheaper(fitted_entries(modular, entries, random), symbols)) {
      std::ranges::sort(part.entries);
      together.push_back(std::move(part.entries));
    }
  }
  std::vector<Subset> parts;
  for (const Subset& part : together) {
    for (const std::uint32_t entry : part) {
      if (entry == part[0] || part.size() <= most_apart) {
        parts.emplace_back();
      }
      for (std::size_t k = 0; k < in_an_entry; ++k) {
        parts.back().push_back(static_cast<std::uint32_t>(entry * in_an_entry + k));
      }
    }
  }
  return parts;
}

} // namespace pushforward
