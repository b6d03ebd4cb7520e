// No formulation, algorithm or order of the variables always wins, the differences are of any size,
// and we know of nothing in the equations that tells. So they run as a portfolio: all at once, with
// fixed shares of the cores, until the first has done the work that is asked.
#include "sources/by_groebner/strategy_race.hpp"

#include "support/parallel.hpp"
#include "support/race.hpp"
#include "support/wire.hpp"

namespace pushforward {

namespace {

std::string encoded(const Roots& roots) {
  WireWriter writer;
  writer.put(roots.count);
  writer.put(roots.staircase.variables());
  writer.put(roots.staircase.leading().size());
  for (const Exponents& lead : roots.staircase.leading()) {
    writer.put_all(std::span(lead));
  }
  return writer.finish();
}

Roots decoded(std::string_view bytes) {
  WireReader reader(bytes);
  const auto count = reader.take<std::size_t>();
  const auto variables = reader.take<std::size_t>();
  Monomials leading(reader.take<std::size_t>(), Exponents(variables));
  for (Exponents& lead : leading) {
    reader.take_all(std::span(lead));
  }
  return {count, {variables, std::move(leading)}};
}

} // namespace

std::optional<Winner>
race_strategies(Progress& progress, const std::vector<Entrant>& entrants,
                const std::function<std::optional<Roots>(const Strategy&)>& attempt) {
  std::vector<Runner> runners;
  runners.reserve(entrants.size());
  for (const Entrant& entrant : entrants) {
    const auto work = [&] {
      try {
        const std::optional<Roots> found = attempt(entrant.strategy);
        return found ? encoded(*found) : std::string();
      } catch (const InfinitelyManyRoots&) {
        throw;
      } catch (const TooLarge&) { // Of roots too many, which every strategy would find.
        throw;
      } catch (const Error&) {
        return std::string();
      }
    };
    runners.push_back({work, entrant.share});
  }
  Progress::Activity activity(progress, "");
  std::size_t started = 0;
  const std::optional<Finish> finish = race(runners, SpareThreads::available(), [&](std::size_t) {
    activity.set(concat("Groebner basis by ", entrants[0].strategy.name(), " and ", started++,
                        " other strategies"));
  });
  if (!finish) {
    return std::nullopt;
  }
  const Strategy& strategy = entrants[finish->runner].strategy;
  if (started > 1) {
    progress.report("the quickest basis is by " + strategy.name());
  }
  return Winner{strategy, finish->answer ? std::optional(decoded(*finish->answer)) : std::nullopt};
}

} // namespace pushforward
