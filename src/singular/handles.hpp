// Owners for Singular's objects, and guards for its global state.
#pragma once

#include <atomic>
#include <string>
#include <utility>
#include <vector>

#include "singular/api.hpp"
#include "symbolic/ring.hpp"

namespace pushforward {

/// An object of a ring or a coefficient domain, which must outlive it.
template <class Handle, class Home, void (*Delete)(Handle*, Home)> class Owned {
public:
  Owned(Handle handle, Home home) : handle_(handle), home_(home) {}
  Owned(Owned&& other) noexcept : handle_(other.release()), home_(other.home_) {}
  Owned& operator=(Owned&&) = delete;
  ~Owned() {
    if (handle_ != nullptr) {
      Delete(&handle_, home_);
    }
  }

  Handle& get() { return handle_; }
  Handle get() const { return handle_; }
  Handle release() { return std::exchange(handle_, nullptr); }

private:
  Handle handle_;
  Home home_;
};

inline void delete_number(number* value, coeffs domain) { n_Delete(value, domain); }
inline void delete_poly(poly* value, ring home) { p_Delete(value, home); }

using OwnedNumber = Owned<number, coeffs, delete_number>;
using OwnedPoly = Owned<poly, ring, delete_poly>;
/// Also for matrices, which Singular stores alike.
using OwnedIdeal = Owned<ideal, ring, id_Delete>;

/// An ordering of the first so many variables.
struct OrderingBlock {
  rRingOrder_t ordering;
  std::size_t variables;
};

/// K(parameters)[variables] in the ordering `dp`, for the kernel's own use.
class OwnedRing {
public:
  OwnedRing(const Constants& constants, const Symbols& parameters, const Symbols& variables,
            unsigned long most_exponent);
  /// K[variables], with this block first and `dp` on the other variables.
  OwnedRing(const Constants& constants, const Symbols& variables, OrderingBlock first);
  OwnedRing(const OwnedRing&) = delete;
  OwnedRing& operator=(const OwnedRing&) = delete;
  ~OwnedRing() { rDelete(ring_); }

  ring get() const { return ring_; }

private:
  ring ring_;
};

/// Makes a ring current with the kernel's default options, whatever the user has set, and puts
/// everything back.
class KernelScope {
public:
  explicit KernelScope(ring current);
  KernelScope(const KernelScope&) = delete;
  KernelScope& operator=(const KernelScope&) = delete;
  ~KernelScope();

  /// After each call: an interrupted or failed kernel returns an incomplete result without a word.
  static void check();

  /// For a signal handler: makes a running standard basis end after its current reduction, by a
  /// degree bound that nothing meets. Singular's own flag siCntrlc would do so too, but in 4.3.1 it
  /// makes the kernel read before the start of its list of pairs, and crash.
  static void cut_short();

private:
  static inline std::atomic<int> depth = 0;

  ring ring_ = currRing;
  unsigned options_ = si_opt_1;
  unsigned verbosity_ = si_opt_2;
  int degree_bound_ = Kstd1_deg;
  int multiplicity_bound_ = Kstd1_mu;
};

} // namespace pushforward
