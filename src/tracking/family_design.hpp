// Families of systems that hold a given one, and whose roots form an irreducible variety.
//
// Monodromy reaches all roots of a generic member only in such a family, and every isolated root of
// any member is then the end of a path from a generic one. The families here are linear in some
// free *weights*, and at each point z off the poles those weights can give the equations any
// values. So the pairs of a member and a root form a vector bundle over z, which is irreducible.
#pragma once

#include "tracking/beta_invariant.hpp"
#include "tracking/written_system.hpp"

namespace pushforward {

struct FamilyDesign {
  struct Weight {
    /// Its value in the given system, as a function of the parameters.
    RationalFunction value;
    /// The weights of one group can all be multiplied by a number without moving a root.
    std::size_t group;
  };

  /// Frees the coefficient of each summand, and of each monomial of a polynomial. Unless one of
  /// those is nowhere 0, a constant is added whose value is 0. `poles` are those of the family.
  void add_equation(const WrittenSum& equation, const Symbols& variables,
                    const std::vector<Polynomial>& poles);

  /// Equal for families with the same equations and weights in the same order.
  std::uint64_t digest() const;

  /// Each summand has a weight.
  std::vector<WrittenSum> equations;
  std::vector<Weight> weights;
  /// A proved bound on the count of roots of a generic member.
  double most_roots = 1;
  /// For likelihood equations in all variables, the linear poles that hold no parameter.
  std::vector<AffineForm> hyperplanes = {};
};

/// Whether the system is shown to have all roots of its family, for generic parameters. That is so
/// if those reach nearly every member, and no root of any member is dropped.
bool fills_its_family(const WrittenSystem& system, const FamilyDesign& design, Random random);

/// The family of any square system, equation by equation.
FamilyDesign with_free_summands(const WrittenSystem& system);

/// The family Σ_j s_j ∂_i p_j/p_j with free s_j, if the equations are of that kind in some order
/// and up to constant factors. Linear forms among the p_j must give the dlog p_j the full rank
/// everywhere. Further variables may each have a polynomial equation of their own.
std::optional<FamilyDesign> as_likelihood_equations(const WrittenSystem& system, Random random);

} // namespace pushforward
