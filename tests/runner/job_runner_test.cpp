#include "runner/job_runner.hpp"
#include "runner/launcher.hpp"
#include "systems.hpp"

namespace pushforward {

TEST(JobRunner, KeepsARootWithItsWholeMultiplicity) {
  Progress progress;
  const Options options;
  JobRunner runner(singular_kernel(), progress, options, degrevlex_less);
  Job job = job_of({"(x-a)^5*(x-1)"}, {"x"});
  runner.complete(job, {function_of("x-a")});
  EXPECT_EQ(runner.run(job).items[0], form_of("5*a"));
  Job curve = job_of({"x*y", "x*(y-1)"}, {"1"});
  EXPECT_TRUE(
      mentions(error_of([&] { runner.complete(curve, {function_of("y")}); }), "not isolated"));
}

TEST(JobRunner, ReadsAFinishedJobFromItsCheckpoint) {
  const ScratchFolder scratch(std::filesystem::temp_directory_path());
  Options options;
  options.checkpoint = scratch.path();
  for (const bool is_first : {true, false}) {
    Progress progress;
    Job job = job_of({"x^3+a*x+b"}, {"x^3"});
    EXPECT_EQ(JobRunner(singular_kernel(), progress, options, degrevlex_less).run(job).items[0],
              form_of("-3*b"));
    EXPECT_EQ(progress.evaluations() > 0, is_first);
  }
}

TEST(JobRunner, SaysWhyAWorkerCannotDoAJob) {
  Progress progress;
  Options options;
  options.launcher = {"true"};
  options.worker = "no-such-worker";
  JobRunner runner(singular_kernel(), progress, options, degrevlex_less);
  Job job = job_of({"x^2-a"}, {"x"});
  EXPECT_TRUE(mentions(error_of([&] { runner.run(job); }), "needs the worker program"));
  job = job_of({"x^2-a"}, {"x"}, 7);
  EXPECT_TRUE(mentions(error_of([&] { runner.run(job); }), "only samples, and the field"));
}

} // namespace pushforward
