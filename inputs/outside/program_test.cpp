// The verdicts on programs, right and wrong.
#include <fmt/format.h>

#include "clausius/outside/helpers_test.hpp"

namespace clausius::test {
namespace {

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

}  // namespace
}  // namespace clausius::test
