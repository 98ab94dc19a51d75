// Constraints, periodic variables, reversibility and export, through the command.
#include "clausius/cli/helpers_test.hpp"
#include "clausius/files/files.hpp"
#include "clausius/reference/taylor.hpp"
#include "clausius/stepping/drift_kick.hpp"

namespace clausius::test {
namespace {

constexpr const char* sphere = "examples/systems/spherical-pendulum.toml";

Json properties_on(const std::string& system, const std::string& scheme) {
  return run("certify --cases 10 --format json " + scheme + " --system", {system}).properties();
}

// A pendulum in the plane.
struct Rod {
  static constexpr auto name = "rod";
  static constexpr std::array<Variable, 4> state{
      {{"x", 0.6, {-1, 1}}, {"y", -0.8, {-1, 1}}, {"px", 0, {-1, 1}}, {"py", 0, {-1, 1}}}};
  static constexpr std::array<Variable, 1> parameters{{{"m", 2}}};
  static constexpr Range steps{0.01, 0.1};
  static constexpr double t_end = 1;
  static constexpr Laws laws(Formulas<4> z, Formulas<1> a) {
    const auto [x, y, px, py] = z;
    return {.energy = (px * px + py * py) / (2 * a[0]) + a[0] * y,
            .pairs = {{x, px}, {y, py}},
            .constraints = {{"length", x * x + y * y - 1}}};
  }
};

TEST(Constraints, TheMotionIsThatOfTheAngle) {
  const System angle = built_in()
                           .system("pendulum")
                           .with("gamma", 0)
                           .with("m", 1)
                           .with("k", 1)
                           .with("p", 0)
                           .with("q", atan(Quad(3) / 4));
  const Vector<Quad> due = Reference(angle).at(5);
  const Vector<Quad> found = Reference(Rod{}).at(5);
  EXPECT_LT(abs(found[0] - sin(due[0])) + abs(found[2] - 2 * due[1] * cos(due[0])), 1e-28);
}

TEST(Constraints, RattleKeepsThemAndTheTwoForm) {
  for (const char* system : {sphere, "examples/libraries/dumbbell.toml"}) {
    const Json found = properties_on(system, "rattle");
    for (const char* name :
         {"finite", "order", "poisson", "constraints", "symmetry", "reversibility"})
      EXPECT_EQ(found[name]["verdict"], "holds") << system << name << found[name];
    EXPECT_EQ(found["order"]["value"], 2);
  }
  // The projection leaves px at 1e-48, and not at 0.
  EXPECT_EQ(
      run("certify rattle --only order --cases 1 --set x=1 --set y=0 --set z=0 --set px=1 --system",
          {sphere})
          .status,
      0);
  EXPECT_EQ(run("converge rattle --order 2 --system", {sphere}).status, 0);
  const std::string free = " --system examples/systems/kepler.toml --h 0.1 --count 3";
  EXPECT_EQ(run("run rattle" + free).out, run("run verlet" + free).out);
}

TEST(Constraints, AreRequiredAndOtherSchemesLeaveThem) {
  const Result result =
      run("certify examples/schemes/rk4.toml --cases 5 --format json --system", {sphere});
  EXPECT_EQ(std::ranges::count(result.json()["required"].get<Words>(), "constraints"), 1);
  const Json found = result.properties();
  EXPECT_EQ(found["order"]["value"], 4);
  for (const char* name : {"constraints", "poisson", "reversibility"})
    EXPECT_EQ(found[name]["verdict"], "fails") << name;
  EXPECT_EQ(found["constraints"]["defect_order"], 5);
  expect_replays_to_fail(result.json());
  // Gauss's method keeps what is quadratic, but not the two-form on the manifold.
  const Json gauss = properties_on(sphere, "examples/schemes/gauss4.toml");
  EXPECT_EQ(gauss["constraints"]["verdict"], "holds");
  EXPECT_EQ(gauss["poisson"]["verdict"], "fails");
}

TEST(Constraints, AFieldMustKeepThemByItself) {
  const Scratch scratch;
  const std::string spin =
      "name = 'spin'\nstate = ['a', 'b', 'c']\nsteps = [0.01, 0.2]\nt_end = 1\n"
      "field = { a = 'b*c', b = '-2*a*c', c = 'a*b' }\nconstraints.unit = 'a^2 + b^2 + c^2 - 1'\n"
      "values = { a = 0.6, b = 0.8, c = 0 }\nranges = { a = [-1, 1], b = [-1, 1], c = [-1, 1] }";
  const std::string right = scratch.file("right.toml", spin);
  EXPECT_EQ(properties_on(right, "examples/schemes/gauss4.toml")["constraints"]["verdict"],
            "holds");
  EXPECT_EQ(properties_on(right, "rk3")["constraints"]["verdict"], "fails");
  const Result wrong =
      run("audit --format json", {scratch.file("wrong.toml", replaced(spin, "-2*a", "-a"))});
  EXPECT_EQ(wrong.properties()["constraints"]["verdict"], "fails");
}

TEST(Constraints, WrongOnesAreRefusedWithTheirLine) {
  const Scratch scratch;
  const auto error_with = [&](const std::string& from, const std::string& to) {
    return run("audit --cases 1", {scratch.file("s.toml", replaced(read_file(sphere), from, to))})
        .err;
  };
  EXPECT_TRUE(contains(error_with("- l^2", "- l^2 + px"), ":10: constraints.rod: with canonical"));
  EXPECT_TRUE(contains(error_with("- l^2", "+ l^2"), "cannot be met"));
  EXPECT_TRUE(contains(error_with("- l^2\"", "- l^2\"\nagain = \"x^2 + y^2 + z^2 - l^2\""),
                       "not independent"));
  EXPECT_TRUE(contains(error_with("x = 0.6", "x = 0.7"), "runs start at"));
}

TEST(Periods, AreAudited) {
  const Scratch scratch;
  const auto audit_with = [&](const std::string& period) {
    return run("audit --cases 10",
               {scratch.file("s.toml", replaced(read_file("examples/systems/rotor.toml"),
                                                "\"2*pi\"", period))});
  };
  EXPECT_EQ(audit_with("'4*pi'").status, 0);
  EXPECT_EQ(audit_with("'pi'").status, 1);
  EXPECT_TRUE(contains(audit_with("0").err, "not a positive number"));
  EXPECT_TRUE(contains(audit_with("'p'").err, "must not depend on the state"));
}

struct WrappedVerlet {
  static constexpr auto name = "wrapped";
  static constexpr int order = 2;
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    verlet(system, x, h);
    const T turn = coefficient<T>(8 * atan(Quad(1)));
    while (x[0] < 0) x[0] += turn;
    while (x[0] >= turn) x[0] -= turn;
  }
};

TEST(Periods, LetAStepInCppWrapItsVariable) {
  std::ostringstream out;
  for (const char* call :
       {"certify --cases 20 --require order,poisson,symmetry", "converge --order 2"}) {
    const Words words =
        words_of(std::string("clausius ") + call + " wrapped --system examples/systems/rotor.toml");
    EXPECT_EQ(run_command(words, out, out, {{WrappedVerlet{}}, {}}), 0) << out.str();
  }
}

TEST(Reversibility, NeedsAnEvenEnergyAndCatchesALopsidedStep) {
  EXPECT_EQ(properties_on("pendulum", "ybaby")["reversibility"]["verdict"], "holds");
  EXPECT_EQ(properties_on("pendulum", "rk3")["reversibility"]["defect_order"], 4);
  const Scratch scratch;
  const std::string magnetic = scratch.file(
      "s.toml", replaced(read_file("examples/systems/rotor.toml"), "p^2/2", "(p - sin(q))^2/2"));
  EXPECT_EQ(properties_on(magnetic, "examples/schemes/gauss4.toml")["reversibility"]["verdict"],
            "not-applicable");
}

TEST(Export, CompilesAsCAndGivesTheField) {
  const Scratch scratch;
  std::ignore = scratch.file("system.h", run("export two-gas --language c").out);
  const System& system = built_in().system("two-gas");
  std::string numbers;
  for (const Quad& value : system.sample(0)) numbers += to_string(value, 20) + ",";
  const std::string source = scratch.file(
      "main.c", "#include <stdio.h>\n#include \"system.h\"\nint main(void) { double x[] = {" +
                    numbers +
                    "}, f[4]; two_gas_field(x, x + 4, 0.5, f); printf(\"%.17g\", f[2]); }");
  const std::string program = shell_word(scratch / "main");
  ASSERT_EQ(shell("cc -std=c99 -Wall -Wextra -Werror " + shell_word(source) + " -lm -o " + program +
                  " && " + program + " >" + shell_word(scratch / "out")),
            0);
  const Model<double> model(system, system.sample(0), 0.5);
  EXPECT_NEAR(std::stod(read_file(scratch / "out")), model.field(model.initial_state())[2], 1e-14);
  EXPECT_EQ(run("export two-gas").status, 2);
  EXPECT_EQ(run("export two-gas --language cobol").status, 2);
}

}  // namespace
}  // namespace clausius::test
