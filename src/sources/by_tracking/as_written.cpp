#include "sources/by_tracking/as_written.hpp"

#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

namespace {

/// Only the true poles of an equation drop roots, and a path cannot end on a written one.
bool has_pole_that_cancels(const WrittenSum& sum, FactorTable& table) {
  std::map<const void*, WrittenSum> by_pole;
  for (const Summand& summand : sum) {
    for (const Factor& pole : table.factors_of(summand.function.denominator())) {
      by_pole[pole.base.raw()].push_back(summand);
    }
  }
  return std::ranges::any_of(by_pole, [&](const auto& entry) {
    return std::ranges::none_of(table.factors_of(over_one_denominator(entry.second).denominator()),
                                [&](const Factor& pole) { return pole.base.raw() == entry.first; });
  });
}

WrittenSum summands_of(const Expression& equation, FactorTable& table) {
  WrittenSum sum;
  for (const Expression& summand : equation.summands()) {
    if (const RationalFunction function = expanded_function(summand, "an equation");
        !function.is_zero()) {
      sum.push_back({function});
    }
  }
  return has_pole_that_cancels(sum, table) ? WrittenSum{{over_one_denominator(sum)}} : sum;
}

} // namespace

WrittenSystem as_written(const System& system) {
  WrittenSystem written{system.variables, system.adjoined.size(), {}, {}, {}};
  FactorTable scratch;
  FactorTable avoided;
  for (const Expression& equation : system.equations) {
    if (!is_zero(equation)) {
      for (const Summand& summand :
           written.equations.emplace_back(summands_of(equation, scratch))) {
        avoided.factors_of(summand.function.denominator());
      }
    }
  }
  if (written.equations.size() < system.variables.size()) {
    throw CannotTrack("path tracking needs at least as many equations as variables");
  }
  for (const RationalFunction& function : system.avoided) {
    avoided.factors_of(function);
  }
  written.avoided = avoided.all();
  std::erase_if(written.avoided, [&](const RationalFunction& factor) {
    return !factor.holds_any(system.variables);
  });
  for (const RationalFunction& power : system.selectors) { // A simple root needs no power of it.
    RationalFunction radical(power.ring(), 1);
    for (const Factor& factor : power.factors()) {
      radical = radical * factor.base;
    }
    written.selectors.push_back({{radical}});
  }
  return written;
}

} // namespace pushforward
