// Highway compiles this file once for each instruction set and picks one at run time. The whole
// step is inlined into each copy, and so is vectorised for that set.
#include "tracking/stepper.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tracking/simd_doubles.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pushforward::HWY_NAMESPACE {

#ifndef __SANITIZE_ADDRESS__
[[gnu::flatten, gnu::noinline]]
#endif
void run_in_doubles(const Program& program, std::span<Complex<Lanes>> registers) {
  program.run(registers);
}

#ifndef __SANITIZE_ADDRESS__ // With all its checks inlined, it would take minutes to compile.
[[gnu::flatten]]
#endif
void step_in_doubles(Stepper<Lanes>& stepper, bool predicts) {
  stepper.step(predicts,
               [](const Program& program, auto& registers) { run_in_doubles(program, registers); });
}

} // namespace pushforward::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pushforward {

HWY_EXPORT(step_in_doubles);

void take_step(Stepper<Lanes>& stepper, bool predicts) {
  HWY_DYNAMIC_DISPATCH(step_in_doubles)(stepper, predicts);
}

} // namespace pushforward
#endif
