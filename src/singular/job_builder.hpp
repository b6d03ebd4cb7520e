// The equations and options of a command, and the running of its job.
#pragma once

#include <functional>

#include "engines/dispatch/options.hpp"
#include "job/job.hpp"
#include "quotient/standard_basis.hpp"
#include "runner/root_finder.hpp"
#include "singular/arguments.hpp"
#include "singular/returned.hpp"

namespace pushforward {

/// The key and value pairs that follow a command's arguments.
struct Settings {
  explicit Settings(const std::vector<Argument>& pairs);

  /// For the commands that these two options do not serve.
  void refuse_equals() const;
  void refuse_positive() const;

  Options options;
  Method method = Method::automatic;
  Substitution at;
  Substitution algebraic;
  Symbols constants;
  std::vector<RationalFunction> avoided;
  std::vector<RationalFunction> only;
  std::vector<RationalFunction> positive;
  std::optional<Argument> equals;
  bool defer = false;
  /// The keys that were given.
  std::vector<std::string> keys;
};

class JobBuilder {
public:
  /// Refuses a basering in which roots make no sense, and symbols that it lacks.
  JobBuilder(const Basering& basering, const Argument& equations, Settings settings);

  const RingView& view() const { return view_; }
  Shape shape() const { return settings_.options.shape; }
  /// Lets the job refuse early what is too large for one fraction.
  void expect_number() { settings_.options.needs_number = true; }
  /// Lets the job check these items, one for each form, instead of finding its own.
  void expect(const std::vector<Expression>& items);
  const Settings& settings() const { return settings_; }
  const Job& job() const { return job_; }
  const Monomials& basis() const { return job_.basis; }
  /// `role` names the argument that it came from, if any.
  void add_form(const Expression& form, const std::string& role);
  /// Refuses a symbol that the basering lacks, unless it may cancel and does.
  void check_symbols(const Expression& form, const std::string& role, bool may_cancel = true) const;
  /// Makes this the one parameter that has a differential.
  void vary_only(const Symbol& parameter, const std::string& role);

  /// Functions of the ring's and further symbols, with the algebraic numbers as in any result.
  std::vector<Expression> reduced(std::vector<Expression> functions, const Symbols& further) const;
  Structure structure(bool with_basis);
  /// Returns what `present` makes of the result, or the worker's command for a deferred job.
  Returned run(Quantity quantity, const std::function<Returned(const Result&)>& present);
  /// Returns what `present` makes of the roots.
  Returned with_roots(const std::function<Returned(RootFinder&)>& present);

  /// From a form of the user's to one of the job's, and back. They differ in a ring over `complex`.
  Expression over_the_field(const Expression& form) const;
  Expression over_the_ring(const Expression& item) const;

private:
  void take_floating_ring();
  void declare_imaginary_unit();
  bool is_known(const Symbol& symbol) const;
  Expression fitted(const Expression& form, const std::string& role) const;
  RationalFunction fitted(const RationalFunction& function, const std::string& role) const;
  void check_long_equation(const Expression& equation, bool is_alone) const;
  void check_parameter(const Symbol& symbol, const std::string& role) const;
  void add_algebraic_numbers();
  MonomialOrder ring_order() const;
  /// What the user may have meant, to follow the news of infinitely many roots.
  std::string likely_slip() const;

  const RingView& view_;
  Settings settings_;
  Job job_;
  bool has_truth_value_ = false;
  bool is_swappable_ = false;
};

} // namespace pushforward
