#include "singular/job_builder.hpp"

#include <dlfcn.h>

#include <algorithm>

#include "forms/expansion.hpp"
#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"
#include "runner/job_runner.hpp"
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
  if (equations.type() == MODUL_CMD || equations.type() == VECTOR_CMD) {
    equations.refuse("an ideal, a polynomial, or a list of polynomials and rational functions");
  }
  const std::vector<Expression> given = equations.scalars();
  for (const Expression& equation : given) {
    // A pole that cancels in a sum may be 0 modulo p, and only path tracking needs the sum.
    const bool stays = view_.constants().characteristic() == 0;
    if ((!stays || given.size() == 1) && !equation.is_term() &&
        !try_to_expand(equation, Effort::slight)) {
      check_long_equation(over(equation, view_.constants()), given.size() == 1);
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
  if (!contains(view_.parameters(), symbol)) {
    throw Error(role, " takes parameters of the basering, but ", symbol.name(),
                contains(view_.variables(), symbol) ? " is a variable" : " is none");
  }
}

void JobBuilder::check_symbols(const Expression& form, const std::string& role,
                               bool may_cancel) const {
  for (const Symbol& symbol : form.symbols()) {
    if (!view_.polynomials().slot(symbol) && (!may_cancel || depends_on(form, symbol))) {
      throw Error(role, " holds the symbol ", symbol.name(),
                  ", which the basering lacks; make it a variable or a parameter");
    }
  }
}

Expression JobBuilder::fitted(const Expression& form, const std::string& role) const {
  const auto is_known = [&](const Symbol& symbol) {
    return view_.polynomials().slot(symbol).has_value();
  };
  Expression result = over(form, view_.constants());
  if (!std::ranges::all_of(result.symbols(), is_known)) {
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
  Symbols symbols = view_.polynomials().symbols();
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
    const Result result = runner.run(job_);
    progress.stage("result");
    Returned value = present(result);
    progress.finish();
    return value;
  } catch (const InfinitelyManyRoots& failure) {
    throw Error(failure.what(), likely_slip());
  }
}

} // namespace pushforward
