// A system whose roots are known at generic parameters, and can be carried to any point.
#pragma once

#include <memory>

#include "tracking/findings.hpp"
#include "tracking/full_precision.hpp"

namespace pushforward {

/// The roots that leave or collide at a special point.
struct Cluster {
  /// Their starts, and the arc on which they did not arrive.
  std::vector<PathEnd> starts;
  Arc arc;
  /// Where they are now, close to the point.
  Parameters member = {};
  std::vector<PathEnd> ends = {};
};

/// All roots at the member that was reached last. The paths to a member nearby start from them.
struct Neighbour {
  Parameters member;
  std::vector<PathEnd> ends;
};

/// It stays where it is made, since its roots refer to its homotopies.
class SolvedSystem {
public:
  /// The system has at least as many equations as variables. Throws CannotTrack unless every path
  /// is accounted for. It takes `known` findings that have its key, from the same system and
  /// stream.
  SolvedSystem(const WrittenSystem& system, Progress& progress, Random random,
               std::span<const Findings> known = {}, RootMeter meter = nullptr);
  SolvedSystem(const SolvedSystem&) = delete;
  SolvedSystem& operator=(const SolvedSystem&) = delete;
  ~SolvedSystem() = default;

  /// The square system that is tracked.
  const WrittenSystem& square() const { return square_; }
  const Symbols& parameters() const { return parameters_; }
  /// The count of roots at generic parameters.
  std::size_t count() const { return count_; }
  /// Whether the count is a proved bound, so that it rests on no test.
  bool is_proved() const {
    return found_.generic.is_proved && count_ == found_.generic.roots.size();
  }
  /// Whether the parameters enter only through the weights of its family. Large values of them are
  /// then as easy to reach as small ones.
  bool has_only_weights() const {
    return !own_ && family_ && family_->shape().parameters().empty();
  }
  const Findings& findings() const { return found_; }
  std::uint64_t key() const { return found_.key; }

  /// That many distinct simple roots, none of which is dropped. Throws LostRoot or Degenerate. No
  /// path takes more than `most_bits`, or than the roots take at any point.
  CertifiedRoots roots_at(const Parameters& point, long most_bits, Neighbour* last = nullptr) const;
  /// For a point that may be special: the roots that reach it easily, and the others. The system
  /// has parameters.
  std::pair<CertifiedRoots, Cluster> roots_near(const Parameters& point, Neighbour* last) const;
  /// These two take a cluster from its starts to a generic point nearby, and from there to another.
  /// They throw LostRoot.
  void approach(Cluster& cluster, const Parameters& point, long most_bits) const;
  CertifiedRoots hop(Cluster& cluster, const Parameters& point, long most_bits) const;

private:
  struct Slice {};
  SolvedSystem(Slice /*tag*/, WrittenSystem square, Progress& progress, Random random);

  void solve(Progress& progress, Random random, std::span<const Findings> known);
  bool starts_from(const Findings& findings, Progress& progress, Random random);
  void set_family(const FamilyDesign& design, Random& random);
  void find_roots(const FamilyDesign& design, Progress& progress, Random random);
  bool are_distinct(Progress& progress) const;
  void land_at_base(Progress& progress, Random random);
  Subset kept_among(CertifiedRoots& roots, const Parameters& point, double point_bits) const;

  // The way of the roots to a point: its homotopy, where they start, the parameters at its end, and
  // its arc.
  const Homotopy& homotopy() const;
  const std::vector<PathEnd>& starts() const { return own_ ? base_ends_ : found_.generic.roots; }
  Parameters member_at(const Parameters& point) const;
  Arc arc_to(const Parameters& member) const;
  /// The starts and the arc, from the neighbour if that is near.
  std::pair<std::span<const PathEnd>, Arc> way_to(const Parameters& member,
                                                  const Neighbour* last) const;
  /// Confirms the roots that were reached, and makes them the neighbour if they are all.
  CertifiedRoots settled(Arrival arrival, const Parameters& point, Neighbour* last) const;

  WrittenSystem square_;
  RootMeter meter_;
  Symbols parameters_;
  /// The avoided polynomials, and those followed by the selectors.
  Program boundary_;
  Program conditions_;

  std::optional<Family> family_;
  Parameters member_;
  Findings found_;
  bool was_known_ = false;
  std::size_t count_ = 0;
  std::size_t departures_ = 0;

  /// Unless the findings are plain, the roots go from a random point of the system's own
  /// parameters, in its own homotopy.
  Parameters base_;
  std::optional<Homotopy> own_;
  std::vector<PathEnd> base_ends_;
  std::vector<Box> base_boxes_;
};

/// The bits of the longest coordinate.
double bits_of(const Parameters& point);

} // namespace pushforward
