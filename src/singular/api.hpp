// Singular's headers, and the one place for tests of its version. Include it after all others:
// Singular defines macros with common names.
#pragma once

#include "arith/flint.hpp"

#define TRANSEXT_PRIVATES
#include <Singular/libsingular.h>

#include <Singular/blackbox.h>
#include <Singular/links/silink.h>
#include <Singular/mod_lib.h>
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

/// A standard basis of a homogeneous ideal, driven by the Hilbert series of the ideal `model`.
inline ideal hilbert_driven_basis(ideal generators, ideal model) {
#if SINGULAR_VERSION < 4330
  const std::unique_ptr<intvec> series(hFirstSeries(model, nullptr));
  return kStd(generators, nullptr, isHomog, nullptr, series.get());
#else // Later versions hold the series in another type.
  static_cast<void>(model);
  return kStd(generators, nullptr, isHomog, nullptr);
#endif
}

} // namespace pushforward
