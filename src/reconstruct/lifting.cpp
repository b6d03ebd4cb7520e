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
  Remainders(const PrimeField& field, const Residues& residues) : modulus_(field.prime()) {
    for (const Words& row : residues) {
      values_.emplace_back(row.begin(), row.end());
    }
  }

  const Lifted& values() const { return values_; }

  void add(const PrimeField& field, const Residues& residues) {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      for (std::size_t k = 0; k < values_[i].size(); ++k) {
        values_[i][k] = Rational::chinese_remainder(values_[i][k], modulus_, residues[i][k], field);
      }
    }
    modulus_ = modulus_ * field.prime();
  }

  /// The coefficients of a polynomial tend to share their denominator. Times the denominator found
  /// so far, most are integers, which need only half as many primes as fractions do.
  std::optional<Lifted> guess() const {
    const auto slack = static_cast<unsigned>(std::min<std::size_t>(4 + modulus_.bits() / 5, 40));
    Lifted result(values_.size());
    Rational denominator = 1;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      for (const Rational& value : values_[i]) {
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
        result[i].push_back(std::move(*number));
      }
    }
    return result;
  }

  std::size_t bits() const { return modulus_.bits(); }

private:
  Lifted values_;
  Rational modulus_;
};

} // namespace

Residues reduced(const PrimeField& field, const Lifted& numbers) {
  Residues residues(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    for (const Rational& number : numbers[i]) {
      const std::optional<Word> residue = number.modulo(field);
      if (!residue) {
        throw Unlucky("the prime divides the denominator of a coefficient");
      }
      residues[i].push_back(*residue);
    }
  }
  return residues;
}

std::optional<Lifted> guess_from(const PrimeField& field, const Residues& residues) {
  return Remainders(field, residues).guess();
}

Lifted lift(const PrimeField& first, const Residues& residues, Primes& primes,
            const Lifting& lifting) {
  Remainders remainders(first, residues);
  if (primes.characteristic() != 0) {
    if (!lifting.agrees(first, residues)) {
      throw Unlucky("an interpolated result differs from the evaluation at a fresh point");
    }
    return remainders.values();
  }
  std::optional<Lifted> guess = remainders.guess();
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
