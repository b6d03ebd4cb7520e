#include "singular/handles.hpp"

#include "quotient/kernel.hpp"
#include "singular/ring_view.hpp"
#include "support/interrupt.hpp"
#include "support/limits.hpp"

namespace pushforward {

namespace {

template <class Entry> Entry* zeroed(std::size_t count) {
  return static_cast<Entry*>(omAlloc0(count * sizeof(Entry)));
}

/// The ring takes over the reference to the coefficients.
ring make_ring(coeffs domain, const Symbols& symbols, rRingOrder_t ordering,
               unsigned long most_exponent, std::size_t in_first_block = SIZE_MAX) {
  std::vector<char*> names;
  for (const Symbol& symbol : symbols) {
    names.push_back(const_cast<char*>(symbol.name().c_str())); // Singular copies them.
  }
  const int blocks = in_first_block < names.size() ? 4 : 3;
  auto* order = zeroed<rRingOrder_t>(blocks);
  auto* first = zeroed<int>(blocks);
  auto* last = zeroed<int>(blocks);
  const auto count = static_cast<int>(names.size());
  order[0] = ordering;
  first[0] = 1;
  last[0] = static_cast<int>(std::min(in_first_block, names.size()));
  if (last[0] < count) {
    order[1] = ringorder_dp;
    first[1] = last[0] + 1;
    last[1] = count;
  }
  order[blocks - 2] = ringorder_C;
  return rDefault(domain, count, names.data(), blocks, order, first, last, nullptr, most_exponent);
}

/// New coefficients take a reference of their own to their inner ring, so ours is given up. If
/// equal coefficients were there already, Singular has deleted our ring.
coeffs owning(coeffs domain, ring inner) {
  if (domain->extRing == inner) {
    rDecRefCnt(inner);
  }
  return domain;
}

coeffs make_coefficients(const Constants& constants, const Symbols& parameters) {
  const auto prime = static_cast<std::uintptr_t>(constants.characteristic());
  if (prime > limits::largest_prime_with_parameters &&
      (constants.is_extension() || !parameters.empty())) {
    throw Error("Singular's kernel takes parameters only in a characteristic below 2^29; choose a "
                "smaller prime, or the engine \"sampled\" where there is no minpoly");
  }
  // Singular takes the prime in the place of a pointer.
  coeffs base = nInitChar(prime == 0 ? n_Q : n_Zp, reinterpret_cast<void*>(prime)); // NOLINT
  if (constants.is_extension()) {
    AlgExtInfo extension{make_ring(base, {constants.generator()}, ringorder_lp, INT32_MAX)};
    ideal minimal = idInit(1, 1);
    minimal->m[0] = RingView(extension.r).to_poly(minimal_polynomial_of(constants)).release();
    extension.r->qideal = minimal;
    return owning(nInitChar(n_algExt, &extension), extension.r);
  }
  if (parameters.empty()) {
    return base;
  }
  TransExtInfo extension{make_ring(base, parameters, ringorder_lp, INT32_MAX)};
  return owning(nInitChar(n_transExt, &extension), extension.r);
}

} // namespace

OwnedRing::OwnedRing(const Constants& constants, const Symbols& parameters,
                     const Symbols& variables, unsigned long most_exponent)
    : ring_(make_ring(make_coefficients(constants, parameters), variables, ringorder_dp,
                      most_exponent)) {}

OwnedRing::OwnedRing(const Constants& constants, const Symbols& variables, OrderingBlock first)
    : ring_(make_ring(make_coefficients(constants, {}), variables, first.ordering, INT32_MAX,
                      first.variables)) {}

KernelScope::KernelScope(ring current) {
  rChangeCurrRing(current);
  si_opt_1 = Sy_bit(OPT_REDTAIL) | Sy_bit(OPT_REDTHROUGH) | Sy_bit(OPT_REDSB) |
             (rField_has_simple_inverse(current) != 0 ? 0 : Sy_bit(OPT_INTSTRATEGY));
  si_opt_2 = 0;
  Kstd1_deg = 0;
  Kstd1_mu = 0;
  ++depth;
  if (interrupt_requested) {
    cut_short();
  }
}

void KernelScope::cut_short() {
  if (depth > 0) {
    Kstd1_deg = -1;
    si_opt_1 = (si_opt_1 | Sy_bit(OPT_DEGBOUND)) & ~Sy_bit(OPT_REDSB);
  }
}

KernelScope::~KernelScope() {
  --depth;
  rChangeCurrRing(ring_);
  si_opt_1 = options_;
  si_opt_2 = verbosity_;
  Kstd1_deg = degree_bound_;
  Kstd1_mu = multiplicity_bound_;
}

void KernelScope::check() {
  poll_interrupt();
  if (errorreported != 0) {
    throw Error("Singular's kernel failed, with the message above");
  }
}

} // namespace pushforward
