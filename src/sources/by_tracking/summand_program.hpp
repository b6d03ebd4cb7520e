// What one root contributes to the outputs of an evaluation, as a program.
#pragma once

#include "sources/outputs.hpp"
#include "tracking/certification.hpp"
#include "tracking/written_system.hpp"

namespace pushforward {

/// The moving inputs of these programs are the variables. The fixed ones are the compiled job's
/// parameters, and then the entries of the further directions.
class SummandRecorder {
public:
  /// Both outlive it. The square system has the job's roots among its own.
  SummandRecorder(const CompiledJob& compiled, const WrittenSystem& square)
      : compiled_(compiled), square_(square) {}

  /// Its outputs are the root's summands. For products they are the root's factors, and then its
  /// algebraic numbers. The pivots are chosen at the sample, and where one is 0 at another root the
  /// outputs there are not finite. Throws Degenerate or Undecided where a divisor may be 0.
  Program operator()(const Outputs& outputs, const Box& sample, const Parameters& fixed) const;

  /// The denominators of the forms that hold a variable other than an algebraic number, and are no
  /// poles of an equation that is a sum.
  std::vector<Polynomial> divisors() const;

private:
  const CompiledJob& compiled_;
  const WrittenSystem& square_;
};

} // namespace pushforward
