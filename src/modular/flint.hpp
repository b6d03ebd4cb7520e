// FLINT's headers, each by name and after gmp.h, and the one place for tests of its version.
#pragma once

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_vec.h>
#include <flint/mpoly.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#include <functional>
#include <utility>

namespace pushforward {

/// Owns a FLINT object for the length of a function.
template <class Struct> class Scoped {
public:
  template <class Init, class Clear>
  Scoped(const Init& init, Clear clear) : clear_(std::move(clear)) {
    init(&value_);
  }
  Scoped(const Scoped&) = delete;
  Scoped& operator=(const Scoped&) = delete;
  ~Scoped() { clear_(&value_); }

  operator Struct*() { return &value_; }
  Struct* operator->() { return &value_; }

private:
  Struct value_{};
  std::function<void(Struct*)> clear_;
};

} // namespace pushforward
