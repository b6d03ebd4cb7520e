// Where a degree may reach p, points of F_p cannot tell a^p from a. A random point of a large
// extension of F_p can, and the exact engine evaluates there.
#pragma once

#include "engine/exact_engine.hpp"

namespace pushforward {

class ExtensionPoint {
public:
  /// For a job over F_p whose result has at most this degree.
  ExtensionPoint(const Kernel& kernel, Progress& progress, const Job& job, double degree,
                 Random random);

  /// The generic one, but for a chance below 2^−40.
  Structure structure(const MonomialOrder& order);
  /// The generic result at this point, without the job's own values of "at".
  Result run() { return engine_.run(program_, point_); }
  /// Whether a result of the job is right at this point.
  bool confirms(const Result& result);

private:
  RationalFunction lifted(const RationalFunction& function) const;
  Form lifted(const Form& form) const;
  Task lifted(Task task) const;

  const Job& job_;
  Constants field_;
  Program program_;
  Substitution point_;
  ExactEngine engine_;
};

} // namespace pushforward
