// A ball without 0 shows a sign, and enough precision gives every number such a ball unless it is
// 0. Two arguments prove that a number is 0:
//
// - The roots of a real system are closed under conjugation. So a root is real if the mirror
//   image of its box meets no other box.
// - The count of roots at which a polynomial is 0 is known exactly. Once only so many balls hold 0,
//   all of those are 0.
//
// A system that is not real has no such proof for an imaginary part, and takes it for 0 at many
// times the precision that was asked.
#include "sources/by_tracking/root_judge.hpp"

#include <numeric>

#include "sources/by_tracking/approximation.hpp"
#include "support/limits.hpp"
#include "support/tracking_tuning.hpp"
#include "symbolic/text.hpp"
#include "tracking/function_compiler.hpp"

namespace pushforward {

namespace {

bool may_be_real(const Ball& ball) { return arb_contains_zero(ball.im()) != 0; }

bool overlap(std::span<const Ball> x, std::span<const Ball> y) {
  return std::ranges::equal(x, y, std::mem_fn(&Ball::overlaps));
}

class RootJudge {
public:
  RootJudge(const System& system, const RootQuestion& question)
      : system_(system), question_(question),
        own_(system.variables.size() - system.adjoined.size()) {
    for (std::size_t i = 0; i < own_ && question.bits > 0; ++i) {
      polynomials_.push_back(
          RationalFunction::symbol(Ring(Constants(), {}), system.variables[i]).expanded());
    }
    first_factor_ = polynomials_.size();
    for (const RationalFunction& function : question.positive) {
      for (const Factor& factor : function.factors()) {
        polynomials_.push_back(factor.base);
      }
    }
    nonzero_counts_.resize(polynomials_.size());
    const std::optional<Symbol> unit = imaginary_unit_of(system);
    ProgramBuilder builder;
    FunctionCompiler compiler(builder, system.variables, 0, unit ? Symbols{*unit} : Symbols());
    Values outputs;
    std::ranges::transform(polynomials_, std::back_inserter(outputs), std::ref(compiler));
    program_ = builder.program(compiler.variables(), compiler.parameters(), outputs);
    fixed_.resize(unit ? 1 : 0, Complex<Rational>(0, 1));
  }

  /// Nothing if the precision is too low.
  std::optional<std::vector<NumericalRoot>> operator()(const std::vector<RootBox>& all, long bits) {
    const WorkingPrecision precision(bits + tuning::guard_bits);
    std::vector<BallVector> values = values_at(all, bits);
    const std::optional<Subset> chosen = with_chosen_numbers(all);
    if (!chosen) {
      return std::nullopt;
    }
    for (std::size_t k = 0; k < polynomials_.size(); ++k) {
      if (bits > question_.bits + tuning::bits_before_a_zero_test) {
        prove_zeros(all, k, values);
      }
    }
    std::vector<NumericalRoot> roots;
    for (const std::uint32_t k : *chosen) {
      const std::optional<bool> real = is_real(all, k, bits);
      std::optional<NumericalRoot> root = real ? judged(std::move(values[k]), *real) : std::nullopt;
      if (!root) {
        return std::nullopt;
      }
      root->multiplicity = all[k].multiplicity;
      roots.push_back(std::move(*root));
    }
    return roots;
  }

private:
  std::vector<BallVector> values_at(const std::vector<RootBox>& all, long bits) const {
    BallProgram program(program_, fixed_, bits + tuning::guard_bits);
    std::vector<BallVector> values;
    for (const RootBox& root : all) {
      poll_interrupt();
      program.run(root.box, bits + tuning::guard_bits);
      BallVector& row = values.emplace_back();
      while (row.size() < program.size()) {
        row.push_back(program[row.size()]);
      }
    }
    return values;
  }

  /// Sets the values of one polynomial to an exact 0 where that can be proved.
  void prove_zeros(const std::vector<RootBox>& all, std::size_t polynomial,
                   std::vector<BallVector>& values) {
    std::size_t nonzero = 0;
    bool is_open = false;
    for (std::size_t k = 0; k < all.size(); ++k) {
      const Ball& value = values[k][polynomial];
      nonzero += value.may_be_zero() ? 0 : all[k].multiplicity;
      is_open = is_open || (value.may_be_zero() && acb_is_zero(value.raw()) == 0);
    }
    std::optional<std::size_t>& count = nonzero_counts_[polynomial];
    if (is_open && !count) {
      count = question_.count_without(polynomials_[polynomial]);
    }
    for (std::size_t k = 0; count == nonzero && k < all.size(); ++k) {
      values[k][polynomial] = values[k][polynomial].may_be_zero() ? Ball() : values[k][polynomial];
    }
  }

  /// The roots at which each algebraic number is the conjugate that stands for it.
  std::optional<Subset> with_chosen_numbers(const std::vector<RootBox>& all) const {
    Subset chosen = first_subset(all.size());
    for (std::size_t j = 0; j < system_.adjoined.size() && !chosen.empty(); ++j) {
      const std::size_t equation = system_.equations.size() - system_.adjoined.size() + j;
      const BallVector conjugates = conjugates_of(system_.equations[equation].function());
      const auto is_clear = [&](std::uint32_t k) {
        return std::ranges::count_if(conjugates, [&](const Ball& conjugate) {
                 return conjugate.overlaps(all[k].box[own_ + j]);
               }) == 1;
      };
      if (!std::ranges::all_of(chosen, is_clear)) {
        return std::nullopt;
      }
      std::erase_if(chosen,
                    [&](std::uint32_t k) { return !conjugates[0].overlaps(all[k].box[own_ + j]); });
    }
    return chosen;
  }

