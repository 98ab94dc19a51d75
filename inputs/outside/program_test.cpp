#include <fmt/format.h>

#include "clausius/cli/helpers_test.hpp"

namespace clausius::test {
namespace {

std::string specimen(const std::string& kind) { return shell_word(CLAUSIUS_SPECIMEN) + " " + kind; }

Result certify_program(const std::string& command, const std::string& options = "") {
  return run("certify --system pendulum --cases 50 --format json " + options + " --exec",
             {command});
}

// `verdicts` is "property=verdict ...".
Json expect_verdicts(const std::string& command, int order, const std::string& verdicts) {
  const Result result = certify_program(command);
  EXPECT_LT(result.status, 2) << result.err;
  const Json found = result.properties();
  EXPECT_EQ(found["order"]["value"], order) << command << found["order"];
  for (const std::string& word : words_of(verdicts)) {
    const Words parts = words_of(replaced(word, "=", " "));
    EXPECT_EQ(found[parts[0]]["verdict"], parts[1])
        << command << ' ' << parts[0] << found[parts[0]];
  }
  return result.json();
}

constexpr const char* split_verdicts =
    "finite=holds poisson=holds entropy=holds casimir=holds symmetry=holds rank=not-applicable ";

TEST(Program, YbabyAndMybabyInDoublesGetTheirVerdicts) {
  const Json plain = expect_verdicts(
      specimen("ybaby"), 2, split_verdicts + std::string("conformal=holds degeneracy=fails"));
  EXPECT_EQ(plain["systems"][0]["properties"]["conformal"]["sense"], "strong");
  EXPECT_EQ(plain["systems"][0]["precision"]["name"], "double");
  EXPECT_LT(plain["systems"][0]["properties"]["poisson"]["resolution"].get<double>(), 1e-10);
  EXPECT_EQ(expect_replays_to_fail(plain), 3);
  const Json modified = expect_verdicts(
      specimen("mybaby"), 2, split_verdicts + std::string("conformal=fails degeneracy=holds"));
  EXPECT_EQ(modified["passed"], true);
  EXPECT_TRUE(contains(run("certify --system pendulum --cases 5 --exec", {specimen("mybaby")}).out,
                       "generic goes without it"));
}

// Only the first cases are all expanded. A cheap gauge picks from the others.
TEST(Program, AFaultInASmallPartOfTheRangesIsNotScreenedOut) {
  const Result result =
      run("certify --system pendulum --only order,poisson,symmetry,conformal --order 2 --format "
          "json --exec",
          {specimen("hot-kick-1e-3")});
  for (const char* property : {"order", "poisson", "symmetry", "conformal"})
    EXPECT_EQ(result.properties()[property]["verdict"], "fails") << property;
}

TEST(Program, TheGaugePicksASmallFaultAndTheFirstCasesNeedNoGauge) {
  const auto verdict = [](const std::string& system, const char* cases, const char* kind) {
    return run("certify --only poisson --format json --system",
               {system, "--cases", cases, "--exec", specimen(kind)})
        .properties()["poisson"]["verdict"];
  };
  EXPECT_EQ(verdict("pendulum", "1000", "hot-kick-1e-5"), "fails");
  const Scratch scratch;
  const std::string hot = replaced(
      replaced(read_file("examples/systems/pendulum.toml"), "T = [0.5, 2]", "T = [1.8, 2]"),
      "T = 1\n", "T = 1.9\n");
  EXPECT_EQ(verdict(scratch.file("hot.toml", hot), "60", "hot-kick-1e-8"), "fails");
}

TEST(Program, IsNeverSentAStateThatIsNotFinite) {
  const Scratch scratch;
  const std::string logged = "tee -a " + shell_word(scratch / "log") + " | " + specimen("nan");
  EXPECT_EQ(certify_program(logged, "--only symmetry").status, 1);
  EXPECT_FALSE(contains(read_file(scratch / "log"), "nan"));
}

TEST(Program, OrdersUpToFiveAreMeasured) {
  for (int order = 1; order <= 5; ++order) {
    expect_verdicts(specimen(fmt::format("order-{}", order)), order,
                    "poisson=fails symmetry=fails");
  }
}

TEST(Program, FaultsThatLibrariesHaveShippedAreCaught) {
  expect_verdicts(specimen("old-force-euler"), 1, "poisson=fails");
  expect_verdicts(specimen("swapped-weights"), 0, "order=fails poisson=fails");
  expect_verdicts(specimen("unit-mass"), 0, "order=fails poisson=holds");
  expect_verdicts(specimen("unsigned-friction"), 2,
                  "symmetry=not-applicable poisson=holds entropy=holds");
  EXPECT_TRUE(contains(certify_program(specimen("unscaled")).properties()["poisson"]["reason"],
                       "ignores the friction scale"));
  EXPECT_EQ(certify_program(specimen("nan")).properties()["finite"]["verdict"], "fails");
}

TEST(Program, ThatTakesOnlyWhatItOwesKeepsItsVerdicts) {
  const Json whole = certify_program(specimen("ybaby")).properties();
  for (const std::string mode : {"dies", "nan", "idles", "declines"}) {
    const Scratch scratch;
    const Result result = certify_program("echo >>" + shell_word(scratch / "starts") + "; exec " +
                                          specimen("forward-" + mode));
    ASSERT_EQ(result.status, 1) << mode << result.err;
    for (const auto& [name, property] : whole.items()) {
      EXPECT_EQ(result.properties()[name]["verdict"],
                name == "symmetry" ? Json("not-applicable") : property["verdict"])
          << mode << name;
    }
    EXPECT_TRUE(contains(result.json()["systems"][0]["limits"][0], "no step back"));
    EXPECT_LE(read_file(scratch / "starts").size(), 6) << mode;  // two, and one for each limit
    if (mode == "dies") expect_replays_to_fail(result.json());
  }
}

TEST(Program, MayHangOnWhatItDoesNotOwe) {
  const Result result = certify_program(specimen("forward-hangs"), "--timeout 1 --only poisson");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_TRUE(contains(result.json()["systems"][0]["limits"][0], "no step back"));
}

TEST(Program, IsNotBlamedForTheNoiseOfAFitToOneSide) {
  const Json found = certify_program(specimen("forward-dies-mybaby")).properties();
  EXPECT_EQ(found["order"]["value"], 2);
  EXPECT_EQ(found["poisson"]["verdict"], "holds");
  EXPECT_NE(found["degeneracy"]["verdict"], "fails");
  EXPECT_NE(found["modified-energy"]["verdict"], "fails");
}

TEST(Program, WhatTheNoiseHidesIsInconclusive) {
  const Json single =
      expect_verdicts(specimen("single"), 2, "entropy=holds poisson=inconclusive energy=fails");
  EXPECT_EQ(single["systems"][0]["precision"]["name"], "single");
  const Result cut = certify_program(specimen("six-digits"));
  EXPECT_TRUE(contains(cut.json()["systems"][0]["precision"]["hint"], "cut to 6 digits"));
  for (const char* property : {"poisson", "symmetry", "conformal"}) {
    EXPECT_EQ(cut.properties()[property]["verdict"], "inconclusive") << property;
  }
  // Of order 12, with a defect that double can hardly show: whatever the verdict, it must not hold.
  const Json accurate = certify_program(specimen("order-12"), "--h 0.01:0.05").properties();
  for (const char* property : {"poisson", "symmetry", "energy", "conformal"}) {
    EXPECT_NE(accurate[property]["verdict"], "holds") << property;
  }
}

TEST(Program, ALeadingErrorThatIsBarelyVisibleDecidesNoModifiedEnergy) {
  const Json found = certify_program(specimen("short-jump"), "--h 0.01:0.3").properties();
  EXPECT_NE(found["degeneracy"]["verdict"], "holds");
  EXPECT_NE(found["modified-energy"]["verdict"], "holds");
}

TEST(Program, ALargeBathHidesNothingSilently) {
  const Json found = certify_program(specimen("order-4"), "--set S=1e12").properties();
  EXPECT_NE(found["energy"]["verdict"], "holds");
  EXPECT_EQ(found["entropy"]["verdict"], "inconclusive");
}

TEST(Program, WeakFrictionAndShortStepsAreStillDecided) {
  for (const char* options :
       {"--only degeneracy --set gamma=1e-14", "--only degeneracy --h 0.005:0.05"}) {
    EXPECT_EQ(certify_program(specimen("mybaby"), options).properties()["degeneracy"]["verdict"],
              "holds");
    EXPECT_EQ(certify_program(specimen("ybaby"), options).properties()["degeneracy"]["verdict"],
              "fails");
  }
  const Scratch scratch;
  const std::string slow = scratch.file(
      "slow.toml",
      replaced(read_file("examples/systems/pendulum.toml"), "[0.01, 0.5]", "[0.0001, 0.002]"));
  const Json found =
      run("certify --cases 5 --format json --system", {slow, "--exec", specimen("order-4")})
          .properties();
  EXPECT_EQ(found["symmetry"]["defect_order"], 6);
}

TEST(Program, TheStepAtTheDrawnSizeIsHeldAgainstTheFlow) {
  for (const char* options : {"", "--h 0.3:0.5"}) {
    const Result faulty =
        certify_program(specimen("mybaby-faulty-substeps"), options + std::string(" --only order"));
    EXPECT_EQ(faulty.properties()["order"]["verdict"], "fails") << options;
    expect_replays_to_fail(faulty.json());
    EXPECT_EQ(
        certify_program(specimen("mybaby-substeps"), options + std::string(" --only order")).status,
        0)
        << options;
  }
}

TEST(Program, AKinkIsNoBreachOfThePoissonStructure) {
  for (const char* kind : {"capped", "table-200"}) {
    expect_verdicts(specimen(kind), 0, "poisson=holds conformal=holds symmetry=holds order=fails");
  }
}

TEST(Program, AForceFromATableKeepsVerletSymplecticAndExcusesNoOtherScheme) {
  for (const std::string table : {"table-1000", "table-1024", "table-10000"}) {
    const auto poisson = [](const std::string& kind) {
      return run("certify --system pendulum --cases 100 --only poisson --format json --exec",
                 {specimen(kind)})
          .properties()["poisson"];
    };
    EXPECT_EQ(poisson(table)["verdict"], "holds") << table;
    EXPECT_EQ(poisson(table + "-old-force-euler")["verdict"], "fails") << table;
  }
}

TEST(Program, ALooseIterationIsNotOfOrderZero) {
  for (const char* kind : {"loose-1e-3", "loose-1e-5", "loose-1e-8"}) {
    const Json order = certify_program(specimen(kind), "--only order").properties()["order"];
    EXPECT_NE(order["verdict"], "fails") << kind << order;
  }
}

TEST(Program, StrongFrictionAmplifiesRoundingAndWeakFrictionHidesNothing) {
  for (const char* gamma : {"--only symmetry --set gamma=60", "--only symmetry --set gamma=200"}) {
    EXPECT_NE(certify_program(specimen("ybaby"), gamma).properties()["symmetry"]["verdict"],
              "fails");
  }
  for (const char* gamma :
       {"--only modified-energy --set gamma=1e-9", "--only modified-energy --set gamma=1e-12"}) {
    EXPECT_EQ(certify_program(specimen("ybaby"), gamma).properties()["modified-energy"]["verdict"],
              "fails");
  }
}

// The implicit midpoint rule is rational in h on a linear system, with poles where h times the
// frequency is 2.
TEST(Program, APoleNearTheStepsIsNotReadAsATerm) {
  const Scratch scratch;
  const std::string midpoint =
      scratch.file("midpoint.toml", "name = 'm'\nkind = 'runge-kutta'\na = [[0.5]]\nb = [1]");
  for (const auto& [system, setting] : {std::pair{"examples/systems/uniform-fields.toml", "T=1"},
                                        {"examples/systems/uniform-fields.toml", "B=130"},
                                        {"harmonic", "k=10000"}}) {
    const Json found =
        run("certify --only poisson,symmetry,energy --cases 10 --seed 3 --format json --system",
            {system, "--set", setting, "--exec",
             shell_word(CLAUSIUS_SERVED) + " " + shell_word(midpoint) + " " + system})
            .properties();
    for (const char* property : {"poisson", "symmetry", "energy"}) {
      EXPECT_EQ(found[property]["verdict"], "holds")
          << setting << ' ' << property << found[property];
    }
  }
}

TEST(Program, HasItsInvariantsChecked) {
  const std::string system = "examples/systems/reacting-bath.toml";
  const Json found = run("certify --only invariants --cases 10 --format json --system",
                         {system, "--exec", shell_word(CLAUSIUS_SERVED) + " mybaby " + system})
                         .properties();
  EXPECT_EQ(found["invariants"]["verdict"], "holds");
  const std::string leaky = shell_word(CLAUSIUS_SERVED) + " rk3 " + system +
                            " | while read -r q p u a b; do echo $q $p $u $a $a; done";
  EXPECT_EQ(run("certify --only invariants --cases 1 --format json --set a=1.2 --system",
                {system, "--exec", leaky})
                .properties()["invariants"]["verdict"],
            "fails");
}

TEST(Program, RunsAndConvergesLikeAnyScheme) {
  const std::string call = "run --system pendulum --h 0.1 --count 5 --exec";
  EXPECT_EQ(run(call, {specimen("fortran")}).out, run(call, {specimen("ybaby")}).out);
  const Json studies =
      run("converge ybaby --system pendulum --t-end 5 --format json --exec", {specimen("ybaby")})
          .json()["studies"];
  EXPECT_NEAR(studies[0]["rows"][3]["rmse"]["state"].get<double>(),
              studies[1]["rows"][3]["rmse"]["state"].get<double>(), 1e-13);
}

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

TEST(ExamplePrograms, Python) {
  if (!is_installed("python3")) GTEST_SKIP() << "python3 is not installed";
  expect_verdicts("python3 examples/programs/ybaby.py", 2,
                  split_verdicts + std::string("conformal=holds degeneracy=fails"));
}

TEST(ExamplePrograms, Scipy) {
  for (const std::string python : {"python3", "/usr/bin/python3"}) {
    if (shell(python + " -c 'import scipy' 2>/dev/null") != 0) continue;
    expect_verdicts(python + " examples/programs/scipy_rk45.py", 5,
                    "poisson=fails casimir=holds symmetry=fails");
    return;
  }
  GTEST_SKIP() << "python3-scipy is not installed";
}

TEST(ExamplePrograms, Gsl) {
  if (!is_installed("gsl-config")) GTEST_SKIP() << "libgsl-dev is not installed";
  const Scratch scratch;
  const std::string program = shell_word(scratch / "gsl");
  ASSERT_EQ(shell("cc -Wall -Wextra -Werror examples/programs/gsl_rkf45.c -o " + program +
                  " -lgsl -lgslcblas -lm"),
            0);
  expect_verdicts(program, 5, "poisson=fails casimir=holds symmetry=fails");
}

TEST(ExamplePrograms, FortranInDoubleAndInQuad) {
  if (!is_installed("gfortran")) GTEST_SKIP() << "gfortran is not installed";
  const Scratch scratch;
  const std::string source = read_file("examples/programs/mybaby.f90");
  const std::string in_quad =
      replaced(replaced(source, "only: real64", "only: real64 => real128"), "es26.17", "es46.36");
  for (const auto& [precision, text] : {std::pair{"double", source}, {"quad", in_quad}}) {
    const std::string program = shell_word(scratch / precision);
    ASSERT_EQ(shell("gfortran -Wall -Wextra -Werror " + shell_word(scratch.file("step.f90", text)) +
                    " -o " + program),
              0);
    const Json certificate = expect_verdicts(
        program, 2, split_verdicts + std::string("degeneracy=holds conformal=fails"));
    EXPECT_EQ(certificate["systems"][0]["precision"]["name"], precision);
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
