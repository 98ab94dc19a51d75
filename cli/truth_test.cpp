// What every verdict rests on: the reference, the exact flows, the implicit solver, and what is
// said of a system's formulas.
#include "clausius/cli/helpers_test.hpp"
#include "clausius/files/files.hpp"
#include "clausius/reference/checked.hpp"

namespace clausius::test {
namespace {

std::string hard(const std::string& name) { return " reference/expected/truth/" + name + ".toml "; }
System hard_system(const std::string& name) { return load_system(words_of(hard(name)).front()); }

// One variable x, from `start`, with the time t.
std::string scalar_field(const std::string& rate, const std::string& start) {
  return "name = 'scalar'\nstate = ['x', 't']\ntime = 't'\nt_end = 1\nsteps = [0.01, 0.25]\n"
         "field.x = '" +
         rate + "'\nvalues = { x = " + start + ", t = 0 }\nranges.t = [0, 1]";
}

Quad last_value(const Result& result, const std::string& variable) {
  const Words lines = words_of(result.out);
  const Words names = words_of(replaced(lines.at(0), ",", " "));
  const auto column = std::ranges::find(names, variable) - names.begin();
  return parse_decimal(words_of(replaced(lines.back(), ",", " ")).at(column)).value_or(99);
}

TEST(Truth, EveryStateIsMetInEachArithmetic) {
  for (const Json& row : Json::parse(read_file("reference/expected/truth.json"))) {
    const auto path = [&](const char* key) {
      return (row[key] == "reference" ? "" : "reference/expected/") + row[key].get<std::string>();
    };
    for (const auto& [precision, allowed] : {std::pair{"quad", 1e-28}, {"double", 1e-14}}) {
      const Result result = run("run", {path("scheme"), "--system", path("system"), "--h", row["h"],
                                        "--count", row["count"].dump(), "--precision", precision});
      ASSERT_EQ(result.status, 0) << result.err;
      EXPECT_EQ(result.err, "");
      for (const auto& [variable, due] : row["state"].items()) {
        EXPECT_LT(abs(last_value(result, variable) - *parse_decimal(due.get<std::string>())),
                  allowed)
            << row << precision;
      }
    }
    if (row["scheme"] == "reference") continue;
    const System system = load_system(path("system"));
    const Model<Jet> model(system);
    Vector<Jet> x = model.initial_state();
    x[0] = x[0].seeded(0);
    for (int n = 0; n < row["count"]; ++n)
      find_scheme(path("scheme")).step(model, x, Jet(*parse_decimal(row["h"].get<std::string>())));
    for (const auto& [variable, due] : row["state"].items()) {
      EXPECT_LT(abs(x[*system.find(variable)].constant() - *parse_decimal(due.get<std::string>())),
                1e-28)
          << row;
    }
  }
}

TEST(Truth, TheReferenceStopsAtAnEmptyTank) {
  const Result result = run("run reference --h 1.5 --count 2 --system" + hard("torricelli"));
  EXPECT_EQ(result.status, 1);
  EXPECT_LT(abs(last_value(result, "z") - Quad(1) / 16), 1e-28);
  EXPECT_TRUE(contains(result.err, "leaves the domain of its formulas at t = 2,"));
}

// Without gravity, a contact at the speed 1 has the depth d = (5 / 4k)^(2/5), and lasts for
// 4 d B(2/5, 1/2) / 5, where B is Euler's beta function.
TEST(Truth, TheReferenceRunsThroughHertzContacts) {
  const System hertz = hard_system("hertz");
  const Model<Quad> model(hertz);
  CheckedReference dropped(hertz);
  EXPECT_LT(abs(model.energy(dropped.at(12)) - 0.5), 1e-28);
  EXPECT_EQ(dropped.loss(), "");
  const Quad beta = *parse_decimal("3.67909398040588082172723412510365341");
  const Quad contact = 4 * beta * pow(Quad(5) / 400, Quad(2) / 5) / 5;
  const Vector<Quad> thrown = Reference(hertz.with("g", 0).with("p", -1)).at(2);
  EXPECT_LT(abs(thrown[0] - (1.5 - contact)), 1e-28);
}

TEST(Truth, ANarrowPulseIsSeenWhateverItsShape) {
  const Scratch scratch;
  const Quad pi = 4 * atan(Quad(1));
  for (const auto& [pulse, area] :
       {std::pair<std::string, Quad>{"exp(-((t - 0.7)*1e6)^2)", sqrt(pi)},
        {"1/(1 + ((t - 0.7)*1e6)^8)", pi / 4 / sin(pi / 8)},
        {"max(0, 1 - abs(t - 0.7)*1e6)", 1}}) {
    const System system = load_system(scratch.file("pulse.toml", scalar_field(pulse, "1")));
    EXPECT_LT(abs(Reference(system).at(1)[0] - 1 - area / 1e6), 1e-28) << pulse;
    const Model<double> model(system);
    EXPECT_NEAR(model.exact_flow(model.initial_state(), 1)[0], 1 + detail::to_double(area) / 1e6,
                1e-14);
  }
}

TEST(Truth, AVariableKeepsItsDigitsHoweverSmall) {
  const Scratch scratch;
  const System seed = load_system(
      scratch.file("seed.toml", scalar_field("x*(1 - x)", "1e-100") + "\nranges.x = [0, 1]"));
  const Quad due = 1 / (1 + exp(Quad(-230)) * (pow(Quad(10), 100) - 1));
  EXPECT_LT(abs(Reference(seed).at(230)[0] - due), 1e-28);
  const Model<double> model(seed);
  EXPECT_NEAR(model.exact_flow(model.initial_state(), 230)[0], detail::to_double(due), 1e-13);
}

TEST(Truth, TheReferenceCrossesWhatHasOneContinuation) {
  const Scratch scratch;
  const Quad pi = 4 * atan(Quad(1));
  for (const auto& [rate, due] : {std::pair<std::string, Quad>{"max(0, sin(10*pi*t))", 3 / pi},
                                  {"(t - 1.3)/abs(t - 1.3)", Quad(2) / 5},
                                  {"sqrt((t - 1)^2)", 2.5},
                                  {"1/(1 + exp(-(t - 1.5)/0.005))", 1.5}}) {
    CheckedReference reference(load_system(scratch.file("x.toml", scalar_field(rate, "0"))));
    EXPECT_LT(abs(reference.at(3)[0] - due), 1e-28) << rate;
    EXPECT_EQ(reference.loss(), "") << rate;
  }
  const std::string tank = scratch.file("tank.toml", scalar_field("-sqrt(abs(x))", "1"));
  EXPECT_TRUE(contains(run("run reference --h 3 --count 1 --system", {tank}).err, "is not unique"));
}

TEST(Truth, TheReferenceStaysAtAnEquilibriumThatIsRounded) {
  const Scratch scratch;
  CheckedReference upright(load_system(
      scratch.file("upright.toml",
                   "name = 'upright'\nstate = ['q', 'p']\nt_end = 1\nsteps = [0.01, 0.1]\n"
                   "field = { q = 'p', p = '-sin(q)' }\nvalues = { q = 'pi', p = 0 }")));
  EXPECT_LT(abs(upright.at(1)[1]), 1e-28);
  EXPECT_EQ(upright.loss(), "");
}

// Each true solution comes within far less than a rounding of an equilibrium, and leaves it later.
TEST(Truth, TheReferenceSaysWhenRoundingHasLostTheSolution) {
  const Scratch scratch;
  for (const auto& [rate, start, end] :
       {std::tuple{"(t/100 - 2)*(x - 0.1) - (x - 0.1)^3", "1.1", 380},
        {"tanh(400 - t)*x*(1 - x)/2", "0.5", 800},
        {"(t - 15)*(1 - exp(-x))", "1", 30},
        {"1 - exp(-x)", "1e-40", 100},
        {"(10*x + 1 + tanh(t - 100))*(1 - x)", "0", 30},
        {"1e14/sqrt(1 - (30/299792458)^2) - 1e14", "0", 1},
        {"x*(0.1 - sqrt(0.1^2 + 4e-14))/2e-13", "1", 1}}) {
    CheckedReference reference(load_system(scratch.file("x.toml", scalar_field(rate, start))));
    reference.at(end);
    EXPECT_TRUE(contains(reference.loss(), "is not good to 1e-28")) << rate;
  }
}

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

TEST(Truth, TheReferenceSaysWhatItReachedOnAChaoticSystem) {
  const Scratch scratch;
  const std::string lorenz =
      scratch.file("lorenz.toml",
                   "name = 'lorenz'\nstate = ['x', 'y', 'z']\nt_end = 1\nsteps = [0.001, 0.01]\n"
                   "field = { x = '10*(y - x)', y = 'x*(28 - z) - y', z = 'x*y - 8*z/3' }\n"
                   "values = { x = 1, y = 1, z = 1 }");
  EXPECT_EQ(run("run reference --h 1 --count 1 --system", {lorenz}).err, "");
  EXPECT_TRUE(contains(run("run reference --h 10 --count 5 --system", {lorenz}).err,
                       "is not good to 1e-28"));
}

TEST(Truth, TheExactFlowKeepsWhatTheFlowKeeps) {
  EXPECT_EQ(run("certify --cases 30 --only energy,symmetry,poisson" + hard("exact") + "--system" +
                hard("sextic"))
                .status,
            0);
}

// Backward Euler on x' = x^2 from 1 has the root 2 / (1 + sqrt(1 - 4 h)), up to a fold at 1/4. The
// cubic term adds a root beyond that, which is not joined to the start.
TEST(Truth, AnImplicitStepEndsWhereItsBranchDoes) {
  const Scratch scratch;
  const auto step = [&](const std::string& rate, const std::string& h) {
    return run("run --count 1 --precision quad --h " + h + hard("backward-euler") + "--system",
               {scratch.file("fold.toml", scalar_field(rate, "1"))});
  };
  EXPECT_LT(abs(last_value(step("x^2", "0.2499"), "x") - Quad(200) / 102), 1e-28);
  EXPECT_TRUE(contains(step("x^2", "0.3").err, "cannot be followed beyond h = 0.25"));
  const Result beyond = step("x^2 - x^3/100", "0.3");
  EXPECT_EQ(beyond.status, 1);
  EXPECT_TRUE(contains(beyond.err, "cannot be followed beyond h = 0.25"));
}

// The joined root -1 + h/2 meets the jump at h = 2. If time drives the jump, the root goes on.
TEST(Truth, AnImplicitStepDoesNotLeapToAnotherBranchAtAJump) {
  const Scratch scratch;
  const auto step = [&](const std::string& rate) {
    return run("run --count 1 --h 2.5" + hard("backward-euler") + "--system",
               {scratch.file("relay.toml", scalar_field(rate, "-1"))});
  };
  EXPECT_TRUE(contains(step("1 + x/abs(x)/2").err, "cannot be followed beyond h = 2"));
  EXPECT_NEAR(detail::to_double(last_value(step("1 + (t - 2)/abs(t - 2)/2"), "x")), 2.75, 1e-14);
}

// The roots are from a continuation in mpmath. Newton's method contracts to other ones.
TEST(Truth, ALongImplicitStepStaysOnItsBranch) {
  const Scratch scratch;
  const std::string flame =
      scratch.file("flame.toml", scalar_field("x^2 - x^3", "0.127") + "\nranges.x = [0, 0.6]");
  EXPECT_NEAR(detail::to_double(last_value(
                  run("run --h 238 --count 1" + hard("radau5") + "--system", {flame}), "x")),
              1.012160, 1e-6);
  const std::string pendulum =
      "run adg --system pendulum --count 1 --set gamma=0 --set q=-1.11 --set p=-2.08 --h";
  EXPECT_NEAR(detail::to_double(last_value(run(pendulum, {"4.5"}), "q")), -8.81073, 1e-5);
  EXPECT_TRUE(contains(run(pendulum, {"9.18"}).err, "beyond h = 5.221"));
}

TEST(Truth, ImplicitStepsGoThroughContacts) {
  const Scratch scratch;
  const std::string spring = scratch.file(
      "spring.toml", replaced(read_file(words_of(hard("bounce")).front()), "^4/4", "^2/20"));
  EXPECT_EQ(run("certify examples/schemes/gauss4.toml --cases 10 --only finite,symmetry --h "
                "0.01:0.1 --system",
                {spring})
                .status,
            0);
  EXPECT_EQ(run("certify adg --cases 5 --only finite,energy --system" + hard("hertz")).status, 0);
}

// Burgers' equation with Godunov's flux. The shock between a and b stands, and so stays on a kink.
TEST(Truth, AnImplicitStepMayRunAlongAKink) {
  const Scratch scratch;
  const std::string shock = scratch.file("shock.toml", R"f(name = "shock"
state = ["a", "b"]
t_end = 1
steps = [0.01, 0.1]
define.flux = "max(max(a, 0)^2, min(b, 0)^2)/2"
field = { a = "2 - flux", b = "flux - 2" }
values = { a = 1, b = -1 })f");
  const Result step =
      run("run --h 0.5 --count 1 --precision quad" + hard("backward-euler") + "--system", {shock});
  ASSERT_EQ(step.status, 0) << step.err;
  EXPECT_LT(abs(last_value(step, "a") - (2 * sqrt(Quad(3)) - 2)), 1e-28);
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

TEST(Truth, AdgKeepsTheEnergyInTheTailOfABump) {
  const Scratch scratch;
  const std::string bump = scratch.file(
      "bump.toml",
      replaced(read_file(words_of(hard("bounce")).front()), "k*max(0, -q)^4/4", "exp(-k*q^2/10)"));
  const Result step = run(
      "run adg --h 0.513 --count 1 --precision quad --set q=-1.04 --set p=1.1 --system", {bump});
  EXPECT_LT(abs(last_value(step, "energy") - Quad(605) / 1000), 1e-30);
}

// In one dimension adg solves (y - x)^2 = h (S(y) - S(x)), which has exactly one root beside x.
TEST(Truth, AdgFindsItsRootPastASharpBend) {
  const Scratch scratch;
  const System slope = load_system(scratch.file(
      "slope.toml",
      "name = 'slope'\nstate = ['v']\nenergy = '0'\nentropy = '0.3*v - sqrt(v^2 + 1e-6)'\n"
      "friction.factors = [{ v = 1 }]\nt_end = 1\nsteps = [0.01, 0.5]\nvalues.v = 0.1\n"
      "ranges.v = [-0.3, 0.3]"));
  const Model<Quad> model(slope);
  const Vector<Quad> x = model.initial_state();
  Vector<Quad> y = x;
  built_in().scheme("adg").step(model, y, Quad(0.5));
  EXPECT_LT(y[0], 0);
  EXPECT_LT(abs(pow(y[0] - x[0], 2) - (model.entropy(y) - model.entropy(x)) / 2), 1e-28);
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
