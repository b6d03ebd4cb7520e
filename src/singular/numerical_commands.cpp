// The commands for the roots themselves.
#include <cmath>
#include <sstream>

#include "singular/commands.hpp"
#include "singular/floating.hpp"
#include "singular/job_builder.hpp"
#include "support/limits.hpp"

namespace pushforward::commands {

namespace {

Settings root_settings(Arguments& arguments, bool counts) {
  Settings settings(arguments.take_rest("the options"));
  settings.refuse_equals();
  if (!counts) {
    settings.refuse_positive();
  }
  return settings;
}

/// The counts of roots and of coordinates, and then all real and imaginary parts as fractions.
std::string text_of(const std::vector<NumericalRoot>& roots, std::size_t variables) {
  std::string text = concat(roots.size(), ' ', variables);
  for (const NumericalRoot& root : roots) {
    for (const auto& [re, im] : root.coordinates) {
      text.append(" ").append(re.text()).append(" ").append(im.text());
    }
  }
  return text;
}

Returned roots_in(const std::string& written, coeffs domain) {
  std::istringstream text(written);
  const auto next = [&] {
    std::string word;
    Rational value;
    if (!is_complex(domain) || !(text >> word) ||
        fmpq_set_str(value.raw(), word.c_str(), 10) != 0) {
      throw Error("it reads only what numericalRoots has written, in a ring over complex");
    }
    return value;
  };
  const long count = next().to_long().value_or(0);
  const long variables = next().to_long().value_or(0);
  std::vector<Returned> roots;
  while (std::ssize(roots) < count) {
    std::vector<Returned> coordinates;
    while (std::ssize(coordinates) < variables) {
      coordinates.emplace_back(floating_number({next(), next()}, domain));
    }
    roots.emplace_back(std::move(coordinates));
  }
  return roots;
}

} // namespace

Returned numerical_roots(Arguments& arguments) {
  const Argument equations = arguments.take("the equations");
  const long digits = arguments.take("the count of digits").integer();
  if (digits < 1 || digits > limits::digits) {
    throw Error("the count of digits must be from 1 to ", limits::digits, ", but it is ", digits);
  }
  JobBuilder builder(arguments.basering(), equations, root_settings(arguments, false));
  return builder.with_roots([&](RootFinder& finder) -> Returned {
    // Singular shows at least six digits, and a few more bits make the last one right.
    const long bits = std::lround(std::log2(10) * static_cast<double>(std::max(digits, 6L))) + 12;
    const std::vector<NumericalRoot> roots = finder.roots({bits, {}, nullptr});
    std::vector<Returned> multiplicities;
    multiplicities.reserve(roots.size());
    for (const NumericalRoot& root : roots) {
      multiplicities.push_back(Returned::integer(static_cast<long>(root.multiplicity)));
    }
    std::vector<Returned> both;
    both.emplace_back(text_of(roots, builder.view().variables().size()));
    both.emplace_back(std::move(multiplicities));
    return both;
  });
}

/// The interpreter puts neither an intvec nor an empty list into a ring, but it finds them there.
Returned keep_roots(Arguments& arguments) {
  const StayInProcess for_the_ring;
  auto* const home = arguments.basering().view().get();
  Returned roots = roots_in(arguments.take("the roots").text(), home->cf);
  const std::vector<Argument> counts = arguments.take("the multiplicities").entries();
  auto entries = std::make_unique<intvec>(std::max(static_cast<int>(counts.size()), 1));
  for (int k = 0; const Argument& count : counts) {
    (*entries)[k++] = static_cast<int>(count.integer());
  }
  if (idhdl name = enterid(omStrDup("SOL"), 0, LIST_CMD, &home->idroot, FALSE, FALSE)) {
    IDLIST(name) = static_cast<lists>(roots.release());
  }
  if (idhdl name = enterid(omStrDup("MULT"), 0, INTVEC_CMD, &home->idroot, FALSE, FALSE)) {
    IDINTVEC(name) = entries.release();
  }
  return {};
}

Returned real_root_count(Arguments& arguments) {
  const Argument equations = arguments.take("the equations");
  JobBuilder builder(arguments.basering(), equations, root_settings(arguments, true));
  return builder.with_roots([&](RootFinder& finder) {
    return Returned::integer(std::ranges::count_if(
        finder.roots({0, builder.settings().positive, nullptr}), &NumericalRoot::is_positive));
  });
}

Returned root_parametrization(Arguments& arguments) {
  const Symbol t = arguments.take("the first argument").symbol();
  const Argument equations = arguments.take("the equations");
  JobBuilder builder(arguments.basering(), equations, root_settings(arguments, false));
  return builder.with_roots([&](RootFinder& finder) -> Returned {
    const Parametrisation found = finder.parametrisation(t);
    std::vector<Returned> coordinates;
    coordinates.reserve(found.coordinates.size());
    for (const RationalFunction& coordinate : found.coordinates) {
      coordinates.emplace_back(builder.over_the_ring(coordinate));
    }
    std::vector<Returned> parts;
    parts.emplace_back(builder.over_the_ring(found.squarefree));
    parts.emplace_back(std::move(coordinates));
    parts.emplace_back(found.linear);
    return parts;
  });
}

} // namespace pushforward::commands
