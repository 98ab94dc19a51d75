// What is said of a system, and of a scheme on it, is true beyond what the samples reach.
#include "clausius/cli/truth/hard_systems_test.hpp"

namespace clausius::test {
namespace {

TEST(Truth, AJumpOfTheEnergyIsSaidAndAKinkIsNot) {
  const Scratch scratch;
  const auto barrier = [&](const std::string& potential) {
    return scratch.file("barrier.toml",
                        "name = 'barrier'\nstate = ['q', 'p']\nenergy = 'p^2/2 + " + potential +
                            "'\npoisson.pairs = [['q', 'p']]\nt_end = 3\nsteps = [0.01, 0.1]\n"
                            "values = { q = -0.75, p = 1 }\nranges.q = [-1, -0.1]");
  };
  for (const std::string potential : {"q/abs(q)", "max(0, q)", "max(0, q)^1.5"}) {
    const std::string file = barrier(potential);
    const Result reference = run("run reference --h 2 --count 1 --system", {file});
    EXPECT_EQ(reference.status, 0);
    EXPECT_EQ(contains(reference.err, "the energy jumps by 2:"), potential == "q/abs(q)");
    EXPECT_EQ(run("audit --cases 5 --format json", {file})
                  .json()["systems"][0]["branches"]
                  .value("jump", ""),
              potential == "q/abs(q)" ? "the energy jumps by 2 where q = 0" : "");
  }
}

TEST(Truth, WhatIsConstantOnEachBranchIsNotConstant) {
  const Scratch scratch;
  const Result result = run("audit --cases 5", {scratch.file("step.toml", R"f(name = "step"
state = ["z", "u", "v", "w"]
energy = "(u^2 + v^2 + w^2)/2"
poisson.entries = [["z", "w", "1"], ["u", "v", "z/abs(z)"]]
t_end = 1
steps = [0.01, 0.1]
values = { z = 0.5, u = 1, v = 0, w = -1 })f")});
  EXPECT_FALSE(contains(result.out, "L is constant"));
  EXPECT_TRUE(contains(result.out, "an entry of L jumps by 2"));
}

TEST(Truth, TheTailOfASmoothWallLowersNoDefectOrder) {
  const Scratch scratch;
  const std::string wall = scratch.file(
      "wall.toml",
      replaced(read_file(words_of(hard("bounce")).front()), "k*max(0, -q)^4/4", "tanh(-k*q/10)"));
  EXPECT_EQ(run("certify examples/schemes/gauss4.toml --cases 5 --h 0.001 --only energy --format "
                "json --system",
                {wall})
                .properties()["energy"]["defect_order"],
            5);
}

TEST(Truth, ASchemeWithNoForceFailsWhereAStepMeetsOne) {
  for (const char* cases : {"1", "50"}) {
    const Result result =
        run("certify --format json" + hard("drift-only") + "--system" + hard("bounce"),
            {"--cases", cases});
    EXPECT_EQ(result.properties()["order"]["verdict"], "fails");
    EXPECT_EQ(result.properties()["order"]["value"], 0);
    EXPECT_EQ(result.json()["systems"][0]["branches"]["seen"], 2);
    expect_replays_to_fail(result.json());
  }
}

TEST(Truth, RightSchemesKeepTheirOrderOnEveryBranch) {
  for (const auto& [scheme, system] : {std::pair{"verlet", "bounce"},
                                       {"verlet", "hertz"},
                                       {"rk3", "dose"},
                                       {"mybaby", "approach"}}) {
    const Json order =
        run("certify --cases 100 --only order --format json --system" + hard(system), {scheme})
            .properties()["order"];
    EXPECT_EQ(order["verdict"], "holds") << system << order;
    EXPECT_EQ(order["value"], built_in().scheme(scheme).order.value_or(0)) << system;
  }
}

TEST(Truth, WhatIsSaidOfTheFormulasIsTrueOnEveryBranch) {
  const Scratch scratch;
  const std::string dose = read_file(words_of(hard("dose")).front());
  const auto invariants = [&](const std::string& infusion) {
    const std::string file = scratch.file("dose.toml", replaced(dose, "max(0, t - 1)^2", infusion));
    return run("audit --cases 5 --format json", {file})
        .properties()["invariants"]
        .value("names", Json());
  };
  for (const char* infusion :
       {"max(0, t - 1)^2", "max(0, t - 100)", "exp(-(t - 50)^2)", "t - 9 + sqrt((t - 9)^2)",
        "(t/10)^50", "1/(500 - t)^12",
        "max(0, t - 9)*max(0, a - 9)*max(0, b - 9)*max(0, a + b - 20)*max(0, a - t - 9)"})
    EXPECT_EQ(invariants(infusion), Json()) << infusion;
  EXPECT_EQ(invariants("max(0, t - 1) + min(0, 1 - t)"), Json({"a + b"}));

  const Result approach = run("audit --cases 5 --format json" + hard("approach"));
  EXPECT_EQ(approach.status, 0);
  EXPECT_EQ(approach.properties()["energy-degeneracy"]["trivial"], false);
  EXPECT_EQ(approach.properties()["invariants"]["verdict"], "not-applicable");
  EXPECT_FALSE(contains(approach.out, "M is zero"));
}

TEST(Truth, ABranchOfTheParametersGetsItsCases) {
  const Scratch scratch;
  const std::string rare = scratch.file(
      "rare.toml",
      replaced(read_file(words_of(hard("dose")).front()), "max(0, t - 1)^2", "max(0, k - 1.999)") +
          "k = [1, 2]");
  const Result result = run("audit --cases 5 --format json", {rare});
  EXPECT_EQ(result.json()["systems"][0]["branches"]["seen"], 2);
  EXPECT_EQ(result.properties()["invariants"]["verdict"], "not-applicable");
}

TEST(Truth, ALawMustHoldWhereverTheRunGoes) {
  const Scratch scratch;
  const std::string dose = read_file(words_of(hard("dose")).front());
  const auto total = [&](const std::string& infusion) {
    const std::string text =
        replaced(dose, "max(0, t - 1)^2", infusion) + "k = [1, 2]\n[invariants]\ntotal = 'a + b'";
    return run("audit --cases 10 --format json", {scratch.file("dose.toml", text)})
        .properties()["invariants"];
  };
  EXPECT_EQ(total("(k - 1)*max(0, t - 2)")["verdict"], "fails");
  EXPECT_EQ(total("max(0, k - 1.8)*max(0, t - 2)")["verdict"], "fails");
  for (const char* far : {"max(0, t - 100)", "1 + tanh(t - 100)", "1/(500 - t)^12"})
    EXPECT_EQ(total(far)["on_every_branch"], false) << far;
  const std::string sinking =
      scratch.file("sinking.toml",
                   "name = 'sinking'\nstate = ['x', 't']\ntime = 't'\nentropy = 'x'\nfield.x = '2 "
                   "- t'\nt_end = 3\n"
                   "steps = [0.01, 0.1]\nvalues = { x = 0, t = 0 }\nranges.t = [0, 1]");
  EXPECT_EQ(run("audit --cases 10 --format json", {sinking}).properties()["field"]["verdict"],
            "fails");
}

TEST(Truth, ABranchThatNothingReachesIsNamed) {
  const Scratch scratch;
  const std::string far =
      scratch.file("far.toml", replaced(read_file(words_of(hard("bounce")).front()), "max(0, -q)^4",
                                        "(max(0, -q)^4 + max(0, q - 90)^4)"));
  EXPECT_TRUE(
      contains(run("certify verlet --cases 5 --system", {far}).out, "3 of 4 branches were seen"));
  EXPECT_EQ(
      run("audit --cases 5 --format json", {far}).json()["systems"][0]["branches"]["unreached"],
      Json({"q - 90 > 0"}));
}

TEST(Truth, CertifyRefusesASystemThatBreaksALaw) {
  const Scratch scratch;
  const std::string in_contact = scratch.file(
      "leak.toml",
      replaced(read_file(words_of(hard("approach")).front()), "\"-p*w^2", "\"-2*p*w^2"));
  for (const auto& [system, law] :
       {std::pair<std::string, std::string>{in_contact, "energy-degeneracy"},
        {"examples/systems/broken/energy-leak.toml", "energy-degeneracy"},
        {"examples/systems/broken/not-jacobi.toml", "jacobi"}}) {
    const Result result = run("certify rk3 --cases 5 --system", {system});
    EXPECT_EQ(result.status, 2);
    EXPECT_EQ(result.out, "");
    EXPECT_TRUE(contains(result.err, "so no scheme can be judged on it: it breaks " + law));
  }
}

TEST(Truth, YryryHasOrderFourWhereverItApplies) {
  const Scratch scratch;
  const std::string two_baths = scratch.file("baths.toml", R"f(name = "baths"
state = ["q", "p", "u", "w"]
energy = "p^2/2 - cos(q) + u + w"
entropy = "log(u) + log(w)"
poisson.pairs = [["q", "p"]]
friction.factors = [{ p = "sqrt(gamma*u)", u = "-p*sqrt(gamma*u)" }, { u = 1, w = -1 }]
damping = "gamma"
t_end = 1
steps = [0.01, 0.2]
values = { q = 1, p = 1, u = 2, w = 3, gamma = 0.5 })f");
  for (const char* scheme : {"yryry", "myryry"}) {
    const auto order = [&](const std::string& system) {
      return run("certify --cases 3 --only order --format json", {scheme, "--system", system})
          .properties()["order"];
    };
    EXPECT_TRUE(contains(order(words_of(hard("fast-particle")).front())["reason"],
                         "quadratic kinetic energy"));
    EXPECT_EQ(order(two_baths)["verdict"], "not-applicable");
    EXPECT_EQ(order(scratch.file("warming.toml", replaced(read_file(two_baths),
                                                          ", { u = 1, w = -1 }", "")))["value"],
              4);
  }
}

}  // namespace
}  // namespace clausius::test
