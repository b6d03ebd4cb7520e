#include "singular/singular_kernel.hpp"

#include <cmath>

#include "singular/ring_view.hpp"
#include "support/tuning.hpp"

namespace pushforward {

namespace {

Symbols numbered(std::size_t count) {
  Symbols symbols;
  for (std::size_t i = 0; i < count; ++i) {
    symbols.emplace_back(concat("#", i)); // No parameter has such a name.
  }
  return symbols;
}

/// Short exponents are quicker, and the kernel reports it when they overflow.
unsigned long room_for(const Generators& generators) {
  long degree = 0;
  for (const Monomials& support : generators.supports) {
    for (const Exponents& monomial : support) {
      degree = std::max(degree, total_degree(monomial));
    }
  }
  return degree <= tuning::degree_for_short_exponents ? UINT16_MAX : INT32_MAX;
}

// Nothing ends a reduction of the kernel but the end of its process. These two say whether a system
// is so small that each is sure to be short.
bool is_small(const Generators& generators, View<PrimeField> /*coefficients*/) {
  return generators.is_small();
}

bool is_small(const Generators& generators, View<FunctionField> coefficients) {
  double length = 0;
  bool has_parameters = false;
  for (const RationalFunction& coefficient : coefficients) {
    has_parameters = has_parameters || !coefficient.is_constant();
    length += coefficient.unit().words();
    for (const auto& [base, exponent] : coefficient.factors()) {
      length += base.words() * static_cast<double>(base.total_degree() * std::labs(exponent));
    }
  }
  const bool needs_few_steps = !has_parameters || generators.have_coprime_leads();
  const double columns = generators.macaulay_columns();
  return length <= tuning::short_input_words &&
         (needs_few_steps
              ? columns <= tuning::few_exact_columns
              : columns <= tuning::few_columns_with_parameters && generators.variables <= 3);
}

OwnedNumber kernel_number(const RingView& view, Word value) {
  return {n_Init(value, view.get()->cf), view.get()->cf};
}

OwnedNumber kernel_number(const RingView& view, const RationalFunction& value) {
  return view.to_number(value);
}

Word scalar(const RingView& view, const PrimeField& field, number value) {
  const long residue = n_Int(value, view.get()->cf);
  return static_cast<Word>(residue < 0 ? residue + field.prime() : residue);
}

RationalFunction scalar(const RingView& view, const FunctionField& field, number value) {
  return view.from_number(value).in(field.ring());
}

OwnedIdeal monomial_ideal(const RingView& view, const Monomials& monomials) {
  OwnedIdeal result(idInit(std::max(static_cast<int>(monomials.size()), 1), 1), view.get());
  for (std::size_t k = 0; k < monomials.size(); ++k) {
    result.get()->m[k] = view.monomial(monomials[k]).release();
  }
  return result;
}

/// Leads from generators in the current ring to their basis.
using BasisAlgorithm = std::function<ideal(const RingView&, ideal)>;

ideal by_std(const RingView& /*view*/, ideal given) {
  return kStd(given, nullptr, testHomog, nullptr);
}

template <class Scalar>
OwnedIdeal ideal_of(const RingView& view, const Generators& generators,
                    std::span<const Scalar> coefficients) {
  const int count = static_cast<int>(generators.supports.size());
  OwnedIdeal result(idInit(std::max(count, 1), 1), view.get());
  for (int i = 0; i < count; ++i) {
    PolyBuilder builder(view.get());
    for (const Exponents& monomial : generators.supports[i]) {
      builder.add(view.term(kernel_number(view, coefficients.front()), monomial));
      coefficients = coefficients.subspan(1);
    }
    result.get()->m[i] = builder.finish().release();
  }
  return result;
}

template <class Field> class KernelBasis final : public GroebnerBasis<Field> {
public:
  KernelBasis(Field field, const Constants& constants, const Symbols& parameters,
              const Generators& generators, View<Field> coefficients,
              const BasisAlgorithm& algorithm = by_std)
      : field_(std::move(field)),
        ring_(constants, parameters, numbered(generators.variables), room_for(generators)),
        view_(ring_.get()), basis_(nullptr, ring_.get()) {
    if (!is_small(generators, coefficients)) {
      isolate();
    }
    const KernelScope scope(ring_.get());
    basis_.get() = algorithm(view_, ideal_of(view_, generators, coefficients).get());
    KernelScope::check();
    idSkipZeroes(basis_.get());
  }

  int dimension() const override {
    const KernelScope scope(ring_.get());
    return scDimInt(basis_.get());
  }

  Monomials leading_monomials() const override {
    Monomials leading;
    for (poly element : std::span(basis_.get()->m, IDELEMS(basis_.get()))) {
      if (element != nullptr) {
        leading.push_back(view_.exponents(element));
      }
    }
    return leading;
  }

  Matrix<Field> normal_forms(const Border& border) const override {
    const KernelScope scope(ring_.get());
    const Monomials& monomials = border.monomials();
    Matrix<Field> result(field_, monomials.size(), border.staircase().size());
    for (std::size_t first = 0; first < monomials.size();
         first += tuning::normal_forms_between_polls) {
      const std::size_t count =
          std::min(tuning::normal_forms_between_polls, monomials.size() - first);
      const OwnedIdeal asked =
          monomial_ideal(view_, {&monomials[first], &monomials[first] + count});
      const OwnedIdeal reduced(kNF(basis_.get(), nullptr, asked.get()), ring_.get());
      KernelScope::check();
      for (std::size_t k = 0; k < count; ++k) {
        for (poly term = reduced.get()->m[k]; term != nullptr; pIter(term)) {
          result(first + k, border.staircase().place(view_.exponents(term)).value()) =
              scalar(view_, field_, pGetCoeff(term));
        }
      }
    }
    return result;
  }

private:
  Field field_;
  OwnedRing ring_;
  RingView view_;
  OwnedIdeal basis_;
};

class SingularKernel final : public Kernel {
public:
  Constants::Gcd polynomial_gcd() const override { return extension_gcd; }

