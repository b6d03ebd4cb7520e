#include "engines/sampled/question.hpp"

namespace pushforward {

CoefficientIndex contracted(const CompiledJob& compiled, CoefficientIndex index) {
  auto direction = static_cast<std::uint32_t>(compiled.varying().size());
  while (index.columns.size() < compiled.degree(index.item)) {
    index.columns.push_back(direction++);
  }
  return index;
}

Question::Question(const CompiledJob& compiled, std::vector<CoefficientIndex> indices,
                   std::uint64_t seed)
    : selection_(compiled, std::move(indices)), varying_(compiled.varying().size()), seed_(seed) {
  Digest digest;
  for (const auto& [item, columns] : selection_.indices()) {
    digest.add(item).add(columns);
    if (!columns.empty() && columns.back() >= varying_) {
      directions_ = std::max(directions_, columns.back() - varying_ + 1);
    }
  }
  digest_ = digest.add(seed).value();
}

Question Question::mixture(const CompiledJob& compiled, std::size_t roots, std::uint64_t seed) {
  std::vector<CoefficientIndex> items;
  for (std::uint32_t item = 0, count = static_cast<std::uint32_t>(compiled.items(roots));
       item < count; ++item) {
    items.push_back(contracted(compiled, {item, {}}));
  }
  Question question(compiled, std::move(items), seed);
  question.mixed_ = true;
  question.digest_ = ~question.digest_;
  return question;
}

Question Question::gradient(const CompiledJob& compiled) {
  Question question(compiled, {contracted(compiled, {0, {}})}, 0);
  question.derivatives_ = compiled.parameters().size();
  question.digest_ = Digest().add(question.digest_).add(question.derivatives_).value();
  return question;
}

Question Question::norm(const CompiledJob& compiled, PolynomialId polynomial) {
  Question question(compiled, {}, 0);
  question.norm_of_ = polynomial;
  question.digest_ = Digest().add(compiled.denominators().at(polynomial)).add(polynomial).value();
  return question;
}

Question::Choices Question::choices(const PrimeField& field) const {
  Random random(Digest().add(seed_).add(field.prime()).value());
  Matrix<PrimeField> directions(directions_, varying_,
                                field.random_units(random, directions_ * varying_));
  return {std::move(directions),
          field.random_units(random, mixed_ ? selection_.indices().size() : 0)};
}

Word Question::Choices::weight(const PrimeField& field, const CoefficientIndex& index) const {
  const std::size_t degree = index.columns.size();
  Matrix<PrimeField> minor(field, degree, degree);
  for (std::size_t i = 0; i < degree; ++i) {
    for (std::size_t j = 0; j < degree; ++j) {
      minor(i, j) = directions(i, index.columns[j]);
    }
  }
  return field.multiply(weights[index.item], determinant(field, minor));
}

} // namespace pushforward
