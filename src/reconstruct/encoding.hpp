// Points at which the value of a monomial tells its exponents, by a discrete logarithm.
#pragma once

#include "modular/flint.hpp"
#include "reconstruct/grid.hpp"

namespace pushforward {

/// With a generator γ of F_p*, the variable x_i takes the value γ^(s_i). The variables fall into
/// groups whose exponents fit into one number below p − 1 (Kronecker's substitution). The s_i
/// spell that number for the first group and are random for the others, whose exponents need one
/// more sequence of points each.
class Encoding {
public:
  Encoding(const PrimeField& field, DegreeBounds bounds, Random& random);

  static std::size_t groups_needed(const PrimeField& field, const DegreeBounds& bounds);

  std::size_t groups() const { return groups_.size(); }
  /// The point γ^s.
  const Point& ratio() const { return ratio_; }
  /// The point at which a monomial is γ^(the number that its exponents in the group spell).
  Point marker(std::size_t group) const;
  /// From the values of a monomial at `ratio` and at the markers of the later groups.
  std::optional<Exponents> decode(const Words& values);

private:
  struct Digit {
    std::size_t variable;
    Word weight;
  };
  using Group = std::vector<Digit>;

  static std::vector<Group> split(const PrimeField& field, const DegreeBounds& bounds);

  PrimeField field_;
  DegreeBounds bounds_;
  std::vector<Group> groups_;
  Scoped<nmod_discrete_log_pohlig_hellman_struct> logarithms_;
  Word generator_ = 0;
  Words powers_;
  Point ratio_;
};

} // namespace pushforward
