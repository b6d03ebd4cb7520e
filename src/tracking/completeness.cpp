// The Galois group of an irreducible family is transitive. So at a random integer point the sum of
// a function over all roots is rational, and by Hilbert's irreducibility theorem the sum over only
// some of them hardly ever is, unless a symmetry makes it so.
//
// The functions are the variables and their products, whose sums are short fractions. Each is
// summed alone, since a combination would have the denominators of all. They are blind to a
// symmetry of order three or more, as in x⁶ = b, where the roots x, ωx and ω²x have no variance.
// The inverse of a random linear form has no symmetry, but its sum is as long as the roots are
// many. So it is added where the roots are few, or a variance is 0.
//
// Where the roots are more, and the family has the summands of intersection_numbers.hpp, one of
// those is enough.
#include "tracking/completeness.hpp"

#include "support/luck.hpp"
#include "support/tracking_tuning.hpp"
#include "support/tuning.hpp"
#include "tracking/full_precision.hpp"
#include "tracking/intersection_numbers.hpp"
#include "tracking/recognition.hpp"

namespace pushforward {

namespace {

constexpr int test_points = 2;

/// The outputs are the z_i, the z_i·z_j for j ≤ i, and last the inverse of a linear form.
Program test_functions(std::size_t variables, Random& random) {
  ProgramBuilder builder;
  const Values z = builder.inputs(variables);
  const auto draw = [&] { return builder.constant(static_cast<long>(1 + random.below(256))); };
  Values outputs = z;
  Value form = draw();
  for (std::size_t i = 0; i < variables; ++i) {
    form = builder.add(form, builder.multiply(draw(), z[i]));
    for (std::size_t j = 0; j <= i; ++j) {
      outputs.push_back(builder.multiply(z[i], z[j]));
    }
  }
  outputs.push_back(builder.invert(form));
  return builder.program(z, {}, outputs);
}

bool is_constant_on(const std::vector<Box>& boxes, std::size_t variable) {
  return std::ranges::all_of(boxes, [&](const Box& box) {
    return box[variable].is_real() && box[variable].overlaps(boxes[0][variable]);
  });
}

/// The bits that were spare, if the sums over so many roots are all rational.
std::optional<double> read_sums(const Program& functions, CertifiedRoots& roots, std::size_t count,
                                long bits) {
  BallVector sums;
  if (!roots.add_up(BallProgram(functions, {}, bits), roots.all(), bits, sums).empty()) {
    return std::nullopt;
  }
  Recogniser recognise;
  std::vector<Rational> firsts;
  bool may_be_blind = count <= tuning::roots_for_the_widest_test;
  for (std::size_t i = 0, next = functions.inputs; i < functions.inputs; ++i) {
    std::optional<Rational> sum = recognise(sums[i]);
    firsts.push_back(sum.value_or(0));
    for (std::size_t j = 0; j <= i && sum; ++j) {
      sum = recognise(sums[next++], firsts[i].denominator() * firsts[j].denominator());
    }
    if (!sum) {
      return std::nullopt;
    }
    may_be_blind = may_be_blind || (static_cast<long>(count) * *sum == firsts[i] * firsts[i] &&
                                    !is_constant_on(roots.boxes(), i));
  }
  return may_be_blind && !recognise(sums.back()) ? std::nullopt
                                                 : std::optional(recognise.spare_bits());
}

/// The same for the shortest sum that is not 0. A missing root may have a tiny summand, so the sum
/// must have `least_bits` of its own size.
std::optional<double> read_intersection(const BallProgram& summands, CertifiedRoots& roots,
                                        long bits, long least_bits) {
  BallVector sums;
  if (!roots.add_up(summands, roots.all(), bits, sums).empty()) {
    return std::nullopt;
  }
  std::optional<double> spare;
  for (const Ball& sum : sums) {
    const double surplus = sum.log_size() - sum.log_radius() - static_cast<double>(least_bits);
    if (Recogniser recognise; surplus >= 0 && recognise(sum)) {
      spare = std::max(spare.value_or(0), std::min(surplus, recognise.spare_bits()));
    }
  }
  return spare;
}

/// With few roots a point of many bits costs little, and only there can a chance square split them.
double bits_of_test_points(std::size_t roots) {
  return std::clamp(std::floor(tuning::bits_of_all_test_roots / static_cast<double>(roots)),
                    tuning::least_bits_of_a_test_point, 32.0);
}

} // namespace

bool have_rational_sums(const Family& family, const Parameters& generic,
                        std::span<const PathEnd> roots, Random random,
                        const std::function<bool(long)>& goes_on) {
  double point_bits = bits_of_test_points(roots.size());
  const long full_bits = FullPrecision(family.shape(), point_bits).bits({2, 0}, roots.size(), 0);
  const long least_bits = full_bits + 2 * tuning::guard_bits;
  long bits = std::max(least_bits, std::lround(tuning::test_bits_per_point_bit * point_bits));
  Redraws redraws(2 * tuning::tries_for_a_job);
  int failures = 0;
  for (int passed = 0; passed < test_points; ++passed) {
    Parameters point(generic.size());
    CertifiedRoots carried = redraws([&] {
      // A small point may lie on a wall where a root leaves, so the next one is larger.
      const long most_bits = DoubleDouble::bits() << std::max(failures++ - passed - 2, 0);
      const auto range = static_cast<std::uint64_t>(std::exp2(point_bits++));
      std::ranges::generate(point,
                            [&] { return Rational(static_cast<long>(1 + random.below(range))); });
      return Arrival::of_all_roots(family.homotopy(), family.arc_to(generic, point), roots,
                                   most_bits)
          .take_roots(family.homotopy(), point);
    });
    --point_bits;
    carried.pair_conjugates();
    const Program functions = test_functions(family.homotopy().variables(), random);
    const std::optional<Program> summands = roots.size() > tuning::roots_for_the_widest_test
                                                ? intersection_summands(family, random)
                                                : std::nullopt;
    const auto read = [&] {
      const std::optional<double> found =
          summands ? read_intersection({*summands, point, bits}, carried, bits, full_bits)
                   : std::nullopt;
      return found ? found : read_sums(functions, carried, roots.size(), bits);
    };
    std::optional<double> spare;
    for (; !(spare = read()); bits += bits / 2) {
      if (!goes_on(bits)) {
        return false;
      }
    }
    bits = std::max(least_bits,
                    std::lround(1.1 * (static_cast<double>(bits) - std::min(*spare, 1e9))));
  }
  return true;
}

GenericRoots all_roots(const Family& family, const Parameters& member, Progress& progress,
                       Random random, const RootMeter& meter) {
  progress.stage("monodromy");
  Monodromy monodromy(family, member, random.fork(), meter);
  monodromy.search(tuning::idle_arcs);
  // A failed test does not tell whether roots or bits are missing, so both efforts grow.
  const auto goes_on = [&](long bits) {
    if (bits > tuning::most_bits_of_a_test) {
      throw CannotTrack("monodromy has found ", monodromy.roots().size(),
                        " roots, but they do not pass the test of completeness");
    }
    return !monodromy.search(bits / tuning::bits_for_an_arc);
  };
  while (!monodromy.has_most_roots()) {
    progress.stage("test of completeness");
    if (have_rational_sums(family, member, std::vector(monodromy.roots()), random.fork(),
                           goes_on)) {
      break;
    }
  }
  progress.report(concat("monodromy finds ", monodromy.roots().size(), " roots on ",
                         monodromy.paths(), " paths"));
  return {monodromy.roots(), monodromy.has_most_roots()};
}

} // namespace pushforward
