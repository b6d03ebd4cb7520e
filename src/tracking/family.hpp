// An irreducible family of systems (family_design.hpp), compiled for path tracking.
#pragma once

#include "tracking/arrival.hpp"
#include "tracking/family_design.hpp"

namespace pushforward {

class Family {
public:
  /// The design is one for this system.
  Family(const FamilyDesign& design, const WrittenSystem& system);

  /// Its parameters are the weights, and then the parameters that its summands hold.
  const Homotopy& homotopy() const { return homotopy_; }
  double most_roots() const { return most_roots_; }
  /// The family as a system, for the sizes of its functions.
  const WrittenSystem& shape() const { return shape_; }
  /// As in the design.
  const std::vector<AffineForm>& hyperplanes() const { return hyperplanes_; }

  /// The member that is the system at these values of its parameters. Throws Degenerate at a pole.
  Parameters member_at(const Parameters& point) const;
  /// A member with the same roots whose weights have about the size 1, like those of a random one.
  Parameters balanced(Parameters member) const;
  /// A member with the same roots. Each group of weights is turned by a random angle and so many
  /// thirds of a circle. Straight arcs from there differ, which is called the γ-trick.
  Parameters turned(Parameters member, Random random, int thirds = 0) const;

  struct Seed {
    Parameters member;
    PathEnd root;
  };
  /// A random member with one of its roots, whose coordinates have sizes within 2^±spread.
  std::optional<Seed> random_seed(Random& random, long spread) const;

  /// An arc from a generic member to another, or to one with the same roots.
  Arc arc_to(const Parameters& generic, const Parameters& member) const;
  /// A short arc between two members, which may be real, if they are close and have only weights.
  std::optional<Arc> hop(const Parameters& from, const Parameters& to) const;

private:
  WrittenSystem shape_;
  Symbols named_;
  Homotopy homotopy_;
  /// From the system's parameters to those of the family.
  Program to_member_;
  std::vector<std::size_t> groups_;
  double most_roots_;
  std::vector<AffineForm> hyperplanes_;
};

} // namespace pushforward
