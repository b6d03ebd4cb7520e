// The two sources of boxes: the ends of tracked paths, and the roots of one polynomial.
#include "sources/by_tracking/numerical_roots.hpp"

#include "sources/by_tracking/approximation.hpp"
#include "sources/by_tracking/as_written.hpp"
#include "sources/by_tracking/root_judge.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/solved_system.hpp"

namespace pushforward {

namespace {

/// The parts of a polynomial whose roots have one multiplicity, each as that power.
std::vector<Factor> by_multiplicity(const Parametrisation& parametrisation) {
  std::vector<Factor> parts;
  const Ring ring(Constants(), {parametrisation.t});
  Polynomial rest = parametrisation.characteristic.numerator().expanded().in(ring).normalised();
  Polynomial left = parametrisation.squarefree.numerator().expanded().in(ring).normalised();
  for (long multiplicity = 1; !left.is_constant(); ++multiplicity) {
    rest = rest.divided_by(left).value();
    const Polynomial higher = gcd(rest, left);
    if (const Polynomial part = left.divided_by(higher).value(); !part.is_constant()) {
      parts.push_back({part, multiplicity});
    }
    left = higher;
  }
  return parts;
}

} // namespace

std::vector<NumericalRoot> roots_of_parametrisation(const System& system,
                                                    const Parametrisation& parametrisation,
                                                    const RootQuestion& question) {
  const std::vector<Factor> parts = by_multiplicity(parametrisation);
  ProgramBuilder builder;
  FunctionCompiler compiler(builder, {parametrisation.t}, 0, {});
  Values outputs;
  for (const RationalFunction& coordinate : parametrisation.coordinates) {
    outputs.push_back(coordinate.is_zero() ? Value() : compiler(WrittenSum{{coordinate}}));
  }
  const Program program = builder.program(compiler.variables(), {}, outputs);
  const auto boxes = [&](long bits) {
    const WorkingPrecision precision(bits + tuning::guard_bits);
    BallProgram coordinates(program, {}, bits + tuning::guard_bits);
    std::vector<RootBox> all;
    for (const auto& [part, multiplicity] : parts) {
      for (const Ball& t : isolated_roots(part, bits + tuning::guard_bits)) {
        poll_interrupt();
        coordinates.run({&t, 1}, bits + tuning::guard_bits);
        Box box;
        while (box.size() < coordinates.size()) {
          box.push_back(coordinates[box.size()]);
        }
        all.push_back({std::move(box), static_cast<std::size_t>(multiplicity)});
      }
    }
    return all;
  };
  return judged_roots(system, boxes, question);
}

std::vector<NumericalRoot> tracked_roots(const System& system, const RootQuestion& question,
                                         Progress& progress, std::uint64_t seed, bool& is_proved) {
  const SolvedSystem solved(as_written(system), progress, Random(seed));
  is_proved = solved.is_proved();
  if (solved.count() == 0) {
    return {};
  }
  progress.stage("digits");
  try {
    CertifiedRoots roots =
        solved.roots_at(Parameters(solved.parameters().size(), Complex<Rational>(0, 1)),
                        tuning::most_bits_of_a_path);
    roots.pair_conjugates();
    const auto boxes = [&](long bits) {
      roots.refine(bits);
      std::vector<RootBox> all;
      for (Box& box : roots.all_boxes()) {
        all.push_back({std::move(box)});
      }
      return all;
    };
    return judged_roots(system, boxes, question);
  } catch (const Degenerate& failure) {
    throw CannotTrack("path tracking cannot account for all roots: ", failure.what());
  }
}

} // namespace pushforward
