// What people type and paste, and the surroundings that the command is started in.
#include <csignal>

#include "clausius/cli/helpers_test.hpp"
#include "clausius/outside/dialogue.hpp"

namespace clausius::test {
namespace {

TEST(Edges, AnOptionWithoutItsValueDoesNotSwallowTheNext) {
  for (const std::string option : {"--report=", "--report", "--set=", "--system"}) {
    const Result result = run("converge ybaby --system pendulum", {option, "--order=4"});
    EXPECT_EQ(result.status, 2);
    EXPECT_TRUE(contains(result.err, option.substr(0, option.find('=')) + " needs a value"));
  }
  EXPECT_EQ(run("certify --help --cases 1").status, 0);
}

TEST(Edges, LittleAddressSpaceMeansFewerThreads) {
  const std::string limited = "ulimit -v 200000; " + shell_word(CLAUSIUS_PROGRAM);
  if (shell(limited + " --version >/dev/null 2>&1") != 0) GTEST_SKIP() << "a sanitizer needs more";
  const Scratch scratch;
  const std::string call = " certify mybaby --system pendulum --cases 100 --jobs 64";
  EXPECT_EQ(shell(limited + call + " >" + shell_word(scratch / "out")), 0);
  EXPECT_EQ(read_file(scratch / "out"), run(call).out);
}

TEST(Edges, AReportIsDrawnWhateverGnutermAndSigchldAre) {
  if (!is_installed("gnuplot")) GTEST_SKIP() << "gnuplot-nox is not installed";
  const Scratch scratch;
  const std::string call = " converge ybaby --system pendulum --t-end 2 --report ";
  EXPECT_EQ(shell("GNUTERM=qt " + shell_word(CLAUSIUS_PROGRAM) + call + shell_word(scratch / "qt") +
                  " >/dev/null 2>&1"),
            0);
  const auto before = std::signal(SIGCHLD, SIG_IGN);
  EXPECT_EQ(run(call, {scratch / "ignored"}).status, 0);
  std::signal(SIGCHLD, before);
  for (const std::string folder : {"qt", "ignored"})
    EXPECT_TRUE(contains(read_file(scratch / (folder + "/state-against-step.svg")), "</svg>"));
}

Result run_tableau(const std::string& before, const std::string& weights,
                   const std::string& after = "") {
  const Scratch scratch;
  const std::string file = scratch.file(
      "scheme.toml",
      before + "name = 'x'\nkind = 'runge-kutta'\na = [[0], [1, 0], [0, 1, 0]]\nb = " + weights +
          "\n" + after);
  return run("run --system pendulum --h 0.1 --count 1", {file});
}

TEST(Edges, AListMayBreakItsLinesAnywhere) {
  const Result plain = run_tableau("", "[0, 0, 1]");
  ASSERT_EQ(plain.status, 0) << plain.err;
  for (const char* list : {"[0,0,\n1]", "[0,0, # two\n  1]", "[0,0.0,\n1]", "[0,0.0, 1]"})
    EXPECT_EQ(run_tableau("", list).out, plain.out) << list;
  EXPECT_TRUE(contains(run_tableau("", "[0,5, 0.5,\n0]").err, "a decimal comma"));
}

TEST(Edges, AFileMayKeepItsMarkdownFence) {
  EXPECT_EQ(run_tableau("```toml\n", "[0, 0, 1]", "```\n").status, 0);
  EXPECT_EQ(run_tableau("\n  ~~~ toml\n", "[0, 0, 1]", "  ~~~").status, 0);
  EXPECT_TRUE(contains(run_tableau("```\n", "[0, 0, x]", "```").err, "scheme.toml:5:"));
}

TEST(Edges, EverySpellingOfNotFiniteIsAReply) {
  for (const std::string word : {"nan(ind)", "-nan(snan)", "NaN(0x7ff8)", "nan()", "1.#INF",
                                 "-1.#IND00e+000", "1.#QNAN", "1.#J", "Inf32", "NA"}) {
    const detail::Reply reply = detail::parse_reply("(1, " + word + ", 3)", 3);
    EXPECT_FALSE(isfinite(reply.state[1])) << word;
    EXPECT_EQ(reply.state[2], 3) << word;
  }
  EXPECT_THROW(detail::parse_reply("1 nano 3", 3), InputError);
  const Result result = run("certify --system pendulum --cases 50 --format json --exec",
                            {shell_word(CLAUSIUS_SPECIMEN) + " nan | sed -u 's/nan/nan(ind)/g'"});
  ASSERT_EQ(result.status, 1) << result.err;
  EXPECT_EQ(result.properties()["finite"]["verdict"], "fails");
}

}  // namespace
}  // namespace clausius::test
