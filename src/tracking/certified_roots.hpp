// Distinct simple roots of one system, each in a box of its own, and the values of programs there.
#pragma once

#include <functional>

#include "linear/subsets.hpp"
#include "tracking/certification.hpp"

namespace pushforward {

class CertifiedRoots {
public:
  /// The homotopy outlives it, and the boxes are disjoint.
  CertifiedRoots(const Homotopy& homotopy, Parameters parameters, std::vector<Box> boxes)
      : homotopy_(&homotopy), parameters_(std::move(parameters)), boxes_(std::move(boxes)),
        stands_for_two_(boxes_.size()) {}

  const std::vector<Box>& boxes() const { return boxes_; }
  /// A box for each root, also where one stands for a pair.
  std::vector<Box> all_boxes() const;
  Subset all() const { return first_subset(boxes_.size()); }
  /// The highest precision that was asked of all boxes.
  long bits() const { return bits_; }

  /// For roots that are closed under conjugation if the parameters are real: from now on one box
  /// stands for both roots of a conjugate pair, where the boxes show which are pairs. Only programs
  /// with real fixed inputs may then run on them.
  void pair_conjugates();
  void refine(long bits) { refine(all(), bits); }
  void refine(const Subset& some, long bits);

  /// The outputs of a program at the roots in some boxes, with the conjugate after a pair's root.
  std::vector<BallVector> values(const BallProgram& program, const Subset& some, long bits) const;
  /// The boxes, among some, at which the outputs pass a test. Threads may call the test.
  Subset where(const BallProgram& program, const Subset& some, long bits,
               const std::function<bool(const BallProgram&)>& test) const;
  /// For each output, the least and the greatest of its `log_size` at the roots.
  std::vector<Interval> sizes(const BallProgram& program, long bits) const;

  /// Adds the outputs to the sums, with each box refined to so many bits on the way. Returns the
  /// boxes that were left out since an output is not finite there, ascending.
  Subset add_up(const BallProgram& program, Subset some, long bits, BallVector& sums);

  /// The highest precision that a path to these roots has taken.
  long path_bits = 0;

private:
  const Homotopy* homotopy_;
  Parameters parameters_;
  std::vector<Box> boxes_;
  std::vector<bool> stands_for_two_;
  long bits_ = 0;
  /// Whether a sum has been taken, so that more are likely.
  bool was_summed_ = false;
};

} // namespace pushforward
