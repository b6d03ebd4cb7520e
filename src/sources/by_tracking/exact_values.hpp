// The outputs of an evaluation at a rational point, as rational numbers.
#pragma once

#include "sources/by_tracking/cluster_limit.hpp"
#include "sources/by_tracking/summand_program.hpp"
#include "sources/by_tracking/value_reader.hpp"
#include "tracking/solved_system.hpp"

namespace pushforward {

class ExactValues {
public:
  /// Both outlive it, and the system is the job's.
  ExactValues(const CompiledJob& compiled, const SolvedSystem& system)
      : compiled_(compiled), system_(system), recorder_(compiled, system.square()) {}

  /// The point has a value for each parameter of the compiled job, and `directions` has the entries
  /// of the further directions. A mixture comes unmixed. Throws Degenerate where the outputs are
  /// not defined. At a point that `may_be_special`, a limit may stand in for some roots.
  const std::vector<Rational>& at(const Outputs& outputs, const Parameters& point,
                                  const Words& directions, bool may_be_special);

  /// The likely denominator of the result, in the compiled job's parameters.
  void expect_denominator(const RationalFunction& denominator) {
    read_.expect_denominator(denominator, compiled_.parameters());
  }

private:
  /// What was found at the last point, which serves all primes.
  struct Visit {
    Parameters point;
    std::optional<CertifiedRoots> roots;
    /// Stands in for the roots that are not among those.
    std::optional<ClusterLimit> limit;
    /// The cause, if the roots could not be carried there.
    std::exception_ptr failure;
    bool was_checked = false;
    std::map<std::uint64_t, std::vector<Rational>> values;
  };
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

  Parameters of_system(const Parameters& point) const;
  void visit(const Parameters& point, bool is_checked, bool takes_limit);
  const std::vector<Rational>& at_visit(const Outputs& outputs, const Words& directions);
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
  Visit visit_;
  /// The highest precision that a path has taken so far.
  long path_bits_ = 0;
  std::map<std::uint64_t, std::vector<Program>> programs_;
  /// For each kind of outputs, the bits that the last evaluation needed for each bit of its point.
  std::map<std::uint64_t, double> bits_per_bit_;
};

} // namespace pushforward
