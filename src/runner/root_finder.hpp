// The roots themselves: as a parametrisation, or as numbers.
#pragma once

#include "runner/job_runner.hpp"
#include "sources/by_tracking/numerical_roots.hpp"

namespace pushforward {

class RootFinder {
public:
  /// The roots are those of the special system, with the values of the job's "at" put in. Only
  /// those are kept at which all of `vanishing` do.
  RootFinder(const Kernel& kernel, Progress& progress, const Options& options, const Job& job,
             const std::vector<RationalFunction>& vanishing);

  /// In the symbol t, which the system does not hold as a parameter.
  Parametrisation parametrisation(const Symbol& t);
  /// The question's `count_without` is set here. Refuses a free parameter and characteristic p.
  std::vector<NumericalRoot> roots(RootQuestion question);

private:
  /// The items of one more job, which has its own folder in a checkpoint.
  std::vector<RationalFunction> run(const System& system, Quantity quantity,
                                    std::vector<Expression> forms);
  std::size_t count_without(System system, const RationalFunction& polynomial) const;
  Parametrisation separating(const System& system);
  Parametrisation parametrisation_of(const System& system);
  std::vector<NumericalRoot> by_parametrisation(RootQuestion question);
  std::vector<NumericalRoot> by_tracking(RootQuestion question);
  void refuse_symbols(const RootQuestion& question) const;

  const Kernel& kernel_;
  Progress* progress_;
  const Options& options_;
  Substitution at_;
  System system_;
  std::size_t jobs_ = 0;
};

} // namespace pushforward
