// The roots are refined, the summands are added up in balls, and the sums are read as rational
// numbers. Where that fails, the precision rises by half.
//
// The evaluations that a result is verified with are read only at the full precision. The many
// evaluations of an interpolation start with the bits that the last one needed.
#include "sources/by_tracking/exact_values.hpp"

#include "sources/by_tracking/root_products.hpp"
#include "support/limits.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

namespace {

/// Equal for outputs of one kind, whose values have about one size.
std::uint64_t kind_of(const Outputs& outputs) {
  return outputs.norm_of() ? 2 + *outputs.norm_of() : outputs.has_gradient() ? 1 : 0;
}

/// Equal for outputs that one program serves.
std::uint64_t shape_of(const Outputs& outputs) {
  Digest digest;
  for (const auto& [item, columns] : outputs.selection().indices()) {
    digest.add(item).add(columns);
  }
  return digest.add(kind_of(outputs)).value();
}

double mean_bits(const Parameters& point) {
  double bits = 1;
  for (const Complex<Rational>& value : point) {
    bits += static_cast<double>(value.re.bits()) / static_cast<double>(point.size());
  }
  return bits;
}

/// A sum of 1/q over roots that lie evenly on a curve is a quadrature rule for an integral, which
/// may be a simple number. Its error falls with each root, the faster the less |q| varies, and
/// fastest for Chebyshev's points. Returns the bits that the error loses with each root.
///
/// A pole of the equations is no such q. To keep all roots at a distance from it, the equations
/// would need the degrees or the long numbers that the full precision follows anyway.
double bits_of_quadrature(const Interval& log_sizes) {
  const double ratio = std::exp2((log_sizes.low - log_sizes.high) / 2);
  return ratio < 1 ? std::log2((1 + ratio) / (1 - ratio)) : HUGE_VAL;
}

} // namespace

Height ExactValues::height_of_forms() const {
  Height height;
  for (const std::vector<FormTerm>& form : compiled_.forms()) {
    for (const FormTerm& term : form) {
      height = max(height, max(term.height.numerator(), term.height.denominator()));
    }
  }
  return height;
}

long ExactValues::full_bits(const CertifiedRoots& roots, const Parameters& point) const {
  const double point_bits = bits_of(point);
  const FullPrecision precision(system_.square(), point_bits);
  const Height height = height_of_forms();
  // That height allows for much that an elimination brings in, so the longest number may be less.
  const double longest = FunctionSize::of(compiled_.coefficients(), {}, 0).bits;
  const double own_bits =
      std::min(height.bits, longest * (height.in_variables + height.in_parameters + 1));
  const FunctionSize size{height.in_variables, own_bits + height.in_parameters * point_bits};
  const std::size_t count = system_.count();
  auto bits = static_cast<double>(precision.bits(size, count, tuning::bits_for_verified_roots));
  if (compiled_.job().is_multiplicative()) {
    bits = std::max(bits, precision.bits_of_norm(size, count));
  }
  const std::vector<Polynomial> divisors = recorder_.divisors();
  ProgramBuilder builder;
  FunctionCompiler compiler(builder, system_.square().variables, 0, compiled_.parameters());
  Values outputs;
  std::ranges::transform(divisors, std::back_inserter(outputs), std::ref(compiler));
  const Program program = builder.program(compiler.variables(), compiler.parameters(), outputs);
  const std::vector<Interval> sizes = roots.sizes(BallProgram(program, point, 128), 128);
  for (std::size_t k = 0; k < divisors.size() && !roots.boxes().empty(); ++k) {
    const FunctionSize own =
        FunctionSize::of({&divisors[k], 1}, system_.square().variables, point_bits);
    bits = std::max(bits, std::min(precision.bits_of_norm(own, count),
                                   bits_of_quadrature(sizes[k]) * static_cast<double>(count)) +
                              evidence_bits);
  }
  return std::lround(std::min<double>(bits, limits::tracked_bits));
}

