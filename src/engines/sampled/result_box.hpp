// The specialised result as the black box that the reconstructions see.
#pragma once

#include "engines/sampled/specialisation.hpp"
#include "fractions/route.hpp"

namespace pushforward {

/// The outputs are the coefficients of the result that are not 0.
class ResultBox final : public BlackBox {
public:
  using Search = std::function<std::vector<CoefficientIndex>()>;

  /// `search` finds those coefficients. It is called only once they are needed, since a sum of
  /// dlogs is found without them, and can have far too many.
  ResultBox(Specialisation& specialisation, Outputs mixture, Search search)
      : specialisation_(specialisation), mixture_(std::move(mixture).without_check()),
        search_(std::move(search)) {}

  const std::vector<CoefficientIndex>& indices() const { return wanted().selection().indices(); }
  /// One item of the result as a form.
  FormBox form(std::uint32_t item) const;

  std::size_t outputs() const override { return wanted().size(); }
  bool has_one_output() const override;
  Samples values(const PrimeField& field, std::span<const Point> points) override {
    return specialisation_.evaluate(wanted(), field, points);
  }
  Samples mixture(const PrimeField& field, std::span<const Point> points) override {
    return specialisation_.evaluate(mixture_, field, points);
  }
  bool has_gradients() const override { return specialisation_.has_gradients(); }
  Samples gradients(const PrimeField& field, std::span<const Point> points) override {
    return specialisation_.gradients(field, points);
  }
  /// The norms of the denominators of the forms.
  std::size_t hints() const override { return compiled().denominators().size(); }
  Samples hint(std::size_t index, const PrimeField& field, std::span<const Point> points) override;
  std::size_t batch_size() const override { return specialisation_.evaluator().batch_size(); }
  unsigned cheap_bits() const override { return specialisation_.evaluator().source().cheap_bits(); }
  double operations() const override {
    return tuning::operations_for_a_root * static_cast<double>(specialisation_.evaluator().roots());
  }
  double memory() override;
  void stage(const std::string& name, std::size_t evaluations) override {
    specialisation_.evaluator().context().progress.stage(name, evaluations);
  }

private:
  const CompiledJob& compiled() const { return specialisation_.evaluator().compiled(); }
  const Outputs& wanted() const;

  Specialisation& specialisation_;
  Outputs mixture_;
  Search search_;
  mutable std::optional<Outputs> wanted_;
};

} // namespace pushforward
