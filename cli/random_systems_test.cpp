// Schemes that are right by construction never fail on a random GENERIC system, in any units, from
// inside or outside. Their faulty twins never pass.
#include <fmt/format.h>

#include <random>

#include "clausius/cli/helpers_test.hpp"

namespace clausius::test {
namespace {

// One or two particles in a random potential, damped by a bath in which a reaction runs. The units
// of length, mass, time, temperature and amount each span twenty decades.
std::string random_system(int seed) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random() % 1000) / 1000;
  };
  const auto unit = [&] { return fmt::format("1e{}", static_cast<int>(random() % 21) - 10); };
  const std::array shapes{"{0}^4/4", "-cos({0})", "cosh({0})", "log(1 + {0}^2)",
                          "exp(-{0}) + {0}^3/9"};
  const std::array units{unit(), unit(), unit(), unit(), unit()};
  const auto& [length, mass, time, kelvin, mole] = units;
  const std::string momentum = fmt::format("{}*{}/{}", mass, length, time);
  const std::string joule = fmt::format("{}*{}/{}", momentum, length, time);

  std::string state, energy, pairs, factors, values, ranges;
  const auto variable = [&](const std::string& name, double low, double high,
                            const std::string& in) {
    values += fmt::format("{} = \"{:.3f}*{}\"\n", name, between(low, high), in);
    ranges += fmt::format("{0} = [\"{1}*{3}\", \"{2}*{3}\"]\n", name, low, high, in);
  };
  const int particles = 1 + seed % 2;
  for (int i = 1; i <= particles; ++i) {
    state += fmt::format(R"("q{0}", "p{0}", )", i);
    pairs += fmt::format(R"(["q{0}", "p{0}"], )", i);
    const std::string stretch = fmt::format("((q{}{})/{})", i, i > 1 ? " - q1/2" : "", length);
    energy += fmt::format("p{}^2/(2*{:.2f}*m) + {}*({}) + ", i, between(0.7, 1.5), joule,
                          fmt::format(fmt::runtime(shapes.at(random() % shapes.size())), stretch));
    variable(fmt::format("q{}", i), -1, 1, length);
    variable(fmt::format("p{}", i), -1, 1, momentum);
  }
  // Only the first particle is damped, by a friction that depends on where it is.
  const std::string mass_one = energy.substr(energy.find("(2*") + 3, 4) + "*m";
  factors = fmt::format(R"f({{ p1 = "r", u = "-r*p1/({})" }}, {{ a = "{}*w", b = "-w" }})f",
                        mass_one, 1 + random() % 3);
  variable("u", 2, 4, joule);
  variable("a", 1, 2, mole);
  variable("b", 1, 2, mole);
  variable("m", 0.8, 1.6, mass);
  variable("gamma", 0.1, 1, fmt::format("1e-{}/{}", random() % 4, time));
  return fmt::format(R"f(name = "random"
state = [{state}"u", "a", "b"]
energy = "{energy}u"
entropy = "{joule}/{kelvin}*(2*log(u/({joule})) - (a*log(a/{mole}) + b*log(b/{mole}))/{mole})"
poisson.pairs = [{pairs}]
friction.factors = [{factors}]
t_end = "10*{time}"
steps = ["0.01*{time}", "0.2*{time}"]
[define]
r = "sqrt(gamma*m*{kelvin}*u/({joule})*(2 + sin(q1/{length}))/4)"
w = "{mole}*sqrt({rate:.3f}*{kelvin}/({joule}*{time}))"
[values]
{values}[ranges]
{ranges})f",
                     fmt::arg("state", state), fmt::arg("energy", energy), fmt::arg("pairs", pairs),
                     fmt::arg("factors", factors), fmt::arg("values", values),
                     fmt::arg("ranges", ranges), fmt::arg("joule", joule), fmt::arg("time", time),
                     fmt::arg("kelvin", kelvin), fmt::arg("mole", mole), fmt::arg("length", length),
                     fmt::arg("rate", between(0.02, 0.1)));
}

struct Twins {
  std::string right;
  std::string has;  // by construction
  std::string faulty;
  std::string lacks;
};

class RandomSystem : public testing::TestWithParam<std::tuple<int, bool>> {};

TEST_P(RandomSystem, FailsNoRightSchemeAndPassesNoFaultyTwin) {
  const auto [seed, from_outside] = GetParam();
  const Scratch scratch;
  const std::string system = scratch.file("system.toml", random_system(seed));
  const auto midpoint = [&](const char* name, const char* a) {
    return scratch.file(
        name, fmt::format("name = 'midpoint'\nkind = 'runge-kutta'\na = [[{}]]\nb = [1]", a));
  };
  const auto findings = [&, seed = seed, outside = from_outside](const std::string& scheme,
                                                                 const std::string& properties) {
    const std::string served =
        shell_word(CLAUSIUS_SERVED) + " " + shell_word(scheme) + " " + shell_word(system);
    std::string only = properties;
    std::ranges::replace(only, ' ', ',');
    const Result result =
        run(fmt::format("certify --format json --order 2 --cases 8 --seed {}", seed),
            {"--only", only, "--system", system, outside ? "--exec=" + served : scheme});
    EXPECT_LT(result.status, 2) << result.err;
    return result.properties();
  };
  const std::vector<Twins> all{
      {"mybaby", "finite order poisson casimir degeneracy invariants", "ybaby", "degeneracy"},
      {midpoint("right.toml", "0.5"), "finite order poisson symmetry invariants",
       midpoint("faulty.toml", "0.501"), "order poisson symmetry"}};
  for (const auto& [right, has, faulty, lacks] : all) {
    const Json found = findings(right, has);
    for (const std::string& property : words_of(has)) {
      // From outside, noise may leave a property undecided.
      if (from_outside && found[property]["verdict"] == "inconclusive") continue;
      EXPECT_EQ(found[property]["verdict"], "holds") << right << ' ' << property << found[property];
    }
    const Json twin = findings(faulty, lacks);
    for (const std::string& property : words_of(lacks)) {
      EXPECT_NE(twin[property]["verdict"], "holds") << faulty << ' ' << property << twin[property];
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Inside, RandomSystem,
                         testing::Combine(testing::Range(1, 9), testing::Values(false)));
INSTANTIATE_TEST_SUITE_P(Outside, RandomSystem,
                         testing::Combine(testing::Values(2, 4), testing::Values(true)));

}  // namespace
}  // namespace clausius::test
