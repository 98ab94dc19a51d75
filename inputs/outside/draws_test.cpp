// Programs that take draws.
#include "clausius/outside/helpers_test.hpp"

namespace clausius::test {
namespace {

Result with_thermostat(const std::string& call, const std::string& kind,
                       const std::string& system = "langevin-pendulum.toml", int draws = 2) {
  return run(call + " --format json --draws " + std::to_string(draws) +
                 " --system examples/noise/" + system + " --exec",
             {shell_word(CLAUSIUS_THERMOSTAT) + " " + kind});
}

Json weak_order_of(const std::string& kind, const std::string& options = "") {
  return with_thermostat("certify --cases 20 --only weak-order " + options, kind)
      .properties()["weak-order"];
}

TEST(Draws, GiveTheExpectedOrdersAndVariances) {
  for (const Json& row : Json::parse(read_file("reference/expected/noise.json"))) {
    SCOPED_TRACE(row.dump());
    const Result result = with_thermostat("certify --cases 10 --only weak-order", row["scheme"],
                                          row["system"], row["draws"]);
    EXPECT_EQ(result.properties()["weak-order"]["value"], row["weak_order"]);
    EXPECT_EQ(result.properties()["weak-order"]["value_is_bound"], false);
    EXPECT_EQ(result.status, row["weak_order"] > 0 ? 0 : 1);
    expect_replays_to_fail(result.json());
    if (!row.contains("variances")) continue;
    const Json found = with_thermostat("certify --cases 10 --only equilibrium --h 0.5",
                                       row["scheme"], "langevin-harmonic.toml")
                           .properties()["equilibrium"];
    EXPECT_EQ(found["h"], 0.5);
    for (const auto& [name, ratio] : row["variances"].items())
      EXPECT_NEAR(found["variances"][name].get<double>(), ratio.get<double>(), 1e-10);
    EXPECT_EQ(found["verdict"],
              row["weak_order"] > 0 && row["scheme"] != "euler" ? "holds" : "fails");
  }
}

TEST(Draws, AFailureNamesItsCause) {
  for (const auto& [kind, words] :
       {std::pair{"no-mass", "it is right only for m = 1"},
        {"reused-draw", "the variance of p is 2 times what it should be"},
        {"no-root", "noise must go with sqrt(h)"},
        {"no-time", "the variance of p does not shrink with h"},
        {"slightly-hot", "a relative error of 1e-07"}}) {
    const Json found = weak_order_of(kind);
    EXPECT_EQ(found["verdict"], "fails") << kind;
    EXPECT_TRUE(contains(found["reason"], words));
  }
  EXPECT_TRUE(contains(weak_order_of("short-time", "--order 2")["reason"],
                       "the weak order is 1, not 2: the variance of p"));
  EXPECT_TRUE(contains(with_thermostat("certify --cases 5", "heun", "growth.toml", 1).out,
                       "this solves Stratonovich's equation"));
}

TEST(Draws, WhatNoExpansionShowsDoesNotHold) {
  for (const auto& [kind, words] : {std::pair{"clipped", "does it clip or round them"},
                                    {"single-draws", "clip or round"},
                                    {"nan-in-tail", "no finite step for some draws"},
                                    {"hot-when-long", "not smooth in h"}}) {
    const Json found = weak_order_of(kind);
    EXPECT_EQ(found["verdict"], "inconclusive") << kind;
    EXPECT_TRUE(contains(found["reason"], words));
  }
}

TEST(Draws, ASpreadThatLosesDigitsIsNoFault) {
  const Json found = weak_order_of("obabo", "--order 2 --set gamma=0.001");
  EXPECT_EQ(found["verdict"], "holds") << found;
}

// Both err by less than 1e4 times their noise. Only the second error is the same at other steps.
TEST(Draws, ASmallDefectCountsOnlyIfItRepeats) {
  EXPECT_EQ(weak_order_of("baoab", "--order 2")["verdict"], "holds");
  EXPECT_EQ(weak_order_of("barely-hot")["verdict"], "fails");
}

TEST(Draws, AWeakNoiseHidesNoFault) {
  const Json doubled = weak_order_of("reused-draw", "--set T=1e-20");
  EXPECT_TRUE(contains(doubled["reason"], "the variance of p is 2")) << doubled;
  EXPECT_FALSE(contains(doubled["reason"], "right only"));
  // Its error is in the covariance of q and p, of which q's rounding leaves nothing.
  EXPECT_EQ(weak_order_of("late-bath", "--order 2 --set T=1e-8")["verdict"], "fails");
  for (const std::string temperature : {"1e-14", "1e-17", "1e-20", "1e-40"})
    EXPECT_NE(weak_order_of("late-bath", "--order 2 --set T=" + temperature)["verdict"], "holds")
        << temperature;
  for (const std::string temperature : {"1e-14", "1e-18"}) {
    EXPECT_TRUE(contains(weak_order_of("hot-when-long", "--set T=" + temperature)["reason"],
                         "not smooth in h"));
  }
  const Result slow = with_thermostat("certify --cases 5 --only equilibrium --set gamma=1e-4",
                                      "warm", "langevin-harmonic.toml");
  EXPECT_EQ(slow.properties()["equilibrium"]["verdict"], "fails");
}

TEST(Draws, AreHeldFixedForTheOtherProperties) {
  const Result result = with_thermostat("certify --cases 10", "baoab");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.json()["required"], Json({"finite", "weak-order", "poisson"}));
  EXPECT_EQ(result.properties()["conformal"]["sense"], "strong");
  EXPECT_EQ(result.properties()["order"]["verdict"], "not-applicable");
  EXPECT_EQ(result.json()["systems"][0]["request"].back(), "draw.2");
  EXPECT_GE(expect_replays_to_fail(with_thermostat("certify --cases 5", "euler").json()), 3);
}

TEST(Draws, GiveAStudyAndTheBuiltInPath) {
  const Json study =
      with_thermostat("converge", "baoab", "langevin-harmonic.toml").json()["studies"][0];
  EXPECT_NEAR(study["observed_order"].get<double>(), 2, 0.05);
  EXPECT_EQ(study["exact_order"], 2);
  const auto end_of = [](const Words& scheme) {
    const std::string rows = run("run --h 0.1 --count 20 --every 20 --seed 3 --system "
                                 "examples/noise/langevin-pendulum.toml",
                                 scheme)
                                 .out;
    return std::stod(rows.substr(rows.rfind(',') + 1));
  };
  EXPECT_NEAR(end_of({"--draws", "2", "--exec", shell_word(CLAUSIUS_THERMOSTAT) + " obabo"}),
              end_of({"ybaby"}), 1e-12);
}

TEST(Draws, AreRefusedWhereTheyMakeNoSense) {
  EXPECT_TRUE(contains(run("certify ybaby --draws 2").err, "--draws goes with --exec"));
  EXPECT_TRUE(
      contains(with_thermostat("certify --runs", "baoab").err, "runs do not go with draws"));
  EXPECT_TRUE(contains(with_thermostat("certify --set draw.3=1", "baoab").err,
                       "unknown variable 'draw.3'"));
}

}  // namespace
}  // namespace clausius::test
