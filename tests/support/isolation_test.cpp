#include <unistd.h>

#include <csignal>

#include "forms/form_wire.hpp"
#include "helpers.hpp"
#include "runner/launcher.hpp"
#include "support/isolation.hpp"

namespace pushforward {

TEST(Isolation, OnlyLongWorkMovesToAChild) {
  int steps = 0;
  const auto after = [&](double operations) {
    return run_isolable(
        [&] {
          ++steps;
          expect_work(operations);
          ++steps;
        },
        [&] { return std::to_string(steps); });
  };
  EXPECT_EQ(after(1e3), std::nullopt);
  EXPECT_EQ(after(1e12), "4");
  EXPECT_EQ(steps, 3);
}

TEST(Isolation, TheFailureOfAChildIsAnError) {
  const auto failure = [](const std::function<void()>& fail) {
    const auto body = [&] {
      isolate();
      fail();
    };
    return error_of([&] { run_isolable(body, [] { return ""; }); });
  };
  EXPECT_EQ(failure([] { throw Error("no luck"); }), "no luck");
  EXPECT_TRUE(mentions(failure(out_of_memory), "out of memory"));
  EXPECT_TRUE(mentions(failure([] { std::raise(SIGSEGV); }), "crashed"));

  const ScratchFolder outer(std::filesystem::temp_directory_path());
  const auto die_with_a_folder = [&] {
    const ScratchFolder inner(outer.path());
    std::raise(SIGKILL);
  };
  EXPECT_TRUE(mentions(failure(die_with_a_folder), "killed"));
  EXPECT_TRUE(std::filesystem::is_empty(outer.path()));
}

TEST(Isolation, FormsComeBackAsTheyWere) {
  for (const Word characteristic : {0U, 7U}) {
    const Form form = form_of("(3^99*x^70000-y/5)^2/(x*(y-2^64))*d(x)+dlog(y-a)", characteristic);
    FormWriter writer;
    writer.put_form(form);
    EXPECT_EQ(factored_text(FormReader(writer.finish()).take_form()), factored_text(form));
  }
}

} // namespace pushforward
