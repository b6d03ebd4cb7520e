// The roots of a system without free parameters, with certified digits and signs.
#pragma once

#include "job/job.hpp"
#include "support/progress.hpp"

namespace pushforward {

/// The centre of a ball. A part that is too small to show beside the other is 0.
struct Approximation {
  Rational re;
  Rational im;
};

struct NumericalRoot {
  /// They are left out unless digits were asked for.
  std::vector<Approximation> coordinates;
  std::size_t multiplicity = 1;
  bool is_real = false;
  /// Whether it is real, and all functions of the question are above 0 there.
  bool is_positive = false;
};

struct RootQuestion {
  /// The relative precision of the coordinates, or 0.
  long bits = 0;
  std::vector<RationalFunction> positive;
  /// The count of roots, with multiplicity, at which a polynomial is not 0. It shows which balls
  /// around 0 are 0.
  std::function<std::size_t(const RationalFunction&)> count_without;
};

/// The distinct roots are the `coordinates` at the roots t of a polynomial over Q.
struct Parametrisation {
  Symbol t;
  /// The polynomial with the multiplicities of the roots, and the one without.
  RationalFunction characteristic;
  RationalFunction squarefree;
  std::vector<RationalFunction> coordinates;
  /// The linear form that t stands for.
  RationalFunction linear;
};

// Both return the real roots first, and each kind in the order of the coordinates.

/// The system has no algebraic numbers but those that have become its last variables. Of their
/// conjugates it takes the largest real one, or else the one with the largest imaginary part.
std::vector<NumericalRoot> roots_of_parametrisation(const System& system,
                                                    const Parametrisation& parametrisation,
                                                    const RootQuestion& question);

/// The system has no parameter but perhaps the imaginary unit. Throws CannotTrack unless all roots
/// are simple and accounted for. `is_proved` tells whether their count rests on no test.
std::vector<NumericalRoot> tracked_roots(const System& system, const RootQuestion& question,
                                         Progress& progress, std::uint64_t seed, bool& is_proved);

/// The one algebraic number of the system, if that is a square root of −1.
std::optional<Symbol> imaginary_unit_of(const System& system);

} // namespace pushforward
