#include "engines/sampled/result_box.hpp"

namespace pushforward {

const Outputs& ResultBox::wanted() const {
  if (!wanted_) {
    wanted_ = Outputs(compiled(), search_(), 0).without_check();
  }
  return *wanted_;
}

bool ResultBox::has_one_output() const {
  return mixture_.selection().indices().size() == 1 &&
         (compiled().degree(0) == 0 || compiled().degree(0) == compiled().varying().size());
}

double ResultBox::memory() {
  constexpr double megabyte = 1 << 20;
  Communicator* ranks = specialisation_.evaluator().context().ranks;
  const Words own{static_cast<Word>(std::clamp(BlackBox::memory() / megabyte, 0.0, 1e9))};
  return megabyte *
         std::ranges::min(ranks != nullptr ? ranks->exchange(own) : std::vector(1, own))[0];
}

Samples ResultBox::hint(std::size_t index, const PrimeField& field, std::span<const Point> points) {
  const auto denominator =
      std::next(compiled().denominators().begin(), static_cast<std::ptrdiff_t>(index));
  return specialisation_.evaluate(Outputs::norm(compiled(), denominator->first).without_check(),
                                  field, points);
}

FormBox ResultBox::form(std::uint32_t item) const {
  const auto evaluate = [this, item](const PrimeField& field, std::span<const Point> points,
                                     const Contractions& contractions) {
    std::vector<CoefficientIndex> indices;
    for (Subset columns : contractions.chosen) {
      for (std::uint32_t& column : columns) {
        column += static_cast<std::uint32_t>(compiled().varying().size());
      }
      indices.push_back({item, std::move(columns)});
    }
    return specialisation_.evaluate(
        Outputs(compiled(), std::move(indices), contractions.vectors).without_check(), field,
        points);
  };
  return {compiled().degree(item), compiled().varying(), batch_size(), evaluate};
}

} // namespace pushforward
