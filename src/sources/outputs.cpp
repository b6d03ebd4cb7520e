#include "sources/outputs.hpp"

namespace pushforward {

CoefficientIndex contracted(const CompiledJob& compiled, CoefficientIndex index) {
  auto direction = static_cast<std::uint32_t>(compiled.varying().size());
  while (index.columns.size() < compiled.degree(index.item)) {
    index.columns.push_back(direction++);
  }
  return index;
}

Outputs::Outputs(const CompiledJob& compiled, std::vector<CoefficientIndex> indices,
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

Outputs::Outputs(const CompiledJob& compiled, std::vector<CoefficientIndex> indices,
                 Matrix<PrimeField> directions)
    : Outputs(compiled, std::move(indices), Digest().add(directions.entries()).value()) {
  directions.entries().resize(directions_ * varying_); // Later rows are in no coefficient.
  given_directions_.emplace(directions_, varying_, std::move(directions.entries()));
}

Outputs Outputs::mixture(const CompiledJob& compiled, std::size_t roots, std::uint64_t seed) {
  std::vector<CoefficientIndex> items;
  for (std::uint32_t item = 0, count = static_cast<std::uint32_t>(compiled.items(roots));
       item < count; ++item) {
    items.push_back(contracted(compiled, {item, {}}));
  }
  Outputs outputs(compiled, std::move(items), seed);
  outputs.mixed_ = true;
  outputs.digest_ = ~outputs.digest_;
  return outputs;
}

Outputs Outputs::gradient(const CompiledJob& compiled) {
  Outputs outputs(compiled, {contracted(compiled, {0, {}})}, 0);
  outputs.derivatives_ = compiled.parameters().size();
  outputs.digest_ = Digest().add(outputs.digest_).add(outputs.derivatives_).value();
  return outputs;
}

Outputs Outputs::norm(const CompiledJob& compiled, PolynomialId polynomial) {
  Outputs outputs(compiled, {}, 0);
  outputs.norm_of_ = polynomial;
  outputs.digest_ = Digest().add(compiled.denominators().at(polynomial)).add(polynomial).value();
  return outputs;
}

Outputs Outputs::by_monomials(const CompiledJob& compiled, const PolynomialIntegrand& integrand) {
  Outputs outputs(compiled, {}, 0);
  outputs.integrand_ = &integrand;
  outputs.digest_ = integrand.digest();
  return outputs;
}

Outputs::Choices Outputs::choices(const PrimeField& field) const {
  if (integrand_ != nullptr) {
    return {
        {}, {}, ReducedPolynomials(field, integrand_->parameters(), integrand_->coefficients())};
  }
  if (given_directions_) {
    return {*given_directions_, {}};
  }
  Random random(Digest().add(seed_).add(field.prime()).value());
  Matrix<PrimeField> directions(directions_, varying_,
                                field.random_units(random, directions_ * varying_));
  return {std::move(directions),
          field.random_units(random, mixed_ ? selection_.indices().size() : 0)};
}

Word Outputs::Choices::weight(const PrimeField& field, const CoefficientIndex& index) const {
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
