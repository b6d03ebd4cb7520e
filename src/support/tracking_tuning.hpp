// The thresholds of path tracking, and of the choice between it and Gröbner bases. Like those of
// tuning.hpp, they decide no value and no bound on an error.
#pragma once

#include <array>
#include <cstddef>

namespace pushforward::tuning {

// Path tracking

/// A step is accepted if Newton's first correction is below `most_correction`, and the second below
/// that share of the first. With 0.4, one path in a hundred jumps to another.
inline constexpr double most_correction = 0.05;
/// The length of a step aims at the first correction `aimed_correction`, which few steps then miss.
inline constexpr double aimed_correction = 0.0075;
/// A row takes the pivot's place only if its entry has `advantage_of_a_pivot` times the squared
/// size. That loses few bits, and spares nearly all exchanges.
inline constexpr double advantage_of_a_pivot = 100;
/// A step is at most `most_growth_of_a_step` times as long as the last, since paths turn suddenly.
inline constexpr double most_growth_of_a_step = 2.5;
/// A correction counts as none once it lies below `share_of_bits_to_converge` of the bits, 10^−6 in
/// doubles. The other bits are left for the condition of the system.
inline constexpr double share_of_bits_to_converge = 0.375;
/// A path halves the rest of its way in a few steps. One that takes `steps_to_halve` near its end
/// has run out of precision. Before that it may only pass close to a wall, and gets five times
/// more.
inline constexpr double steps_to_halve = 200;
/// A path that fails within `end_of_an_arc` of its end has failed because of that end. It counts as
/// escaping or meeting a divisor if a coordinate has changed by that factor. This only names it.
inline constexpr double end_of_an_arc = 1e-4;
/// An arc on which paths stall gets `detours_of_an_arc`, since that costs less than more precision.
/// A bulge of 2^`reach_of_a_detour` clears the wall that it grazed, and few others.
inline constexpr int detours_of_an_arc = 3;
inline constexpr long reach_of_a_detour = -2;
/// Paths start from the last point if the sine of the angle between the two vectors of weights is
/// below `distance_of_neighbours`. From farther away, the generic member is the better start.
inline constexpr double distance_of_neighbours = 0.3;
/// A thread takes `paths_for_a_lane` at a time, so that few lanes are idle while the last ones end.
inline constexpr std::size_t paths_for_a_lane = 40;
/// A path to an ordinary point gets `most_bits_of_a_path`, with which it can end 10^−100 from a
/// pole. One that never arrives takes a second to show that.
inline constexpr long most_bits_of_a_path = 1000;
/// Balls get `guard_bits` beyond those that are wanted, for rounding and the condition of a root.
inline constexpr long guard_bits = 64;
/// After `boxes_for_a_root` boxes that prove nothing, tracking the path again is the better way.
inline constexpr int boxes_for_a_root = 8;
/// A thread takes up to `roots_in_a_part` at a time, which fills its lanes many times over. Past
/// `most_parts`, parts grow instead, since each keeps sums of its own.
inline constexpr std::size_t roots_in_a_part = 128;
inline constexpr std::size_t most_parts = 4096;
/// Refined boxes are kept for a further sum only up to `bytes_of_kept_boxes`. That saves a third of
/// its time.
inline constexpr double bytes_of_kept_boxes = 20e6;
/// Fewer than `least_roots_in_lanes` do not pay for setting up the lanes. With more than
/// `most_bits_in_lanes`, a ball and its guard bits would come close to the most digits it can have.
inline constexpr std::size_t least_roots_in_lanes = 3;
inline constexpr long most_bits_in_lanes = 3200;
/// They get `spare_bits_in_lanes`, for a first digit that is not full and for the columns that a
/// product leaves out.
inline constexpr long spare_bits_in_lanes = 30;
/// A step of the interval Newton method doubles the accuracy less about
/// `bits_lost_in_a_newton_step`.
inline constexpr long bits_lost_in_a_newton_step = 40;
/// The β invariant gets `work_for_beta`, about a second, at `operations_per_fraction` a
/// coefficient.
inline constexpr double work_for_beta = 1e9;
inline constexpr double operations_per_fraction = 100;

/// Two ends of paths within `distance_of_equal_roots`, relatively, are taken for one root. Ends are
/// far more precise, and generic roots far more apart. A mistake shows in the certification.
inline constexpr double distance_of_equal_roots = 1e-6;
/// After arcs that found nothing, `seeds_in_a_round` fresh members each bring a root.
inline constexpr int seeds_in_a_round = 16;
/// The search widens in `reaches_of_the_search` steps, to roots of sizes that doubles just resolve.
inline constexpr long reaches_of_the_search = 7;
/// The test of completeness runs after `idle_arcs` arcs that found nothing, as it costs more.
inline constexpr long idle_arcs = 2;
/// After a failed test the search takes one arc for each `bits_for_an_arc`, and so keeps to a fixed
/// share of the test's cost.
inline constexpr long bits_for_an_arc = 1500;
/// The integers of that test have `bits_of_all_test_roots` over the count of roots. Below
/// `least_bits_of_a_test_point` they often lie where roots leave.
inline constexpr double bits_of_all_test_roots = 1024;
inline constexpr double least_bits_of_a_test_point = 10;
/// The test starts with `test_bits_per_point_bit` for each of those, as sums with 50 poles need.
inline constexpr double test_bits_per_point_bit = 100;
/// Up to `roots_for_the_widest_test`, a function whose sum grows with the roots costs little more.
inline constexpr std::size_t roots_for_the_widest_test = 32;
/// One of `chains_of_dlogs` nearly always has a short intersection number, and each adds a few
/// hundredths to the work.
inline constexpr int chains_of_dlogs = 4;
/// The test gives up at `most_bits_of_a_test`, where one root takes about a second.
inline constexpr long most_bits_of_a_test = 1L << 17;

/// The endgame starts at 2^−`first_depth_of_an_endgame` from the end, which doubles mostly reach.
inline constexpr long first_depth_of_an_endgame = 20;
/// An extrapolation whose last `idle_nodes` have gained less than `least_gain_of_nodes` bits had
/// better start nearer.
inline constexpr std::size_t idle_nodes = 6;
inline constexpr double least_gain_of_nodes = 16;
/// The full precision is Bézout's while all roots together take at most `bits_for_dropped_roots` to
/// drop them, or `bits_for_verified_roots` to verify a value. That is some hundredths of a second.
inline constexpr double bits_for_dropped_roots = 1 << 12;
inline constexpr double bits_for_verified_roots = 1 << 17;

/// A limit at "at" starts 2^−depth from the point, in turn by each of the `approaches_to_a_limit`.
/// Nearer, each node gains more bits. But paths may not get there in so many bits.
struct Approach {
  long depth;
  long bits;
};
inline constexpr std::array<Approach, 4> approaches_to_a_limit{
    {{32, 104}, {20, 104}, {10, 104}, {40, 416}}};
/// From `roots_for_small_points` on an evaluation is dear enough to extrapolate limits, and to take
/// gradients and points of `bits_of_a_small_point`. Those need less than half the precision, and
/// are seldom special.
inline constexpr std::size_t roots_for_small_points = 20;
inline constexpr unsigned bits_of_a_small_point = 10;

// The choice of source

/// Gröbner bases have `seconds_before_scouting` alone, and a system that cannot have
/// `roots_for_scouting` roots stays with them.
inline constexpr double seconds_before_scouting = 1;
inline constexpr double roots_for_scouting = 20;
/// The scout then gets `share_of_a_searching_scout` times their time. Once it has all roots its end
/// is in sight, and it gets `share_of_a_sure_scout` times theirs.
inline constexpr double share_of_a_searching_scout = 2;
inline constexpr double share_of_a_sure_scout = 8;
/// From `roots_past_groebner_bases` on, an evaluation by those is dearer unless the system has some
/// structure, and then it comes at once. A scout that has seen so many gets `share_for_many_roots`.
/// Its first evaluation has no neighbour and no denominator, so later ones take
/// `share_of_a_first_evaluation`.
inline constexpr std::size_t roots_past_groebner_bases = 2000;
inline constexpr double share_for_many_roots = 20;
inline constexpr double share_of_a_first_evaluation = 0.3;
/// A first basis that takes longer than `evaluations_for_a_first_basis` of path tracking is seldom
/// followed by quicker evaluations.
inline constexpr double evaluations_for_a_first_basis = 16;
/// No evaluation by path tracking takes less than `least_seconds_for_a_root` for each root.
inline constexpr double least_seconds_for_a_root = 1e-4;
/// A result is expected to take `evaluations_for_a_parameter` for each free parameter, and for two
/// more. Without any, those are the primes that Gröbner bases need, and path tracking does not.
inline constexpr double evaluations_for_a_parameter = 10;

/// Numerical roots come from path tracking if there can be more than `roots_to_parametrise`. The
/// parametrisation then gets `share_for_a_parametrisation` of the time, after the first second.
inline constexpr double roots_to_parametrise = 40;
inline constexpr double share_for_a_parametrisation = 0.2;
/// So many small linear forms are tried on the roots before a large one shows how many are
/// distinct.
inline constexpr int small_separating_forms = 4;
/// A ball that still holds 0 after `bits_before_a_zero_test` more than were asked is tested
/// exactly.
inline constexpr long bits_before_a_zero_test = 150;

} // namespace pushforward::tuning
