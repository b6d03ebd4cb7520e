// Faugère, "A new efficient algorithm for computing Gröbner bases (F4)" (1999). All critical pairs
// of the least degree are reduced at once: symbolic preprocessing finds a reducer, here a rule, for
// each monomial that can turn up, which gives one sparse matrix. The rows that stay independent are
// the new basis elements.
//
// The kernel has no such algorithm, and more to the point it cannot repeat its work at another
// point. With the staircase known, this one stops as soon as it has all leading monomials, and can
// keep its matrices as a trace (trace.hpp).
#include "groebner/f4.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <set>

#include "groebner/pair_queue.hpp"
#include "support/luck.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"
#include "support/progress.hpp"

namespace pushforward {

namespace {

using Id = MonomialTable::Id;

struct TooCostly : std::exception {};

/// A polynomial whose coefficients are consecutive in the pool.
struct Source {
  std::vector<Id> monomials;
  std::uint32_t first;
};

struct Multiple {
  const Source* source;
  Id multiplier;
};

/// A reduction with the monomials of its remaining columns.
struct Stage {
  Reduction reduction;
  std::vector<Id> remaining;
};

class F4 {
public:
  F4(const PrimeField& field, const Generators& generators, View<PrimeField> coefficients,
     const F4Options& options)
      : field_(field), options_(options), table_(generators.variables, options.weightless),
        pairs_(table_), one_(table_.insert(Exponents(generators.variables))),
        pool_(GroebnerTrace::start_pool(coefficients)), random_(Digest().add(pool_).value()) {
    std::uint32_t first = 1;
    for (const Monomials& support : generators.supports) {
      Source source{{}, first};
      std::uint32_t degree = 0;
      for (const Exponents& monomial : support) {
        source.monomials.push_back(table_.insert(monomial));
        degree = std::max(degree, table_.degree(source.monomials.back()));
      }
      first += static_cast<std::uint32_t>(support.size());
      generators_.emplace(degree, std::move(source));
    }
    unused_ = generators_.begin();
  }

  F4Result run(const Border& border) {
    for (const Exponents& lead : border.staircase().leading()) {
      missing_.insert(table_.insert(lead));
    }
    for (const std::size_t element : pairs_.minimal()) {
      missing_.erase(pairs_.lead(element));
    }
    while (!missing_.empty()) {
      if (!advance()) {
        throw Error("the elimination does not reach the staircase of the kernel's basis");
      }
    }
    GroebnerTrace::NormalForms last = normal_forms(border);
    F4Result result{last.run(field_, pool_), std::nullopt};
    if (options_.record) {
      result.trace.emplace(std::move(steps_), std::move(last));
    }
    return result;
  }

  /// Runs until no pair is left, and returns the leading monomials.
  Monomials complete() {
    while (advance()) {
    }
    Monomials leading;
    for (const std::size_t element : pairs_.minimal()) {
      const std::span<const Exponent> lead = table_.exponents(pairs_.lead(element));
      leading.emplace_back(lead.begin(), lead.end());
    }
    return leading;
  }

private:
  /// Takes the generators and pairs of the least degree, if any are left.
  bool advance() {
    const std::uint32_t degree =
        std::min(pairs_.least_degree(), unused_ == generators_.end() ? UINT32_MAX : unused_->first);
    std::vector<Multiple> targets;
    for (; unused_ != generators_.end() && unused_->first == degree; ++unused_) {
      targets.push_back({&unused_->second, one_});
    }
    add_pairs(degree, targets);
    eliminate(targets, degree);
    return degree != UINT32_MAX;
  }

  void check_cost(std::size_t entries) const {
    // An entry takes 8 bytes, and 4 more while its matrix is built.
    const auto bytes = static_cast<double>(8 * kept_entries_ + 12 * entries);
    poll_interrupt();
    if (options_.regular && !options_.record) { // No other route would take less.
      check_evaluation_size(bytes, "the elimination");
    }
    if (!fits_in_memory(bytes) ||
        (options_.most_seconds < HUGE_VAL && clock_.seconds() > options_.most_seconds)) {
      throw TooCostly();
    }
  }

  /// The oldest element that reduces a monomial, which tends to be the shortest.
  const Source* rule_for(Id monomial) const {
    for (const std::size_t element : pairs_.minimal()) {
      if (table_.divides(pairs_.lead(element), monomial)) {
        return &rules_[element];
      }
    }
    return nullptr;
  }

  /// Both halves of each pair, but for the one that will be the rule of their leading monomial.
  void add_pairs(std::uint32_t degree, std::vector<Multiple>& targets) {
    std::set<std::pair<std::size_t, Id>> seen;
    for (const PairQueue::Pair& pair : pairs_.take(degree)) {
      for (const std::size_t element : {pair.first, pair.second}) {
        if (&rules_[element] != rule_for(pair.lcm) && seen.emplace(element, pair.lcm).second) {
          targets.push_back({&rules_[element], table_.quotient(pair.lcm, pairs_.lead(element))});
        }
      }
    }
  }

