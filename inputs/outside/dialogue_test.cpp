// The exchange with a program, and its ending.
#include <fmt/format.h>

#include "clausius/outside/helpers_test.hpp"

namespace clausius::test {
namespace {

TEST(Program, IsToldTheSystemAndSentExactNumbers) {
  const Result result = run(
      "run --system pendulum --h 0.1 --count 1 --exec",
      {"read -r line; echo \"$CLAUSIUS_SYSTEM|$CLAUSIUS_STATE|$CLAUSIUS_PARAMETERS|$line\" >&2"});
  EXPECT_TRUE(contains(
      result.err,
      "pendulum|q p S|m k T gamma|0.04700000000000000011102230246251565404236316680908203125 1 "));
}

// Does any process still have `mark` in its command line, after a moment to die?
bool survives(const std::string& mark) {
  const std::string pattern = "[" + mark.substr(0, 1) + "]" + mark.substr(1);
  return shell("for i in $(seq 100); do grep -qs '" + pattern +
               "' /proc/[0-9]*/cmdline || exit 0; sleep 0.05; done; exit 1") != 0;
}

TEST(Program, ThatMisbehavesIsReportedAndEnded) {
  const std::string mark = fmt::format("mark-{}-of-misbehaving", getpid());
  const std::vector<std::pair<std::string, Words>> programs{
      {"./no-such-program", {"was not found"}},
      {specimen("dies"), {"exit status 3", "out of memory", "the request was: h = ", "gamma = "}},
      {"while read -r line; do echo declined; done #", {"declined a request that it owes"}},
      {"kill -s KILL $$ #", {"killed by signal 9"}},
      {specimen("hangs"), {"did not reply within the time limit", "its last output"}},
      {specimen("unflushed"), {"flush", "it printed nothing"}},
      {specimen("banner"), {"printed 'Integrator' where a number was due"}},
      {specimen("few"), {"too few numbers: 2 for a state of 3"}},
      {"while read -r line; do echo 1 2 3 4; done #", {"too many numbers"}},
      {specimen("endless"), {"does not end"}},
      {"yes 1 2 3 #", {"more than one line"}},
      {specimen("remembers"), {"depends on earlier requests"}}};
  for (const auto& [command, causes] : programs) {
    const bool waits = command == specimen("hangs") || command == specimen("unflushed");
    const Result result =
        certify_program(fmt::format("{} {}", command, mark), waits ? "--timeout 2" : "");
    EXPECT_EQ(result.status, 2) << command;
    for (const std::string& cause : causes) EXPECT_TRUE(contains(result.err, cause));
    EXPECT_FALSE(survives(mark)) << command;
  }
}

TEST(Program, EndsWithTheCommandHoweverThatEnds) {
  for (const char* signal : {"INT", "KILL"}) {
    const Scratch scratch;
    const std::string mark = fmt::format("mark-{}-of-{}", getpid(), signal);
    // The program signals the command itself, so that it is sure to be running by then.
    const std::string program = fmt::format(
        "trap '' INT TERM HUP; (sleep 600; : {}) & kill -s {} $PPID; wait", mark, signal);
    const int status = shell(fmt::format(
        "exec env --default-signal=INT {} certify --system pendulum --timeout 300 --exec {}",
        shell_word(CLAUSIUS_PROGRAM), shell_word(program)));
    EXPECT_EQ(status, -1);
    EXPECT_FALSE(survives(mark));
  }
}

TEST(Program, GetsItsVerdictsHoweverItReadsItsInput) {
  if (!is_installed("python3")) GTEST_SKIP();
  const Scratch scratch;
  const std::string plain = read_file("examples/programs/ybaby.py");
  const std::string dropping =
      replaced(replaced(plain, "import sys", "import os"),
               "for line in sys.stdin:", "while line := os.read(0, 65536).split(b'\\n')[0]:");
  const auto findings_of = [&](const std::string& text) {
    return certify_program("python3 " + shell_word(scratch.file("step.py", text)),
                           "--only poisson,entropy")
        .properties();
  };
  const Json queued = findings_of(plain);
  EXPECT_EQ(queued["poisson"]["verdict"], "holds");
  EXPECT_EQ(findings_of(dropping), queued);
  // This one takes each read for whole lines, and a survey has more than a pipe holds.
  const std::string in_chunks =
      replaced(replaced(plain, "import sys", "import os"), "sys.stdin",
               "(row for got in iter(lambda: os.read(0, 65536), b'') for row in got.splitlines())");
  EXPECT_EQ(findings_of(in_chunks), queued);
}

TEST(Program, IsNotAskedAgainWhatItHasAnswered) {
  const Scratch scratch;
  const std::string logged = "tee -a " + shell_word(scratch / "log") + " | " + specimen("ybaby");
  EXPECT_EQ(certify_program(logged, "--jobs 1 --only finite,entropy,symmetry").status, 0);
  std::istringstream log(read_file(scratch / "log"));
  std::map<std::string, int> times;
  for (std::string line; std::getline(log, line);) ++times[line];
  const auto repeated =
      std::ranges::count_if(times, [](const auto& asked) { return asked.second > 1; });
  EXPECT_GT(times.size(), 1000);
  EXPECT_LT(repeated, 10);  // the controls
}

TEST(Program, ThatPrintsOneLineTooManyNeverPasses) {
  for (const int line : {300, 500, 600, 700}) {
    const std::string doubled = fmt::format("{} | sed -u {}p", specimen("ybaby"), line);
    EXPECT_EQ(certify_program(doubled, "--only entropy").status, 2) << line;
  }
}

}  // namespace
}  // namespace clausius::test
