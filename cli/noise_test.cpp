// Systems with noise, through the command.
#include "clausius/cli/helpers_test.hpp"

namespace clausius::test {
namespace {

std::string noisy(const std::string& name) { return "examples/noise/" + name + ".toml"; }

Result on_changed(const std::string& call, const std::string& name, const std::string& from,
                  const std::string& to) {
  const Scratch scratch;
  return run(call, {scratch.file("changed.toml", replaced(read_file(noisy(name)), from, to))});
}

// Verlet keeps p^2 + (1 - h^2 / 4) q^2, and mYBABY's Y gives p the variance 1 / (1 + h^2 / 6).
TEST(Noise, TheSplittingsAreThermostats) {
  for (const std::string system : {"langevin-harmonic", "fluctuating-harmonic"}) {
    for (const auto& [scheme, q, p] : {std::tuple{"ybaby", 16.0 / 15, 1.0},
                                       {"examples/schemes/bayab.toml", 1.0, 15.0 / 16},
                                       {"mybaby", 128.0 / 125, 24.0 / 25}}) {
      const Result result =
          run("certify --cases 10 --h 0.5 --format json --system " + noisy(system), {scheme});
      const Json found = result.properties();
      EXPECT_EQ(result.status, 0) << scheme;
      EXPECT_EQ(found["weak-order"]["value"], 2);
      EXPECT_EQ(found["entropy"]["verdict"], "not-applicable");
      EXPECT_EQ(found["equilibrium"]["verdict"], "holds");
      for (const auto& [name, ratio] : {std::pair{"q", q}, {"p", p}}) {
        EXPECT_NEAR(found["equilibrium"]["variances"][name].get<double>(), ratio, 1e-14);
        EXPECT_EQ(found["equilibrium"]["powers"][name], ratio == 1 ? Json("exact") : Json(2));
      }
    }
  }
}

TEST(Noise, EachExamplePassesItsAudit) {
  for (const auto& file : std::filesystem::directory_iterator("examples/noise"))
    EXPECT_EQ(run("audit --cases 5", {file.path()}).status, 0) << file;
}

TEST(Noise, ASchemeThatCannotHaveItSaysWhy) {
  for (const auto& [scheme, words] :
       {std::pair{"examples/schemes/triple-jump.toml", "Y cannot run backwards"},
        {"examples/schemes/ybaby-euler.toml", "Y is solved exactly"},
        {"myryry", "modified only to order 2"},
        {"full-harmonic", "without noise"},
        {"adg", "the step takes no draws"}}) {
    const Result result =
        run("certify --cases 3 --system " + noisy("fluctuating-harmonic"), {scheme});
    EXPECT_EQ(result.status, 1);
    EXPECT_TRUE(contains(result.out, words));
  }
}

TEST(Noise, APropertyThatIsAskedForSaysWhyItDoesNotApply) {
  const Result result =
      run("certify ybaby --only equilibrium --system " + noisy("langevin-pendulum"));
  EXPECT_EQ(result.status, 1);
  EXPECT_TRUE(contains(result.out, "only where the system is linear"));
}

TEST(Noise, OneSeedGivesOnePath) {
  const std::string call = "run ybaby --h 0.1 --count 5 --system " + noisy("fluctuating-harmonic");
  EXPECT_EQ(run(call).out, run(call + " --seed 1").out);
  EXPECT_NE(run(call).out, run(call + " --seed 2").out);
  const Result random = run(call + " --seed random");
  EXPECT_EQ(random.out, run(call + " --seed " + words_of(random.err).at(1)).out);
  EXPECT_TRUE(contains(run(replaced(call, "ybaby", "rk3")).err, "takes no draws"));
  EXPECT_TRUE(contains(run(replaced(call, "ybaby", "reference")).err, "without noise"));
}

// The error of Euler's covariances is known from one step: (1 - exp(-2 h)) against 2 h.
TEST(Noise, ConvergeGivesTheWeakErrorOrSaysWhyNot) {
  const Scratch scratch;
  const std::string velocity =
      scratch.file("v.toml",
                   "name = 'v'\nstate = ['v']\nfield.v = '-v'\nnoise = [{ v = 'sqrt(2)' "
                   "}]\nvalues.v = 0\nranges.v = [-1, 1]\nsteps = [0.1, 0.5]\nt_end = 0.5\n");
  const Json row = run("converge euler-maruyama --h 0.5 --format json --system", {velocity})
                       .json()["studies"][0]["rows"][0];
  EXPECT_NEAR(row["rmse"]["state"].get<double>(), std::exp(-1), 1e-14);

  const Result linear = run("converge ybaby euler-maruyama --order 2 --system " +
                                noisy("fluctuating-harmonic") + " --report",
                            {scratch / "linear"});
  EXPECT_TRUE(contains(linear.out, "observed weak order 2.0"));
  EXPECT_TRUE(contains(linear.err, "order 2 is not reached: euler-maruyama"));
  EXPECT_TRUE(contains(read_file(scratch / "linear/index.html"), "without sampling"));
  const Result other =
      run("converge ybaby --order 2 --system " + noisy("langevin-pendulum") + " --report",
          {scratch / "other"});
  EXPECT_TRUE(contains(other.out, "would take sampling"));
  EXPECT_EQ(other.status, 0);
  EXPECT_EQ(run("converge ybaby --order 3 --system " + noisy("langevin-pendulum")).status, 1);
}

TEST(Noise, ThePageHasItsEquationsAndTheVariances) {
  const Scratch scratch;
  run("certify euler-maruyama --cases 3 --h 0.01:0.05 --system " + noisy("langevin-harmonic") +
          " --system " + noisy("growth") + " --system " + noisy("fluctuating-harmonic") +
          " --report",
      {scratch / "page"});
  const std::string page = read_file(scratch / "page/index.html");
  for (const char* words : {"each momentum gains", "the divergence of", "sense, for vectors",
                            "Each stationary variance"})
    EXPECT_TRUE(contains(page, words));
}

TEST(Noise, StratonovichsEquationIsTurnedIntoItos) {
  const std::string call = "run euler-maruyama --h 0.1 --count 9 --every 9 --system";
  const auto end_of = [](const Result& result) {
    return std::stod(result.out.substr(result.out.rfind(',') + 1));
  };
  EXPECT_NEAR(end_of(on_changed(call, "growth", "t_end", "calculus = 'stratonovich'\nt_end")),
              end_of(on_changed(call, "growth", "(1 - x)", "(1 - x) + sigma^2*x/2")), 1e-14);
  EXPECT_TRUE(
      contains(run("export --language c " + noisy("growth")).out, "growth_stratonovich_field"));
}

TEST(Noise, AWrongFileIsRefusedAtItsLine) {
  for (const auto& [name, from, to, words] : std::vector<std::array<const char*, 4>>{
           {"langevin-harmonic", "damping = \"gamma\"", "", "a temperature needs a damping rate"},
           {"langevin-harmonic", "temperature = \"T\"", "", "needs friction, or a temperature"},
           {"langevin-harmonic", "temperature = \"T\"", "temperature = 'T*q^2'",
            "must not depend on the state"},
           {"langevin-harmonic", "temperature = \"T\"", "temperature = 'T - 1'",
            "negative or not finite"},
           {"langevin-harmonic", "t_end", "boltzmann = 1\nt_end", "needs the friction as factors"},
           {"langevin-harmonic", "t_end", "noise = [{ p = 1 }]\nt_end",
            "noise vectors need a field"},
           {"langevin-harmonic", "t_end", "calculus = 'stratonovich'\nt_end",
            "a calculus needs noise vectors"},
           {"langevin-harmonic", "t_end", "constraints.rod = 'q - 1'\nt_end",
            "forces of constraint"},
           {"fluctuating-harmonic", "boltzmann", "temperature", "a GENERIC system takes boltzmann"},
           {"growth", "t_end", "calculus = 'strato'\nt_end", "unknown calculus"},
           {"growth", "[{ x = \"sigma*x\" }]", "[]", "the list is empty"},
           {"growth", "\"sigma*x\"", "'sigma*log(x - 1)'", "the noise of growth is not finite"}}) {
    const Result result = on_changed("audit", name, from, to);
    EXPECT_EQ(result.status, 2) << to;
    EXPECT_TRUE(contains(result.err, words));
    EXPECT_TRUE(contains(result.err, "changed.toml:"));
  }
}

TEST(Noise, ItsKeysStayFreeAsNames) {
  const Scratch scratch;
  const std::string file =
      scratch.file("names.toml",
                   "name = 'names'\nstate = ['noise']\nfield.noise = '-temperature*noise'\n"
                   "values = { noise = 1, temperature = 2 }\nranges.noise = [0, 1]\nsteps = [0.01, "
                   "0.1]\nt_end = 1\n");
  const Result result = run("certify rk3 --cases 3 --system", {file});
  EXPECT_EQ(result.status, 0);
  EXPECT_FALSE(contains(result.out, "weak-order"));
}

}  // namespace
}  // namespace clausius::test
