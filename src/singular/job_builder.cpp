#include "singular/job_builder.hpp"

#include <dlfcn.h>

#include <algorithm>

#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "runner/job_runner.hpp"
#include "singular/claims.hpp"
#include "singular/floating.hpp"
#include "singular/reporting.hpp"
#include "singular/singular_kernel.hpp"

namespace pushforward {

namespace {

/// The worker lies beside the module.
std::filesystem::path worker_program() {
  static const char anchor = 0;
  Dl_info module{};
  dladdr(&anchor, &module);
  return std::filesystem::weakly_canonical(module.dli_fname).parent_path() / "pushforward-worker";
}

} // namespace

JobBuilder::JobBuilder(const Basering& basering, const Argument& equations, Settings settings)
    : view_(basering.view()), settings_(std::move(settings)) {
  if (view_.get()->qideal != nullptr) {
    throw Error("a qring is not supported; work in its polynomial ring, and add its relations to",
                " the equations");
  }
  if (rHasGlobalOrdering(view_.get()) == 0) {
    throw Error("the basering has a local or mixed ordering, but sums over all roots need a global",
                " one, such as dp");
  }
  System& system = job_.system;
  system = {view_.constants(), view_.variables(), view_.parameters(), {}, {}, {}, {}};
  if (is_floating(view_.get()->cf)) {
    take_floating_ring();
  }
  if (equations.type() == MODUL_CMD || equations.type() == VECTOR_CMD) {
    equations.refuse("an ideal, a polynomial, or a list of polynomials and rational functions");
  }
  const std::vector<Expression> given = equations.scalars();
  for (const Expression& equation : given) {
    // A pole that cancels in a sum may be 0 modulo p, and only path tracking needs the sum.
    const bool stays = system.constants.characteristic() == 0;
    if ((!stays || given.size() == 1) && !equation.is_term() &&
        !try_to_expand(equation, Effort::slight)) {
      check_long_equation(over_the_field(equation), given.size() == 1);
    }
    system.equations.push_back(
        fitted(stays ? equation : expanded_function(equation, equations.role()), "an equation"));
  }
  for (const Argument& entry : equations.is_list() ? equations.entries() : std::vector{equations}) {
    if (entry.type() == INT_CMD && (entry.integer() == 0 || entry.integer() == 1)) {
      has_truth_value_ = true;
    }
  }
  for (const RationalFunction& avoided : settings_.avoided) {
    system.avoided.push_back(fitted(avoided, "the option \"avoid\""));
    if (system.avoided.back().is_zero()) {
      throw Error("the option \"avoid\" is 0 in the basering, which would drop every root");
    }
  }
  for (RationalFunction& function : settings_.only) {
    function = fitted(function, "the option \"only\"");
    if (function.denominator().holds_any(system.variables)) {
      throw Error("the option \"only\" takes polynomials; give the numerator");
    }
  }
  std::erase_if(settings_.only, std::mem_fn(&RationalFunction::is_zero));
  for (const auto& [parameter, value] : settings_.at) {
    const std::string role = "the option \"at\"";
    check_parameter(parameter, role);
    for (const Symbol& symbol :
         job_.at.emplace(parameter, fitted(value, role)).first->second.symbols()) {
      check_parameter(symbol, "a value of " + role);
    }
  }
  for (const Symbol& constant : settings_.constants) {
    check_parameter(constant, "the option \"constants\"");
  }
  for (RationalFunction& function : settings_.positive) {
    function = fitted(function, "the option \"positive\"");
  }
  for (RationalFunction& pole : settings_.options.likely_poles) {
    pole = fitted(pole, "the option \"poles\"");
    for (const Symbol& symbol : pole.symbols()) {
      check_parameter(symbol, "the option \"poles\"");
    }
  }
  add_algebraic_numbers();
  job_.method = settings_.method;
  job_.varying = system.parameters;
  std::erase_if(job_.varying,
                [&](const Symbol& parameter) { return contains(settings_.constants, parameter); });
}

/// Such a job is over Q. Its parameters are the symbols that "at" gives values, and the imaginary
/// unit.
void JobBuilder::take_floating_ring() {
  System& system = job_.system;
  system.constants = Constants();
  for (const auto& entry : settings_.at) {
    if (!view_.polynomials().slot(entry.first)) {
      system.parameters.push_back(entry.first);
    }
  }
  if (view_.constants().is_extension()) {
    system.parameters.push_back(view_.constants().generator());
  }
  settings_.options.bits = bits_of_ring(view_.get()->cf);
}

bool JobBuilder::is_known(const Symbol& symbol) const {
  return view_.polynomials().slot(symbol) || contains(job_.system.parameters, symbol);
}

Expression JobBuilder::over_the_field(const Expression& form) const {
  if (!is_complex(view_.get()->cf) || form.constants().is_rationals()) {
    return over(form, job_.system.constants);
  }
  return mapped(over(form, view_.constants()), Constants(), [&](const RationalFunction& function) {
    Symbols symbols = function.symbols();
    symbols.push_back(view_.constants().generator());
    return function.in(Ring(Constants(), sorted_set(std::move(symbols))));
  });
}

/// The imaginary unit of a ring over `complex` is an algebraic number wherever the job holds it.
void JobBuilder::declare_imaginary_unit() {
  if (!is_complex(view_.get()->cf)) {
    return;
  }
  const Symbol& unit = view_.constants().generator();
  std::vector<Expression> parts = job_.forms;
  std::ranges::copy(job_.system.equations, std::back_inserter(parts));
  for (const auto* functions : {&job_.system.avoided, &settings_.only, &settings_.positive}) {
    std::ranges::copy(*functions, std::back_inserter(parts));
  }
  for (const auto& entry : job_.at) {
    parts.emplace_back(entry.second);
  }
  std::erase(job_.varying, unit);
  if (std::ranges::any_of(parts,
                          [&](const Expression& part) { return contains(part.symbols(), unit); })) {
    job_.system.algebraic.emplace(unit, minimal_polynomial_of(view_.constants()));
  }
}

Expression JobBuilder::over_the_ring(const Expression& item) const {
  if (!is_complex(view_.get()->cf) || !contains(item.symbols(), view_.constants().generator())) {
    return item;
  }
  return mapped(item, view_.constants(), [&](const RationalFunction& function) {
    Symbols symbols = function.symbols();
    std::erase(symbols, view_.constants().generator());
    return function.in(Ring(view_.constants(), symbols));
  });
}

void JobBuilder::add_algebraic_numbers() {
  const std::string role = "the option \"algebraic\"";
  for (const auto& [parameter, given] : settings_.algebraic) {
    check_parameter(parameter, role);
    const RationalFunction minimal = fitted(given, role);
    if (!minimal.is_polynomial() || minimal.symbols() != Symbols{parameter}) {
      throw Error(role, " needs a polynomial in ", parameter.name(), " alone");
    }
    if (job_.at.contains(parameter)) {
      throw Error(parameter.name(), " is algebraic, so the option \"at\" cannot give it a value");
    }
    job_.system.algebraic.emplace(parameter, minimal);
  }
}

void JobBuilder::check_parameter(const Symbol& symbol, const std::string& role) const {
  if (!contains(job_.system.parameters, symbol)) {
    throw Error(role, " takes parameters of the basering, but ", symbol.name(),
                contains(view_.variables(), symbol) ? " is a variable" : " is none");
  }
}

void JobBuilder::check_symbols(const Expression& form, const std::string& role,
                               bool may_cancel) const {
  for (const Symbol& symbol : form.symbols()) {
    if (!is_known(symbol) && (!may_cancel || depends_on(form, symbol))) {
      throw Error(role, " holds the symbol ", symbol.name(), ", which the basering lacks; ",
                  is_floating(view_.get()->cf) ? R"(give it a value with the option "at")"
                                               : "make it a variable or a parameter");
    }
  }
}

Expression JobBuilder::fitted(const Expression& form, const std::string& role) const {
  Expression result = over_the_field(form);
  if (!std::ranges::all_of(result.symbols(), std::bind_front(&JobBuilder::is_known, this))) {
    check_symbols(result, role);
    result = expanded_where_possible(result);
    check_symbols(result, role, false);
  }
  return result;
}

/// Equations are expanded, which takes long where an integrand stands in their place.
void JobBuilder::check_long_equation(const Expression& equation, bool is_alone) const {
  check_symbols(equation, "an equation");
  const bool keeps_all_roots =
      settings_.avoided.empty() && settings_.only.empty() && settings_.algebraic.empty();
  if (is_alone && view_.variables().size() > 1 && keeps_all_roots && !is_zero(equation) &&
      shows_pole_in(equation.power(-1), view_.variables())) {
    throw Error("one equation in ", view_.variables().size(), " variables has infinitely many",
                " roots. If it is the integrand, it comes first and the equations second");
  }
}

RationalFunction JobBuilder::fitted(const RationalFunction& function,
                                    const std::string& role) const {
  return fitted(Expression(function), role).function();
}

void JobBuilder::add_form(const Expression& form, const std::string& role) {
  job_.forms.push_back(fitted(form, role));
  is_swappable_ = !role.empty() && form.degree() == 0;
}

void JobBuilder::vary_only(const Symbol& parameter, const std::string& role) {
  check_parameter(parameter, role);
  if (settings_.algebraic.contains(parameter)) {
    throw Error(parameter.name(), " is algebraic, so nothing has a derivative along it");
  }
  job_.varying = {parameter};
}

MonomialOrder JobBuilder::ring_order() const {
  return [this](const Exponents& x, const Exponents& y) {
    return p_LmCmp(view_.monomial(x).get(), view_.monomial(y).get(), view_.get()) < 0;
  };
}

std::string JobBuilder::likely_slip() const {
  if (has_truth_value_) {
    return ". An equation is the int 0 or 1, as Singular makes of l == r; write l - r";
  }
  const std::size_t variables = job_.system.variables.size();
  if (is_swappable_ && job_.system.equations.size() < variables && job_.forms.size() >= variables) {
    return ". The first argument looks more like the equations, which come second";
  }
  return "";
}

std::vector<Expression> JobBuilder::reduced(std::vector<Expression> functions,
                                            const Symbols& further) const {
  const System& given = job_.system;
  if (given.algebraic.empty()) {
    return functions;
  }
  // Each is its own sum over the one root of an equation in a spare variable.
  const Symbol spare("#spare");
  Symbols symbols = given.variables;
  symbols.insert(symbols.end(), given.parameters.begin(), given.parameters.end());
  symbols.insert(symbols.end(), further.begin(), further.end());
  Job job;
  job.quantity = Quantity::pushforward;
  job.system = {given.constants,
                {spare},
                symbols,
                {Expression(RationalFunction::symbol(Ring(given.constants, {}), spare))},
                {},
                {},
                given.algebraic};
  job.forms = std::move(functions);
  Progress silent;
  const Options options;
  return Dispatcher(singular_kernel(), silent, options).run(job).items;
}

Structure JobBuilder::structure(bool with_basis) {
  declare_imaginary_unit();
  Progress progress = progress_of_command();
  try {
    JobRunner runner(singular_kernel(), progress, settings_.options, ring_order());
    runner.complete(job_, settings_.only);
    Structure found = runner.structure(job_, with_basis);
    progress.finish();
    return found;
  } catch (const InfinitelyManyRoots& failure) {
    throw Error(failure.what(), likely_slip());
  }
}

Returned JobBuilder::run(Quantity quantity, const std::function<Returned(const Result&)>& present) {
  job_.quantity = quantity;
  declare_imaginary_unit();
  Options& options = settings_.options;
  if (settings_.defer || !options.launcher.empty()) {
    options.worker = worker_program();
  }
  Progress progress = progress_of_command();
  JobRunner runner(singular_kernel(), progress, options, ring_order());
  runner.complete(job_, settings_.only);
  if (settings_.defer) {
    runner.write(job_);
    progress.finish();
    return options.worker.string();
  }
  try {
    Result result = runner.run(job_);
    progress.stage("result");
    for (Expression& item : result.items) {
      item = over_the_ring(item);
    }
    Returned value = present(result);
    progress.finish();
    return value;
  } catch (const InfinitelyManyRoots& failure) {
    throw Error(failure.what(), likely_slip());
  } catch (const Refuted& refuted) {
    progress.finish();
    return refutation(refuted.factor
                          ? std::optional(RationalFunction(Ring(Constants(), {}), *refuted.factor))
                          : std::nullopt);
  }
}

/// A claim of another degree than its item is right only if both are 0.
void JobBuilder::expect(const std::vector<Expression>& items) {
  settings_.options.bits = 0;
  settings_.options.needs_number = false;
  for (std::size_t k = 0; k < items.size(); ++k) {
    const bool is_alike = items[k].degree() == job_.forms[k].degree();
    if (!is_alike && !is_zero(items[k])) {
      settings_.options.claimed.clear();
      return;
    }
    settings_.options.claimed.push_back(is_alike ? over_the_field(items[k])
                                                 : Expression(job_.system.constants));
  }
}

Returned JobBuilder::with_roots(const std::function<Returned(RootFinder&)>& present) {
  if (settings_.defer) {
    throw Error(R"(the option "defer" writes one job, but the roots take several; use "launcher")");
  }
  declare_imaginary_unit();
  settings_.options.worker = worker_program();
  Progress progress = progress_of_command();
  try {
    RootFinder finder(singular_kernel(), progress, settings_.options, job_, settings_.only);
    Returned value = present(finder);
    progress.finish();
    return value;
  } catch (const InfinitelyManyRoots& failure) {
    throw Error(failure.what(), likely_slip());
  }
}

} // namespace pushforward
