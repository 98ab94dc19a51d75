// Above 16 variables, laws about derivatives are taken along a few directions. A fault in one entry
// must still show.
#include <fmt/format.h>

#include "clausius/cli/helpers_test.hpp"
#include "clausius/files/files.hpp"
#include "clausius/properties/certificate.hpp"
#include "clausius/schemes/ybaby.hpp"

namespace clausius::test {
namespace {

std::string chain_text(int particles) {
  return replaced(read_file("examples/systems/chain.toml"), "N = 6",
                  fmt::format("N = {}", particles));
}

System chain_of(int particles) {
  const Scratch scratch;
  return load_system(scratch.file("chain.toml", chain_text(particles)));
}

enum class Flaw : std::uint8_t { none, force, damping, energy };

// mYBABY, with a slip of relative size `size` at one particle.
struct SlipsAtOneParticle {
  static constexpr auto name = "slip";
  static constexpr int order = 2;
  Flaw slip = Flaw::none;
  int particle = 0;
  double size = 1e-6;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const auto [q, p] = system.pairs()[particle];
    if (slip == Flaw::force) x[p] += size * h * x[system.pairs()[particle + 1].q];
    if (slip == Flaw::damping) x[p] -= size * h * system.damping() * x[p];
    Mybaby{}.step(system, x, h);
  }
  [[nodiscard]] Jet modified_energy(const Model<Jet>& system, const Vector<Jet>& x,
                                    const Jet& h) const {
    const Jet extra = slip == Flaw::energy ? size * h * h * x[system.pairs()[particle].q] : Jet();
    return Mybaby{}.modified_energy(system, x, h) + extra;
  }
};

TEST(LargeSystems, AWrongForceOnOneParticleOf200IsCaught) {
  const System chain = chain_of(200);
  for (const char* property : {"order", "poisson"}) {
    EXPECT_EQ(check(SlipsAtOneParticle{}, chain, property, {.cases = 2}).verdict, Verdict::holds);
    const Finding wrong =
        check(SlipsAtOneParticle{Flaw::force, 137}, chain, property, {.cases = 2});
    EXPECT_EQ(wrong.verdict, Verdict::fails) << property;
    EXPECT_TRUE(property != std::string("order") || contains(wrong.reason, "p_138"))
        << wrong.reason;
  }
}

TEST(LargeSystems, ASlipInOneEntryIsNotTakenForAFloorOfTheSum) {
  EXPECT_EQ(check(SlipsAtOneParticle{Flaw::force, 7, 1e-10}, chain_of(20), "poisson", {.cases = 2})
                .verdict,
            Verdict::fails);
}

TEST(LargeSystems, ADeclaredEnergyThatIsWrongAtOneParticleIsCaught) {
  const System chain = chain_of(12);
  EXPECT_EQ(check(SlipsAtOneParticle{}, chain, "degeneracy", {.cases = 2}).verdict, Verdict::holds);
  EXPECT_EQ(check(SlipsAtOneParticle{Flaw::energy, 7}, chain, "degeneracy", {.cases = 2}).verdict,
            Verdict::fails);
}

TEST(LargeSystems, OneParticleThatIsDampedMoreIsNotConformal) {
  const Scratch scratch;
  const System linear = load_system(scratch.file(
      "linear.toml",
      replaced(replaced(chain_text(12), "q[i] - q[i-1]", "q[i] + q[0]"), " + r[i]^4/4", "")));
  EXPECT_EQ(check(SlipsAtOneParticle{}, linear, "conformal", {.cases = 2}).verdict, Verdict::holds);
  EXPECT_EQ(check(SlipsAtOneParticle{Flaw::damping, 7}, linear, "conformal", {.cases = 2}).verdict,
            Verdict::fails);
}

TEST(LargeSystems, OneTripleThatBreaksJacobiIsCaught) {
  const Scratch scratch;
  const auto jacobi = [&](const std::string& bracket) {
    const std::string text =
        replaced(chain_text(30), R"(poisson.pairs = [["q[i]", "p[i]"]])",
                 R"(poisson.entries = [["q[i]", "p[i]", "1 + q[i]^2"], ["p[3]", "p[9]", ")" +
                     bracket + "\"]]");
    return run("audit --cases 2 --format json",
               {scratch.file("bent.toml", replaced(text, "damping = \"gamma\"", ""))})
        .properties()["jacobi"]["verdict"];
  };
  EXPECT_EQ(jacobi("0"), "holds");
  EXPECT_EQ(jacobi("1e-6*q[20]"), "fails");
}

// Eight oscillators of size 1, and a pendulum of this size.
System with_small_pendulum(const std::string& size) {
  const Scratch scratch;
  return load_system(scratch.file("mixed.toml", replaced(R"toml(name = "mixed"
indices = { i = [1, 8] }
state = ["q[i]", "p[i]", "x", "y"]
energy = "sum(i, p[i]^2/2 + q[i]^2/2) + y^2/2 - SIZE^2*cos(x/SIZE)"
poisson.pairs = [["q[i]", "p[i]"], ["x", "y"]]
t_end = 2
steps = [0.01, 0.5]
values = { "q[i]" = 1, "p[i]" = 0, x = SIZE, y = 0 }
ranges = { "q[i]" = [-1, 1], "p[i]" = [-1, 1], x = [-SIZE, SIZE], y = [-SIZE, SIZE] }
)toml",
                                                         "SIZE", size)));
}

// Verlet's method, which loses a share of the last momentum where that position is near its end.
struct LosesMomentum {
  static constexpr auto name = "loses";
  static constexpr int order = 2;
  double from = 0;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const auto [q, p] = system.pairs().back();
    const bool loses = x[q] > from;
    Ybaby{}.step(system, x, h);
    if (loses) x[p] -= h * h * h * x[p];
  }
};

TEST(LargeSystems, AFaultAmongSmallVariablesIsNotLostInTheRoundingOfTheSum) {
  const System mixed = with_small_pendulum("1e-15");
  EXPECT_EQ(check(LosesMomentum{1}, mixed, "poisson", {.cases = 2}).verdict, Verdict::holds);
  EXPECT_EQ(check(LosesMomentum{-1}, mixed, "poisson", {.cases = 2}).verdict, Verdict::fails);

  const Scratch scratch;
  const std::string tops = scratch.file("tops.toml", R"toml(name = "tops"
indices = { i = [1, 7] }
state = ["x[i]", "y[i]", "z[i]", "a", "b", "c"]
energy = "sum(i, x[i]^2) + a^2"
poisson.entries = [["x[i]", "y[i]", "1e15*z[i]"], ["y[i]", "z[i]", "1e15*x[i]"],
  ["z[i]", "x[i]", "1e15*y[i]"], ["a", "b", "c + a"], ["b", "c", "a"], ["c", "a", "b"]]
t_end = 1e-15
steps = [1e-17, 1e-16]
values = { "x[i]" = 1, "y[i]" = 0.3, "z[i]" = 0.2, a = 1, b = 0.3, c = 0.2 }
)toml");
  EXPECT_EQ(run("audit --cases 2 --format json", {tops}).properties()["jacobi"]["verdict"],
            "fails");
}

TEST(LargeSystems, TheSearchReadsASmallPairBesideLargeOnes) {
  const Finding rare =
      check(LosesMomentum{0.98e-6}, with_small_pendulum("1e-6"), "poisson", {.cases = 5});
  EXPECT_EQ(rare.verdict, Verdict::fails);
}

}  // namespace
}  // namespace clausius::test