  /// The one that stands for the number comes first.
  static BallVector conjugates_of(const RationalFunction& minimal) {
    BallVector conjugates =
        isolated_roots(minimal.numerator().expanded(), WorkingPrecision::bits());
    std::ranges::sort(conjugates, std::greater<>(), [](const Ball& x) {
      return std::tuple(x.is_real(), arf_get_d(arb_midref(x.im()), ARF_RND_DOWN),
                        arf_get_d(arb_midref(x.re()), ARF_RND_DOWN));
    });
    return conjugates;
  }

  std::optional<bool> is_real(const std::vector<RootBox>& all, std::size_t k, long bits) const {
    const Box& box = all[k].box;
    const std::span<const Ball> own = std::span(box).first(own_);
    if (std::ranges::all_of(own, &Ball::is_real) || !std::ranges::all_of(own, may_be_real)) {
      return std::ranges::all_of(own, &Ball::is_real);
    }
    if (!fixed_.empty() || !std::ranges::all_of(box, may_be_real)) {
      const bool is_long = bits > 4 * (question_.bits + tuning::bits_before_a_zero_test);
      const auto is_narrow = [&](const Ball& x) {
        return 2 * x.log_radius() < -static_cast<double>(bits);
      };
      return is_long && std::ranges::all_of(own, is_narrow) ? std::optional(true) : std::nullopt;
    }
    Box mirrored;
    std::ranges::transform(box, std::back_inserter(mirrored), &Ball::conjugate);
    const auto meets = [&](const RootBox& other) { return overlap(other.box, mirrored); };
    return std::ranges::count_if(all, meets) == 1 ? std::optional(true) : std::nullopt;
  }

  /// For a real root, from the values of the factors of the functions.
  std::optional<bool> is_positive(std::span<const Ball> values) const {
    bool are_positive = true;
    for (const RationalFunction& function : question_.positive) {
      int sign = function.is_zero() ? 0 : function.unit().term(0).coefficient.sign();
      for (const auto& [base, exponent] : function.factors()) {
        const Ball& value = values.front();
        values = values.subspan(1);
        const bool is_zero = acb_is_zero(value.raw()) != 0;
        if (is_zero && exponent < 0) {
          throw Error(R"(a function of the option "positive" has a pole on a real root: )",
                      abridged(plain_text(base)), " vanishes there");
        }
        if (!may_be_real(value)) {
          throw Error(R"(a function of the option "positive" is not real at a real root)");
        }
        if (!is_zero && value.may_be_zero()) {
          return std::nullopt;
        }
        const bool turns = exponent % 2 != 0 && arb_is_negative(value.re()) != 0;
        sign = is_zero ? 0 : turns ? -sign : sign;
      }
      are_positive = are_positive && sign > 0;
    }
    return are_positive;
  }

  std::optional<NumericalRoot> judged(BallVector values, bool is_real) const {
    NumericalRoot root;
    root.is_real = is_real;
    for (Ball& coordinate : std::span(values).first(first_factor_)) {
      if (is_real) {
        arb_zero(coordinate.im());
      }
      std::optional<Approximation> digits = approximation_of(coordinate, question_.bits);
      if (!digits) {
        return std::nullopt;
      }
      root.coordinates.push_back(std::move(*digits));
    }
    const std::optional<bool> positive =
        is_real ? is_positive(std::span(values).subspan(first_factor_)) : false;
    root.is_positive = positive.value_or(false);
    return positive ? std::optional(std::move(root)) : std::nullopt;
  }

  const System& system_;
  const RootQuestion& question_;
  /// The count of variables that are no algebraic numbers.
  std::size_t own_;
  /// The coordinates if their digits are wanted, and then the factors of the functions.
  std::vector<Polynomial> polynomials_;
  std::size_t first_factor_ = 0;
  std::vector<std::optional<std::size_t>> nonzero_counts_;
  Program program_;
  Parameters fixed_;
};

bool comes_before(const NumericalRoot& x, const NumericalRoot& y) {
  if (x.is_real != y.is_real) {
    return x.is_real;
  }
  return std::ranges::lexicographical_compare(
      x.coordinates, y.coordinates, [](const Approximation& u, const Approximation& v) {
        const int order = fmpq_cmp(u.re.raw(), v.re.raw());
        return (order != 0 ? order : fmpq_cmp(u.im.raw(), v.im.raw())) < 0;
      });
}

} // namespace

std::vector<NumericalRoot> judged_roots(const System& system, const RootBoxes& boxes,
                                        const RootQuestion& question) {
  RootJudge judge(system, question);
  for (long bits = question.bits + tuning::guard_bits / 4; bits <= limits::tracked_bits;
       bits = 2 * bits + tuning::guard_bits) {
    if (std::optional<std::vector<NumericalRoot>> roots = judge(boxes(bits), bits)) {
      std::ranges::stable_sort(*roots, comes_before);
      return std::move(*roots);
    }
  }
  throw Error("the roots are not told apart in ", limits::tracked_bits, " bits");
}

} // namespace pushforward
