#include "clausius/cli/helpers_test.hpp"
#include "clausius/properties/certificate.hpp"
#include "clausius/schemes/rk3.hpp"

namespace clausius::test {
namespace {

TEST(Command, GivesTheHeadlineVerdictsAsExitStatuses) {
  const Result mybaby = run("certify mybaby --cases 20");
  EXPECT_EQ(mybaby.status, 0);
  EXPECT_TRUE(contains(mybaby.out, "Requirements (i) to (iv) all hold on every system."));
  EXPECT_TRUE(contains(mybaby.out, "Left out rigid-body and two-gas-energies"));
  const Result ybaby = run("certify ybaby --cases 20");
  EXPECT_EQ(ybaby.status, 1);
  EXPECT_TRUE(
      contains(ybaby.out, "(i), (ii) and (iv) hold; (iii) fails.\nNOT PASSED: degeneracy fails."));
  EXPECT_TRUE(contains(ybaby.out, "replay: "));
  EXPECT_TRUE(contains(run("certify rk3 --cases 20").out,
                       "NOT PASSED: poisson fails, entropy fails and casimir fails."));
  EXPECT_EQ(run("certify ybaby --cases 20 --require poisson,conformal").status, 0);
  EXPECT_EQ(run("certify ybaby --cases 20 --require order --order 3").status, 1);
  EXPECT_EQ(run("certify ybaby --system rigid-body").status, 1);
  EXPECT_EQ(run("certify ybaby --system two-gas --cases 5 --require conformal").status, 1);
}

TEST(Command, SaysWhatHoldsWhereTheSchemeApplies) {
  EXPECT_TRUE(contains(run("certify mybaby --system pendulum --system rigid-body --cases 3").out,
                       "all hold on pendulum."));
}

TEST(Command, OneSeedGivesOneOutputWhateverTheJobs) {
  for (const std::string scheme :
       {"ybaby", "examples/schemes/triple-jump.toml --system pendulum"}) {
    const std::string call = "certify " + scheme + " --cases 100 --format json --seed ";
    EXPECT_EQ(run(call + "7 --jobs 1").out, run(call + "7 --jobs 5").out);
    EXPECT_NE(run(call + "7").json()["systems"], run(call + "8").json()["systems"]);
  }
}

TEST(Command, IgnoresRapidChecksEnvironment) {
  EXPECT_EQ(shell("RC_PARAMS='max_success=0 reproduce=AA' " + shell_word(CLAUSIUS_PROGRAM) +
                  " certify rk3 --system pendulum --require poisson >/dev/null"),
            1);
}

TEST(Command, DrawsOnlyTheListedSteps) {
  const Json entropy = run("certify examples/schemes/triple-jump.toml --system pendulum --h "
                           "0.1,0.45,0.2 --format json")
                           .properties()["entropy"];
  EXPECT_EQ(entropy["counterexample"]["h"], "0.45");
  EXPECT_EQ(entropy["smallest_failing_h"], 0.45);
}

TEST(Command, RefusesAWrongCallWithItsCause) {
  const std::string trajectory = "run ybaby --system pendulum ";
  const std::vector<std::pair<std::string, std::string>> calls{
      {"", "a command is needed"},
      {"certfy ybaby", "did you mean 'certify'"},
      {"certify mybabby", "did you mean 'mybaby'"},
      {"certify ybaby --system pendulm", "did you mean 'pendulum'"},
      {"certify ybaby --require poison", "did you mean 'poisson'"},
      {"certify ybaby --format md", "expected one of 'text', 'json'"},
      {"certify reference", "for run alone"},
      {"certify mine.py", "--exec"},
      {"certify ybaby --sead 3", "did you mean '--seed'"},
      {"certify ybaby --format jsn", "did you mean 'json'"},
      {"certify ybaby --set gama=1", "did you mean 'gamma'"},
      {"certify ybaby --set gamma", "NAME=VALUE"},
      {"certify ybaby --cases 0", "--cases must be a whole number from 1"},
      {"certify ybaby --cases", "--cases"},
      {"certify ybaby --h nan", "--h: 'nan' is not a number"},
      {"certify ybaby --h 0", "must be positive"},
      {"certify ybaby --h 0,1", "decimal comma"},
      {"certify ybaby --h 0.5:0.1", "reversed"},
      {"certify ybaby --h 0.1:0.2:0.3", "LOW:HIGH"},
      {"certify ybaby --set m=-1", "m must be positive"},
      {"certify ybaby --system examples/systems/two-gas.toml --set m=-1", "negative"},
      {"certify ybaby --system pendulum --set gamma=-1", "not finite"},
      {"certify ybaby --tolerance 1", "tolerance"},
      {"certify ybaby --count 3", "certify has no option --count"},
      {"certify ybaby --timeout 3", "goes with --exec"},
      {"certify ybaby pendulum", "takes one scheme"},
      {"certify", "needs a scheme"},
      {"certify no/such.toml", "No such file"},
      {"audit", "needs a system"},
      {"audit pendulum --require jacoby", "did you mean 'jacobi'"},
      {"list schemes", "does not take"},
      {"list --format junit", "list prints"},
      {"converge ybaby", "needs --system"},
      {"converge ybaby --system rigid-body", "does not apply"},
      {"converge ybaby --system pendulum --t-end 0.1", "no step"},
      {"converge rk3 --system henon-heiles --set q2=3 --set p2=3", "singular at t = "},
      {trajectory + "--count 3", "one step size"},
      {trajectory + "--h 0.1", "--count"},
      {trajectory + "--h 0.1 --count 3 --system harmonic", "one system"},
      {trajectory + "--h 0.1 --count 3 --precision single", "precision"},
      {trajectory + "--h 0.1 --count 3 --format json", "CSV"}};
  for (const auto& [call, cause] : calls) {
    const Result result = run(call);
    EXPECT_EQ(result.status, 2) << call;
    EXPECT_EQ(result.out, "") << call;
    EXPECT_TRUE(contains(result.err, cause)) << call;
  }
}

TEST(Command, ExplainsItself) {
  EXPECT_TRUE(contains(run("-h").out, "reproduce"));
  EXPECT_TRUE(contains(run("certify --help").out, "--tolerance"));
  EXPECT_TRUE(run("--version").out.starts_with("clausius 1."));
  EXPECT_TRUE(contains(run("list").out, "q=2 p=0 S=0"));
  EXPECT_EQ(run("list --format json").json()["systems"][1]["parameters"],
            Json({"m", "k", "T", "gamma"}));
}

TEST(Command, TakesAUsersOwnSchemesButNotOverOurs) {
  Scheme own = Rk3{};
  std::ostringstream out;
  EXPECT_EQ(run_command({"mine", "list"}, out, out, {.schemes = {own}}), 2);
  own.name = "kutta";
  EXPECT_EQ(run_command({"mine", "certify", "kutta", "--cases", "3", "--require", "order"}, out,
                        out, {.schemes = {own}}),
            0);
}

TEST(Run, PrintsEachKthRowAndTheLastWithAllDigits) {
  const Words all = words_of(run("run mybaby --system pendulum --h 0.1 --count 7").out);
  ASSERT_EQ(all.size(), 9);
  EXPECT_EQ(all[0], "t,q,p,S,energy,entropy");
  EXPECT_EQ(all[1], "0,2,0,0,0.4161468365471424,0");
  EXPECT_TRUE(all[4].starts_with("0.3,"));
  EXPECT_EQ(words_of(run("run mybaby --system pendulum --h 0.1 --t-end 0.7 --every 3").out),
            (Words{all[0], all[1], all[4], all[7], all[8]}));
}

TEST(Run, GivesEachColumnANameOfItsOwn) {
  const Scratch scratch;
  const std::string system = scratch.file("clock.toml", R"(name = "clock"
state = ["t", "energy", "S"]
energy = "energy + S"
entropy = "S"
poisson.pairs = [["t", "energy"]]
friction.factors = []
t_end = 1
steps = [0.1, 0.5]
values = { t = 5, energy = 1, S = 2 }
)");
  EXPECT_EQ(run("run rk3 --h 0.75 --count 1 --system", {system}).out,
            "t,state.t,state.energy,S,energy,entropy\n0,5,1,2,3,2\n0.75,5.75,1,2,3,2\n");
}

TEST(Run, SaysWhereItBreaksDown) {
  const Result broken = run("run ybaby --system two-gas --h 0.5 --count 9");
  EXPECT_EQ(broken.status, 1);
  EXPECT_TRUE(contains(broken.err, "at step 1, t = 0.5"));
  const Result singular =
      run("run reference --system henon-heiles --set q2=3 --set p2=3 --h 1 --count 9");
  EXPECT_EQ(singular.status, 1);
  EXPECT_TRUE(contains(singular.err, "singular at t = "));
  EXPECT_EQ(shell(shell_word(CLAUSIUS_PROGRAM) +
                  " run ybaby --system pendulum --h 0.1 --count 1e12 >/dev/full 2>/dev/null"),
            2);
}

TEST(Converge, FailsAnOrderThatIsNotReachedOrNotSeen) {
  const std::string call = "converge ybaby rk3 --system two-gas --t-end 3 ";
  EXPECT_EQ(run(call + "--order 2").status, 0);
  EXPECT_EQ(run(call + "--order 3").status, 1);
  EXPECT_EQ(run(call + "--order 1 --h 0.1,0.05").status, 1);
  EXPECT_TRUE(contains(run(call + "--order 3 --format junit").out, R"(tests="2" failures="1")"));
  const Json study =
      run(call + "--h 0.5,0.02,0.01,0.005 --precision quad --format json").json()["studies"][0];
  EXPECT_NEAR(study["observed_order"].get<double>(), 2, 0.01);
  EXPECT_TRUE(study["rows"][0]["rmse"].is_null() && study["rows"][0].contains("reason"));
  EXPECT_EQ(study["rows"][1]["steps"], 150);
  const auto error = [&](int row) { return study["rows"][row]["rmse"]["state"].get<double>(); };
  EXPECT_NEAR(study["rows"][2]["order"].get<double>(), std::log2(error(1) / error(2)), 1e-12);
  EXPECT_TRUE(contains(run(call + "--h 0.5,0.02").out, "h = 0.5 breaks down"));
}

TEST(Formats, CarryTheSameVerdicts) {
  const std::string call = "certify rk3 --system pendulum --cases 5 --format ";
  EXPECT_TRUE(contains(run(call + "csv").out, "rk3,pendulum,poisson,true,fails,"));
  EXPECT_TRUE(contains(run(call + "markdown").out, "| poisson (i) \\* | fails h^4 |"));
  EXPECT_TRUE(contains(run(call + "latex").out, "poisson (i) {*} & fails $h^{4}$"));
  const auto counts = [](std::size_t tests, int failures) {
    return "tests=\"" + std::to_string(tests) + "\" failures=\"" + std::to_string(failures) + '"';
  };
  // poisson fails, and degeneracy applies to no system. What is not required is no failure.
  EXPECT_TRUE(contains(run(call + "junit").out, counts(scheme_properties().size() + 1, 2)));
  EXPECT_TRUE(contains(run("certify mybaby --cases 5 --format junit").out,
                       counts(4 * scheme_properties().size(), 0)));
}

TEST(Formats, PrintWhatAPropertyReportsOfItsOwn) {
  const std::string call =
      "certify mybaby --system examples/systems/reacting-bath.toml --cases 3 --format ";
  for (const char* format : {"text", "markdown", "csv", "junit"}) {
    EXPECT_TRUE(contains(run(call + format).out, "the step keeps a + b (found)")) << format;
  }
  EXPECT_EQ(run(call + "json").properties()["invariants"]["names"], Json({"a + b"}));
}

TEST(Terminal, GetsColourAndProgressUnlessItAsksForNone) {
  if (!is_installed("script")) GTEST_SKIP() << "script is not installed";
  const Scratch scratch;
  const auto on_terminal = [&](const std::string& environment) {
    const std::string call =
        environment + shell_word(CLAUSIUS_PROGRAM) + " certify rk3 --cases 3 --system pendulum";
    shell("script -qc " + shell_word(call) + " /dev/null </dev/null >" +
          shell_word(scratch / "screen"));
    return read_file(scratch / "screen");
  };
  const std::string screen = on_terminal("NO_COLOR= TERM=xterm ");
  EXPECT_TRUE(contains(screen, "\033[32mholds"));
  EXPECT_TRUE(contains(screen, "certify [##"));
  EXPECT_FALSE(contains(on_terminal("NO_COLOR=1 TERM=xterm "), "\033[32m"));
}

}  // namespace
}  // namespace clausius::test