  /// Symbolic preprocessing: finds a rule for each monomial that can turn up.
  Stage prepare(const std::vector<Multiple>& targets) {
    constexpr std::uint32_t unseen = UINT32_MAX;
    std::vector<Id> found;
    std::vector<std::uint32_t> number;
    std::size_t entries = 0;
    const auto expand = [&](const Multiple& multiple) {
      check_cost(entries += multiple.source->monomials.size());
      Reduction::Target row{multiple.source->first, {}};
      row.columns.reserve(multiple.source->monomials.size());
      for (const Id monomial : multiple.source->monomials) {
        const Id id = table_.product(monomial, multiple.multiplier);
        if (id >= number.size()) {
          number.resize(2 * table_.size(), unseen);
        }
        if (number[id] == unseen) {
          number[id] = static_cast<std::uint32_t>(found.size());
          found.push_back(id);
        }
        row.columns.push_back(number[id]);
      }
      return row;
    };
    Stage stage;
    for (const Multiple& target : targets) {
      stage.reduction.targets.push_back(expand(target));
    }
    std::vector<Reduction::Target> rules;
    while (rules.size() < found.size()) {
      const Id monomial = found[rules.size()];
      const Source* rule = rule_for(monomial);
      rules.push_back(rule == nullptr
                          ? Reduction::Target{}
                          : expand({rule, table_.quotient(monomial, rule->monomials[0])}));
    }
    arrange(stage, found, std::move(rules));
    return stage;
  }

  /// Sorts the columns, and turns the rules from rows into the entries of columns.
  void arrange(Stage& stage, const std::vector<Id>& found, std::vector<Reduction::Target> rules) {
    std::vector<std::uint32_t> order(found.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](std::uint32_t x, std::uint32_t y) {
      const bool x_remains = rules[x].columns.empty();
      return x_remains != rules[y].columns.empty() ? !x_remains : table_.less(found[y], found[x]);
    });
    std::vector<std::uint32_t> column(found.size());
    for (std::uint32_t k = 0; k < order.size(); ++k) {
      column[order[k]] = k;
      if (rules[order[k]].columns.empty()) {
        stage.remaining.push_back(found[order[k]]);
      }
    }
    Reduction& reduction = stage.reduction;
    reduction.reducible = found.size() - stage.remaining.size();
    std::vector<Reduction::Target> sorted(reduction.reducible);
    for (std::size_t row = 0; row < sorted.size(); ++row) {
      sorted[row] = std::move(rules[order[row]]);
    }
    for (std::vector<Reduction::Target>* rows : {&reduction.targets, &sorted}) {
      for (Reduction::Target& row : *rows) {
        for (std::uint32_t& place : row.columns) {
          place = column[place];
        }
      }
    }
    reduction.rules = Reduction::Columns(std::move(sorted), found.size(), 1);
  }

  /// The targets that are independent after their reduction, which go into the echelon form.
  std::vector<Multiple> useful(const Stage& stage, const std::vector<Multiple>& targets,
                               std::size_t enough, Echelon<PrimeField>& echelon) const {
    std::vector<Multiple> result;
    const std::size_t at_once = Reduction::block * SpareThreads::available();
    for (std::size_t first = 0; first < targets.size() && result.size() < enough;
         first += at_once) {
      check_cost(0);
      const std::size_t count = std::min(at_once, targets.size() - first);
      const Matrix<PrimeField> reduced = stage.reduction.run(field_, pool_, first, count);
      for (std::size_t i = 0; i < count && result.size() < enough; ++i) {
        if (echelon.offer(reduced.row(i))) {
          result.push_back(targets[first + i]);
        }
      }
    }
    return result;
  }

  /// The same span from random combinations. While it is incomplete, each lies in it with a chance
  /// of at most 1/p, so enough such in a row leave a chance of 2^−64 for each of its rows.
  void span_by_mixing(Reduction& reduction, std::size_t enough, Echelon<PrimeField>& echelon) {
    const double needed = 64 / std::log2(field_.prime());
    reduction.prepare_mixing();
    for (double misses = 0; misses < needed && echelon.pivots().size() < enough;) {
      check_cost(0);
      const Matrix<PrimeField> reduced =
          reduction.run_mixed(field_, pool_, SpareThreads::available(), random_);
      for (std::size_t i = 0; i < reduced.rows() && misses < needed; ++i) {
        misses = echelon.offer(reduced.row(i)) ? 0 : misses + 1;
      }
    }
  }

  void eliminate(std::vector<Multiple> targets, std::uint32_t degree) {
    const std::size_t enough =
        options_.regular ? std::ranges::count_if(
                               missing_, [&](Id lead) { return table_.degree(lead) == degree; })
                         : SIZE_MAX;
    while (enough > 0 && !targets.empty()) {
      Stage stage = prepare(targets);
      Echelon<PrimeField> echelon(field_);
      const std::size_t offered = targets.size();
      if (!options_.record && offered > 2 * Reduction::block) {
        span_by_mixing(stage.reduction, enough, echelon);
      } else {
        targets = useful(stage, targets, enough, echelon);
      }
      if (!options_.record || targets.size() == offered) { // Otherwise again, with the useful ones.
        adopt(std::move(stage), echelon.reduced_rows());
        return;
      }
    }
  }

