// The system is placed in an irreducible family, and all roots of a generic member are carried to
// it at one random point of its parameters. Every isolated root of the system ends one of those
// paths. Some paths may leave, and some roots are dropped by the avoided polynomials and the
// selectors. Where the system is itself a generic member, those paths are spared.
//
// If no path leaves, the system has no other solutions. Otherwise a curve of them may have been
// passed by, so the system is solved again on random hyperplanes, where it must have no root.
#include "tracking/solved_system.hpp"

#include "support/budget.hpp"
#include "support/luck.hpp"
#include "support/tracking_tuning.hpp"
#include "support/tuning.hpp"
#include "tracking/endgame.hpp"

namespace pushforward {

namespace {

/// Generic parameters have the size 1, so a power of one is no smaller than one of this many bits.
constexpr double bits_of_a_generic_point = 2;

/// The system of the numerators, if it is another one and short.
std::optional<WrittenSystem> with_numerators(WrittenSystem system) {
  const auto has_poles = [&](const WrittenSum& sum) {
    return sum.size() > 1 && std::ranges::any_of(sum, [&](const Summand& summand) {
             return summand.function.denominator().holds_any(system.variables);
           });
  };
  if (std::ranges::none_of(system.equations, has_poles)) {
    return std::nullopt;
  }
  return within_budget(tuning::work_for_clearing, [&] {
    for (WrittenSum& equation : system.equations) {
      equation = {{over_one_denominator(equation)}};
    }
    return system;
  });
}

/// The families for a system, from that with the fewest roots to that whose roots lie the farthest
/// apart. There is none where the system is not of the kind.
std::optional<FamilyDesign> design_number(Word number, const WrittenSystem& system, Random random) {
  if (number == 0) {
    return as_likelihood_equations(system, random);
  }
  const std::optional<WrittenSystem> written = number == 1 ? system : with_numerators(system);
  return written ? std::optional(with_free_summands(*written)) : std::nullopt;
}
constexpr Word designs = 3;

Random stream_for(Word design, Random random) {
  return Random(Digest().add(random.next()).add(design).value());
}

} // namespace

double bits_of(const Parameters& point) {
  std::size_t bits = 1;
  for (const Complex<Rational>& value : point) {
    bits = std::max({bits, value.re.bits(), value.im.bits()});
  }
  return static_cast<double>(bits);
}

SolvedSystem::SolvedSystem(Slice /*tag*/, WrittenSystem square, Progress& progress, Random random)
    : square_(std::move(square)) {
  solve(progress, random, {});
}

SolvedSystem::SolvedSystem(const WrittenSystem& system, Progress& progress, Random random,
                           std::span<const Findings> known, RootMeter meter)
    : square_(system.cut(0, random)), meter_(std::move(meter)) {
  const auto is_constant = [&](const WrittenSum& sum) {
    return (sum.size() == 1 || cleared_degree(sum, system.variables) == 0) &&
           !over_one_denominator(sum).numerator().holds_any(system.variables);
  };
  if (std::ranges::any_of(system.equations, is_constant)) {
    found_.generic.is_proved = true;
    return;
  }
  solve(progress, random.fork(), known);
  const std::size_t dimension = system.variables.size() - system.adjoined;
  for (std::size_t planes = 1; !was_known_ && departures_ > 0 && planes < dimension; ++planes) {
    progress.stage("search for curves");
    Progress silent;
    const SolvedSystem slice({}, system.cut(planes, random), silent, random.fork());
    if (slice.count() > 0) {
      throw InfinitelyManyRoots("the system has infinitely many roots");
    }
    if (slice.departures_ == 0) {
      break;
    }
  }
}

void SolvedSystem::solve(Progress& progress, Random random, std::span<const Findings> known) {
  parameters_ = square_.parameters();
  ProgramBuilder builder;
  FunctionCompiler compiler(builder, square_.variables, 0, parameters_);
  Values outputs;
  std::ranges::transform(square_.avoided, std::back_inserter(outputs), std::ref(compiler));
  boundary_ = builder.program(compiler.variables(), compiler.parameters(), outputs);
  std::ranges::transform(square_.selectors, std::back_inserter(outputs), std::ref(compiler));
  conditions_ = builder.program(compiler.variables(), compiler.parameters(), outputs);

  if (std::ranges::any_of(known, [&](const Findings& findings) {
        return starts_from(findings, progress, random);
      })) {
    return;
  }
  std::string cause;
  for (Word number = 0; number < designs; ++number) {
    Random own = stream_for(number, random);
    try {
      if (const std::optional<FamilyDesign> design = design_number(number, square_, own.fork())) {
        found_ = {0, number, false, {}};
        set_family(*design, own);
        return find_roots(*design, progress, own);
      }
    } catch (const LostRoot& failure) {
      cause = cause.empty() ? failure.what() : cause;
    } catch (const SingularEnd& failure) { // No other family would change that.
      cause = failure.what();
      break;
    } catch (const CannotTrack& failure) {
      cause = cause.empty() ? failure.what() : cause;
      number = number == 0 ? designs : number; // A wider family would only add paths.
    }
  }
  throw CannotTrack("path tracking cannot account for all roots: ", cause);
}

/// False unless the findings are this system's, and lead to its roots.
bool SolvedSystem::starts_from(const Findings& findings, Progress& progress, Random random) {
  Random own = stream_for(findings.design, random);
  const std::optional<FamilyDesign> design = design_number(findings.design, square_, own.fork());
  if (!design) {
    return false;
  }
  set_family(*design, own);
  was_known_ = found_.key == findings.key;
  if (was_known_) {
    found_ = findings;
    progress.report(concat("the ", found_.generic.roots.size(), " roots of the family are known"));
    was_known_ = unless_degenerate([&] { find_roots(*design, progress, own); });
  }
  return was_known_;
}

void SolvedSystem::set_family(const FamilyDesign& design, Random& random) {
  const Homotopy& compiled = family_.emplace(design, square_).homotopy();
  member_ = random_parameters(compiled.parameters(), random);
  Digest digest = Digest().add(design.digest());
  for (const Symbol& variable : square_.variables) {
    digest.add(variable.name());
  }
  for (const auto& [re, im] : member_) {
    digest.add(re.text()).add(im.text());
  }
  found_.key = digest.value();
}

void SolvedSystem::find_roots(const FamilyDesign& design, Progress& progress, Random random) {
  const Random search = random.fork();
  if (!was_known_) {
    const bool is_generic = fills_its_family(square_, design, Random(search).fork());
    found_.generic =
        all_roots(family_.value(), member_, progress, search, is_generic ? meter_ : nullptr);
    found_.is_plain = is_generic && are_distinct(progress);
  }
  count_ = found_.generic.roots.size();
  if (!found_.is_plain) {
    land_at_base(progress, random);
  }
}

bool SolvedSystem::are_distinct(Progress& progress) const {
  progress.stage("boxes of the roots");
  return Arrival(family_.value().homotopy(), Arc::hop(member_, member_), found_.generic.roots, {})
      .open.empty();
}

void SolvedSystem::land_at_base(Progress& progress, Random random) {
  progress.stage("ends of the paths");
  const Family& family = family_.value();
  base_ = random_parameters(parameters_.size(), random);
  const Parameters target = family.balanced(family.member_at(base_));
  const FullPrecision precision(square_, bits_of_a_generic_point);
  Landing landing = land(family.homotopy(), {family.turned(member_, random.fork()), target},
                         found_.generic.roots, {boundary_, base_, precision});
  CertifiedRoots roots(family.homotopy(), target, std::move(landing.boxes));
  const Subset kept = kept_among(roots, base_, bits_of_a_generic_point);
  count_ = kept.size();
  departures_ = landing.departures;
  found_.is_plain = landing.was_plain && count_ == found_.generic.roots.size();
  if (count_ < found_.generic.roots.size()) {
    progress.report(concat("of those, ", departures_, " leave and ", roots.boxes().size() - count_,
                           " are dropped"));
  }
  if (parameters_.empty()) {
    base_boxes_ = picked(roots.boxes(), kept);
  } else if (count_ > 0 && count_ < found_.generic.roots.size()) {
    own_.emplace(square_.equations, square_.variables, 0, parameters_);
    base_ends_ = picked(landing.ends, kept);
  }
}

/// A ball without 0 is a proof. A ball with 0 counts only at the full precision.
Subset SolvedSystem::kept_among(CertifiedRoots& roots, const Parameters& point,
                                double point_bits) const {
  const std::size_t avoided = square_.avoided.size();
  double full = HUGE_VAL;
  const auto is_zero = [&](const Ball& x) { return x.may_be_zero() && x.log_radius() < -full; };
  const auto has_output = [](const BallProgram& outputs, const auto& is_such) {
    return std::ranges::any_of(first_subset(outputs.size()),
                               [&](std::size_t k) { return is_such(k, outputs[k]); });
  };
  const auto may_drop = [&](std::size_t k, const Ball& x) {
    return k < avoided ? x.may_be_zero() : !is_zero(x);
  };
  const auto drops = [&](std::size_t k, const Ball& x) {
    return k < avoided ? is_zero(x) : !x.may_be_zero();
  };
  Subset kept = roots.all();
  Subset open = conditions_.outputs.empty() ? Subset() : kept;
  for (long bits = 2L * FLINT_BITS; !open.empty();) {
    const BallProgram conditions(conditions_, point, bits);
    open = roots.where(conditions, open, bits,
                       [&](auto& outputs) { return has_output(outputs, may_drop); });
    const Subset dropped = roots.where(conditions, open, bits,
                                       [&](auto& outputs) { return has_output(outputs, drops); });
    for (Subset* some : {&kept, &open}) {
      std::erase_if(*some, [&](std::uint32_t k) { return std::ranges::binary_search(dropped, k); });
    }
    if (!open.empty()) {
      full = std::isinf(full)
                 ? static_cast<double>(FullPrecision(square_, point_bits).bits_to_drop(open.size()))
                 : full;
      bits = std::max(2 * bits, std::lround(full) + 2 * tuning::guard_bits);
      if (static_cast<double>(bits) > 64 * full) {
        throw LostRoot("a root is too badly conditioned to tell whether it is dropped");
      }
      roots.refine(open, bits);
    }
  }
  return kept;
}

const Homotopy& SolvedSystem::homotopy() const { return own_ ? *own_ : family_.value().homotopy(); }

Parameters SolvedSystem::member_at(const Parameters& point) const {
  Parameters member = family_.value().member_at(point); // It also refuses a pole of the equations.
  return own_ ? point : member;
}

Arc SolvedSystem::arc_to(const Parameters& member) const {
  Random random(0);
  return own_ ? random_arc(base_, member, 0, random) : family_.value().arc_to(member_, member);
}

std::pair<std::span<const PathEnd>, Arc> SolvedSystem::way_to(const Parameters& member,
                                                              const Neighbour* last) const {
  if (last != nullptr && !last->ends.empty()) {
    if (std::optional<Arc> arc = family_.value().hop(last->member, member)) {
      return {last->ends, std::move(*arc)};
    }
  }
  return {starts(), arc_to(member)};
}

CertifiedRoots SolvedSystem::settled(Arrival arrival, const Parameters& point,
                                     Neighbour* last) const {
  const Parameters member = member_at(point);
  const bool is_whole = arrival.open.empty();
  CertifiedRoots roots = arrival.take_roots(homotopy(), member);
  if (kept_among(roots, point, bits_of(point)).size() < roots.boxes().size()) {
    throw LostRoot("the system has fewer roots here than in general, as one is dropped");
  }
  if (last != nullptr && is_whole && has_only_weights()) {
    *last = {member, std::move(arrival.ends)};
    // A root that was hard to reach here may be easy at the next point.
    std::ranges::for_each(last->ends, [](PathEnd& end) { end.bits = Lanes::bits(); });
  }
  return roots;
}

CertifiedRoots SolvedSystem::roots_at(const Parameters& point, long most_bits,
                                      Neighbour* last) const {
  const Parameters member = member_at(point);
  if (!base_boxes_.empty()) {
    return {homotopy(), member, base_boxes_};
  }
  auto [from, arc] = way_to(member, last);
  most_bits = std::max(most_bits, 2 * most_bits_among(starts()));
  return settled(Arrival::of_all_roots(homotopy(), std::move(arc), from, most_bits), point, last);
}

std::pair<CertifiedRoots, Cluster> SolvedSystem::roots_near(const Parameters& point,
                                                            Neighbour* last) const {
  auto [from, arc] = way_to(member_at(point), last);
  Arrival arrival(homotopy(), arc, from, {});
  arrival.take_detours(homotopy(), arc, from, {});
  Cluster cluster{{}, std::move(arc)};
  for (const std::uint32_t k : arrival.open) {
    cluster.starts.push_back(from[k]);
  }
  return {settled(std::move(arrival), point, last), std::move(cluster)};
}

/// On the same arc with a slightly different end, the paths are the same until they are near it.
void SolvedSystem::approach(Cluster& cluster, const Parameters& point, long most_bits) const {
  cluster.member = member_at(point);
  cluster.arc.end = arc_to(cluster.member).end;
  cluster.ends = Arrival::of_all(homotopy(), cluster.arc, cluster.starts, most_bits).ends;
}

CertifiedRoots SolvedSystem::hop(Cluster& cluster, const Parameters& point, long most_bits) const {
  const Arc arc = Arc::hop(cluster.member, member_at(point));
  Arrival arrival = Arrival::of_all(homotopy(), arc, cluster.ends, most_bits);
  cluster.member = arc.end;
  cluster.ends = arrival.ends;
  return arrival.take_roots(homotopy(), arc.end);
}

} // namespace pushforward
