// The outputs of an evaluation at a rational point, as rational numbers.
#pragma once

#include "sources/by_tracking/approximation.hpp"
#include "sources/by_tracking/point_roots.hpp"
#include "sources/by_tracking/summand_program.hpp"
#include "sources/by_tracking/value_reader.hpp"
#include "tracking/solved_system.hpp"

namespace pushforward {

class ExactValues {
public:
  /// Both outlive it, and the system is the job's.
  ExactValues(const CompiledJob& compiled, const SolvedSystem& system)
      : compiled_(compiled), system_(system), recorder_(compiled, system.square()),
        fibre_(system, compiled.parameters()) {}

  /// The point has a value for each parameter of the compiled job, and `directions` has the entries
  /// of the further directions. A mixture comes unmixed. Throws Degenerate where the outputs are
  /// not defined.
  const std::vector<Rational>& at(const Outputs& outputs, const Parameters& point,
                                  const Words& directions, Persistence persistence);

  /// The outputs at a point that may be complex, to so many bits. One that is 0 to the full
  /// precision is 0. Throws Degenerate at a special point.
  std::vector<Approximation> approximate(const Outputs& outputs, const Parameters& point,
                                         long bits);

  /// Whether the precision rises with the roots where they keep away from a pole of the forms.
  bool may_be_a_quadrature() const { return !recorder_.divisors().empty(); }

  /// The likely denominator of the result, in the compiled job's parameters.
  void expect_denominator(const RationalFunction& denominator) {
    read_.expect_denominator(denominator, compiled_.parameters());
  }

private:
  /// One evaluation, which is repeated in higher precisions.
  struct Task {
    const Outputs& outputs;
    Parameters fixed;
    /// The programs that were recorded for these outputs.
    std::vector<Program>& programs;
    CertifiedRoots& roots;
    /// A ball is read only if its radius is below 2^−full_bits.
    long full_bits;
  };

  const std::vector<Rational>& at_roots(const Outputs& outputs, const Words& directions,
                                        Persistence persistence);
  Height height_of_forms() const;
  std::optional<BallVector> sums(const Task& task, long bits);
  void add_limits(const Task& task, long bits, BallVector& totals);
  long full_bits(const CertifiedRoots& roots, const Parameters& point) const;
  std::vector<Rational> recognised(const Task& task, const Parameters& point);
  std::optional<BallVector> enclosures(const Task& task, long bits);
  bool take_all_roots(const Task& task, long bits,
                      const std::function<Subset(const BallProgram&, const Subset&)>& take);

  const CompiledJob& compiled_;
  const SolvedSystem& system_;
  SummandRecorder recorder_;
  ValueReader read_;
  PointRoots fibre_;
  /// The last point, and the values that were found there.
  Parameters point_;
  std::map<std::uint64_t, std::vector<Rational>> values_;
  std::map<std::uint64_t, std::vector<Program>> programs_;
  /// For each kind of outputs, the bits that the last evaluation needed for each bit of its point.
  std::map<std::uint64_t, double> bits_per_bit_;
};

} // namespace pushforward