/// Offers the roots to one program after another, and records a new one at a root that none serves.
/// `take` returns the roots that it has left. False if the precision is too low.
bool ExactValues::take_all_roots(
    const Task& task, long bits,
    const std::function<Subset(const BallProgram&, const Subset&)>& take) {
  Subset open = task.roots.all();
  for (std::size_t k = 0; !open.empty(); ++k) {
    const bool is_new = k == task.programs.size();
    const std::uint32_t sample = open[0];
    try {
      if (is_new) {
        task.roots.refine({sample}, bits);
        task.programs.push_back(recorder_(task.outputs, task.roots.boxes()[sample], task.fixed));
      }
    } catch (const Undecided&) {
      return false;
    } catch (const Degenerate&) { // A divisor holds 0, which counts only at the full precision.
      if (bits > 2 * task.full_bits) {
        throw;
      }
      return false;
    }
    open = take(BallProgram(task.programs[k], task.fixed, bits), open);
    if (is_new && !open.empty() && open[0] == sample) {
      task.programs.pop_back();
      return false;
    }
  }
  return true;
}

std::optional<BallVector> ExactValues::sums(const Task& task, long bits) {
  BallVector totals(task.outputs.has_gradient() ? task.outputs.size()
                                                : task.outputs.selection().indices().size());
  const auto add = [&](const BallProgram& program, const Subset& open) {
    return task.roots.add_up(program, open, bits, totals);
  };
  return take_all_roots(task, bits, add) ? std::optional(std::move(totals)) : std::nullopt;
}

void ExactValues::add_limits(const Task& task, long bits, BallVector& totals) {
  const auto over_cluster = [&](CertifiedRoots& roots, const Parameters& place, long own_bits) {
    Parameters fixed = task.fixed;
    std::ranges::copy(place, fixed.begin());
    return sums({task.outputs, std::move(fixed), task.programs, roots, limits::tracked_bits},
                own_bits);
  };
  ClusterLimit& limit = *fibre_.limit();
  const BallVector limits = limit.limits(over_cluster, bits - tuning::guard_bits / 2);
  if (task.outputs.checks_roots()) {
    limit.rule_out_hidden_pole(over_cluster, 4 + std::lround(height_of_forms().in_parameters));
  }
  std::ranges::transform(totals, limits, totals.begin(), std::plus());
}

std::optional<BallVector> ExactValues::enclosures(const Task& task, long bits) {
  const WorkingPrecision precision(bits);
  CertifiedRoots& roots = task.roots;
  const std::optional<PolynomialId> norm = task.outputs.norm_of();
  if (!norm && !compiled_.job().is_multiplicative()) {
    std::optional<BallVector> totals = sums(task, bits);
    if (totals && fibre_.limit() != nullptr) {
      add_limits(task, bits, *totals);
    }
    return totals;
  }
  roots.refine(bits);
  std::vector<BallVector> rows;
  const auto collect = [&](const BallProgram& program, const Subset& open) {
    BallVector unused;
    Subset left = roots.add_up(program, open, bits, unused);
    Subset served;
    std::ranges::set_difference(open, left, std::back_inserter(served));
    std::ranges::move(roots.values(program, served, bits), std::back_inserter(rows));
    return left;
  };
  if (!take_all_roots(task, bits, collect)) {
    return std::nullopt;
  }
  if (norm) { // A polynomial without a variable counts once.
    return {
        {compiled_.polynomial(*norm).height.in_variables == 0 ? rows[0][0] : product_of(rows, 0)}};
  }
  const std::optional<BallVector> items = multiplicative_items(compiled_.job(), std::move(rows));
  BallVector selected;
  for (std::size_t k = 0; items && k < task.outputs.selection().indices().size(); ++k) {
    selected.push_back((*items)[task.outputs.selection().indices()[k].item]);
  }
  return items ? std::optional(std::move(selected)) : std::nullopt;
}

