// The sampled engine on a source that knows no Gröbner basis.
#include "engines/sampled/sampled_engine.hpp"
#include "systems.hpp"

namespace pushforward {

namespace {

struct Calls {
  std::atomic<int> solved = 0;
  std::atomic<int> evaluated = 0;
  std::atomic<int> at_cheap_points = 0;
};

/// By Vieta, the sum of 1/x over x² − a·x + b is a/b. What it learns fails at every seventh point.
class Vieta final : public Source {
public:
  explicit Vieta(Calls& calls) : calls_(calls) {}

  bool suits(const PrimeField& /*field*/) override { return true; }
  std::size_t count_roots(const PrimeField& /*field*/, const Words& /*point*/) override {
    return 2;
  }
  Monomials standard_basis(const PrimeField& /*field*/, const Words& /*point*/,
                           const MonomialOrder& /*order*/) override {
    return {{1}, {0}};
  }
  Words solve(const Request& request, const Words& point, bool learns) override {
    ++calls_.solved;
    has_learned_ = has_learned_ || learns;
    return outputs_at(request, point);
  }
  bool is_ready(const PrimeField& /*field*/) override { return has_learned_; }
  std::optional<Words> evaluate(const Request& request, const Words& point) const override {
    return ++calls_.evaluated % 7 == 0 ? std::nullopt : std::optional(outputs_at(request, point));
  }
  unsigned cheap_bits() const override { return 10; }

private:
  Words outputs_at(const Request& request, const Words& point) const {
    calls_.at_cheap_points += point[0] < 1 << 20 && point[1] < 1 << 20 ? 1 : 0;
    const Word sum = request.field.divide(point[0], point[1]);
    const Words& weights = request.choices.weights;
    return {weights.empty() ? sum : request.field.multiply(weights[0], sum)};
  }

  Calls& calls_;
  bool has_learned_ = false;
};

} // namespace

TEST(Source, AnotherOneGetsBatchesReconstructionAndVerification) {
  Calls calls;
  Progress progress;
  ThreadPool threads(2);
  const SamplingContext context{[&](const CompiledJob& /*compiled*/, Progress& /*progress*/) {
                                  return std::make_unique<Vieta>(calls);
                                },
                                progress, threads};
  const CompiledJob compiled(job_of({"x^2-a*x+b"}, {"1/x"}));
  Primes primes(0, Random(1));
  EXPECT_EQ(SampledEngine(context, compiled, primes, Random(2)).run().items[0], form_of("a/b"));
  // It solves the first point, those that it missed, and the first of the verification.
  EXPECT_GE(calls.evaluated, 7);
  EXPECT_EQ(calls.solved, 2 + calls.evaluated / 7);
  EXPECT_GE(calls.at_cheap_points, 1);
}

} // namespace pushforward
