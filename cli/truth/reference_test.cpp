// The reference and the exact flows: right to 1e-28, or they say why not.
#include "clausius/cli/truth/hard_systems_test.hpp"
#include "clausius/reference/checked.hpp"

namespace clausius::test {
namespace {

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

}  // namespace
}  // namespace clausius::test