  /// A zero among many nonzero entries is likely an accident of this point, so it keeps its place.
  static std::vector<std::uint32_t> support_of(const Words& row, const std::vector<bool>& is_lead) {
    std::vector<std::uint32_t> nonzero;
    std::vector<std::uint32_t> all;
    for (std::uint32_t column = 0; column < row.size(); ++column) {
      if (row[column] != 0) {
        nonzero.push_back(column);
      }
      if (row[column] != 0 || (!all.empty() && !is_lead[column])) {
        all.push_back(column);
      }
    }
    return 10 * nonzero.size() >= 9 * all.size() ? all : nonzero;
  }

  void adopt(Stage stage, const std::vector<Words>& rows) {
    std::vector<bool> is_lead(stage.remaining.size());
    for (const Words& row : rows) {
      is_lead[std::ranges::find_if(row, std::identity()) - row.begin()] = true;
    }
    GroebnerTrace::Step step{std::move(stage.reduction), {}};
    std::vector<Source> fresh;
    for (const Words& row : rows) {
      Source& rule = fresh.emplace_back(Source{{}, static_cast<std::uint32_t>(pool_.size())});
      step.supports.push_back(support_of(row, is_lead));
      GroebnerTrace::add_rule(field_, row, step.supports.back(), pool_);
      for (const std::uint32_t column : step.supports.back()) {
        rule.monomials.push_back(stage.remaining[column]);
      }
    }
    // One new leading monomial may divide another, so the larger ones enter first.
    std::ranges::sort(fresh, [&](const Source& x, const Source& y) {
      return table_.less(y.monomials[0], x.monomials[0]);
    });
    for (Source& rule : fresh) {
      missing_.erase(rule.monomials[0]);
      pairs_.add(rule.monomials[0]);
      rules_.push_back(std::move(rule));
    }
    if (options_.record) {
      kept_entries_ += step.reduction.rules.entries.size();
      steps_.push_back(std::move(step));
    }
  }

  GroebnerTrace::NormalForms normal_forms(const Border& border) {
    const Source unit{{one_}, 0};
    std::vector<Multiple> targets;
    for (const Exponents& monomial : border.monomials()) {
      targets.push_back({&unit, table_.insert(monomial)});
    }
    Stage stage = prepare(targets);
    GroebnerTrace::NormalForms result{std::move(stage.reduction), {}, border.staircase().size()};
    for (const Id monomial : stage.remaining) {
      const std::span<const Exponent> exponents = table_.exponents(monomial);
      result.places.push_back(
          border.staircase().place({exponents.begin(), exponents.end()}).value());
    }
    return result;
  }

  PrimeField field_;
  F4Options options_;
  Stopwatch clock_;
  MonomialTable table_;
  PairQueue pairs_;
  Id one_;
  Words pool_;
  Random random_;
  /// By their degree.
  std::multimap<std::uint32_t, Source> generators_;
  std::multimap<std::uint32_t, Source>::const_iterator unused_;
  std::deque<Source> rules_;
  /// The staircase's leading monomials that no rule has yet.
  std::set<Id> missing_;
  std::vector<GroebnerTrace::Step> steps_;
  std::size_t kept_entries_ = 0;
};

class F4Basis final : public GroebnerBasis<PrimeField> {
public:
  F4Basis(const Kernel& kernel, const PrimeField& field, const Generators& generators,
          View<PrimeField> coefficients, const F4Options& options)
      : f4_(std::make_unique<F4>(field, generators, coefficients, options)),
        leading_(f4_->complete()) {
    Generators monomials{generators.variables, {}};
    for (const Exponents& lead : leading_) {
      monomials.supports.push_back({lead});
    }
    dimension_ = kernel.basis(field, monomials, Words(leading_.size(), 1))->dimension();
  }

  int dimension() const override { return dimension_; }
  Monomials leading_monomials() const override { return leading_; }
  Matrix<PrimeField> normal_forms(const Border& border) const override {
    try {
      return f4_->run(border).normal_forms;
    } catch (const TooCostly&) {
      throw TooLarge("the normal forms would take too much memory");
    }
  }

private:
  std::unique_ptr<F4> f4_;
  Monomials leading_;
  int dimension_;
};

} // namespace

std::unique_ptr<GroebnerBasis<PrimeField>>
basis_by_f4(const Kernel& kernel, const PrimeField& field, const Generators& generators,
            View<PrimeField> coefficients, std::optional<std::size_t> weightless) {
  F4Options options;
  options.record = false;
  options.weightless = weightless;
  try {
    return std::make_unique<F4Basis>(kernel, field, generators, coefficients, options);
  } catch (const TooCostly&) {
    return nullptr;
  }
}

std::optional<F4Result> normal_forms_by_f4(const PrimeField& field, const Generators& generators,
                                           View<PrimeField> coefficients, const Border& border,
                                           const F4Options& options) {
  return unless<TooCostly>(
      [&] { return F4(field, generators, coefficients, options).run(border); });
}

} // namespace pushforward
