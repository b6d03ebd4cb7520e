#include "engines/sampled/oracle_box.hpp"

namespace pushforward {

const Question& OracleBox::wanted() const {
  if (!wanted_) {
    wanted_ = Question(compiled(), search_(), 0).without_check();
  }
  return *wanted_;
}

bool OracleBox::has_one_output() const {
  return mixture_.selection().indices().size() == 1 &&
         (compiled().degree(0) == 0 || compiled().degree(0) == compiled().varying().size());
}

Samples OracleBox::hint(std::size_t index, const PrimeField& field, std::span<const Point> points) {
  const auto denominator =
      std::next(compiled().denominators().begin(), static_cast<std::ptrdiff_t>(index));
  return oracle_.ask(Question::norm(compiled(), denominator->first).without_check(), field, points);
}

FormBox OracleBox::form(std::uint32_t item) const {
  const auto ask = [this, item](const PrimeField& field, std::span<const Point> points,
                                const std::vector<Subset>& chosen, std::uint64_t seed) {
    std::vector<CoefficientIndex> contractions;
    for (Subset columns : chosen) {
      for (std::uint32_t& column : columns) {
        column += static_cast<std::uint32_t>(compiled().varying().size());
      }
      contractions.push_back({item, std::move(columns)});
    }
    const Question question = Question(compiled(), std::move(contractions), seed).without_check();
    return FormBox::Values{question.choices(field).directions,
                           oracle_.ask(question, field, points)};
  };
  return {compiled().degree(item), compiled().varying(), batch_size(), ask};
}

} // namespace pushforward