std::vector<Rational> ExactValues::recognised(const Task& task, const Parameters& point) {
  constexpr long margin = 2 * tuning::guard_bits;
  double& ratio = bits_per_bit_.try_emplace(kind_of(task.outputs), bits_per_bit_[0]).first->second;
  const long start =
      std::max(task.full_bits + margin, std::lround(1.05 * ratio * mean_bits(point)) + margin);
  for (long bits = std::max(start, task.roots.bits()); bits <= limits::tracked_bits;) {
    const std::optional<BallVector> balls = enclosures(task, bits);
    double lacking = 0;
    for (std::size_t k = 0; balls && k < balls->size(); ++k) {
      lacking = std::max(lacking, (*balls)[k].log_radius() + static_cast<double>(task.full_bits));
    }
    Recogniser recognise;
    if (std::optional<std::vector<Rational>> values =
            balls && lacking == 0 ? read_(*balls, point, task.outputs.has_gradient(), recognise)
                                  : std::nullopt) {
      const double needed = static_cast<double>(bits) - recognise.spare_bits() - evidence_bits;
      ratio = std::max(0.9 * ratio, needed / mean_bits(point));
      return std::move(*values);
    }
    if (fibre_.limit() != nullptr &&
        bits > 16 * std::max(task.full_bits, start)) { // The cluster was not closed.
      throw LostRoot("the sum over the roots that leave at this point has no limit");
    }
    const long next =
        bits + std::max(bits / 2, std::lround(std::min(lacking, 4.0 * static_cast<double>(bits))));
    // Past the lanes a sum costs several times more, so their highest precision is worth a try.
    constexpr long in_lanes = tuning::most_bits_in_lanes;
    bits = bits + bits / 8 < in_lanes ? std::min(next, in_lanes) : next;
  }
  throw CannotTrack("a sum over the tracked roots is no rational number that ",
                    limits::tracked_bits, " bits show");
}

std::vector<Approximation> ExactValues::approximate(const Outputs& outputs, const Parameters& point,
                                                    long bits) {
  fibre_.move_to(point, {true, false});
  std::vector<Program> programs;
  // The full precision is needed only where a ball holds 0, so the first try does without it.
  Task task{outputs, point, programs, fibre_.roots(), limits::tracked_bits};
  for (long own = std::max(bits + tuning::guard_bits / 2, DoubleDouble::bits());
       own <= limits::tracked_bits; own = 2 * own) {
    const BallVector balls = enclosures(task, own).value_or(BallVector());
    std::vector<Approximation> values;
    for (const Ball& ball : balls) {
      const bool is_zero =
          ball.may_be_zero() && ball.log_radius() < -static_cast<double>(task.full_bits);
      if (std::optional<Approximation> value = approximation_of(is_zero ? Ball() : ball, bits)) {
        values.push_back(std::move(*value));
      }
    }
    if (values.size() == outputs.size()) {
      return values;
    }
    if (task.full_bits == limits::tracked_bits && own > 4 * (bits + tuning::guard_bits)) {
      task.full_bits = full_bits(fibre_.roots(), point);
    }
  }
  throw CannotTrack("a sum over the tracked roots has no digits in ", limits::tracked_bits,
                    " bits");
}

const std::vector<Rational>& ExactValues::at(const Outputs& outputs, const Parameters& point,
                                             const Words& directions, Persistence persistence) {
  if (point != point_) {
    point_ = point;
    values_.clear();
  }
  persistence.takes_limit = persistence.takes_limit && !outputs.norm_of() &&
                            !compiled_.job().is_multiplicative() && !system_.parameters().empty() &&
                            system_.count() >= tuning::roots_for_small_points;
  try {
    return at_roots(outputs, directions, persistence);
  } catch (const LostRoot&) {
    if (fibre_.limit() == nullptr) {
      throw;
    }
  }
  // The limit has failed, and the paths may only have needed more precision.
  return at_roots(outputs, directions, {persistence.is_thorough, false});
}

const std::vector<Rational>& ExactValues::at_roots(const Outputs& outputs, const Words& directions,
                                                   Persistence persistence) {
  const std::uint64_t shape = shape_of(outputs);
  const auto key = [&](bool is_checked) {
    return Digest().add(shape).add(directions).add(is_checked ? 1 : 0).value();
  };
  for (const bool is_checked : {true, outputs.checks_roots()}) {
    if (const auto known = values_.find(key(is_checked)); known != values_.end()) {
      return known->second;
    }
  }
  fibre_.move_to(point_, persistence);
  Parameters fixed = point_;
  std::ranges::transform(directions, std::back_inserter(fixed), [](Word x) { return Rational(x); });
  const Task task{outputs, std::move(fixed), programs_[shape], fibre_.roots(),
                  outputs.checks_roots() ? full_bits(fibre_.roots(), point_) : evidence_bits};
  std::vector<Rational> values = recognised(task, point_);
  return values_[key(outputs.checks_roots())] = std::move(values);
}

} // namespace pushforward
