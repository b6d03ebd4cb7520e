// All monomials within degree bounds, and dense interpolation on the grid of their exponents.
#pragma once

#include <map>
#include <vector>

#include "reconstruct/black_box.hpp"
#include "symbolic/monomial_chain.hpp"

namespace pushforward {

struct DegreeBounds {
  DegreeBounds(std::size_t variables, std::size_t degree)
      : total(degree), each(variables, static_cast<Exponent>(degree)) {}

  /// How many monomials there are of each total degree.
  std::vector<double> counts() const;
  double monomials() const;

  std::size_t total;
  Exponents each;
};

/// A polynomial modulo a prime.
struct Image {
  Word at(const PrimeField& field, const Point& point) const;

  std::vector<Exponents> support;
  Words coefficients;
};

/// Collects terms into an image, whose monomials then ascend and whose coefficients are not 0.
class ImageBuilder {
public:
  explicit ImageBuilder(const PrimeField& field) : field_(field) {}

  void add(const Exponents& monomial, Word coefficient);
  void add(const Image& image);
  Image image() const;

private:
  PrimeField field_;
  std::map<Exponents, Word> terms_;
};

Word monomial_at(const PrimeField& field, const Exponents& monomial, const Point& point);

/// The exponents come by ascending total degree, so each bound on that degree gives a prefix. A
/// vector of values or coefficients may end after any such prefix.
class Grid {
public:
  explicit Grid(const DegreeBounds& bounds);

  const std::vector<Exponents>& exponents() const { return exponents_; }
  /// How many monomials have at most this total degree.
  std::size_t prefix(std::size_t degree) const { return ends_[std::min(degree, ends_.size() - 1)]; }
  std::optional<std::size_t> place(const Exponents& exponents) const;
  /// The values of the first `count` monomials.
  Words monomials_at(const PrimeField& field, const Point& point, std::size_t count) const;

  /// The node of an exponent e is start_i + e_i·step_i.
  struct Nodes {
    Point start;
    Point step;
  };
  Point node(const PrimeField& field, const Nodes& nodes, std::size_t index) const;
  /// Turns values at the nodes into coefficients.
  void interpolate(const PrimeField& field, const Nodes& nodes, Words& values) const;
  /// The coefficients of each output of a box that never fails, from its values at random nodes.
  std::vector<Words> interpolate(const ModularBox& modular, Random& random) const;
  /// Turns the coefficients of f(x) into those of f(x + offset).
  void shift(const PrimeField& field, const Point& offset, Words& coefficients) const;
  Image image(const Words& coefficients) const;

private:
  /// Applies a map to each run of entries that differ in one variable only.
  template <class Map> void along(std::size_t variable, Words& entries, const Map& map) const;

  static constexpr std::size_t none = SIZE_MAX;
  std::vector<Exponents> exponents_;
  std::vector<std::size_t> ends_;
  ExponentsMap<std::size_t> places_;
  std::vector<MonomialChain::Link> parents_;
  /// For each variable, the place of each exponent with that variable raised.
  std::vector<std::vector<std::size_t>> above_;
};

} // namespace pushforward
