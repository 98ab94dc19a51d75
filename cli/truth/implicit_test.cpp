// An implicit step is the root that is joined to its start.
#include "clausius/cli/truth/hard_systems_test.hpp"

namespace clausius::test {
namespace {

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

}  // namespace
}  // namespace clausius::test
