// Polynomial systems for the tests of the layers that use the kernel.
#pragma once

#include "helpers.hpp"
#include "job/compiled_job.hpp"
#include "methods/fibre.hpp"
#include "quotient/companion_algebra.hpp"
#include "singular/singular_kernel.hpp"
#include "symbolic/reduced_polynomials.hpp"

namespace pushforward {

/// The symbols that start with x, y or z are the variables, and the others the parameters.
inline Job job_of(const std::vector<std::string>& equations,
                  const std::vector<std::string>& forms = {}, Word characteristic = 0) {
  Job job;
  job.system.constants = Constants(characteristic);
  job.quantity = Quantity::pushforward;
  Symbols all;
  const auto read = [&](const std::string& text) {
    Form form = form_of(text, characteristic);
    for (const Symbol& symbol : Expression(form).symbols()) {
      all.push_back(symbol);
    }
    return form;
  };
  for (const std::string& text : equations) {
    job.system.equations.emplace_back(read(text).function("an equation"));
  }
  for (const std::string& text : forms) {
    job.forms.emplace_back(read(text));
  }
  for (const Symbol& symbol : sorted_set(all)) {
    (symbol.name()[0] >= 'x' ? job.system.variables : job.system.parameters).push_back(symbol);
  }
  job.varying = job.system.parameters;
  return job;
}

inline Differentiation<PrimeField> by_kernel(const PrimeField& field) {
  return {std::bind_front(algebra_by_kernel<PrimeField>, std::cref(singular_kernel()), field)};
}

/// A compiled job's generators at a point modulo a prime, with the kernel's basis.
struct SolvedPoint {
  SolvedPoint(const CompiledJob& compiled, const PrimeField& field, const Words& point)
      : coefficients(
            ReducedPolynomials(field, compiled.parameters(), compiled.coefficients())(point)),
        basis(singular_kernel().basis(field, compiled.generators(), coefficients)),
        border(basis->staircase(compiled.generators().variables), Border::Extent::all_variables),
        normal_forms(basis->normal_forms(border)) {
    coefficients.resize(compiled.generator_coefficients());
  }

  Words coefficients;
  std::unique_ptr<GroebnerBasis<PrimeField>> basis;
  Border border;
  Matrix<PrimeField> normal_forms;
};

} // namespace pushforward
