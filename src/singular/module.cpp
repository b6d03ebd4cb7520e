// The entry point, which registers the type and the commands.
#include <algorithm>
#include <array>

#include "singular/commands.hpp"
#include "singular/guard.hpp"
#include "singular/isolated.hpp"
#include "singular/ratform_type.hpp"
#include "support/error.hpp"

#ifndef PUSHFORWARD_BUILT_FOR
#define PUSHFORWARD_BUILT_FOR SINGULAR_VERSION
#endif

namespace pushforward {

namespace {

struct Command {
  const char* name;
  Returned (*run)(Arguments&);
};

constexpr std::array table{Command{"extDiff", commands::ext_diff},
                           Command{"dlog", commands::dlog},
                           Command{"formJacobian", commands::form_jacobian},
                           Command{"formCoeff", commands::form_coeff},
                           Command{"formTerms", commands::form_terms},
                           Command{"formAt", commands::form_at},
                           Command{"pullback", commands::pullback},
                           Command{"formResidue", commands::form_residue},
                           Command{"formSeries", commands::form_series},
                           Command{"formSum", commands::form_sum},
                           Command{"formSummands", commands::form_summands},
                           Command{"formDeterminant", commands::form_determinant},
                           Command{"formPfaffian", commands::form_pfaffian},
                           Command{"formPoles", commands::form_poles},
                           Command{"partialFractions", commands::partial_fractions},
                           Command{"shortForm", commands::short_form},
                           Command{"formInLetters", commands::form_in_letters},

                           Command{"formString", commands::form_string},
                           Command{"writeForm", commands::write_form},
                           Command{"readForm", commands::read_form},
                           Command{"parseForms", commands::parse_forms},
                           Command{"readForms", commands::read_forms},
                           Command{"pushforward", commands::push_forward},
                           Command{"sumOverRoots", commands::sum_over_roots},
                           Command{"globalResidue", commands::global_residue},
                           Command{"rootCount", commands::root_count},
                           Command{"quotientBasis", commands::quotient_basis},
                           Command{"companionMatrices", commands::companion_matrices},
                           Command{"companionMatrix", commands::companion_matrix},
                           Command{"companionDerivatives", commands::companion_derivatives},
                           Command{"bezoutMatrix", commands::bezout_matrix},
                           Command{"bezoutian", commands::bezoutian},
                           Command{"dualBasis", commands::dual_basis},
                           Command{"residueWeights", commands::residue_weights},
                           Command{"quotientInverse", commands::quotient_inverse},
                           Command{"quotientReduce", commands::quotient_reduce},
                           Command{"productOverRoots", commands::product_over_roots},
                           Command{"characteristicPolynomial", commands::characteristic_polynomial},
                           Command{"numericalRoots", commands::numerical_roots},
                           Command{"keepRoots", commands::keep_roots},
                           Command{"realRootCount", commands::real_root_count},
                           Command{"rootParametrization", commands::root_parametrization}};

template <std::size_t Index> BOOLEAN call(leftv result, leftv first) {
  const bool failed = fails(table[Index].name, [&] {
    Arguments arguments(first);
    isolated([&] { return table[Index].run(arguments); }).move_into(result);
  });
  if (failed) {
    result->CleanUp();
  }
  return failed ? TRUE : FALSE;
}

template <std::size_t... Indices>
void register_commands(const SModulFunctions& module, std::index_sequence<Indices...> /*all*/) {
  (module.iiAddCproc("pushforward_core", table[Indices].name, FALSE, call<Indices>), ...);
}

/// Singular shows the help of a library's procedures only after it has searched the index of its
/// manual. Where the manual is not installed, an empty index lets it get that far.
void enable_help() {
  if (feResource('x', 0) == nullptr) {
    setenv("SINGULAR_IDX_FILE", "/dev/null", 1);
  }
}

/// Singular's structures and tokens change even between the patch levels of one version. Its banner
/// has the number that tells those apart: "version 4.3.1 (4313, 64 bit)".
void check_version() {
  const std::string banner = take_string(versionString());
  const std::string running = banner.substr(0, banner.find_first_of(")\n") + 1);
  if (running.find(concat("(", PUSHFORWARD_BUILT_FOR, ",")) == std::string::npos) {
    throw Error("the module was built for Singular " VERSION " (", PUSHFORWARD_BUILT_FOR,
                "), but this is ", running, "; build it again for this Singular");
  }
}

} // namespace

} // namespace pushforward

extern "C" [[gnu::visibility("default")]] int mod_init(SModulFunctions* module) {
  using namespace pushforward;
  fails("pushforward.lib", [&] {
    check_version();
    enable_help();
    Polynomial::factors_over_extension = extension_factors;
    register_ratform_type();
    register_commands(*module, std::make_index_sequence<table.size()>());
  });
  return MAX_TOK;
}
