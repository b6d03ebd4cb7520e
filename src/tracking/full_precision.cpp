#include "tracking/full_precision.hpp"

#include <algorithm>
#include <cmath>

#include "support/limits.hpp"
#include "support/tracking_tuning.hpp"
#include "tracking/recognition.hpp"

namespace pushforward {

namespace {

/// The unit and the bases of each summand.
std::vector<Polynomial> parts_of(std::span<const WrittenSum> sums) {
  std::vector<Polynomial> parts;
  for (const WrittenSum& sum : sums) {
    for (const Summand& summand : sum) {
      parts.push_back(summand.function.unit());
      for (const Factor& factor : summand.function.factors()) {
        parts.push_back(factor.base);
      }
    }
  }
  return parts;
}

} // namespace

FunctionSize FunctionSize::of(std::span<const Polynomial> polynomials, const Symbols& variables,
                              double point_bits) {
  FunctionSize size;
  for (const Polynomial& polynomial : polynomials) {
    size.degree = std::max(size.degree, static_cast<double>(degree_in(polynomial, variables)));
    for (const auto& entry : polynomial.coefficients_in(slots_of(polynomial.ring(), variables))) {
      const fmpq_mpoly_struct* raw = entry.second.raw();
      const auto bits = std::labs(fmpz_mpoly_max_bits(raw->zpoly)) - 1 +
                        static_cast<long>(fmpq_height_bits(raw->content));
      size.bits =
          std::max(size.bits, static_cast<double>(bits) +
                                  static_cast<double>(entry.second.total_degree()) * point_bits);
    }
  }
  return size;
}

FullPrecision::FullPrecision(const WrittenSystem& system, double point_bits) {
  const Symbols& variables = system.variables;
  height_ = std::max(FunctionSize::of(parts_of(system.equations), variables, point_bits).bits, 2.0);
  std::map<std::uint64_t, long> degrees;
  for (const WrittenSum& equation : system.equations) {
    const auto degree = static_cast<double>(std::max(cleared_degree(equation, variables), 1L));
    product_ *= degree;
    socle_ += degree - 1;
    reciprocals_ += 1 / degree;
    for (const Summand& summand : equation) {
      for (const auto& [base, exponent] : summand.function.factors()) {
        const long own = degree_in(base, variables);
        // A power of a coefficient is a longer number, where that of another factor adds degree.
        const double bits = own > 0 ? 0 : FunctionSize::of({&base, 1}, variables, point_bits).bits;
        height_ = std::max(height_, static_cast<double>(std::labs(exponent)) * bits);
        degrees[base.digest()] = std::max(degrees[base.digest()], std::labs(exponent) * own);
      }
    }
  }
  for (const auto& entry : degrees) {
    written_degree_ += static_cast<double>(entry.second);
  }
  std::vector<Polynomial> conditions = parts_of(system.selectors);
  conditions.insert(conditions.end(), system.avoided.begin(), system.avoided.end());
  conditions_ = FunctionSize::of(conditions, variables, point_bits);
}

long FullPrecision::bits(const FunctionSize& function, std::size_t roots, double allowance) const {
  const double by_sum = (written_degree_ + function.degree) * height_ + function.bits;
  const double by_product =
      product_ * ((socle_ + function.degree) * reciprocals_ * height_ + function.bits);
  const double affordable = allowance / static_cast<double>(std::max<std::size_t>(roots, 1));
  const double chosen = std::max(by_sum, std::min(by_product, affordable));
  if (chosen > limits::tracked_bits) {
    throw CannotTrack("the degrees and numbers of this job call for more than the limit of ",
                      limits::tracked_bits, " bits");
  }
  return evidence_bits + std::lround(chosen);
}

long FullPrecision::bits_to_drop(std::size_t roots) const {
  const FunctionSize size{std::max(conditions_.degree, 1.0), conditions_.bits};
  return evidence_bits + bits(size, roots, tuning::bits_for_dropped_roots);
}

double FullPrecision::bits_of_norm(const FunctionSize& polynomial, std::size_t roots) const {
  return static_cast<double>(roots) *
         (polynomial.degree * reciprocals_ * height_ + polynomial.bits);
}

} // namespace pushforward