  std::unique_ptr<GroebnerBasis<PrimeField>> basis(const PrimeField& field,
                                                   const Generators& generators,
                                                   View<PrimeField> coefficients) const override {
    return std::make_unique<KernelBasis<PrimeField>>(field, Constants(field.prime()), Symbols(),
                                                     generators, coefficients);
  }

  std::unique_ptr<GroebnerBasis<FunctionField>>
  basis(const FunctionField& field, const Generators& generators,
        View<FunctionField> coefficients) const override {
    Symbols parameters;
    for (const RationalFunction& coefficient : coefficients) {
      const Symbols inside = coefficient.symbols();
      parameters.insert(parameters.end(), inside.begin(), inside.end());
    }
    return std::make_unique<KernelBasis<FunctionField>>(
        field, field.ring().constants(), sorted_set(parameters), generators, coefficients);
  }

  std::vector<Polynomial> cofactors(const Polynomial& dividend,
                                    std::span<const Polynomial> divisors) const override {
    const Ring& own = dividend.ring();
    const OwnedRing home(own.constants(), {}, own.symbols(), INT32_MAX);
    const RingView view(home.get());
    const int count = static_cast<int>(divisors.size());
    OwnedIdeal generators(idInit(count, 1), home.get());
    double work = dividend.words() * tuning::operations_per_term;
    for (int k = 0; k < count; ++k) {
      generators.get()->m[k] = view.to_poly(divisors[k]).release();
      work *= divisors[k].words() * static_cast<double>(divisors[k].total_degree());
    }
    expect_work(work);
    const KernelScope scope(home.get());
    const OwnedIdeal basis(by_std(view, generators.get()), home.get());
    KernelScope::check();
    OwnedPoly whole = view.to_poly(dividend);
    OwnedPoly remainder(kNF(basis.get(), nullptr, whole.get()), home.get());
    KernelScope::check();
    OwnedIdeal member(idInit(1, 1), home.get());
    member.get()->m[0] = p_Sub(whole.release(), remainder.release(), home.get());
    std::vector quotients(divisors.size(), Polynomial(own, 0));
    if (member.get()->m[0] != nullptr) {
      const OwnedIdeal lifted(idLift(generators.get(), member.get(), nullptr, FALSE, FALSE),
                              home.get());
      KernelScope::check();
      for (int k = 0; k < count; ++k) {
        const OwnedPoly quotient(p_Vec2Poly(lifted.get()->m[0], k + 1, home.get()), home.get());
        quotients[k] = view.from_poly(quotient.get()).expanded().in(own);
      }
    }
    return quotients;
  }

  Polynomial normal_form(const Polynomial& polynomial, std::span<const Polynomial> basis,
                         const Symbols& variables, bool is_lexicographic) const override {
    const Ring& own = polynomial.ring();
    Symbols symbols = variables;
    std::ranges::copy_if(own.symbols(), std::back_inserter(symbols),
                         [&](const Symbol& symbol) { return !contains(variables, symbol); });
    const OwnedRing home(own.constants(), symbols,
                         {is_lexicographic ? ringorder_lp : ringorder_dp, variables.size()});
    const RingView view(home.get());
    OwnedIdeal generators(idInit(static_cast<int>(basis.size()), 1), home.get());
    double work = polynomial.words() * tuning::operations_per_word;
    for (std::size_t k = 0; k < basis.size(); ++k) {
      generators.get()->m[k] = view.to_poly(basis[k]).release();
      work *= basis[k].words() * std::pow(polynomial.total_degree(), 2);
    }
    expect_work(work);
    const KernelScope scope(home.get());
    const OwnedPoly reduced(kNF(generators.get(), nullptr, view.to_poly(polynomial).get()),
                            home.get());
    KernelScope::check();
    return view.from_poly(reduced.get()).expanded().in(own);
  }

  std::unique_ptr<GroebnerBasis<PrimeField>>
  regular_basis(const PrimeField& field, const Generators& forms,
                View<PrimeField> coefficients) const override {
    Monomials powers(forms.variables, Exponents(forms.variables));
    for (std::size_t i = 0; i < powers.size(); ++i) {
      powers[i][i] = static_cast<Exponent>(total_degree(forms.supports[i][0]));
    }
    const auto driven = [&](const RingView& view, ideal given) {
      return hilbert_driven_basis(given, monomial_ideal(view, powers).get());
    };
    return std::make_unique<KernelBasis<PrimeField>>(field, Constants(field.prime()), Symbols(),
                                                     forms, coefficients, driven);
  }
};

} // namespace

const Kernel& singular_kernel() {
  static const SingularKernel kernel;
  return kernel;
}

void start_singular(const char* executable) {
  siInit(const_cast<char*>(executable));
  Polynomial::factors_over_extension = extension_factors;
}

} // namespace pushforward
