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

}  // namespace
}  // namespace clausius::test
