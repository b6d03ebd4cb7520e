// Partial fractions of functions in several variables, in exact arithmetic.
#pragma once

#include "fractions/pole_coordinates.hpp"
#include "quotient/kernel.hpp"
#include "symbolic/factor_table.hpp"

namespace pushforward {

/// Writes a sum of fractions as another in which the linear factors of each denominator are
/// independent, and its numerator is free of the symbols that they replace as coordinates.
class Decomposition {
public:
  /// `poles` are irreducible, and are all that the terms have. Where a relation leaves a choice,
  /// the earlier ones stay. All symbols lie in `ring`. Without a kernel, curved poles divide one at
  /// a time.
  Decomposition(const Kernel* kernel, const Ring& ring, const std::vector<Polynomial>& poles);

  /// Returns the fractions from that with the most poles down to the polynomial part.
  std::vector<RationalFunction> operator()(const std::vector<RationalFunction>& terms);

private:
  /// The numbers of the poles of a denominator, descending, each as often as its order.
  using Key = std::vector<std::size_t>;
  struct ComesFirst {
    bool operator()(const Key& x, const Key& y) const {
      return x.size() != y.size() ? x.size() > y.size() : x > y;
    }
  };

  void add(const RationalFunction& term);
  void add(Key key, const Polynomial& numerator);
  bool apply_relation(const Key& key, const Polynomial& numerator, PoleCoordinates& coordinates,
                      Key& taken);
  std::vector<Polynomial> quotients(Polynomial dividend,
                                    const std::vector<Polynomial>& divisors) const;
  Polynomial reduce_numerator(const Key& key, const Polynomial& numerator,
                              const PoleCoordinates& coordinates, const Key& taken);

  const Kernel* kernel_;
  Ring plain_;
  Ring ring_;
  std::vector<Polynomial> poles_;
  bool are_independent_ = true;
  FactorTable table_;
  std::map<const void*, std::size_t> numbers_;
  std::map<Key, BalancedSum<Polynomial>, ComesFirst> waiting_;
};

} // namespace pushforward
