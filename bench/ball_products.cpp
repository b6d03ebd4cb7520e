// The complex operation x·y + z on eight roots, as balls in lanes and in other arithmetics. The
// argument gives the bits. It prints the lines that bench/run reads, with Arb as the baseline, and
// a remark for FLINT's nfloat and for QD where those are installed. Neither of them bounds its
// errors.
#include <iostream>

#include "support/progress.hpp"
#include "support/random.hpp"
#include "tracking/lane_program.hpp"

#if __FLINT_RELEASE >= 30200
#include <flint/gr.h>
#include <flint/nfloat.h>
#endif
#ifdef PUSHFORWARD_HAS_QD
#include <qd/qd_real.h>
#endif

namespace pushforward {

namespace {

constexpr int rounds = 100'000;

/// The microseconds that all rounds take, in the quickest of a few runs.
template <class Round> double timed(const Round& round) {
  double least = HUGE_VAL;
  for (int run = 0; run < 3; ++run) {
    const Stopwatch clock;
    for (int k = 0; k < rounds; ++k) {
      round();
    }
    least = std::min(least, 1e6 * clock.seconds());
  }
  return least;
}

/// For each root x, y and z, of different sizes and with all their bits.
std::vector<Box> operands() {
  Random random(1);
  const auto draw = [&] { return Rational(static_cast<long>(1 + random.below(1 << 20))) / 1021; };
  std::vector boxes(lane_count, Box(3));
  for (Box& box : boxes) {
    std::ranges::generate(box, [&] { return inverse(Ball(Complex<Rational>(draw(), draw()))); });
  }
  return boxes;
}

void time_others([[maybe_unused]] const std::vector<Box>& boxes, [[maybe_unused]] long bits) {
#if __FLINT_RELEASE >= 30200
  gr_ctx_t context;
  nfloat_complex_ctx_init(context, bits, 0);
  gr_ptr numbers = gr_heap_init_vec(4 * lane_count, context);
  const auto number = [&](std::size_t k) { return GR_ENTRY(numbers, k, context->sizeof_elem); };
  int status = 0;
  for (std::size_t k = 0; k < 3 * lane_count; ++k) {
    status |= nfloat_complex_set_acb(number(k / 3 * 4 + k % 3), boxes[k / 3][k % 3].raw(), context);
  }
  const double by_nfloat = timed([&] {
    for (std::size_t k = 0; k < 4 * lane_count; k += 4) {
      status |= nfloat_complex_mul(number(k + 3), number(k), number(k + 1), context);
      status |= nfloat_complex_add(number(k + 3), number(k + 3), number(k + 2), context);
    }
  });
  std::cout << "@remark nfloat " << (status == 0 ? by_nfloat / 1e6 : NAN) << " s\n";
  gr_heap_clear_vec(numbers, 4 * lane_count, context);
#endif
#ifdef PUSHFORWARD_HAS_QD
  if (bits <= 212) {
    std::vector<Complex<qd_real>> quads;
    while (quads.size() < 4 * lane_count) {
      quads.emplace_back(qdrand(), qdrand());
    }
    const double by_qd = timed([&] {
      for (std::size_t k = 0; k < quads.size(); k += 4) {
        quads[k + 2] = quads[k] * quads[k + 1] + quads[k + 2];
      }
    });
    std::cout << "@remark QD " << (quads[2].re.isfinite() ? by_qd / 1e6 : NAN) << " s\n";
  }
#endif
}

} // namespace

} // namespace pushforward

int main(int count, char** words) {
  using namespace pushforward;
  const long bits = count > 1 ? std::stol(words[1]) : 212;
  const WorkingPrecision precision(bits);
  const std::vector<Box> boxes = operands();
  BallVector by_arb(lane_count);
  const double baseline = timed([&] {
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      by_arb[lane].set_product(boxes[lane][0], boxes[lane][1], bits);
      by_arb[lane].set_sum(by_arb[lane], boxes[lane][2], bits);
    }
  });
  LaneArithmetic arithmetic;
  arithmetic.length = digits_for(bits);
  LaneBox lanes;
  load(lanes, boxes, first_subset(lane_count), arithmetic.length);
  LaneBall found;
  const double own = timed([&] { arithmetic.add_product(found, lanes[2], lanes[0], lanes[1], 1); });
  const bool is_right = std::ranges::all_of(first_subset(lane_count), [&](std::size_t lane) {
    return found.in_lane(lane).overlaps(by_arb[lane]) &&
           found.in_lane(lane).log_radius() < by_arb[lane].log_radius() + 2;
  });
  std::cout << "@microseconds " << own << "\n@baseline " << baseline << " Arb\n@right " << is_right
            << '\n';
  time_others(boxes, bits);
}
