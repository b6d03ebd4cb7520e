#include "engine/extension_check.hpp"

#include <cmath>

#include "forms/calculus.hpp"

namespace pushforward {

namespace {

Constants large_extension(const Kernel& kernel, Word prime, double degree, Random& random) {
  constexpr double bits = 40;
  const double needed = (bits + std::log2(std::clamp(degree, 2.0, 1e60))) / std::log2(prime);
  std::vector<Rational> minimal(static_cast<std::size_t>(std::ceil(needed)) + 1, 1);
  const Ring ring(Constants(prime), {Symbol("#generator")}); // No symbol of a user has that name.
  while (true) {
    std::generate(minimal.begin(), minimal.end() - 1,
                  [&] { return static_cast<long>(random.below(prime)); });
    try {
      return {Polynomial::univariate(ring, minimal), kernel.polynomial_gcd()};
    } catch (const Error&) { // It was reducible.
      continue;
    }
  }
}

} // namespace

ExtensionPoint::ExtensionPoint(const Kernel& kernel, Progress& progress, const Job& job,
                               double degree, Random random)
    : job_(job),
      field_(large_extension(kernel, job.task.system.constants.characteristic(), degree, random)),
      program_(lifted(job.task)), engine_(kernel, progress) {
  const Ring ring(field_, {});
  for (const Symbol& parameter : job.task.system.parameters) {
    std::vector<Rational> coordinates(field_.minimal_polynomial().size() - 1);
    std::generate(coordinates.begin(), coordinates.end(),
                  [&] { return static_cast<long>(random.below(field_.characteristic())); });
    point_.emplace(parameter, Polynomial::univariate(ring, coordinates));
  }
}

RationalFunction ExtensionPoint::lifted(const RationalFunction& function) const {
  return function.in(Ring(field_, function.ring().symbols()));
}

Form ExtensionPoint::lifted(const Form& form) const {
  Form result(field_);
  for (const auto& [differentials, coefficient] : form.terms()) {
    result += Form(lifted(coefficient), differentials);
  }
  return result;
}

Task ExtensionPoint::lifted(Task task) const {
  const auto lift_all = [this](auto& list) {
    for (auto& entry : list) {
      entry = this->lifted(entry);
    }
  };
  task.system.constants = field_;
  lift_all(task.system.equations);
  lift_all(task.system.avoided);
  lift_all(task.forms);
  return task;
}

Structure ExtensionPoint::structure(const MonomialOrder& order) {
  return engine_.structure(program_, point_, order);
}

bool ExtensionPoint::confirms(const Result& result) {
  if (structure(nullptr).roots != result.roots ||
      (!job_.at.empty() && program_.equations() != program_.variables())) {
    return false;
  }
  try {
    Substitution values = point_;
    for (const auto& [parameter, value] : job_.at) {
      values.insert_or_assign(parameter, lifted(value).substituted(point_));
    }
    const Result expected = engine_.run(program_, values);
    return expected.roots == result.roots &&
           std::equal(result.items.begin(), result.items.end(), expected.items.begin(),
                      [&](const Form& item, const Form& value) {
                        return evaluated(lifted(item), point_) == value;
                      });
  } catch (const Degenerate&) {
    return false;
  }
}

} // namespace pushforward
