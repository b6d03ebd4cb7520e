// Singular's headers, and the one place for tests of its version. Include it after all others:
// Singular defines macros with common names.
#pragma once

#include "modular/flint.hpp"

#define TRANSEXT_PRIVATES
#include <Singular/libsingular.h>

#include <Singular/blackbox.h>
#include <Singular/links/silink.h>
#include <Singular/mod_lib.h>
#include <coeffs/mpr_complex.h>
#include <coeffs/shortfl.h>
#include <kernel/combinatorics/hilb.h>
#include <kernel/combinatorics/stairc.h>
#include <polys/clapsing.h>
#include <polys/ext_fields/algext.h>
#include <polys/ext_fields/transext.h>
#include <resources/feResource.h>

#include <memory>
#include <string>

#undef loop

namespace pushforward {

/// Takes over a string that Singular has allocated.
inline std::string take_string(char* text) {
  std::string copy = text;
  omFree(text);
  return copy;
}

/// The kernel's `kStd` takes a Hilbert series as an `intvec` up to 4.4.0p6, and as a `bigintmat`
/// after it. Both hold the numerator's coefficients and then a shift. Development versions share
/// their number with the release before, so the signature decides.
template <class Series>
concept DrivesStandardBasis = requires(ideal generators, Series* series) {
  kStd(generators, nullptr, isHomog, nullptr, series);
};

/// A standard basis of a homogeneous ideal, driven by the Hilbert series of the ideal `model`. It
/// is a template so that only the branch for this Singular is compiled.
template <class Ideal> ideal hilbert_driven_basis(Ideal generators, Ideal model) {
  // In n variables the series has coefficients of up to 2^n, and the kernel keeps them in ints.
  constexpr int most_variables = 30;
  if (rVar(currRing) > most_variables) {
    return kStd(generators, nullptr, isHomog, nullptr);
  }
  if constexpr (DrivesStandardBasis<intvec>) {
    const std::unique_ptr<intvec> series(hFirstSeries(model, nullptr));
    return kStd(generators, nullptr, isHomog, nullptr, series.get());
  } else {
    const std::unique_ptr<bigintmat> series(
        hFirstSeries0b(model, nullptr, nullptr, nullptr, currRing, coeffs_BIGINT));
    return kStd(generators, nullptr, isHomog, nullptr, series.get());
  }
}

} // namespace pushforward
