// The Chinese remainder theorem, and then rational reconstruction (Wang, Guy and Davenport, "P-adic
// reconstruction of rational numbers", 1982). The size of the coefficients is not known in advance.
// So a guess is made whenever all fractions are clearly smaller than chance would give, and is
// tried at a fresh prime.
#include "reconstruct/lifting.hpp"

#include "support/interrupt.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

/// Integers that are known modulo a growing product of primes.
class Remainders {
public:
  explicit Remainders(std::size_t count) : values_(count) {}

  void add(const PrimeField& field, const Words& residues) {
    for (std::size_t k = 0; k < values_.size(); ++k) {
      values_[k] = Rational::chinese_remainder(values_[k], modulus_, residues[k], field);
    }
    modulus_ = modulus_ * field.prime();
  }

  /// The coefficients of a polynomial tend to share their denominator. With the one found so far
  /// most are integers, which need only half as many primes as fractions do.
  std::optional<std::vector<Rational>> guess() const {
    const auto slack = static_cast<unsigned>(std::min<std::size_t>(4 + modulus_.bits() / 5, 40));
    std::vector<Rational> result;
    Rational denominator = 1;
    for (const Rational& value : values_) {
      poll_interrupt();
      const Rational multiple = (value * denominator).centred_modulo(modulus_);
      std::optional<Rational> number = multiple / denominator;
      if (multiple.bits() + slack > modulus_.bits()) {
        number = Rational::reconstruct(value, modulus_, slack);
      }
      if (!number) {
        number = Rational::reconstruct(multiple, modulus_, slack);
        if (!number) {
          return std::nullopt;
        }
        number = *number / denominator;
      }
      const Rational wider = denominator * (*number * denominator).denominator();
      denominator = wider.bits() + slack < modulus_.bits() ? wider : number->denominator();
      result.push_back(std::move(*number));
    }
    return result;
  }

  std::size_t bits() const { return modulus_.bits(); }

private:
  std::vector<Rational> values_;
  Rational modulus_ = 1;
};

Words reduced(const PrimeField& field, const std::vector<Rational>& numbers) {
  Words residues;
  residues.reserve(numbers.size());
  for (const Rational& number : numbers) {
    const std::optional<Word> residue = number.modulo(field);
    if (!residue) {
      throw Unlucky("the prime divides a denominator");
    }
    residues.push_back(*residue);
  }
  return residues;
}

} // namespace

std::vector<Rational> lift(const PrimeField& first, const Words& residues, Primes& primes,
                           const Lifting& lifting) {
  if (primes.characteristic() != 0) {
    if (!lifting.agrees(first, residues)) {
      throw Unlucky("a result does not agree at a fresh point");
    }
    return {residues.begin(), residues.end()};
  }
  Remainders remainders(residues.size());
  remainders.add(first, residues);
  std::optional<std::vector<Rational>> guess = remainders.guess();
  std::size_t guessed_at = remainders.bits();
  for (int failures = 0;;) {
    try {
      if (guess) {
        const PrimeField fresh = primes.for_check();
        if (lifting.agrees(fresh, reduced(fresh, *guess))) {
          return std::move(*guess);
        }
        guess.reset();
      }
      const PrimeField field = primes.next();
      remainders.add(field, lifting.residues(field));
      failures = 0;
    } catch (const Unlucky&) {
      if (++failures == tuning::unlucky_primes_in_a_row) {
        throw;
      }
      continue;
    }
    if (remainders.bits() > guessed_at + guessed_at / tuning::growth_divisor) {
      guess = remainders.guess();
      guessed_at = remainders.bits();
    }
  }
}

} // namespace pushforward
