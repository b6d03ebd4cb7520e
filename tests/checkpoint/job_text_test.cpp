#include "checkpoint/job_text.hpp"
#include "support/files.hpp"
#include "systems.hpp"

namespace pushforward {

TEST(JobText, ReadsBackAndTellsJobsApart) {
  Job job = job_of({"(x-a)*(x+1)/y", "y^2-b"}, {"dlog(x)*d(a)", "0"});
  job.at = {{Symbol("a"), function_of("b/3")}};
  job.system.avoided = {function_of("x-y")};
  job.basis = {{1, 0}, {0, 0}};
  const std::string text = job_text(job);
  EXPECT_TRUE(same_job(parse_job(text, nullptr), job));

  Job other = job;
  other.system.equations[0] = function_of("(x^2+x-a*x-a)/y");
  EXPECT_TRUE(same_job(other, job));
  other.varying.pop_back();
  EXPECT_FALSE(same_job(other, job));
  EXPECT_EQ(error_of([&] { parse_job(text.substr(0, text.size() - 2), nullptr); }), "is damaged");
  EXPECT_TRUE(
      mentions(error_of([] { parse_job("pushforward job, format 3\n", nullptr); }), "format 3"));
}

TEST(JobText, ThePolesAreWrittenAsTheirFixture) {
  const std::vector poles{function_of("a*b-c"), function_of("(a+1)/b^2")};
  const std::string stored = read_file(PUSHFORWARD_TESTS "/fixtures/poles-1", 1000);
  EXPECT_EQ(parse_poles(stored, Constants()), poles);
  EXPECT_EQ(poles_text(poles), stored);
}

} // namespace pushforward
