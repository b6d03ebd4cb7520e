// Arb's headers, which are part of FLINT from version 3 on, and the precision of its numbers.
//
// Arb's floats take their memory from FLINT and not from GMP, so spare threads may compute with
// them. Only the main thread converts them to and from rational numbers.
#pragma once

#include "modular/flint.hpp"

#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/acb_poly.h>
#include <flint/arb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arf.h>
#include <flint/fmpz_poly.h>
#include <flint/mag.h>
#else
#include <acb.h>
#include <acb_mat.h>
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#endif

namespace pushforward {

/// Sets the bits of this thread's arithmetic in Arb's numbers, for as long as it lives.
class WorkingPrecision {
public:
  explicit WorkingPrecision(long bits) : saved_(std::exchange(current, bits)) {}
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;
  ~WorkingPrecision() { current = saved_; }

  static long bits() { return current; }

private:
  static inline thread_local long current = 128;

  long saved_;
};

} // namespace pushforward
