// The generic result at the values of "at", as a function of the parameters that stay free.
#pragma once

#include <map>

#include "engines/sampled/evaluator.hpp"

namespace pushforward {

/// Evaluates at the point itself. That gives the generic result wherever n equations keep their
/// generic count of roots: each root of the special system then belongs to roots nearby.
class Specialisation {
public:
  Specialisation(Evaluator& evaluator, const Substitution& at);
  virtual ~Specialisation() = default;

  Evaluator& evaluator() const { return evaluator_; }
  const Substitution& at() const { return at_; }
  /// The coordinates of the points that are asked for.
  const Symbols& free() const { return free_; }

  virtual Samples evaluate(const Outputs& outputs, const PrimeField& field,
                           std::span<const Point> points);
  /// Rests on a new basis from the kernel. Throws Degenerate with the cause of a failure.
  virtual Words evaluate_afresh(const Outputs& outputs, const PrimeField& field,
                                const Point& point);

  /// The same kind of specialisation for a part of the job.
  virtual std::unique_ptr<Specialisation> of_part(Evaluator& part) const {
    return std::make_unique<Specialisation>(part, at_);
  }
  /// Whether the source shows that no generic root escapes at these values. It takes so many
  /// generic points.
  bool continues_generic_roots(std::size_t checks, Random random);

  /// Whether the next function applies.
  virtual bool has_gradients() const;
  /// The value of the one item, and then its derivatives by the free parameters.
  Samples gradients(const PrimeField& field, std::span<const Point> points);

protected:
  /// The values of all the compiled job's parameters. Throws Degenerate at a pole of one.
  Point whole(const PrimeField& field, const Point& point) const;

private:
  Point for_source(const PrimeField& field, const Point& point) const;

  Evaluator& evaluator_;
  Substitution at_;
  Symbols free_;
  /// Whether the source is told the free coordinates too.
  bool names_free_;
  /// For each parameter of the compiled job its value, or its place among the free ones.
  std::vector<std::optional<RationalFunction>> values_;
  std::vector<std::size_t> places_;
};

/// Takes the limit along a random line through the point, which needs nothing of the point but that
/// the result has no pole there. It costs a line of evaluations for each value.
class SpecialisationByLimit final : public Specialisation {
public:
  SpecialisationByLimit(Evaluator& evaluator, const Substitution& at, std::uint64_t seed)
      : Specialisation(evaluator, at), seed_(seed) {}

  Samples evaluate(const Outputs& outputs, const PrimeField& field,
                   std::span<const Point> points) override;
  Words evaluate_afresh(const Outputs& outputs, const PrimeField& field,
                        const Point& point) override;
  bool has_gradients() const override { return false; }
  std::unique_ptr<Specialisation> of_part(Evaluator& part) const override;

private:
  /// The limits that were taken, by the digest of what was asked.
  using Limits = std::map<std::uint64_t, Words>;

  Words limit(const Outputs& outputs, const PrimeField& field, const Point& point);

  std::uint64_t seed_;
  std::shared_ptr<Limits> known_ = std::make_shared<Limits>();
  /// The degree of the common denominator of each set of outputs.
  std::map<std::uint64_t, long> degrees_;
  /// The digest of the last point with a pole, which a caller asks for again to learn the cause.
  std::optional<std::uint64_t> last_pole_;
};

} // namespace pushforward
